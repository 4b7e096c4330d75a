//! The range of levels that is stretched to full scale, and the light that it is shown with.

use crate::config::Config;

/// T_L and T_H.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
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

    /// Widens the window until the gain is within its limit: upward first, then downward. White has the same floor.
    pub fn limit_gain(self, config: &Config) -> Self {
        let span = self.span().max(config.min_span());
        let high = (self.low + span).min(config.color.top());
        Self { low: high - span, high, squeeze: span - self.white().max(config.min_span()) }
    }
}
