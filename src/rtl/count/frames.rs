use crate::hdl::prelude::*;
use crate::rtl::shape::Shape;

block! {
    /// Finds where frames start and end, decides which are counted, and counts their pixels.
    Frames(c: Shape) as "frames" {
        /// An active pixel.
        pixel: Bit = input(1),
        /// Vertical sync changed.
        vsync_edge: Bit = input(1),
        /// The histogram is in use.
        busy: Bit = input(1),
        /// Restarts the count.
        clear: Bit = input(1),
        /// A frame has started and not ended.
        active: Bit = reg(1).reset(0u32).output(),
        /// A frame ends in this clock.
        frame_end: Bit = output(1),
        /// The latest frame started while `busy`, and is not counted.
        late: Bit = reg(1).reset(0u32).output(),
        /// The pixel of a clock ago is to be counted.
        counts: Bit = output(1),
        /// The pixels counted.
        pixels: Bus = output(c.count_bits),
        /// The frame has more pixels than the core was built for.
        overflow: Bit = reg(1).output(),
        /// This pixel, or the one of a clock ago, is not counted.
        missed: Bit = output(1),
        /// The first frame since reset is about to start.
        locks: Bit = output(1),
        /// The frame has had as many pixels as the core was built for.
        complete: Bit = output(1),
        /// Vertical sync has changed since reset.
        armed: Bit = reg(1).reset(0u32),
        /// A pixel of a frame, a clock later.
        framed: Bit = reg(1).reset(0u32),
        /// `counts`, on its way to the counter.
        counted: Bit = stage(c.pipelined, 1),
        /// The clocks on which pixels were counted.
        beats: Bus = reg(c.beat_bits()),
        /// The most of those in a frame.
        limit: Bus = constant(c.beat_bits(), c.beats),
        reached: Bit = wire(1),
        lane_bits: u32 = c.lane_bits(),
    }
}

impl Logic for Frames {
    #[logic]
    fn update(&mut self) {
        self.frame_end.next = self.vsync_edge.val() && self.active.val();
        /// The count only goes up, so it first has all of the limit's one bits when it equals the limit.
        self.reached.next = (self.beats.val() & self.limit.val()) == self.limit.val();
        self.locks.next = self.vsync_edge.val() && !self.armed.val();
        self.missed.next = (self.pixel.val() && !self.armed.val())
            || (self.framed.val() && (self.late.val() || self.overflow.val()));
        self.complete.next = self.active.val() && self.reached.val();
        self.framed.next = false;
        if self.vsync_edge.val() {
            self.armed.next = true;
            self.active.next = false;
        }
        if self.pixel.val() && (self.armed.val() || self.vsync_edge.val()) {
            self.active.next = true;
            self.framed.next = true;
            if !self.active.val() || self.vsync_edge.val() {
                self.late.next = self.busy.val() || self.active.val();
            }
        }

        self.counts.next = self.framed.val() && !self.late.val() && !self.overflow.val();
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
}
