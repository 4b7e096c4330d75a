//! Levels, and the weights by which they bear on a grid of points.

use super::grid::Grid;

/// The bits of a zone's level.
pub(crate) const LEVEL_BITS: u32 = 12;

/// The level of a zone that is fully on.
pub(crate) const FULL: u32 = (1 << LEVEL_BITS) - 1;

/// The weights of one point sum to 2 to this power.
pub(crate) const WEIGHT_BITS: u32 = 10;

/// The clocks that the hardware may spend on a row of nodes beyond one for each weight.
pub(crate) const ROW_OVERHEAD: u32 = 56;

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
