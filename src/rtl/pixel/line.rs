//! The tone curve of a window: a straight line.

use crate::config::Color;
use crate::rtl::prelude::*;

block! {
    /// Draws the tone curve into the tables, as Bresenham's method draws a line: without a divider.
    Curve(color: Color) as "curve"
    where n = color.bits();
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
        /// The table half that is in force.
        half: Bit = output(1),
        /// No curve is in force.
        bypass: Bit = reg(1).reset(1u32).output(),
        /// The half that is not in force
        fill: Fill = Fill::counted(n),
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
        top: Bus = constant(n, color.top()),
        ones: u32 = (2 << n) - 1,
    }
}

#[logic(Curve)]
fn update(&mut self) {
    self.loading.next = self.load.val() || self.below.val() || self.enters.val() || self.slopes.val();
    self.climbs.next = self.slopes.val() && !msb(self.error.val()) && !self.topped.val();
    self.fill.write.next = self.below.val() || (self.slopes.val() && !self.climbs.val());
    self.change.next = select(msb(self.error.val()), self.top.val(), self.span.val() ^ self.ones);
    self.sum.next = cat(self.error.val(), true) + cat(self.change.val(), !msb(self.error.val()));

    if self.below.val() {
        self.error.next = (self.span.val() >> 1) ^ self.ones;
    } else if self.loading.val() {
        self.error.next = self.sum.val() >> 1;
    }
    if self.load.val() {
        self.fill.level.next = 0.into();
        self.fill.value.next = 0.into();
        self.topped.next = false;
    } else {
        self.fill.level.next = self.fill.level.val() + self.fill.write.val();
        self.fill.value.next = self.fill.value.val() + self.climbs.val();
        self.topped.next = self.topped.val() || (self.climbs.val() && (self.fill.value.val() >> 1).all());
    }

    self.reached.next = self.fill.level.val() == self.low.val();
    self.below.next = self.load.val() || (self.below.val() && !self.reached.val());
    self.enters.next = self.below.val() && self.reached.val();
    self.slopes.next =
        self.enters.val() || (self.slopes.val() && (self.climbs.val() || !self.fill.level.val().all()));

    /// A pixel reads its table a clock before `bypass` counts for it.
    self.half.next = self.last_half.val() != self.commit.val();
    self.last_half.next = self.half.val();
    if self.commit.val() {
        self.bypass.next = false;
    }
    if self.restore.val() {
        self.bypass.next = true;
    }
}
