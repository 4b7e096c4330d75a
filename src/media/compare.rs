//! A picture of what the viewer sees.

use crate::config::Config;
use crate::model::{Decision, Frame, rescale};

/// The black gap between panels, in pixels.
const GAP: u32 = 8;

/// Side by side, in RGB888: the original, the original under the dimmed backlight, and the output under it.
pub(crate) fn comparison(input: &Frame, output: &Frame, decision: Decision, config: &Config) -> Frame {
    let dimmed = (f64::from(decision.backlight) / 65535.0).powf(1.0 / config.gamma);
    let widths = config.color.widths();
    let seen = |frame: &Frame, light: f64| {
        frame.map(|pixel| {
            [0, 1, 2].map(|c| (f64::from(rescale(pixel[c].into(), widths[c], 8)) * light).round() as u16)
        })
    };
    let panels = [seen(input, 1.0), seen(input, dimmed), seen(output, dimmed)];
    let width = input.width as usize;
    let line = |y: usize| {
        panels.each_ref().map(|panel| &panel.pixels[y * width..][..width]).join(&[[0; 3]; GAP as usize][..])
    };
    let pixels = (0..input.height as usize).flat_map(line).collect();
    Frame { width: 3 * input.width + 2 * GAP, height: input.height, pixels }
}
