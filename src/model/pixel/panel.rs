//! The gain on a panel's own curve f: a code C leaves as f⁻¹(f(C) / f(span)).

use super::stage::{Applied, PerChannel, Stage};
use crate::config::Config;

pub fn stage(config: &Config, applied: &Applied) -> Option<Box<dyn Stage>> {
    if !config.picture.is_curved() {
        return None;
    }
    let (widths, fine) = (config.color.widths(), config.fine_bits());
    if !applied.dims(config) {
        return Some(PerChannel::stage(widths, |_, code| code << fine));
    }
    // In halvings of full light, a quotient is a difference.
    let depth = |channel: usize, code: f64| {
        let one = f64::from(1 << config.log_fraction_bits(channel));
        (-config.light_of(code).log2() * one).round().min(32.0 * one - 1.0) as u32
    };
    // Where each output gives way to the next.
    let borders = [0, 1, 2].map(|channel| {
        let steps = config.picture.swing(widths[channel]) << config.curve_fraction_bits(channel);
        (0..steps).map(|step| depth(channel, (f64::from(step) + 0.5) / f64::from(steps))).collect::<Vec<_>>()
    });
    let span = f64::from(applied.window.span()) / f64::from(config.color.top());
    let whites = [0, 1, 2].map(|channel| depth(channel, span));
    Some(PerChannel::stage(widths, |channel, code| {
        let wanted = depth(channel, f64::from(code) / f64::from(config.picture.swing(widths[channel])));
        let passed =
            borders[channel].partition_point(|border| code > 0 && border + whites[channel] >= wanted);
        (passed as u32) << (fine - config.curve_fraction_bits(channel))
    }))
}
