//! The light that makes up for a window's gain.

use crate::config::Config;
use crate::model::frame::rescale;

/// The most bits of the span that the gamma curve looks at, unless a picture option needs them all.
const CURVE_BITS: u32 = 10;

/// The backlight level by the top bits of the window's span.
#[derive(Clone, Debug)]
pub struct Backlight {
    levels: Vec<u16>,
    shift: u32,
}

impl Backlight {
    pub fn new(config: &Config) -> Self {
        let n = config.color.bits();
        let plain = config.picture.is_plain();
        if plain && config.gamma == 1.0 {
            return Self { levels: (0..1 << n).map(|span| rescale(span, n, 16) as u16).collect(), shift: 0 };
        }
        let bits = if plain { n.min(CURVE_BITS) } else { n };
        let last: u32 = (1 << bits) - 1;
        let level = |i: u32| (65535.0 * config.light_of(f64::from(i) / f64::from(last))).round() as u16;
        Self { levels: (0..=last).map(level).collect(), shift: n - bits }
    }

    pub fn level(&self, span: u32) -> u16 {
        self.levels[(span >> self.shift) as usize]
    }
}
