use crate::config::Config;
use crate::hdl::prelude::*;

/// The registers between `GainLimit`'s inputs and its last output.
pub(super) const CLOCKS: u32 = 2;

block! {
    /// Widens a window until the pixel gain is within its limit: upward first, then downward.
    GainLimit(c: &Config) as "gain_limit"
    where n = c.color.bits();
    {
        /// No decision is under way, so the registers rest.
        idle: Bit = input(1),
        /// The lowest level that the mode asks for.
        wanted_low: Bus = input(n),
        /// The span that the mode asks for.
        wanted_span: Bus = input(n),
        /// The white level that the mode asks for.
        wanted_white: Bus = input(n),
        /// The window's lowest level.
        low: Bus = stage(c.pipelined(), n).output(),
        /// `high` less `low`.
        span: Bus = stage(c.pipelined(), n).output(),
        /// The window's highest level.
        high: Bus = stage(c.pipelined(), n).output(),
        /// How far the white level is below `span`.
        squeeze: Bus = stage(c.pipelined(), n).output(),
        /// The white level, which has the same floor as the span.
        white: Bus = stage(c.pipelined(), n),
        /// The narrowest window.
        min_span: Bus = constant(n, c.min_span()),
        /// Where that window starts when it ends at the top.
        max_low: Bus = constant(n, c.color.top() - c.min_span()),
        rests: bool = c.pipelined(),
    }
}

impl Logic for GainLimit {
    #[hdl_gen]
    fn update(&mut self) {
        if !self.rests || !self.idle.val() {
            if self.wanted_span.val() < self.min_span.val() {
                self.span.next = self.min_span.val();
            } else {
                self.span.next = self.wanted_span.val();
            }
            if self.wanted_low.val() > self.max_low.val() {
                self.low.next = self.max_low.val();
            } else {
                self.low.next = self.wanted_low.val();
            }
            if self.wanted_white.val() < self.min_span.val() {
                self.white.next = self.min_span.val();
            } else {
                self.white.next = self.wanted_white.val();
            }
            self.squeeze.next = self.span.val() - self.white.val();
            self.high.next = self.low.val() + self.span.val();
        }
    }
}
