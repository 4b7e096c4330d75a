//! The range of levels that is stretched to full scale, and the light that it is shown with.

use crate::config::Config;

/// T_L and T_H.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub low: u32,
    pub high: u32,
    /// The levels by which the backlight falls short of the span. The viewer then sees less contrast.
    pub squeeze: u32,
}

impl Window {
    pub fn full(config: &Config) -> Self {
        Self { low: 0, high: config.color.top(), squeeze: 0 }
    }

    pub fn span(self) -> u32 {
        self.high - self.low
    }

    /// The level at which the viewer sees the top code.
    pub fn white(self) -> u32 {
        self.span() - self.squeeze
    }

    /// Widens the window to a span of `least`: upward first, then downward. White has the same floor.
    pub fn at_least(self, config: &Config, least: u32) -> Self {
        let span = self.span().max(least);
        let high = (self.low + span).min(config.color.top());
        Self { low: high - span, high, squeeze: span - self.white().max(least) }
    }

    /// The window as wide as `now` that holds this one, if this one is narrower and lies beside `now`.
    pub fn slid(self, now: Self) -> Self {
        match now.span() {
            span if span > self.span() && self.high > now.high => Self { low: self.high - span, ..self },
            span if span > self.span() && self.low < now.low => Self { high: self.low + span, ..self },
            _ => self,
        }
    }
}
