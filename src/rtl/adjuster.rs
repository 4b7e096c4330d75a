use super::limit::{self, GainLimit};
use super::smoother::{self, Smoother};
use crate::config::Config;
use crate::hdl::prelude::*;

/// The registers between `Adjuster`'s inputs and its last output.
pub(super) fn clocks(c: &Config) -> u32 {
    limit::CLOCKS + if c.smoothing { smoother::CLOCKS } else { 0 } + u32::from(c.squeezes())
}

block! {
    /// Turns what a mode asks for into what is applied: within the gain limit, and smoothed.
    Adjuster(c: &Config) as "adjuster"
    where n = c.color.bits();
    {
        /// No decision is under way, so the registers rest.
        idle: Bit = input(1),
        /// The lowest level that the mode asks for.
        wanted_low: Bus = input(n),
        /// The span that it asks for.
        wanted_span: Bus = input(n),
        /// The white level that it asks for.
        wanted_white: Bus = input(n),
        /// The lowest level of the window in force.
        threshold_low: Bus = input(n),
        /// Its highest level.
        threshold_high: Bus = input(n),
        /// The slider has moved toward cool.
        cooler: Bit = input(1),
        /// The new window is applied.
        commit: Bit = input(1),
        /// The window returns to full.
        restore: Bit = input(1),
        /// The new window's lowest level.
        low: Bus = output(n),
        /// The new window's highest level.
        high: Bus = output(n),
        /// `high` less `low`.
        span: Bus = output(n),
        /// The level at which the viewer is to see the top code.
        white: Bus = stage(c.squeezes(), n).output(),
        /// How far that is below `span`.
        squeeze: Bus = wire(n),
        limit: GainLimit = GainLimit::new(c),
        smoother: Smoother = Smoother::new(c),
        smooths: bool = c.smoothing,
        squeezes: bool = c.squeezes(),
    }
}

impl Logic for Adjuster {
    #[hdl_gen]
    fn update(&mut self) {
        self.smoother.wanted_low.next = self.limit.low.val();
        self.smoother.wanted_high.next = self.limit.high.val();
        self.smoother.wanted_squeeze.next = self.limit.squeeze.val();
        if self.smooths {
            self.low.next = self.smoother.low.val();
            self.high.next = self.smoother.high.val();
            self.span.next = self.smoother.span.val();
            self.squeeze.next = self.smoother.squeeze.val();
        } else {
            self.low.next = self.limit.low.val();
            self.high.next = self.limit.high.val();
            self.span.next = self.limit.span.val();
            self.squeeze.next = self.limit.squeeze.val();
        }
        if self.squeezes {
            self.white.next = self.span.val() - self.squeeze.val();
        } else {
            self.white.next = self.span.val();
        }
    }
}
