//! The histogram, in one form for each kind of RAM. Both have the same ports.

use crate::config::Config;
use crate::hdl::prelude::*;

/// Clocks after a search's `start` in which the frame's last pixel may not be in its bin yet.
pub(super) const SETTLE_CLOCKS: u32 = 4;

/// A RAM has at least this many address bits, since synthesis makes a smaller one of flip-flops.
const RAM_DIGITS: u32 = 4;

/// Clocks from a new `probe` to its `count`, which then holds as long as `probe` does.
pub(super) fn read_clocks(c: &Config) -> u32 {
    if c.pipelined() { 5 } else { 1 }
}

block! {
    /// A histogram in block RAM, at one pixel a clock.
    ///
    /// Pixels alternate between two banks, and a bin is the sum of its two words. A bank is read in one
    /// clock and written three later, so its read and write never meet. The only pixel that a read can
    /// miss is the one two clocks ahead: if that has the same bin, the count goes up by two.
    BlockHistogram(c: &Config, digits: u32) as "histogram"
    where width = c.beat_bits();
    {
        /// The bin to count in.
        bin: Bus = input(digits),
        /// High to count.
        valid: Bit = input(1),
        /// High to read instead.
        searching: Bit = input(1),
        /// The bin to read.
        probe: Bus = input(digits),
        /// Starts clearing every bin. One clock.
        clear: Bit = input(1),
        /// The pixels in bin `probe`, five clocks later. While counting: the word to write.
        count: Bus = reg(width).output(),
        /// Clearing is under way.
        clearing: Bit = reg(1).reset(0u32).output(),
        /// The bank that is read in this clock.
        phase: Bit = reg(1),
        /// There is work to do. Otherwise the banks rest.
        running: Bit = wire(1),
        /// A pixel's bin at each stage: read, fetch, add, write.
        address: Vec<Bus> = vec![reg(digits); 4],
        /// Which of the first three stages hold a pixel.
        counting: Bus = reg(3).reset(0u32),
        /// The write enable of each bank.
        write: Vec<Bit> = vec![reg(1); 2],
        /// The pixel two clocks ahead had the same bin.
        repeated: Bit = reg(1),
        /// The word that was read.
        word: Bus = reg(width),
        /// One or two while counting, and the other bank's word while reading.
        addend: Bus = reg(width),
        bank: Vec<Ram> = (0..2).map(|_| Ram::block(digits.max(RAM_DIGITS), width)).collect(),
    }
}

impl Logic for BlockHistogram {
    #[hdl_gen]
    fn update(&mut self) {
        self.running.next = self.counting.val().any() || self.searching.val();
        self.phase.next = self.running.val() && !self.phase.val();
        self.counting.next = (self.counting.val() << 1) | self.valid.val();
        // A frame's last pixels are still on their way when the search starts.
        if self.searching.val() && !self.valid.val() {
            self.address[0].next = self.probe.val();
        } else {
            self.address[0].next = self.bin.val();
        }

        self.address[1].next = self.address[0].val();
        self.repeated.next = self.counting.val().get_bit(2) && self.address[0].val() == self.address[2].val();

        self.address[2].next = self.address[1].val();
        if self.phase.val() {
            self.word.next = self.bank[0].data.val();
        } else {
            self.word.next = self.bank[1].data.val();
        }
        if self.counting.val().get_bit(1) {
            self.addend.next = (self.repeated.val().to_bits() << 1) | !self.repeated.val();
        } else {
            self.addend.next = self.word.val();
        }

        self.address[3].next = self.address[2].val();
        self.count.next = self.word.val() + self.addend.val();
        // Clearing writes a clock behind, so bin 0 comes last, when the address has wrapped.
        self.write[0].next = (self.counting.val().get_bit(2) && !self.phase.val()) || self.clearing.val();
        self.write[1].next = (self.counting.val().get_bit(2) && self.phase.val()) || self.clearing.val();

        if self.clearing.val() {
            self.address[3].next = self.address[3].val() + 1;
            self.clearing.next = !self.address[3].val().all();
        }
        if self.clear.val() {
            self.address[3].next = 0.into();
            self.clearing.next = true;
        }
        if self.clear.val() || self.clearing.val() {
            self.count.next = 0.into();
        }

        for i in 0..2 {
            self.bank[i].read.next =
                self.phase.val().to_bits() == i && (self.counting.val().get_bit(0) || self.searching.val());
            self.bank[i].address.next = self.address[0].val();
            self.bank[i].write.next = self.write[i].val();
            self.bank[i].write_address.next = self.address[3].val();
            self.bank[i].write_data.next = self.count.val();
        }
    }
}

block! {
    /// A histogram in LUT RAM, which reads, adds and writes within one clock.
    LutHistogram(c: &Config, digits: u32) as "histogram" {
        /// The bin to count in.
        bin: Bus = input(digits),
        /// High to count.
        valid: Bit = input(1),
        /// High to read instead.
        searching: Bit = input(1),
        /// The bin to read.
        probe: Bus = input(digits),
        /// Starts clearing every bin. One clock.
        clear: Bit = input(1),
        /// The pixels in bin `probe`, a clock later.
        count: Bus = output(c.beat_bits()),
        /// Clearing is under way.
        clearing: Bit = reg(1).reset(0u32).output(),
        /// The bin that is read or cleared.
        other: Bus = reg(digits),
        /// That one, or a pixel's.
        address: Bus = wire(digits),
        words: Ram = Ram::distributed(digits.max(RAM_DIGITS), c.beat_bits(), true),
    }
}

impl Logic for LutHistogram {
    #[hdl_gen]
    fn update(&mut self) {
        if self.clear.val() {
            self.other.next = 0.into();
            self.clearing.next = true;
        } else if self.clearing.val() {
            self.other.next = self.other.val() + 1;
            self.clearing.next = !self.other.val().all();
        } else {
            self.other.next = self.probe.val();
        }
        if self.searching.val() || self.clearing.val() {
            self.address.next = self.other.val();
        } else {
            self.address.next = self.bin.val();
        }
        self.words.address.next = self.address.val();
        self.count.next = self.words.data.val();
        self.words.write.next = self.valid.val() || self.clearing.val();
        if self.clearing.val() {
            self.words.write_data.next = 0.into();
        } else {
            self.words.write_data.next = self.words.data.val() + 1;
        }
    }
}

/// A histogram of 2^`digits` bins, in the form that the configuration asks for.
pub(super) fn histogram(c: &Config, digits: u32) -> Box<dyn Part> {
    if c.pipelined() {
        Box::new(BlockHistogram::new(c, digits))
    } else {
        Box::new(LutHistogram::new(c, digits))
    }
}
