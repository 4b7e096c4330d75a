//! The light that zones give a grid of places.

use super::Spread;
use crate::config::zones::Grid;

/// A share of the light that is too small to count.
const NOTHING: f64 = 1e-9;

/// The zones along one axis that light a place, each with its weight.
pub(crate) type Weights = Vec<(usize, f64)>;

/// A zone's light is a sum of terms, each a product of a part across and a part down. Most spreads have one term.
pub(crate) struct Lighting {
    columns: usize,
    /// For each term and place across.
    pub across: Vec<Vec<Weights>>,
    /// For each place down, the terms that count there.
    pub down: Vec<Vec<(usize, Weights)>>,
}

impl Lighting {
    /// The exact light at these pixels, across and down, of a panel of this `size`.
    pub fn exact(spread: &Spread, grid: Grid, size: [u32; 2], pixels: [&[u32]; 2]) -> Self {
        let (terms, zones) = (spread.terms(), [grid.columns, grid.rows]);
        let scales = [0, 1].map(|axis| terms.iter().map(|term| term[axis].peak()).fold(0.0, f64::max));
        let weights = |term: usize, axis: usize, pixel: u32| {
            let at = (f64::from(pixel) + 0.5) * f64::from(zones[axis]) / f64::from(size[axis]);
            let lights = terms[term][axis].lights(zones[axis], at).map(|light| light / scales[axis]);
            Weights::from_iter(lights.enumerate().filter(|it| it.1 > NOTHING))
        };
        let across = |term| pixels[0].iter().map(|&x| weights(term, 0, x)).collect();
        let down = |&y: &u32| {
            (0..terms.len()).map(|term| (term, weights(term, 1, y))).filter(|it| !it.1.is_empty()).collect()
        };
        Self {
            columns: grid.columns as usize,
            across: (0..terms.len()).map(across).collect(),
            down: pixels[1].iter().map(down).collect(),
        }
    }

    /// The light of a single term with these weights.
    pub fn of_weights(grid: Grid, [across, down]: [Vec<Weights>; 2]) -> Self {
        let down = down.into_iter().map(|weights| vec![(0, weights)]).collect();
        Self { columns: grid.columns as usize, across: vec![across], down }
    }

    /// For each place across in one line: the sum of all weights, by which light is divided.
    pub fn totals(&self, line: usize) -> Vec<f64> {
        self.sums(line, |_| 1.0)
    }

    /// The light in one line, from levels that go row by row. All zones at 1 give 1.
    pub fn line(&self, line: usize, levels: &[f64]) -> impl Iterator<Item = f64> {
        self.sums(line, |zone| levels[zone])
            .into_iter()
            .zip(self.totals(line))
            .map(|(sum, total)| sum / total)
    }

    fn sums(&self, line: usize, level: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.across[0].len()];
        for (term, rows) in &self.down[line] {
            let column =
                |column| rows.iter().map(|&(row, weight)| weight * level(row * self.columns + column)).sum();
            let columns: Vec<f64> = (0..self.columns).map(column).collect();
            for (sum, weights) in sums.iter_mut().zip(&self.across[*term]) {
                *sum += weights.iter().map(|&(column, weight)| weight * columns[column]).sum::<f64>();
            }
        }
        sums
    }
}
