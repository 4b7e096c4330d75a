//! Takes off what is to come out black, so that the stages after it count from zero; and puts black's code back.

use super::stage::{Applied, PerChannel, Stage};
use crate::config::{Config, FINE_BITS};

pub fn take_off(config: &Config, applied: &Applied) -> Option<Box<dyn Stage>> {
    let (picture, top) = (&config.picture, config.color.top());
    let low = if config.subtracts_low_edge() { applied.window.low } else { 0 };
    let above = |channel: usize, code: u32| {
        let width = config.color.widths()[channel];
        let (black, swing, bits) = (picture.black(width), picture.swing(width), config.offset_bits(width));
        match applied.dims(config) {
            false => code << bits,
            true if code > black + swing => swing,
            true => (code << bits).saturating_sub(black + (low * (swing << bits) + top / 2) / top),
        }
    };
    (!picture.is_plain()).then(|| PerChannel::stage(config.color.widths(), above))
}

pub fn put_back(config: &Config, applied: &Applied) -> Option<Box<dyn Stage>> {
    let bits = if applied.averaged { FINE_BITS } else { 0 };
    let widths = config.panel_color().widths();
    let lifted = |channel: usize, code| code + (config.picture.black(widths[channel]) << bits);
    let shifts = config.picture.is_limited() && applied.dims(config);
    shifts.then(|| PerChannel::stage(widths.map(|width| width + bits), lifted))
}
