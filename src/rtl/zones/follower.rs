use crate::config::Strides;
use crate::config::zones::{FULL, LEVEL_BITS};
use crate::rtl::gentle::Chase;
use crate::rtl::prelude::*;

block! {
    /// Holds the zones' levels in force, which follow their fades by a stride a frame.
    Follower(strides: &Strides, address_bits: u32) as "follower" {
        /// The zone to read.
        reading: Bus = input(address_bits),
        /// Its level in force, two clocks later.
        in_force: Bus = reg(LEVEL_BITS).output(),
        /// The zones were fully on.
        fresh: Bit = input(1),
        /// Nothing stands still, so the levels may go anywhere.
        cut: Bit = input(1),
        /// A zone's fade has moved, six clocks after that zone was read.
        faded: Bit = input(1),
        /// The zone.
        place: Bus = input(address_bits),
        /// The level that its fade has come to.
        aim: Bus = input(LEVEL_BITS),
        /// The zone has its new level, a clock later.
        valid: Bit = reg(1).output(),
        /// That level.
        level: Bus = output(LEVEL_BITS),
        /// The old level, on its way to meet `aim`.
        old: Vec<Bus> = vec![reg(LEVEL_BITS); 2],
        written: Bus = reg(address_bits),
        levels: Ram = Ram::block(address_bits, LEVEL_BITS),
        chase: Chase = Chase::new(strides, LEVEL_BITS, true),
        full: Bus = constant(LEVEL_BITS, FULL),
    }
}

#[logic(Follower)]
fn update(&mut self) {
    self.levels.read.next = true;
    self.levels.address.next = self.reading.val();
    self.in_force.next = self.levels.data.val();
    self.old[0].next = select(self.fresh.val(), self.full.val(), self.in_force.val());
    self.old[1].next = self.old[0].val();
    self.chase.now.next = self.old[1].val();
    self.chase.aim.next = self.aim.val();
    self.chase.cut.next = self.cut.val();
    self.level.next = self.chase.moved.val();
    self.valid.next = self.faded.val();
    self.written.next = self.place.val();
    self.levels.write.next = self.valid.val();
    self.levels.write_address.next = self.written.val();
    self.levels.write_data.next = self.level.val();
}
