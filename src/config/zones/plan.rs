//! The sizes and the weights that follow from a grid, its spread and the panel. Model and hardware both start here.

use super::grid::Grid;
use super::reach;
use super::spread::Spread;

/// The bits of a zone's level.
pub(crate) const LEVEL_BITS: u32 = 12;

/// The level of a zone that is fully on.
pub(crate) const FULL: u32 = (1 << LEVEL_BITS) - 1;

/// The weights of one point sum to 2 to this power.
pub(crate) const WEIGHT_BITS: u32 = 10;

/// The clocks that the hardware may spend on a row of nodes beyond one for each weight.
pub(crate) const ROW_OVERHEAD: u32 = 56;

/// The largest error in a zone's share of the light that a straight line between two nodes may make.
const CELL_ERROR: f64 = 0.015;

/// A line of points, each with a weight for the few zones that bear on it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Kernel {
    /// For each point, its first zone and the weights from that zone on. All points have as many weights.
    pub points: Vec<(u32, Vec<u32>)>,
}

impl Kernel {
    /// Keeps the fewest taps that leave out no more than `neglects` of any point's `shares`.
    pub(super) fn new(shares: &[Vec<f64>], neglects: f64) -> Self {
        let zones = shares[0].len();
        let best = |shares: &[f64], taps: usize| {
            let sums = shares.windows(taps).map(|window| window.iter().sum::<f64>()).enumerate();
            // The margin makes a tie go to the first, whatever the rounding.
            sums.fold((0, 0.0), |best, next| if next.1 > best.1 + 1e-9 { next } else { best })
        };
        let enough = |taps: &usize| shares.iter().all(|shares| best(shares, *taps).1 >= 1.0 - neglects);
        let taps = (1..zones).find(enough).unwrap_or(zones);
        let point = |shares: &Vec<f64>| {
            let (first, total) = best(shares, taps);
            // Rounding the running sum makes the weights add up exactly, so that even zones give even light.
            let (mut sum, mut given) = (0.0, 0);
            let weight = |share: &f64| {
                sum += share / total * f64::from(1 << WEIGHT_BITS);
                let before = std::mem::replace(&mut given, sum.round() as u32);
                given - before
            };
            (first as u32, shares[first..][..taps].iter().map(weight).collect())
        };
        Self { points: shares.iter().map(point).collect() }
    }

    pub fn taps(&self) -> u32 {
        self.points[0].1.len() as u32
    }

    pub fn count(&self) -> u32 {
        self.points.len() as u32
    }
}

/// A kernel for each direction.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Filter {
    pub across: Kernel,
    pub down: Kernel,
}

impl Filter {
    /// The weights that the hardware reads for a row of points, one a clock.
    pub fn taps_in_row(&self, grid: Grid) -> u32 {
        grid.columns * self.down.taps() + self.across.count() * self.across.taps()
    }

    /// The most clocks that it takes for a row of nodes.
    pub fn row_clocks(&self, grid: Grid) -> u32 {
        self.taps_in_row(grid) + ROW_OVERHEAD
    }
}

/// The panel and its backlight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Panel<'a> {
    pub size: [u32; 2],
    pub lanes: u32,
    pub grid: Grid,
    pub spread: &'a Spread,
    /// The least level.
    pub floor: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan {
    pub grid: Grid,
    /// The panel's width and height.
    pub size: [u32; 2],
    /// The least level: the light that the largest gain makes up for.
    pub floor: u32,
    /// How far below a zone's demand the levels around it may lie.
    pub reach: Filter,
    /// The gain map has a node every 2 to these powers pixels, across and down.
    pub cell_bits: [u32; 2],
    /// The light at each node.
    pub map: Filter,
}

impl Plan {
    /// The pixels between two nodes: across for `axis` 0, and down for 1.
    pub fn cell(&self, axis: usize) -> u32 {
        1 << self.cell_bits[axis]
    }

    pub(super) fn new(panel: Panel) -> Self {
        let Panel { size, grid, spread, floor, .. } = panel;
        let [across, down] = [0, 1].map(|axis| reach::kernel(&spread.axes[axis], panel.zones(axis)));
        let reach = Filter { across, down };
        let (cell_bits, map) = panel.map();
        Self { grid, size, floor, reach, cell_bits, map }
    }
}

impl Panel<'_> {
    /// The zones along an axis: 0 is across.
    fn zones(self, axis: usize) -> u32 {
        [self.grid.columns, self.grid.rows][axis]
    }

    fn shares(self, axis: usize, pixel: u32) -> Vec<f64> {
        let zones = self.zones(axis);
        self.spread.axes[axis]
            .shares(zones, (f64::from(pixel) + 0.5) * f64::from(zones) / f64::from(self.size[axis]))
    }

    /// The shares at nodes that are 2^`bits` pixels apart. The last node lies beyond the panel.
    fn nodes(self, axis: usize, bits: u32) -> Vec<Vec<f64>> {
        (0..=self.size[axis].div_ceil(1 << bits)).map(|node| self.shares(axis, node << bits)).collect()
    }

    /// The largest cell, up to 64 pixels, within which the light is close to a straight line.
    fn straight_bits(self, axis: usize) -> u32 {
        let straight = |bits: &u32| {
            self.nodes(axis, *bits).windows(2).zip(0..).all(|(ends, cell)| {
                (1..4).all(|quarter| {
                    let part = f64::from(quarter) / 4.0;
                    let exact = self.shares(axis, (4 * cell + quarter) << bits >> 2);
                    let line = ends[0].iter().zip(&ends[1]).map(|(near, far)| near + (far - near) * part);
                    line.zip(exact).all(|(line, exact)| (line - exact).abs() <= CELL_ERROR)
                })
            })
        };
        (2..=6).take_while(straight).last().unwrap_or(1)
    }

    /// The hardware works out a row of nodes while a row of cells is shown, so cells grow until that is time enough.
    fn map(self) -> ([u32; 2], Filter) {
        let mut bits = [self.straight_bits(0).max(self.lanes.ilog2()), self.straight_bits(1)];
        // Under 1.5% of a code, where one dark zone lies among bright ones.
        let neglects = f64::from(self.floor.min(FULL / 4)) / f64::from(32 * FULL);
        loop {
            let [across, down] = [0, 1].map(|axis| Kernel::new(&self.nodes(axis, bits[axis]), neglects));
            let map = Filter { across, down };
            let in_time = map.row_clocks(self.grid) <= (self.size[0] / self.lanes) << bits[1];
            if in_time || map.down.count() == 2 {
                return (bits, map);
            }
            let pitches =
                |axis: usize| f64::from(self.zones(axis) << bits[axis]) / f64::from(self.size[axis]);
            let widen = pitches(0) < pitches(1) && map.across.count() > 2;
            bits[usize::from(!widen)] += 1;
        }
    }
}
