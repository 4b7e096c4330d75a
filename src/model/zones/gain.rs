//! Raises each pixel by as much as its light has fallen.

use super::filter;
use crate::config::Config;
use crate::config::zones::{FULL, LEVEL_BITS, Plan};
use crate::model::pixel::{PerChannel, Place, Stage};

/// The gain under these levels. On a panel with its own curve, it is on values whose power is the light.
pub(super) fn stages(config: &Config, plan: &Plan, levels: Option<Vec<u32>>) -> Vec<Box<dyn Stage>> {
    let (widths, fine) = (config.color.widths(), config.fine_bits());
    let Some(levels) = levels else { return vec![PerChannel::stage(widths, |_, code| code << fine)] };
    if !config.picture.is_curved() {
        return vec![Box::new(Gains::new(config, plan, &levels, fine))];
    }
    let ([bits, white], swing, gamma) =
        (config.zone_values(), config.picture.swing(widths[0]), config.zone_gamma());
    let share = |above: u32, below: u32| f64::from(above) / f64::from(below);
    let of = |top: u32, share: f64| (f64::from(top) * share).round() as u32;
    vec![
        PerChannel::stage(widths, |_, code| of(white, config.light_of(share(code, swing)).powf(1.0 / gamma))),
        Box::new(Gains::new(config, plan, &levels, 0)),
        PerChannel::stage([bits; 3], |_, value| {
            of(swing << fine, config.code_of(share(value, white).powf(gamma)))
        }),
    ]
}

struct Gains {
    white: u32,
    /// The bits of a gain below its point, and those of them that a product keeps.
    fraction: u32,
    kept: u32,
    size: [u32; 2],
    cell_bits: [u32; 2],
    /// The gain at each node, row by row.
    nodes: Vec<Vec<u32>>,
    /// The gain that takes each value to white.
    limits: Vec<u32>,
}

impl Gains {
    fn new(config: &Config, plan: &Plan, levels: &[u32], kept: u32) -> Self {
        let ([_, white], fraction) = (config.zone_values(), config.color.bits() + 1);
        let lights = filter::light(&plan.map, plan.grid, levels);
        let row = |lights: &[u32]| lights.iter().map(|&light| gain(config, light)).collect();
        Self {
            white,
            fraction,
            kept,
            size: plan.size,
            cell_bits: plan.cell_bits,
            nodes: lights.chunks(plan.map.across.count() as usize).map(row).collect(),
            limits: (0..=white).map(|value| (white << fraction) / value.max(1)).collect(),
        }
    }
}

impl Stage for Gains {
    /// A pixel is placed as if its frame had the panel's size, and gets no gain if it lies beyond the panel's last.
    #[inline]
    fn pixel(&self, [r, g, b]: [u16; 3], place: Place) -> [u16; 3] {
        let value = |value: u16| u32::from(value).min(self.white);
        let (r, g, b) = (value(r), value(g), value(b));
        let ([width, height], [across, down]) = (self.size, self.cell_bits);
        let (x, y) = (place.count % width, place.count / width);
        let (column, row) = ((x >> across) as usize, (y >> down) as usize);
        let side = |column: usize| blend(self.nodes[row][column], self.nodes[row + 1][column], y, down);
        let asked =
            if y < height { blend(side(column), side(column + 1), x, across) } else { 1 << self.fraction };
        // One gain serves all three channels, and takes the largest no further than white, so hue holds.
        let (gain, dropped) = (asked.min(self.limits[r.max(g).max(b) as usize]), self.fraction - self.kept);
        let raised = |value: u32| ((value * gain + (1 << (dropped - 1))) >> dropped) as u16;
        [raised(r), raised(g), raised(b)]
    }
}

/// The gain that makes up for `light`, with one bit more below the point than a code has. With 8-bit codes, four
/// lights share the gain of their middle.
fn gain(config: &Config, light: u32) -> u32 {
    let lights = 1 << (LEVEL_BITS - (config.color.bits() + 2).min(LEVEL_BITS));
    let middle = f64::from(light / lights * lights) + f64::from(lights - 1) / 2.0;
    let one = f64::from(2 << config.color.bits());
    let most = ((config.zone_gain() * one).ceil() - 1.0).max(one);
    (one * (f64::from(FULL) / middle).powf(1.0 / config.zone_gamma())).round().min(most) as u32
}

/// The line from `near` to `far`, which are 2^`bits` pixels apart, at `pixel`. Rounded down.
#[inline]
fn blend(near: u32, far: u32, pixel: u32, bits: u32) -> u32 {
    let part = pixel % (1 << bits);
    (near * ((1 << bits) - part) + far * part) >> bits
}
