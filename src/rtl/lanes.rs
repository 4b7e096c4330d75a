//! The work at pixel rate, once for each pixel of a clock.

use super::histogram;
use super::level::Level;
use super::modes::ChannelHistograms;
use super::report::Clipping;
use super::transform::{self, Channel};
use crate::config::{Config, Mode};
use crate::hdl::prelude::*;

/// Clocks from a new `probe` to its `count`, which then holds as long as `probe` does.
pub(super) fn read_clocks(c: &Config) -> u32 {
    histogram::read_clocks(c) + c.lane_bits()
}

block! {
    /// Brightens and counts one pixel a clock.
    Lane(c: &Config) as "lane"
    where [r, g, b] = c.color.widths(), n = c.color.bits();
    {
        /// Red.
        in_r: Bus = input(r),
        /// Green.
        in_g: Bus = input(g),
        /// Blue.
        in_b: Bus = input(b),
        /// High for an active pixel.
        in_de: Bit = input(1),
        /// `in_de`, a clock later.
        pixel: Bit = input(1),
        /// The pixel that reaches the outputs next is active.
        next_de: Bit = input(1),
        /// The pixel of two clocks ago is to be counted.
        counts: Bit = input(1),
        /// The table half that is in force.
        half: Bit = input(1),
        /// No table is in force: pixels pass unchanged.
        bypass: Bit = input(1),
        /// Writes an entry of the other half.
        fill: Bit = input(1),
        /// The entry's level.
        fill_level: Bus = input(n),
        /// The entry's value.
        fill_value: Bus = input(n),
        /// The lowest level of the window in force.
        threshold_low: Bus = input(n),
        /// Its highest level.
        threshold_high: Bus = input(n),
        /// The pixel gain in force.
        gain: Bus = input(transform::gain_bits(c)),
        /// High to read the histograms.
        searching: Bit = input(1),
        /// The bin to read.
        probe: Bus = input(c.d),
        /// The channel histogram to read: 0 red, 1 green, 2 blue.
        channel: Bus = input(2),
        /// Its bin.
        fine_probe: Bus = input(c.fine_digits()),
        /// Starts clearing the histograms. One clock.
        clear: Bit = input(1),
        /// Red for the panel.
        out_r: Bus = output(r),
        /// Green for the panel.
        out_g: Bus = output(g),
        /// Blue for the panel.
        out_b: Bus = output(b),
        /// This lane's pixels in bin `probe`.
        count: Bus = output(c.beat_bits()),
        /// Its samples in bin `fine_probe` of `channel`.
        samples: Bus = output(c.beat_bits()),
        /// Clearing is under way.
        clearing: Bit = output(1),
        /// A counted pixel lay outside the window.
        clips: Bit = output(1),
        /// The pixel of a clock ago, each channel at full width.
        red: Bus = wire(n),
        green: Bus = wire(n),
        blue: Bus = wire(n),
        r: Channel = Channel::new(c, r),
        g: Channel = Channel::new(c, g),
        b: Channel = Channel::new(c, b),
        level: Level = Level::new(c),
        histogram: Box<dyn Part> = histogram::histogram(c, c.d),
        channels: ChannelHistograms = ChannelHistograms::new(c),
        clipping: Clipping = Clipping::new(c),
        has_quality: bool = c.has(Mode::Quality),
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        self.r.code.next = self.in_r.val();
        self.g.code.next = self.in_g.val();
        self.b.code.next = self.in_b.val();
        self.out_r.next = self.r.result.val();
        self.out_g.next = self.g.result.val();
        self.out_b.next = self.b.result.val();
        self.red.next = self.r.wide.val();
        self.green.next = self.g.wide.val();
        self.blue.next = self.b.wide.val();
        // The channels' histograms have the most bins, so they are the last to be clear.
        if self.has_quality {
            self.clearing.next = self.channels.wiping.val();
        }
    }
}

block! {
    /// Adds a number from each lane, a clock for each doubling of the lanes.
    Total(c: &Config, width: u32) as "total" {
        /// One lane's number.
        part: Vec<Bus> = vec![input(width); c.lanes()],
        /// Their sum.
        sum: Bus = stage(c.lanes() > 1, width + c.lane_bits()).output(),
        pair: Vec<Bus> = vec![reg(width + 1); 2],
        lanes: usize = c.lanes(),
    }
}

impl Logic for Total {
    #[hdl_gen]
    fn update(&mut self) {
        if self.lanes == 1 {
            self.sum.next = self.part[0].val();
        } else if self.lanes == 2 {
            self.sum.next = self.part[0].val() + self.part[1].val();
        } else {
            self.pair[0].next = self.part[0].val() + self.part[1].val();
            self.pair[1].next = self.part[2].val() + self.part[3].val();
            self.sum.next = self.pair[0].val() + self.pair[1].val();
        }
    }
}

block! {
    /// Puts a code from each of two or four lanes side by side, the first lowest.
    Packer(c: &Config, width: u32) as "packer" {
        /// One lane's code.
        part: Vec<Bus> = vec![input(width); c.lanes()],
        /// All of them.
        word: Bus = output(width * c.pixels_per_clock),
        lanes: usize = c.lanes(),
        width: u32 = width,
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        if self.lanes == 1 {
            self.word.next = self.part[0].val();
        } else if self.lanes == 2 {
            self.word.next = (self.part[1].val() << self.width) | self.part[0].val();
        } else {
            self.word.next = (self.part[3].val() << (3 * self.width))
                | (self.part[2].val() << (2 * self.width))
                | (self.part[1].val() << self.width)
                | self.part[0].val();
        }
    }
}
