//! The exact light that LED zones give each pixel. It owes nothing to the core's own estimate of that light.

use super::panel;
use crate::config::Config;
use crate::config::zones::{FULL, Grid, Lighting};
use crate::model::Frame;

#[derive(Clone)]
pub(super) struct Field {
    /// What each pixel's light does to white's code, and on a gamma curve to any.
    pub dimming: Vec<f32>,
}

impl Field {
    /// `levels` go row by row. The zones cover a panel of the size of `frame`.
    pub fn new(config: &Config, grid: Grid, levels: &[u32], frame: &Frame) -> Self {
        let size = [frame.width, frame.height];
        let [columns, lines] = size.map(|side| Vec::from_iter(0..side));
        let lighting = Lighting::exact(&config.zones.spread, grid, size, [&columns, &lines]);
        let levels: Vec<_> = levels.iter().map(|&level| f64::from(level) / f64::from(FULL)).collect();
        let mut dimming = Vec::with_capacity(frame.pixels.len());
        for line in 0..lines.len() {
            dimming.extend(lighting.line(line, &levels).map(|light| {
                if config.picture.is_curved() {
                    config.code_of(light) as f32
                } else {
                    (light as f32).powf(1.0 / config.gamma as f32)
                }
            }));
        }
        Self { dimming }
    }

    /// Puts a picture under this light. It has 65535 for white.
    pub fn dim(&self, config: &Config, picture: &mut Frame) {
        for ([r, g, b], &dimming) in picture.pixels.iter_mut().zip(&self.dimming) {
            let light = config.picture.is_curved().then(|| config.light_of(dimming.into()));
            for code in [r, g, b] {
                let curved =
                    |light| (65535.0 * panel::dimmed(config, f64::from(*code) / 65535.0, light)) as f32;
                *code = (light.map_or(f32::from(*code) * dimming, curved) + 0.5) as u16;
            }
        }
    }
}
