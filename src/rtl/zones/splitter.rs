use crate::rtl::prelude::*;

block! {
    /// Deals a run of steps out to zones. A step goes to the zone that its middle lies in, so nothing need divide.
    Splitter(steps: u32, zones: u32) as "splitter"
    where bits = width_of(2 * steps), half = 1 << bits;
    {
        /// Back to the first step.
        restart: Bit = input(1),
        /// On to the next step.
        step: Bit = input(1),
        /// This step's zone.
        zone: Bus = reg(index_bits(zones)).output(),
        /// This step is its zone's first.
        first: Bit = reg(1).output(),
        /// How far into the zone the next step lies. The top bit sets when that is beyond its end.
        reach: Bus = reg(bits + 1),
        origin: Bus = constant(bits + 1, half + 3 * zones - 2 * steps),
        stride: Bus = constant(bits + 1, 2 * zones),
        stride_back: Bus = constant(bits + 1, (2 * half + 2 * zones - 2 * steps) % (2 * half)),
    }
}

#[logic(Splitter)]
fn update(&mut self) {
    if self.restart.val() {
        self.zone.next = 0.into();
        self.first.next = true;
        self.reach.next = self.origin.val();
    } else if self.step.val() {
        self.zone.next = self.zone.val() + msb(self.reach.val());
        self.first.next = msb(self.reach.val());
        self.reach.next =
            self.reach.val() + select(msb(self.reach.val()), self.stride_back.val(), self.stride.val());
    }
}
