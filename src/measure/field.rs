//! The exact light that LED zones give each pixel. It owes nothing to the core's own estimate of that light.

use crate::config::Config;
use crate::config::zones::{FULL, Grid};
use crate::model::Frame;

/// A share of the light that is too small to count.
const NOTHING: f64 = 1e-9;

#[derive(Clone)]
pub(super) struct Field {
    /// What each pixel's light does to a code: light^(1/gamma).
    pub dimming: Vec<f32>,
}

impl Field {
    /// `levels` go row by row. The zones cover a panel of the size of `frame`.
    pub fn new(config: &Config, grid: Grid, levels: &[u32], frame: &Frame) -> Self {
        let shares = |zones: u32, pixels: u32| -> Vec<Vec<(usize, f64)>> {
            let at = |pixel: u32| (f64::from(pixel) + 0.5) * f64::from(zones) / f64::from(pixels);
            let counted =
                |shares: Vec<f64>| shares.into_iter().enumerate().filter(|it| it.1 > NOTHING).collect();
            (0..pixels).map(|pixel| counted(config.zones.spread.shares(zones, at(pixel)))).collect()
        };
        let (across, columns) = (shares(grid.columns, frame.width), grid.columns as usize);
        let mut dimming = Vec::with_capacity(frame.pixels.len());
        for down in shares(grid.rows, frame.height) {
            let level =
                |row: usize, column: usize| f64::from(levels[row * columns + column]) / f64::from(FULL);
            let sum = |column| down.iter().map(|&(row, share)| share * level(row, column)).sum();
            let sums: Vec<f64> = (0..columns).map(sum).collect();
            dimming.extend(across.iter().map(|shares| {
                let light: f64 = shares.iter().map(|&(column, share)| share * sums[column]).sum();
                (light as f32).powf(1.0 / config.gamma as f32)
            }));
        }
        Self { dimming }
    }

    /// `input`, and `output` as the viewer sees it, with 65535 for full scale. `top` is their top code.
    pub fn pictures(&self, input: &Frame, output: &Frame, top: u32) -> [Frame; 2] {
        let fine = |[r, g, b]: [u16; 3], dimming: f32| {
            let code = |code: u16| (f32::from(code) * (dimming * 65535.0 / top as f32) + 0.5) as u16;
            [code(r), code(g), code(b)]
        };
        let seen = output.pixels.iter().zip(&self.dimming).map(|(&pixel, &dimming)| fine(pixel, dimming));
        [
            input.map(|pixel| fine(pixel, 1.0)),
            Frame { width: output.width, height: output.height, pixels: seen.collect() },
        ]
    }
}
