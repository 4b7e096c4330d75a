use crate::rtl::prelude::*;

block! {
    /// Counts a frame's pixels.
    Size(c: Shape) as "size" {
        /// A pixel is to be counted.
        counts: Bit = input(1),
        /// Restarts the count.
        clear: Bit = input(1),
        /// The pixels counted.
        pixels: Bus = output(c.count_bits),
        /// The frame has as many pixels as the core was built for.
        reached: Bit = output(1),
        /// It has more.
        overflow: Bit = reg(1).output(),
        /// `counts`, on its way to the counter.
        counted: Bit = stage(c.pipelined, 1),
        /// The clocks on which pixels were counted.
        beats: Bus = reg(c.beat_bits()),
        /// The most of those in a frame.
        limit: Bus = constant(c.beat_bits(), c.beats),
        lane_bits: u32 = c.lane_bits(),
    }
}

#[logic(Size)]
fn update(&mut self) {
    /// The count only goes up, so it first has all of the limit's one bits when it equals the limit.
    self.reached.next = (self.beats.val() & self.limit.val()) == self.limit.val();
    self.pixels.next = cat(self.beats.val(), zeros(self.lane_bits));
    self.counted.next = self.counts.val();
    if self.clear.val() {
        self.beats.next = 0.into();
        self.overflow.next = false;
    } else if self.counted.val() {
        self.beats.next = self.beats.val() + 1;
        self.overflow.next = self.overflow.val() || self.reached.val();
    }
}
