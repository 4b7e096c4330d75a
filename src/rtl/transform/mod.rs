//! The pixel path. Each transform is a loader, which works between frames, and a block for each channel.

mod curves;
mod multiplier;
mod product;
mod table;
mod tone;
mod weights;

use crate::config::{Config, Transform};
use crate::hdl::prelude::*;

pub(super) use multiplier::gain_bits;

/// Clocks from a pixel on the inputs to that pixel on the outputs.
pub(super) fn latency(c: &Config) -> u32 {
    match c.transform {
        Transform::Table => 2 + u32::from(c.pipelined()),
        Transform::Multiplier => 4 + u32::from(c.pipelined()),
    }
}

/// The most clocks for which `loading` is high.
pub(super) fn load_clocks(c: &Config) -> u32 {
    match c.transform {
        Transform::Table if c.shapes() => tone::clocks(c) + 2,
        Transform::Table => (2 << c.color.bits()) + 1,
        Transform::Multiplier => super::divider::clocks(c, multiplier::dividend_bits(c)),
    }
}

/// The block that turns a window into what the channels need. It takes `load`, and gives `loading`.
pub(super) fn loader(c: &Config) -> Box<dyn Part> {
    match c.transform {
        Transform::Table if c.shapes() => Box::new(curves::Curves::new(c)),
        Transform::Table => Box::new(table::Curve::new(c)),
        Transform::Multiplier => Box::new(multiplier::Gain::new(c)),
    }
}

block! {
    /// One color channel of the pixel path.
    Channel(c: &Config, width: u32) as "channel"
    where n = c.color.bits();
    {
        /// The incoming code.
        code: Bus = input(width),
        /// `code` a clock later, widened to the widest channel by repeating its top bits.
        wide: Bus = output(n),
        /// The outgoing code; zero outside active pixels.
        result: Bus = reg(width).output(),
        /// The pixel that reaches the outputs next is active.
        next_de: Bit = input(1),
        /// `code` is an active pixel's.
        in_de: Bit = input(1),
        /// `in_de`, a clock later.
        pixel: Bit = input(1),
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
        /// Levels up to this one come out black.
        threshold_low: Bus = input(n),
        /// The pixel gain in force.
        gain: Bus = input(gain_bits(c)),
        /// `code`, a clock later.
        held: Bus = reg(width),
        /// A register right behind the RAM, whose output is slow, and what keeps in step with it.
        entry: Bus = stage(c.pipelined(), width),
        unchanged: Bus = stage(c.pipelined(), width),
        lookup: table::Lookup = table::Lookup::new(c, width),
        scale: multiplier::Scale = multiplier::Scale::new(c),
        by_table: bool = c.transform == Transform::Table,
        width: u32 = width,
        padding: u32 = n - width,
    }
}

impl Logic for Channel {
    #[hdl_gen]
    fn update(&mut self) {
        // Whatever the pins do in blanking stops here.
        if self.in_de.val() {
            self.held.next = self.code.val();
        }
        self.wide.next = (self.held.val() << self.padding) | (self.held.val() >> (self.width - self.padding));
        self.entry.next = self.lookup.entry.val();
        self.unchanged.next = self.held.val();
        if !self.next_de.val() {
            self.result.next = 0.into();
        } else if !self.by_table {
            self.result.next = self.scale.scaled.val() >> self.padding;
        } else if self.bypass.val() {
            self.result.next = self.unchanged.val();
        } else {
            self.result.next = self.entry.val();
        }
    }
}
