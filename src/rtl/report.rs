//! What the core tells a register file about each frame.

use super::histogram::SETTLE_CLOCKS;
use super::lanes::read_clocks;
use crate::config::Config;
use crate::hdl::prelude::*;

/// The clocks by which listing the histogram delays the search.
pub(super) fn clocks(c: &Config) -> u32 {
    if c.has_bus() { (2 << c.d) + read_clocks(c) + SETTLE_CLOCKS + 4 } else { 0 }
}

block! {
    /// Tells whether a pixel's level lies outside the window.
    Clipping(c: &Config) as "clipping"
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
        /// The lowest level of the window in force.
        threshold_low: Bus = input(n),
        /// Its highest level.
        threshold_high: Bus = input(n),
        /// That pixel lay outside.
        clips: Bit = reg(1).output(),
        /// A bit for each channel.
        above: Bus = reg(3),
        below: Bus = reg(3),
    }
}

impl Logic for Clipping {
    #[hdl_gen]
    fn update(&mut self) {
        self.above.next = ((self.red.val() > self.threshold_high.val()).to_bits() << 2)
            | ((self.green.val() > self.threshold_high.val()).to_bits() << 1)
            | (self.blue.val() > self.threshold_high.val());
        self.below.next = ((self.red.val() < self.threshold_low.val()).to_bits() << 2)
            | ((self.green.val() < self.threshold_low.val()).to_bits() << 1)
            | (self.blue.val() < self.threshold_low.val());
        self.clips.next = self.counts.val() && (self.above.val().any() || self.below.val().all());
    }
}

block! {
    /// Lists a frame's histogram before the search reads it, and keeps the frame's counts.
    Report(c: &Config) as "report"
    where width = c.count_bits(), delay = read_clocks(c);
    {
        /// A counted frame has ended. One clock.
        start: Bit = input(1),
        /// The counts restart. One clock.
        clear: Bit = input(1),
        /// No decision is under way.
        idle: Bit = input(1),
        /// The pixels in the frame.
        pixels: Bus = input(width),
        /// The pixels that were clipped in one clock.
        clips: Bus = input(c.lane_bits() + 1),
        /// The pixels in bin `listed`.
        count: Bus = input(width),
        /// The bin to read.
        listed: Bus = output(c.d),
        /// The list has the histogram's read port.
        listing: Bit = reg(1).reset(0u32).output(),
        /// The list is complete. One clock.
        complete: Bit = reg(1).reset(0u32).output(),
        /// The frame's decision has been applied. One clock.
        frame_done: Bit = reg(1).reset(0u32).output(),
        /// The pixels of the frame that was done last.
        frame_pixels: Bus = reg(width).reset(0u32).output(),
        /// That frame's pixels that lay outside the window that they were shown with.
        clipped_pixels: Bus = reg(width).reset(0u32).output(),
        /// `tally_count` is the pixels in `tally_bin`.
        tally_write: Bit = output(1),
        /// The bin.
        tally_bin: Bus = reg(c.d).output(),
        /// The pixels in `tally_bin`.
        tally_count: Bus = output(width),
        /// Delays `start` until the last pixel is counted.
        settling: Bus = reg(SETTLE_CLOCKS).reset(0u32),
        settled: u32 = SETTLE_CLOCKS - 1,
        /// Two clocks a bin.
        place: Bus = reg(c.d + 1),
        /// Follows each read through the histogram.
        reads: Bus = reg(delay).reset(0u32),
        clipped: Bus = reg(width),
        /// A list was made, and its decision is under way.
        deciding: Bit = reg(1).reset(0u32),
        last: u32 = delay - 1,
    }
}

impl Logic for Report {
    #[hdl_gen]
    fn update(&mut self) {
        self.listed.next = self.place.val() >> 1;
        self.reads.next = (self.reads.val() << 1) | (self.listing.val() && !self.place.val().get_bit(0));
        self.tally_write.next = self.reads.val().get_bit(self.last);
        self.tally_count.next = self.count.val();
        self.complete.next = self.tally_write.val() && self.tally_bin.val().all();
        self.place.next = self.place.val() + self.listing.val();
        self.tally_bin.next = self.tally_bin.val() + self.tally_write.val();
        if self.place.val().all() {
            self.listing.next = false;
        }
        self.settling.next = (self.settling.val() << 1) | self.start.val();
        if self.settling.val().get_bit(self.settled) {
            self.listing.next = true;
            self.place.next = 0.into();
            self.tally_bin.next = 0.into();
        }

        self.frame_done.next = self.deciding.val() && self.idle.val();
        self.deciding.next = (self.deciding.val() || self.complete.val()) && !self.idle.val();
        self.clipped.next = self.clipped.val() + self.clips.val();
        if self.clear.val() {
            self.clipped.next = 0.into();
            if self.deciding.val() {
                self.frame_pixels.next = self.pixels.val();
                self.clipped_pixels.next = self.clipped.val();
            }
        }
    }
}
