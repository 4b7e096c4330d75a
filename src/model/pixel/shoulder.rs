//! Brings every pixel into the window without changing its hue: one factor, of at most one, for its three channels.

use super::stage::{Applied, ByLevel, Stage};
use crate::config::{Config, SHOULDER_BITS};

pub fn stage(config: &Config, applied: &Applied) -> Option<Box<dyn Stage>> {
    let (n, top, window) = (config.color.bits(), config.color.top(), applied.window);
    let (swing, bits) = (config.picture.swing(n), n + 2);
    let low = (window.low * swing + top / 2) / top;
    let span = if applied.dims(config) { window.span() * swing / top } else { top };
    let factor = |level: u32| {
        let kept = level.saturating_sub(low).min(span - ((top - level) >> SHOULDER_BITS));
        let reciprocal = (1u64 << (bits + n)).checked_div(level.into()).unwrap_or(0);
        (1 << bits) - ((u64::from(level - kept) * reciprocal) >> n) as u32
    };
    config.has_shoulder_stage().then(|| ByLevel::stage(config.color, factor, bits, [u32::MAX; 3]))
}
