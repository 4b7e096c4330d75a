//! The gain that makes up for the backlight on a gamma curve, where a picture option is in use.

use super::stage::{Applied, ByLevel, PerChannel, Stage};
use crate::config::{Config, FUSED_SHOULDER_BITS};

pub fn stage(config: &Config, applied: &Applied) -> Option<Box<dyn Stage>> {
    let picture = &config.picture;
    if picture.is_plain() || picture.is_curved() {
        return None;
    }
    let (bits, fine, widths) = (config.gain_fraction_bits(), config.fine_bits(), config.color.widths());
    let ratio = |above: u32, below: u32| ((above << bits) + below / 2) / below;
    let gain = ratio(config.color.top(), applied.window.span());
    let whites = widths
        .map(|width| if applied.dims(config) { picture.swing(width) } else { (1 << width) - 1 } << fine);
    if config.fuses_shoulder() {
        let swing = picture.swing(config.color.bits());
        let eased = |level: u32| match level {
            0 => gain,
            _ if level > swing => 1 << bits,
            _ => gain.min(ratio(swing - ((swing - level) >> FUSED_SHOULDER_BITS), level)),
        };
        return Some(ByLevel::stage(config.color, eased, bits - fine, whites));
    }
    Some(PerChannel::stage([config.color.bits(); 3], |channel, code| {
        let dropped = bits + config.offset_bits(widths[channel]) - fine;
        ((code * gain + (1 << (dropped - 1))) >> dropped).min(whites[channel])
    }))
}
