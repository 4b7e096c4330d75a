//! The range of levels that is stretched to full scale.

use crate::config::Config;

/// T_L and T_H.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
    pub low: u32,
    pub high: u32,
}

impl Window {
    pub fn full(config: &Config) -> Self {
        Self { low: 0, high: config.color.top() }
    }

    pub fn span(self) -> u32 {
        self.high - self.low
    }

    /// Widens the window until the gain is within its limit: upward first, then downward.
    pub fn limit_gain(self, config: &Config) -> Self {
        let span = self.span().max(config.min_span());
        let high = (self.low + span).min(config.color.top());
        Self { low: high - span, high }
    }
}
