//! Raises each pixel by as much as its light has fallen.

use super::filter;
use crate::config::Config;
use crate::config::zones::{FULL, LEVEL_BITS, Plan, Rule};
use crate::model::pixel::{PerChannel, Place, Stage};

/// The gain under these levels. On a panel with its own curve, it is on values whose power is the light.
pub(super) fn stages(
    config: &Config,
    plan: &Plan,
    rule: &Rule,
    levels: Option<&[u32]>,
) -> Vec<Box<dyn Stage>> {
    let (widths, fine) = (config.color.widths(), config.fine_bits());
    let Some(levels) = levels else { return vec![PerChannel::stage(widths, |_, code| code << fine)] };
    if !config.picture.is_curved() {
        return vec![Box::new(Gains::new(config, plan, rule, levels, fine))];
    }
    let ([bits, white], swing, gamma) =
        (config.zone_values(), config.picture.swing(widths[0]), config.zone_gamma());
    let share = |above: u32, below: u32| f64::from(above) / f64::from(below);
    let of = |top: u32, share: f64| (f64::from(top) * share).round() as u32;
    vec![
        PerChannel::stage(widths, |_, code| of(white, config.light_of(share(code, swing)).powf(1.0 / gamma))),
        Box::new(Gains::new(config, plan, rule, levels, 0)),
        PerChannel::stage([bits; 3], |_, value| {
            of(swing << fine, config.code_of(share(value, white).powf(gamma)))
        }),
    ]
}

/// The gain that makes up for the light at each pixel.
pub(super) struct GainMap {
    /// A gain that changes nothing.
    pub one: u32,
    cell_bits: [u32; 2],
    /// The gain at each node, row by row.
    nodes: Vec<Vec<u32>>,
}

impl GainMap {
    pub fn new(config: &Config, plan: &Plan, levels: &[u32]) -> Self {
        let lights = filter::light(plan, levels);
        let mut gains = vec![None; 1 << LEVEL_BITS];
        let mut gain = |&light: &u32| *gains[light as usize].get_or_insert_with(|| gain(config, light));
        let row = |lights: &[u32]| lights.iter().map(&mut gain).collect();
        let nodes = lights.chunks(plan.map.across.count() as usize).map(row).collect();
        Self { one: 2 << config.color.bits(), cell_bits: plan.cell_bits, nodes }
    }

    /// The corners of a pixel's cell: left and right, each above and below.
    #[inline]
    pub fn corners(&self, x: u32, y: u32) -> [[u32; 2]; 2] {
        let (column, row) = ((x >> self.cell_bits[0]) as usize, (y >> self.cell_bits[1]) as usize);
        [column, column + 1].map(|column| [self.nodes[row][column], self.nodes[row + 1][column]])
    }

    /// The gains on its left and right edges, in the pixel's line.
    #[inline]
    pub fn sides(&self, corners: [[u32; 2]; 2], y: u32) -> [u32; 2] {
        corners.map(|[above, below]| blend(above, below, y, self.cell_bits[1]))
    }

    /// The pixel's own.
    #[inline]
    pub fn between(&self, [left, right]: [u32; 2], x: u32) -> u32 {
        blend(left, right, x, self.cell_bits[0])
    }
}

struct Gains {
    white: u32,
    /// The bits of a gain below its point, and those of them that a product keeps.
    fraction: u32,
    kept: u32,
    size: [u32; 2],
    map: GainMap,
    /// For each value, the gain that takes it to white, and the one from which it eases off.
    limits: Vec<[u32; 2]>,
}

impl Gains {
    fn new(config: &Config, plan: &Plan, rule: &Rule, levels: &[u32], kept: u32) -> Self {
        let ([_, white], fraction) = (config.zone_values(), config.color.bits() + 1);
        let map = GainMap::new(config, plan, levels);
        let limits = |value: u32| {
            let knee = rule.knees.as_ref().map_or(u32::MAX / 4, |knees| map.one + knees[value as usize]);
            [(white << fraction) / value.max(1), knee]
        };
        Self { white, fraction, kept, size: plan.size, limits: (0..=white).map(limits).collect(), map }
    }
}

impl Stage for Gains {
    /// A pixel is placed as if its frame had the panel's size, and gets no gain if it lies beyond the panel's last.
    #[inline]
    fn pixel(&self, [r, g, b]: [u16; 3], place: Place) -> [u16; 3] {
        let value = |value: u16| u32::from(value).min(self.white);
        let (r, g, b) = (value(r), value(g), value(b));
        let (x, y) = (place.count % self.size[0], place.count / self.size[0]);
        let asked = if y < self.size[1] {
            self.map.between(self.map.sides(self.map.corners(x, y), y), x)
        } else {
            self.map.one
        };
        // One gain serves all three channels, and takes the largest no further than white, so hue holds.
        let [limit, knee] = self.limits[r.max(g).max(b) as usize];
        let (gain, dropped) = (asked.min(limit).min((3 * knee + asked + 2) / 4), self.fraction - self.kept);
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
