use crate::rtl::prelude::*;

block! {
    /// Finds where frames start and end, and decides which are counted.
    Frames() as "frames" {
        /// An active pixel.
        pixel: Bit = input(1),
        /// Vertical sync changed.
        vsync_edge: Bit = input(1),
        /// The last frame is still being decided.
        busy: Bit = input(1),
        /// The frame does not fit the core.
        overflow: Bit = input(1),
        /// Vertical sync has changed since reset.
        armed: Bit = reg(1).reset(0u32).output(),
        /// A frame has started and not ended.
        active: Bit = reg(1).reset(0u32).output(),
        /// A frame ends in this clock.
        frame_end: Bit = output(1),
        /// A frame starts in this clock, and too soon.
        intrudes: Bit = output(1),
        /// The latest frame started while `busy`, and is not counted.
        late: Bit = reg(1).reset(0u32).output(),
        /// The pixel of a clock ago is to be counted.
        counts: Bit = output(1),
        /// This pixel, or the one of a clock ago, is not counted.
        missed: Bit = output(1),
        /// The first frame since reset is about to start.
        locks: Bit = output(1),
        /// A pixel of a frame, a clock later.
        framed: Bit = reg(1).reset(0u32),
    }
}

#[logic(Frames)]
fn update(&mut self) {
    self.frame_end.next = self.vsync_edge.val() && self.active.val();
    self.locks.next = self.vsync_edge.val() && !self.armed.val();
    self.missed.next = (self.pixel.val() && !self.armed.val())
        || (self.framed.val() && (self.late.val() || self.overflow.val()));
    self.counts.next = self.framed.val() && !self.late.val() && !self.overflow.val();
    self.framed.next = false;
    self.intrudes.next = false;
    if self.vsync_edge.val() {
        self.armed.next = true;
        self.active.next = false;
    }
    if self.pixel.val() && (self.armed.val() || self.vsync_edge.val()) {
        self.active.next = true;
        self.framed.next = true;
        if !self.active.val() || self.vsync_edge.val() {
            self.late.next = self.busy.val() || self.active.val();
            self.intrudes.next = self.busy.val() || self.active.val();
        }
    }
}
