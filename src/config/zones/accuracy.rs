//! How closely the hardware's gain map follows the exact light.

use super::kernel::{FULL, Kernel};
use super::plan::Plan;
use super::reach;
use super::spread::Lighting;
use crate::config::Config;

/// The pixels that are probed evenly along an axis. Those after them count only for the largest error.
const PROBES: usize = 48;

/// The error in what is seen of a pixel that is as bright as its light allows, under the patterns of levels that
/// bend the light most.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Accuracy {
    /// The largest, as a share of the pixel's code.
    pub worst: f64,
    /// The root of the mean square over a panel, as a share of white.
    pub rms: f64,
}

/// The pixels that are probed along an axis, and the nodes on either side of each.
struct Axis {
    pixels: Vec<u32>,
    zones: Vec<u32>,
    /// For each pixel, the place in `nodes` of the node before it, and how far it is on the way to the next.
    cells: Vec<(usize, f64)>,
    nodes: Vec<u32>,
    /// The zones that a dome reaches to either side, and those that stay lit beside one that is not black.
    reach: u32,
    lit: u32,
    /// A dome's drop to the next zone, as a share of full light.
    drop: f64,
}

impl Axis {
    fn new(config: &Config, plan: &Plan, axis: usize) -> Self {
        let (size, cell, dome) =
            (plan.size[axis], plan.cell(axis), [&plan.reach.across, &plan.reach.down][axis]);
        let (zones, reach) = (dome.count(), dome.taps() / 2);
        let probed = zones.min(4 * reach + 4);
        // Steps of the golden ratio fall in with no pitch and no cell.
        let step = |at: u64| ((at * 40_503 % 65_536 * u64::from(size * probed / zones)) >> 16) as u32;
        let mut pixels = Vec::from_iter((0..PROBES as u64).map(step));
        // A narrow spread bends its light within a few pixels of a border.
        let borders = (1..probed.min(12)).map(|zone| zone * size / zones);
        pixels.extend(borders.flat_map(|at| at.saturating_sub(2)..(at + 2).min(size)));
        let mut nodes: Vec<_> = pixels.iter().flat_map(|pixel| [pixel / cell, pixel / cell + 1]).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let place = |pixel: &u32| {
            (nodes.partition_point(|&node| node < pixel / cell), f64::from(pixel % cell) / f64::from(cell))
        };
        Self {
            zones: pixels.iter().map(|pixel| (2 * pixel + 1) * zones / (2 * size)).collect(),
            cells: pixels.iter().map(place).collect(),
            pixels,
            nodes,
            reach: if dome.taps() == zones { zones } else { reach },
            lit: reach::lit_around(&config.zones.spread.axes[axis]),
            drop: plan.reach.drops()[axis],
        }
    }

    fn weights(&self, kernel: &Kernel) -> Vec<Vec<(usize, f64)>> {
        let weights = |&node: &u32| {
            let (first, weights) = &kernel.points[node as usize];
            (*first as usize..).zip(weights.iter().map(|&weight| f64::from(weight))).collect()
        };
        self.nodes.iter().map(weights).collect()
    }
}

/// The zones from `zone` to the nearest multiple of `period`.
fn away(zone: u32, period: u32) -> u32 {
    (zone % period).min(period - zone % period)
}

impl Accuracy {
    pub fn of(config: &Config, plan: &Plan) -> Self {
        let (axes, floor) =
            ([0, 1].map(|axis| Axis::new(config, plan, axis)), f64::from(plan.floor) / f64::from(FULL));
        let [x, y] = &axes;
        let exact = Lighting::exact(&config.zones.spread, plan.grid, plan.size, [&x.pixels, &y.pixels]);
        let map = Lighting::of_weights(plan.grid, [x.weights(&plan.map.across), y.weights(&plan.map.down)]);
        let gain = |light: f64| light.powf(-1.0 / config.zone_gamma()).min(config.zone_gain());
        // `level` gives a pattern. `lacks` gives the error at a pixel of a zone, from its exact light and its gain.
        let probe = |level: &dyn Fn(u32, u32) -> f64, lacks: &dyn Fn([u32; 2], f64, f64) -> [f64; 2]| {
            let columns = plan.grid.columns;
            let levels = Vec::from_iter((0..plan.grid.count()).map(|at| level(at % columns, at / columns)));
            let gains = Vec::from_iter(
                (0..y.nodes.len()).map(|row| Vec::from_iter(map.line(row, &levels).map(gain))),
            );
            let mut found = Self::default();
            for (line, &(row, down)) in y.cells.iter().enumerate() {
                for (column, light) in exact.line(line, &levels).enumerate() {
                    let (node, across) = x.cells[column];
                    let side = |node: usize| gains[row][node] * (1.0 - down) + gains[row + 1][node] * down;
                    let gain = side(node) * (1.0 - across) + side(node + 1) * across;
                    let [given, seen] = lacks([x.zones[column], y.zones[line]], light, gain);
                    found.worst = found.worst.max((seen / given - 1.0).abs());
                    if line.max(column) < PROBES {
                        found.rms += (seen - given).powi(2) / (PROBES * PROBES) as f64;
                    }
                }
            }
            Self { rms: found.rms.sqrt(), ..found }
        };
        let brightest =
            |_, light: f64, gain: f64| [gain.powf(-config.zone_gamma()), light].map(|it| config.code_of(it));
        let mut all = Vec::new();
        for period in [2, 3, 4] {
            let drop = |axis: &Axis, zone: u32| axis.drop * f64::from(away(zone, period).pow(2));
            for tip in [1.0, floor + x.drop.max(y.drop)] {
                all.push(probe(&|i, j| (tip - drop(x, i) - drop(y, j)).clamp(floor, 1.0), &brightest));
            }
        }
        // Windows, and then a white corner whose domes are as wide as they get, which misses the light from beyond.
        let within = |[i, j]: [u32; 2], [across, down]: [u32; 2], gap: u32| {
            away(i, 2 * across + gap) <= across && away(j, 2 * down + gap) <= down
        };
        all.push(probe(&|i, j| if within([i, j], [1, 1], 4) { 1.0 } else { floor }, &brightest));
        for sixths in [0, 2, 3] {
            let [right, bottom] = [plan.grid.columns, plan.grid.rows].map(|zones| zones * sixths / 6);
            let white = |[i, j]: [u32; 2], light, _| {
                [1.0, if i <= right && j <= bottom { config.code_of(light) } else { 1.0 }]
            };
            all.push(probe(
                &|i, j| if i <= right + x.reach && j <= bottom + y.reach { 1.0 } else { floor },
                &white,
            ));
        }
        if config.goes_dark() {
            let is_middle = |[i, j]: [u32; 2], around: [u32; 2]| {
                away(i, 2 * around[0] + 2) + away(j, 2 * around[1] + 2) == 0
            };
            let lit = [x.lit.min(x.reach), y.lit.min(y.reach)];
            let grey = |zone, light, gain| {
                if is_middle(zone, lit) { brightest(zone, light, gain) } else { [1.0; 2] }
            };
            all.push(probe(&|i, j| if within([i, j], lit, 2) { floor } else { 0.0 }, &grey));
        }
        let most = |part: fn(&Self) -> f64| all.iter().map(part).fold(0.0, f64::max);
        Self { worst: most(|it| it.worst), rms: most(|it| it.rms) }
    }
}
