use super::super::interfaces::Video;
use crate::hdl::prelude::*;

block! {
    /// Registers the video, finds where frames start and end, and delays the syncs to match the pixels.
    Intake(bits: u32, lanes: u32, latency: u32) as "intake" {
        /// The video as it comes in
        video: Video = Video::new([bits; 3], lanes, input),
        /// A beat of pixels, a clock later. All outputs down to `armed` are in step with this.
        pixel: Bit = output(1),
        /// Its horizontal sync.
        marked: Bit = output(1),
        /// Its red. Zero where there is no beat.
        r: Bus = reg(bits * lanes).output(),
        /// Its green.
        g: Bus = reg(bits * lanes).output(),
        /// Its blue.
        b: Bus = reg(bits * lanes).output(),
        /// It is a frame's first.
        frame_start: Bit = output(1),
        /// A frame ends.
        frame_end: Bit = reg(1).reset(0u32).output(),
        /// A frame ends, or a reset does.
        restart: Bit = reg(1).reset(1u32).output(),
        /// Vertical sync had changed since reset when the frame started.
        armed: Bit = reg(1).reset(0u32).output(),
        /// The pixel that reaches the outputs next is active.
        next_de: Bit = output(1),
        /// Data enable, delayed.
        out_de: Bit = output(1),
        /// Horizontal sync, delayed.
        out_hsync: Bit = output(1),
        /// Vertical sync, delayed.
        out_vsync: Bit = output(1),
        /// Delay lines. Bit 0 is the newest.
        de: Bus = reg(latency).reset(0u32),
        hsync: Bus = reg(latency),
        vsync: Bus = reg(latency),
        /// Vertical sync changes.
        changes: Bit = wire(1),
        changed: Bit = reg(1).reset(0u32),
        /// A frame has started and not ended: after this clock, and before it.
        going_on: Bit = wire(1),
        active: Bit = reg(1).reset(0u32),
        next_to_last: u32 = latency - 2,
    }
}

impl Logic for Intake {
    #[logic]
    fn update(&mut self) {
        self.de.next = cat(self.de.val(), self.video.de.val());
        self.hsync.next = cat(self.hsync.val(), self.video.hsync.val());
        self.vsync.next = cat(self.vsync.val(), self.video.vsync.val());
        self.pixel.next = self.de.val().get_bit(0);
        self.marked.next = self.hsync.val().get_bit(0);
        self.r.next = select(self.video.de.val(), self.video.r.val(), 0);
        self.g.next = select(self.video.de.val(), self.video.g.val(), 0);
        self.b.next = select(self.video.de.val(), self.video.b.val(), 0);
        self.next_de.next = self.de.val().get_bit(self.next_to_last) && !self.rst.val();
        self.out_de.next = msb(self.de.val());
        self.out_hsync.next = msb(self.hsync.val());
        self.out_vsync.next = msb(self.vsync.val());

        self.changes.next = self.video.vsync.val() != self.vsync.val().get_bit(0);
        self.changed.next = self.changes.val();
        self.armed.next = self.armed.val() || self.changed.val();
        self.going_on.next = self.pixel.val() || (self.active.val() && !self.frame_end.val());
        self.active.next = self.going_on.val();
        self.frame_end.next = self.changes.val() && self.going_on.val();
        self.restart.next = self.changes.val() && self.going_on.val();
        self.frame_start.next = self.pixel.val() && (!self.active.val() || self.frame_end.val());
    }
}
