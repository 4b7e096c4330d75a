use super::{LANES, LATENCY, pixel_bits, tdata_bits};
use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Queues the core's pixels, and offers them as a stream.
    ///
    /// The inlet stops when the queue is half full. The other half takes the beats that are already under way.
    Outlet(c: &Config, latency: u32) as "outlet"
    where [r, g, b] = c.color.widths(), lanes = c.pixels_per_clock, beat_bits = pixel_bits(c) * lanes,
        address_bits = (latency + LATENCY + 1).next_power_of_two().ilog2() + 1;
    {
        /// A beat enters the core.
        in_de: Bit = input(1),
        /// A beat leaves the core.
        out_de: Bit = input(1),
        /// Its `tlast`.
        out_hsync: Bit = input(1),
        /// Red.
        out_r: Bus = input(r * lanes),
        /// Green.
        out_g: Bus = input(g * lanes),
        /// Blue.
        out_b: Bus = input(b * lanes),
        /// One frame has ended, and the next has not started.
        between_frames: Bit = input(1),
        /// Pixels for the panel as {R, B, G}, the leftmost lowest. Padding at the top is zero.
        m_axis_video_tdata: Bus = output(tdata_bits(c)),
        /// The core offers a beat. Registered; low in reset.
        m_axis_video_tvalid: Bit = reg(1).reset(0u32).output(),
        /// The sink takes the beat.
        m_axis_video_tready: Bit = input(1),
        /// Marks a frame's first beat.
        m_axis_video_tuser: Bit = output(1),
        /// Marks a line's last beat.
        m_axis_video_tlast: Bit = output(1),
        /// The queue is less than half full.
        has_room: Bit = output(1),
        /// No beat was in the core or here a clock ago.
        drained: Bit = reg(1).output(),
        /// The beats inside the core. Bit 0 is the newest.
        underway: Bus = reg(latency).reset(0u32),
        /// The next beat from the core starts a frame.
        first: Bit = reg(1),
        /// Where the next beat is written.
        tail: Bus = reg(address_bits).reset(0u32),
        /// Where the next beat is read.
        head: Bus = reg(address_bits).reset(0u32),
        fill: Bus = wire(address_bits),
        empty: Bit = wire(1),
        /// The output register may take another beat.
        free: Bit = wire(1),
        red: Vec<Bus> = vec![wire(r); LANES],
        green: Vec<Bus> = vec![wire(g); LANES],
        blue: Vec<Bus> = vec![wire(b); LANES],
        pixel: Vec<Bus> = vec![wire(pixel_bits(c)); LANES],
        beat: Bus = wire(beat_bits),
        /// Each word is {pixels, tlast, tuser}. Its read register is the stream's output register.
        queue: Ram = Ram::block(address_bits, beat_bits + 2),
        r: usize = r as usize,
        g: usize = g as usize,
        b: usize = b as usize,
        pitch: u32 = pixel_bits(c),
        top: u32 = address_bits - 1,
    }
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..LANES {
            self.red[i].next = self.out_r.val() >> (i * self.r);
            self.green[i].next = self.out_g.val() >> (i * self.g);
            self.blue[i].next = self.out_b.val() >> (i * self.b);
            self.pixel[i].next = (self.red[i].val() << (self.b + self.g))
                | (self.blue[i].val() << self.g)
                | self.green[i].val();
        }
        self.beat.next = (self.pixel[3].val() << (3 * self.pitch))
            | (self.pixel[2].val() << (2 * self.pitch))
            | (self.pixel[1].val() << self.pitch)
            | self.pixel[0].val();
        self.first.next = self.between_frames.val() || (self.first.val() && !self.out_de.val());
        self.queue.write.next = self.out_de.val();
        self.queue.write_address.next = self.tail.val();
        self.queue.write_data.next =
            (self.beat.val() << 2) | (self.out_hsync.val().to_bits() << 1) | self.first.val();
        if self.out_de.val() {
            self.tail.next = self.tail.val() + 1;
        }

        self.empty.next = self.head.val() == self.tail.val();
        self.free.next = !self.m_axis_video_tvalid.val() || self.m_axis_video_tready.val();
        self.queue.read.next = self.free.val() && !self.empty.val();
        self.queue.address.next = self.head.val();
        if self.free.val() {
            self.m_axis_video_tvalid.next = !self.empty.val();
            self.head.next = self.head.val() + !self.empty.val();
        }
        self.m_axis_video_tdata.next = self.queue.data.val() >> 2;
        self.m_axis_video_tlast.next = self.queue.data.val().get_bit(1);
        self.m_axis_video_tuser.next = self.queue.data.val().get_bit(0);

        self.fill.next = self.tail.val() - self.head.val();
        self.has_room.next = !self.fill.val().get_bit(self.top);
        self.underway.next = (self.underway.val() << 1) | self.in_de.val();
        self.drained.next = !self.in_de.val()
            && !self.underway.val().any()
            && self.empty.val()
            && !self.m_axis_video_tvalid.val();
    }
}
