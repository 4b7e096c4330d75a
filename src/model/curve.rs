//! The tone curve that stretches a window to full scale.

use super::frame::Tables;
use super::{Frame, Window, rescale};
use crate::config::{Config, Transform};

pub(crate) struct Curve(Tables);

impl Curve {
    pub(super) fn new(config: &Config, window: Window) -> Self {
        let (n, top, span) = (config.color.bits(), u64::from(config.color.top()), u64::from(window.span()));
        let gain = (top << (n + 1)) / span;
        Self(Tables::new(config.color, |level, width| {
            let x = u64::from(level.saturating_sub(window.low));
            let y = match config.transform {
                Transform::Table => (x * top + (span - 1) / 2) / span,
                Transform::Multiplier => (x * gain + (1 << n)) >> (n + 1),
            };
            rescale(y.min(top) as u32, n, width)
        }))
    }

    /// A curve with this code for each level.
    pub(super) fn of_codes(config: &Config, codes: &[u32]) -> Self {
        Self(Tables::new(config.color, |level, width| {
            rescale(codes[level as usize], config.color.bits(), width)
        }))
    }

    #[inline]
    pub fn pixel(&self, pixel: [u16; 3]) -> [u16; 3] {
        self.0.look_up(pixel)
    }

    pub fn apply(&self, frame: &Frame) -> Frame {
        frame.map(|pixel| self.pixel(pixel))
    }
}
