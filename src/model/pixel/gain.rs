//! One curve for each channel: the line that stretches the window to full scale, or a mode's own.

use super::stage::{Applied, Place, Stage};
use crate::config::{Config, Transform};
use crate::model::frame::{Tables, rescale};

struct Gain(Tables);

pub fn stage(config: &Config, applied: &Applied) -> Option<Box<dyn Stage>> {
    if !config.picture.is_plain() {
        return None;
    }
    let window = applied.window;
    let (n, top, span) = (config.color.bits(), u64::from(config.color.top()), u64::from(window.span()));
    let gain = (top << (n + 1)) / span;
    let straight = |level: u32| {
        let x = u64::from(level.saturating_sub(window.low));
        let y = match config.transform {
            Transform::Table => (x * top + (span - 1) / 2) / span,
            Transform::Multiplier => (x * gain + (1 << n)) >> (n + 1),
        };
        y.min(top) as u32
    };
    let code =
        |level: u32| applied.codes.as_ref().map_or_else(|| straight(level), |codes| codes[level as usize]);
    Some(Box::new(Gain(Tables::new(config.color, |level, width| rescale(code(level), n, width)))))
}

impl Stage for Gain {
    #[inline]
    fn pixel(&self, pixel: [u16; 3], _: Place) -> [u16; 3] {
        self.0.look_up(pixel)
    }
}
