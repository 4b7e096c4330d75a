//! The histograms that mode `quality` keeps of red, green and blue.

use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::histogram;

/// Clocks from a new `fine_probe` to its `samples`, which then holds as long as `fine_probe` does.
pub(super) fn read_clocks(c: &Config) -> u32 {
    histogram::read_clocks(c) + if c.pipelined() { 2 } else { 0 }
}

/// The width of a count of samples, three to a pixel.
pub(super) fn sample_bits(c: &Config) -> u32 {
    c.count_bits() + 2
}

block! {
    /// The histogram of one channel.
    Tally(c: &Config) as "tally" {
        /// The channel, at full width.
        level: Bus = input(c.color.bits()),
        /// The pixel of a clock ago is to be counted.
        valid: Bit = input(1),
        /// High to read instead.
        searching: Bit = input(1),
        /// The bin to read.
        probe: Bus = input(c.fine_digits()),
        /// Starts clearing every bin. One clock.
        clear: Bit = input(1),
        /// The samples in bin `probe`.
        count: Bus = output(c.count_bits()),
        /// Clearing is under way.
        clearing: Bit = output(1),
        bin: Bus = reg(c.fine_digits()),
        histogram: Box<dyn Part> = histogram::histogram(c, c.fine_digits()),
        dropped: u32 = c.color.bits() - c.fine_digits(),
    }
}

impl Logic for Tally {
    #[hdl_gen]
    fn update(&mut self) {
        self.bin.next = self.level.val() >> self.dropped;
    }
}

block! {
    /// Counts the three channels of one pixel a clock, and reads their histograms as one.
    ChannelHistograms(c: &Config) as "channel_histograms"
    where n = c.color.bits();
    {
        /// Red, at full width.
        red: Bus = input(n),
        /// Green.
        green: Bus = input(n),
        /// Blue, at full width.
        blue: Bus = input(n),
        /// The pixel of a clock ago is to be counted.
        counts: Bit = input(1),
        /// High to read instead.
        searching: Bit = input(1),
        /// The bin to read.
        fine_probe: Bus = input(c.fine_digits()),
        /// Starts clearing every bin. One clock.
        clear: Bit = input(1),
        /// The samples of all three channels in bin `fine_probe`.
        samples: Bus = stage(c.pipelined(), sample_bits(c)).output(),
        /// Clearing is under way.
        wiping: Bit = output(1),
        /// The samples of red and green.
        pair: Bus = stage(c.pipelined(), c.count_bits() + 1),
        /// `counts` and `fine_probe`, by the names that a histogram has for them.
        valid: Bit = wire(1),
        probe: Bus = wire(c.fine_digits()),
        reds: Tally = Tally::new(c),
        greens: Tally = Tally::new(c),
        blues: Tally = Tally::new(c),
    }
}

impl Logic for ChannelHistograms {
    #[hdl_gen]
    fn update(&mut self) {
        self.valid.next = self.counts.val();
        self.probe.next = self.fine_probe.val();
        self.reds.level.next = self.red.val();
        self.greens.level.next = self.green.val();
        self.blues.level.next = self.blue.val();
        self.pair.next = self.reds.count.val() + self.greens.count.val();
        self.samples.next = self.pair.val() + self.blues.count.val();
        self.wiping.next = self.reds.clearing.val();
    }
}
