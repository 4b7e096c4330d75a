//! The histograms that mode `quality` keeps of red, green and blue.

use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::{histogram, lanes};

/// Clocks from a new `fine_probe` or `channel` to its `samples`. `channel` may change in every clock.
pub(super) fn read_clocks(c: &Config) -> u32 {
    lanes::read_clocks(c) + u32::from(c.pipelined())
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
        count: Bus = output(c.beat_bits()),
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
    /// Counts the three channels of one pixel a clock, and reads one histogram at a time.
    ChannelHistograms(c: &Config) as "channel_histograms"
    where n = c.color.bits(), delay = histogram::read_clocks(c);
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
        /// The histogram to read: 0 red, 1 green, 2 blue.
        channel: Bus = input(2),
        /// Starts clearing every bin. One clock.
        clear: Bit = input(1),
        /// The samples of that channel in bin `fine_probe`.
        samples: Bus = stage(c.pipelined(), c.beat_bits()).output(),
        /// Clearing is under way.
        wiping: Bit = output(1),
        /// `channel`, on its way beside the read.
        asked: Bus = reg(2 * delay),
        /// `counts` and `fine_probe`, by the names that a histogram has for them.
        valid: Bit = wire(1),
        probe: Bus = wire(c.fine_digits()),
        reds: Tally = Tally::new(c),
        greens: Tally = Tally::new(c),
        blues: Tally = Tally::new(c),
        oldest: u32 = 2 * (delay - 1),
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
        self.asked.next = (self.asked.val() << 2) | self.channel.val();
        if self.asked.val().get_bit(self.oldest + 1) {
            self.samples.next = self.blues.count.val();
        } else if self.asked.val().get_bit(self.oldest) {
            self.samples.next = self.greens.count.val();
        } else {
            self.samples.next = self.reds.count.val();
        }
        self.wiping.next = self.reds.clearing.val();
    }
}
