//! The `table` transform: a tone curve in RAM. One half is in force while the other is filled.

use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Draws the tone curve into the tables, as Bresenham's method draws a line: without a divider.
    Curve(c: &Config) as "curve"
    where n = c.color.bits();
    {
        /// Starts drawing. One clock.
        load: Bit = input(1),
        /// The window's lowest level.
        low: Bus = input(n),
        /// Its highest level less its lowest.
        span: Bus = input(n),
        /// Puts the new curve in force.
        commit: Bit = input(1),
        /// Takes any curve out of force.
        restore: Bit = input(1),
        /// Drawing is under way.
        loading: Bit = reg(1).reset(0u32).output(),
        /// Writes an entry.
        fill: Bit = output(1),
        /// The entry's level.
        fill_level: Bus = reg(n).output(),
        /// The entry's value.
        fill_value: Bus = reg(n).output(),
        /// The table half that is in force.
        half: Bit = output(1),
        /// No curve is in force.
        bypass: Bit = reg(1).reset(1u32).output(),
        /// `half`, a clock later.
        last_half: Bit = reg(1).reset(0u32),
        /// First step: black is written, up to the window's lowest level.
        below: Bit = reg(1).reset(0u32),
        /// `fill_level` is that level.
        reached: Bit = wire(1),
        /// Second step: one clock into the window.
        enters: Bit = reg(1).reset(0u32),
        /// Third step: the slope is written, and the top code above it.
        slopes: Bit = reg(1).reset(0u32),
        /// Negative once `fill_value` is the nearest code to the line.
        error: Bus = reg(n + 1),
        /// `fill_value` has reached the top code.
        topped: Bit = reg(1),
        /// `fill_value` is still too low.
        climbs: Bit = wire(1),
        /// What is added to `error`: the top code for a level, less `span` for a code.
        change: Bus = wire(n + 1),
        /// The new error, above a bit that brings the carry in.
        sum: Bus = wire(n + 2),
        top: Bus = constant(n, c.color.top()),
        n: u32 = n,
        ones: u32 = (2 << n) - 1,
    }
}

impl Logic for Curve {
    #[hdl_gen]
    fn update(&mut self) {
        self.loading.next = self.load.val() || self.below.val() || self.enters.val() || self.slopes.val();
        self.climbs.next = self.slopes.val() && !self.error.val().get_bit(self.n) && !self.topped.val();
        self.fill.next = self.below.val() || (self.slopes.val() && !self.climbs.val());
        if self.error.val().get_bit(self.n) {
            self.change.next = self.top.val();
        } else {
            self.change.next = self.span.val() ^ self.ones;
        }
        self.sum.next =
            ((self.error.val() << 1) | 1) + ((self.change.val() << 1) | !self.error.val().get_bit(self.n));

        if self.below.val() {
            self.error.next = (self.span.val() >> 1) ^ self.ones;
        } else if self.loading.val() {
            self.error.next = self.sum.val() >> 1;
        }
        if self.load.val() {
            self.fill_level.next = 0.into();
            self.fill_value.next = 0.into();
            self.topped.next = false;
        } else {
            self.fill_level.next = self.fill_level.val() + self.fill.val();
            self.fill_value.next = self.fill_value.val() + self.climbs.val();
            self.topped.next = self.topped.val() || (self.climbs.val() && (self.fill_value.val() >> 1).all());
        }

        self.reached.next = self.fill_level.val() == self.low.val();
        self.below.next = self.load.val() || (self.below.val() && !self.reached.val());
        self.enters.next = self.below.val() && self.reached.val();
        self.slopes.next =
            self.enters.val() || (self.slopes.val() && (self.climbs.val() || !self.fill_level.val().all()));

        // A pixel reads its table a clock before `bypass` counts for it.
        self.half.next = self.last_half.val() != self.commit.val();
        self.last_half.next = self.half.val();
        if self.commit.val() {
            self.bypass.next = false;
        }
        if self.restore.val() {
            self.bypass.next = true;
        }
    }
}

block! {
    /// One channel's tone table.
    Lookup(c: &Config, width: u32) as "lookup"
    where n = c.color.bits();
    {
        /// The incoming code.
        code: Bus = input(width),
        /// `code` is an active pixel's.
        in_de: Bit = input(1),
        /// `code`, a clock later.
        held: Bus = input(width),
        /// `held` is an active pixel's.
        pixel: Bit = input(1),
        /// The half that is in force.
        half: Bit = input(1),
        /// Writes an entry of the other half.
        fill: Bit = input(1),
        /// The entry's level.
        fill_level: Bus = input(n),
        /// The entry's value.
        fill_value: Bus = input(n),
        /// The entry for `held`.
        entry: Bus = output(width),
        /// The level is one that a code of this channel widens to.
        fills: Bit = wire(1),
        fill_address: Bus = wire(width + 1),
        entries: Ram = if c.pipelined() {
            Ram::block(width + 1, width)
        } else {
            Ram::distributed(width + 1, width, true)
        },
        in_block_ram: bool = c.pipelined(),
        width: u32 = width,
        padding: u32 = n - width,
        padding_mask: u32 = (1 << (n - width)) - 1,
    }
}

impl Logic for Lookup {
    #[hdl_gen]
    fn update(&mut self) {
        self.fills.next = self.fill.val()
            && (self.fill_level.val() & self.padding_mask) == (self.fill_level.val() >> self.width);
        self.fill_address.next =
            ((!self.half.val()).to_bits() << self.width) | (self.fill_level.val() >> self.padding);
        self.entries.write_data.next = self.fill_value.val() >> self.padding;
        self.entry.next = self.entries.data.val();
        if self.in_block_ram {
            self.entries.read.next = self.in_de.val();
            self.entries.address.next = (self.half.val().to_bits() << self.width) | self.code.val();
            self.entries.write.next = self.fills.val();
            self.entries.write_address.next = self.fill_address.val();
        } else if self.pixel.val() {
            // A pixel takes the one port. It has made the frame late, so the lost write is never needed.
            self.entries.address.next = (self.half.val().to_bits() << self.width) | self.held.val();
            self.entries.write.next = false;
        } else {
            self.entries.address.next = self.fill_address.val();
            self.entries.write.next = self.fills.val();
        }
    }
}
