//! The exact light that LED zones give each pixel. It owes nothing to the core's own estimate of that light.

use super::panel;
use crate::config::Config;
use crate::config::zones::{FULL, Grid};
use crate::model::Frame;

/// A share of the light that is too small to count.
const NOTHING: f64 = 1e-9;

/// Along one axis of so many zones and pixels, the zones that light `pixel`, each with its share.
pub(super) fn shares(config: &Config, zones: u32, pixels: u32, pixel: u32) -> Vec<(usize, f64)> {
    let at = (f64::from(pixel) + 0.5) * f64::from(zones) / f64::from(pixels);
    config.zones.spread.shares(zones, at).into_iter().enumerate().filter(|it| it.1 > NOTHING).collect()
}

#[derive(Clone)]
pub(super) struct Field {
    /// What each pixel's light does to white's code, and on a gamma curve to any.
    pub dimming: Vec<f32>,
}

impl Field {
    /// `levels` go row by row. The zones cover a panel of the size of `frame`.
    pub fn new(config: &Config, grid: Grid, levels: &[u32], frame: &Frame) -> Self {
        let shares =
            |zones: u32, pixels: u32| Vec::from_iter((0..pixels).map(|at| shares(config, zones, pixels, at)));
        let (across, columns) = (shares(grid.columns, frame.width), grid.columns as usize);
        let mut dimming = Vec::with_capacity(frame.pixels.len());
        for down in shares(grid.rows, frame.height) {
            let level =
                |row: usize, column: usize| f64::from(levels[row * columns + column]) / f64::from(FULL);
            let sum = |column| down.iter().map(|&(row, share)| share * level(row, column)).sum();
            let sums: Vec<f64> = (0..columns).map(sum).collect();
            dimming.extend(across.iter().map(|shares| {
                let light: f64 = shares.iter().map(|&(column, share)| share * sums[column]).sum();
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
