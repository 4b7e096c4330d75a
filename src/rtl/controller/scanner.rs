//! The FIFO, and its side on the pixel clock.

use super::{BEAT_BITS, pointer_bits};
use crate::config::{BufferFormat, Config};
use crate::hdl::prelude::*;

block! {
    /// Changes a channel's width: narrower by keeping its top bits, wider by repeating them.
    Rescaler(from: u32, to: u32) as "rescaler" {
        /// The code in memory.
        stored: Bus = input(from),
        /// The code for the core.
        code: Bus = output(to),
        repeated: Bus = wire(3 * from),
        once: u32 = from,
        twice: u32 = 2 * from,
        spare: u32 = 3 * from - to,
    }
}

impl Logic for Rescaler {
    #[hdl_gen]
    fn update(&mut self) {
        self.repeated.next =
            (self.stored.val() << self.twice) | (self.stored.val() << self.once) | self.stored.val();
        self.code.next = self.repeated.val() >> self.spare;
    }
}

block! {
    /// Takes a pixel from the FIFO for each active clock. Once one is missing, the rest of the frame is black.
    Scanner(c: &Config) as "scanner"
    where bits = pointer_bits(c), [r, g, b] = c.color.widths(), timing = c.controller.timing,
        paired = c.controller.format == BufferFormat::Rgb565, stored = if paired { [5, 6, 5] } else { [8; 3] },
        word_bits = if paired { 32 } else { 24 };
    {
        /// High for an active pixel.
        raster_de: Bit = input(1),
        /// Horizontal sync.
        raster_hsync: Bit = input(1),
        /// Vertical sync.
        raster_vsync: Bit = input(1),
        /// Vertical blanking.
        raster_blank: Bit = input(1),
        /// The clock of the FIFO's write port.
        write_clk: Bit = input(1),
        /// Writes a word.
        fifo_write: Bit = input(1),
        /// Its place.
        fifo_address: Bus = input(bits - 1),
        /// The word.
        beat_data: Bus = input(32),
        /// From the memory clock: the words written, in Gray code.
        filled: Bus = input(bits),
        /// From the memory clock: the FIFO is empty, and no burst is under way.
        parked: Bit = input(1),
        /// To the memory clock: a frame is wanted.
        scan: Bit = reg(1).reset(0u32).output(),
        /// To the memory clock: the whole bursts taken, in Gray code.
        drained: Bus = output(bits - BEAT_BITS),
        /// High for an active pixel.
        in_de: Bit = reg(1).reset(0u32).output(),
        /// Horizontal sync.
        in_hsync: Bit = reg(1).reset(!timing.h.positive).output(),
        /// Vertical sync.
        in_vsync: Bit = reg(1).reset(!timing.v.positive).output(),
        /// Red.
        in_r: Bus = output(r),
        /// Green.
        in_g: Bus = output(g),
        /// Blue.
        in_b: Bus = output(b),
        /// A pixel was not read in time, and the rest of its frame was black. As a port, it stays high until `rst`.
        underflow: Bit = reg(1).reset(0u32).output(),
        /// The synchronizers.
        filled_meta: Bus = reg(bits),
        filled_sync: Bus = reg(bits),
        parked_sync: Bus = reg(2).reset(0u32),
        /// The words taken, and the same in Gray code.
        taken: Bus = reg(bits),
        taken_gray: Bus = reg(bits),
        following: Bus = wire(bits),
        /// The next pixel is the upper half of the word that was read last.
        upper: Bit = reg(1),
        /// A word is taken.
        takes: Bit = wire(1),
        /// The word that was read last was there.
        valid: Bit = reg(1),
        missing: Bit = wire(1),
        was_blank: Bit = reg(1),
        pixel: Bus = wire(stored.iter().sum()),
        fifo: Ram = Ram::with_two_clocks(bits - 1, word_bits),
        red: Rescaler = Rescaler::new(stored[0], r),
        green: Rescaler = Rescaler::new(stored[1], g),
        blue: Rescaler = Rescaler::new(stored[2], b),
        red_at: u32 = stored[1] + stored[2],
        green_at: u32 = stored[2],
        beat_bits: u32 = BEAT_BITS,
        paired: bool = paired,
        sticky: bool = !c.has_bus(),
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        self.filled_meta.next = self.filled.val();
        self.filled_sync.next = self.filled_meta.val();
        self.parked_sync.next = (self.parked_sync.val() << 1) | self.parked.val();
        self.in_de.next = self.raster_de.val();
        self.in_hsync.next = self.raster_hsync.val();
        self.in_vsync.next = self.raster_vsync.val();

        self.missing.next = self.in_de.val() && !self.valid.val();
        self.underflow.next = self.missing.val() || (self.sticky && self.underflow.val());
        self.was_blank.next = self.raster_blank.val();
        if self.missing.val() || (self.raster_blank.val() && !self.was_blank.val()) {
            self.scan.next = false;
        } else if self.raster_blank.val() && self.parked_sync.val().get_bit(1) {
            self.scan.next = true;
        }

        // The pointer moves even if the FIFO is empty, since the frame is then given up.
        self.takes.next = self.raster_de.val() && !(self.paired && self.upper.val());
        self.following.next = self.taken.val() + 1;
        if self.raster_de.val() {
            self.upper.next = !self.upper.val();
        }
        if self.takes.val() {
            self.taken.next = self.following.val();
            self.taken_gray.next = self.following.val() ^ (self.following.val() >> 1);
            self.valid.next = self.taken_gray.val() != self.filled_sync.val() && !self.missing.val();
        }
        if !self.scan.val() {
            self.taken.next = 0.into();
            self.taken_gray.next = 0.into();
            self.upper.next = false;
            self.valid.next = false;
        }
        self.drained.next = self.taken_gray.val() >> self.beat_bits;

        self.fifo.clk.next = self.write_clk.val();
        self.fifo.write.next = self.fifo_write.val();
        self.fifo.write_address.next = self.fifo_address.val();
        self.fifo.write_data.next = self.beat_data.val();
        self.fifo.read_clk.next = self.clk.val();
        self.fifo.read.next = self.takes.val();
        self.fifo.address.next = self.taken.val();
        if !self.valid.val() {
            self.pixel.next = 0.into();
        } else if self.paired && !self.upper.val() {
            self.pixel.next = self.fifo.data.val() >> 16;
        } else {
            self.pixel.next = self.fifo.data.val();
        }
        self.red.stored.next = self.pixel.val() >> self.red_at;
        self.green.stored.next = self.pixel.val() >> self.green_at;
        self.blue.stored.next = self.pixel.val();
        self.in_r.next = self.red.code.val();
        self.in_g.next = self.green.code.val();
        self.in_b.next = self.blue.code.val();
    }
}
