//! Raises each pixel by as much as its light has fallen.

use super::super::frame::Frame;
use super::filter;
use crate::config::Config;
use crate::config::zones::{FULL, LEVEL_BITS, Plan};

/// What one set of levels does to the pixels.
pub(crate) struct Gains {
    top: u32,
    /// The bits of a gain below its point.
    fraction: u32,
    size: [u32; 2],
    cell_bits: [u32; 2],
    /// The gain at each node, row by row. Empty while pixels pass unchanged.
    nodes: Vec<Vec<u32>>,
    /// The gain that takes each level to the top code.
    limits: Vec<u32>,
}

impl Gains {
    pub(super) fn new(config: &Config, plan: &Plan, levels: Option<&[u32]>) -> Self {
        let (top, fraction) = (config.color.top(), config.color.bits() + 1);
        let lights = levels.map_or(Vec::new(), |levels| filter::light(&plan.map, plan.grid, levels));
        let row = |lights: &[u32]| lights.iter().map(|&light| gain(config, light)).collect();
        Self {
            top,
            fraction,
            size: plan.size,
            cell_bits: plan.cell_bits,
            nodes: lights.chunks(plan.map.across.count() as usize).map(row).collect(),
            limits: (0..=top).map(|level| (top << fraction) / level.max(1)).collect(),
        }
    }

    pub fn apply(&self, frame: &Frame) -> Frame {
        let pixels = frame.pixels.iter().zip(0..).map(|(&pixel, count)| self.raise(count, pixel));
        Frame { width: frame.width, height: frame.height, pixels: pixels.collect() }
    }

    /// The pixel that has `count` others before it in its frame. It is placed as if the frame had the panel's size,
    /// and is not changed if it lies beyond the panel's last.
    #[inline]
    pub fn raise(&self, count: u32, [r, g, b]: [u16; 3]) -> [u16; 3] {
        let code = |code: u16| u32::from(code).min(self.top);
        let (r, g, b) = (code(r), code(g), code(b));
        let ([width, height], [across, down]) = (self.size, self.cell_bits);
        let (x, y) = (count % width, count / width);
        if self.nodes.is_empty() || y >= height {
            return [r as u16, g as u16, b as u16];
        }
        let (column, row) = ((x >> across) as usize, (y >> down) as usize);
        let side = |column: usize| blend(self.nodes[row][column], self.nodes[row + 1][column], y, down);
        // One gain serves all three channels, and takes the largest no further than the top code, so hue holds.
        let gain =
            blend(side(column), side(column + 1), x, across).min(self.limits[r.max(g).max(b) as usize]);
        let raised = |code: u32| ((code * gain + (1 << (self.fraction - 1))) >> self.fraction) as u16;
        [raised(r), raised(g), raised(b)]
    }
}

/// The gain that makes up for `light`, with one bit more below the point than a code has. With 8-bit codes, four
/// lights share the gain of their middle.
fn gain(config: &Config, light: u32) -> u32 {
    let lights = 1 << (LEVEL_BITS - (config.color.bits() + 2).min(LEVEL_BITS));
    let middle = f64::from(light / lights * lights) + f64::from(lights - 1) / 2.0;
    let one = f64::from(2 << config.color.bits());
    let most = ((config.max_gain * one).ceil() - 1.0).max(one);
    (one * (f64::from(FULL) / middle).powf(1.0 / config.gamma)).round().min(most) as u32
}

/// The line from `near` to `far`, which are 2^`bits` pixels apart, at `pixel`. Rounded down.
#[inline]
fn blend(near: u32, far: u32, pixel: u32, bits: u32) -> u32 {
    let part = pixel % (1 << bits);
    (near * ((1 << bits) - part) + far * part) >> bits
}
