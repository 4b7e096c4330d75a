use crate::hdl::prelude::*;

block! {
    /// Delays data enable and the syncs to match the pixels, and finds the edges of vertical sync.
    Syncs(latency: u32) as "syncs" {
        /// High for an active pixel.
        in_de: Bit = input(1),
        /// Horizontal sync.
        in_hsync: Bit = input(1),
        /// Vertical sync.
        in_vsync: Bit = input(1),
        /// `in_de`, a clock later.
        pixel: Bit = output(1),
        /// `in_vsync` changed. In step with `pixel`.
        vsync_edge: Bit = reg(1).reset(0u32).output(),
        /// The pixel that reaches the outputs next is active.
        next_de: Bit = output(1),
        /// No pixel is on the inputs or on its way to the outputs.
        quiet: Bit = output(1),
        /// `in_de`, delayed.
        out_de: Bit = output(1),
        /// `in_hsync`, delayed.
        out_hsync: Bit = output(1),
        /// `in_vsync`, delayed.
        out_vsync: Bit = output(1),
        /// Delay lines. Bit 0 is the newest.
        de: Bus = reg(latency).reset(0u32),
        hsync: Bus = reg(latency),
        vsync: Bus = reg(latency),
        /// All of `de` but its last stage.
        underway: Bus = wire(latency - 1),
        last: u32 = latency - 1,
    }
}

impl Logic for Syncs {
    #[hdl_gen]
    fn update(&mut self) {
        self.de.next = (self.de.val() << 1) | self.in_de.val();
        self.hsync.next = (self.hsync.val() << 1) | self.in_hsync.val();
        self.vsync.next = (self.vsync.val() << 1) | self.in_vsync.val();
        self.vsync_edge.next = self.in_vsync.val() != self.vsync.val().get_bit(0);
        self.pixel.next = self.de.val().get_bit(0);
        self.next_de.next = self.de.val().get_bit(self.last - 1) && !self.rst.val();
        self.underway.next = self.de.val();
        self.quiet.next = !self.in_de.val() && !self.underway.val().any();
        self.out_de.next = self.de.val().get_bit(self.last);
        self.out_hsync.next = self.hsync.val().get_bit(self.last);
        self.out_vsync.next = self.vsync.val().get_bit(self.last);
    }
}
