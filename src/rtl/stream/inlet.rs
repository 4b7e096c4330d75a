use super::{LANES, pixel_bits, tdata_bits};
use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Feeds a stream to the core. A frame's first beat waits here until the frame before it has left and is decided.
    Inlet(c: &Config) as "inlet"
    where [r, g, b] = c.color.widths(), lanes = c.pixels_per_clock;
    {
        /// Pixels as {R, B, G}, the leftmost lowest. Padding at the top is ignored.
        s_axis_video_tdata: Bus = input(tdata_bits(c)),
        /// The source offers a beat.
        s_axis_video_tvalid: Bit = input(1),
        /// The core takes the beat. Registered; low in reset.
        s_axis_video_tready: Bit = reg(1).reset(0u32).output(),
        /// Marks a frame's first beat, which also ends the frame before it.
        s_axis_video_tuser: Bit = input(1),
        /// Marks a line's last beat. Only passed on.
        s_axis_video_tlast: Bit = input(1),
        /// The outlet has room for another beat.
        has_room: Bit = input(1),
        /// No beat was in the core or the outlet a clock ago.
        drained: Bit = input(1),
        /// The core is deciding.
        busy: Bit = input(1),
        /// High for a beat.
        in_de: Bit = reg(1).reset(0u32).output(),
        /// Carries `tlast` through the core.
        in_hsync: Bit = reg(1).output(),
        /// Changes between frames.
        in_vsync: Bit = reg(1).reset(0u32).output(),
        /// Red.
        in_r: Bus = output(r * lanes),
        /// Green.
        in_g: Bus = output(g * lanes),
        /// Blue.
        in_b: Bus = output(b * lanes),
        /// One frame has ended, and the next has not started.
        between_frames: Bit = reg(1).reset(0u32).output(),
        /// `tdata` of a clock ago, unless it is held.
        beat: Bus = reg(pixel_bits(c) * lanes),
        /// `beat` starts a frame, and waits.
        holding: Bit = reg(1).reset(0u32),
        /// A start of frame has come since reset.
        locked: Bit = reg(1).reset(0u32),
        /// The clocks since the frame's end. When the top bit sets, `busy` has had time to rise.
        waited: Bus = reg(4),
        taken: Bit = wire(1),
        /// The waiting beat may go.
        resume: Bit = wire(1),
        red: Vec<Bus> = vec![wire(r); LANES],
        green: Vec<Bus> = vec![wire(g); LANES],
        blue: Vec<Bus> = vec![wire(b); LANES],
        r: u32 = r,
        g: u32 = g,
        b: u32 = b,
        pitch: usize = pixel_bits(c) as usize,
    }
}

impl Logic for Inlet {
    #[hdl_gen]
    fn update(&mut self) {
        self.taken.next = self.s_axis_video_tvalid.val() && self.s_axis_video_tready.val();
        self.resume.next = self.between_frames.val() && self.waited.val().get_bit(3) && !self.busy.val();
        if !self.holding.val() {
            self.beat.next = self.s_axis_video_tdata.val();
            self.in_hsync.next = self.s_axis_video_tlast.val();
        }
        self.in_de.next =
            self.resume.val() || (self.taken.val() && !self.s_axis_video_tuser.val() && self.locked.val());
        self.holding.next =
            (self.taken.val() && self.s_axis_video_tuser.val()) || (self.holding.val() && !self.resume.val());
        self.s_axis_video_tready.next = self.resume.val()
            || (self.has_room.val()
                && !self.holding.val()
                && !(self.taken.val() && self.s_axis_video_tuser.val()));
        self.locked.next = self.locked.val() || self.holding.val();

        self.between_frames.next = self.holding.val() && self.drained.val() && !self.resume.val();
        if self.between_frames.val() {
            self.waited.next = self.waited.val() + !self.waited.val().get_bit(3);
        } else {
            self.waited.next = 0.into();
            self.in_vsync.next = self.in_vsync.val() ^ (self.holding.val() && self.drained.val());
        }

        for i in 0..LANES {
            self.green[i].next = self.beat.val() >> (i * self.pitch);
            self.blue[i].next = (self.beat.val() >> (i * self.pitch)) >> self.g;
            self.red[i].next = (self.beat.val() >> (i * self.pitch)) >> (self.g + self.b);
        }
        self.in_r.next = (self.red[3].val() << (3 * self.r))
            | (self.red[2].val() << (2 * self.r))
            | (self.red[1].val() << self.r)
            | self.red[0].val();
        self.in_g.next = (self.green[3].val() << (3 * self.g))
            | (self.green[2].val() << (2 * self.g))
            | (self.green[1].val() << self.g)
            | self.green[0].val();
        self.in_b.next = (self.blue[3].val() << (3 * self.b))
            | (self.blue[2].val() << (2 * self.b))
            | (self.blue[1].val() << self.b)
            | self.blue[0].val();
    }
}
