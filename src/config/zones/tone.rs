//! The numbers in which a zoned core multiplies its pixels.
//!
//! One gain makes up for a pixel's light only if light is a power of what is multiplied. So on a panel with a curve
//! of its own, a code is first turned into such a value, and is turned back after the gain.

use super::FULL;
use crate::config::Config;

/// The power that stands in for a panel's own curve.
const CURVED_GAMMA: f64 = 2.2;

impl Config {
    /// Light is the multiplied value to this power.
    pub(crate) fn zone_gamma(&self) -> f64 {
        if self.picture.is_curved() { CURVED_GAMMA } else { self.gamma }
    }

    /// The bits of that value, and the value of white.
    pub(crate) fn zone_values(&self) -> [u32; 2] {
        let n = self.color.bits();
        let bits = (n + 2).min(12);
        if self.picture.is_curved() { [bits, (1 << bits) - 1] } else { [n, self.picture.swing(n)] }
    }

    /// The least level of a zone: the light that `--max-gain` makes up for.
    pub(crate) fn zone_floor(&self) -> u32 {
        let curved = || self.light_of(1.0 / self.max_gain);
        let light = if self.picture.is_curved() { curved() } else { self.max_gain.powf(-self.gamma) };
        ((f64::from(FULL) * light).ceil() as u32).max(1)
    }

    /// The largest gain on the multiplied value.
    pub(crate) fn zone_gain(&self) -> f64 {
        let curved = || (f64::from(FULL) / f64::from(self.zone_floor())).powf(1.0 / CURVED_GAMMA);
        if self.picture.is_curved() { curved() } else { self.max_gain }
    }
}
