//! The light that a grid of levels gives at a grid of points.

use crate::config::zones::{Filter, Grid, WEIGHT_BITS};

/// Row by row. Each row is filtered down first, and rounded, and then across.
pub(super) fn light(filter: &Filter, grid: Grid, levels: &[u32]) -> Vec<u32> {
    let mut points = Vec::new();
    for row in &filter.down.points {
        let column = |column| weigh(row, |zone| levels[(zone * grid.columns + column) as usize]);
        let columns: Vec<_> = (0..grid.columns).map(column).collect();
        points.extend(filter.across.points.iter().map(|point| weigh(point, |zone| columns[zone as usize])));
    }
    points
}

fn weigh((first, weights): &(u32, Vec<u32>), level: impl Fn(u32) -> u32) -> u32 {
    let sum: u32 = weights.iter().zip(*first..).map(|(weight, zone)| weight * level(zone)).sum();
    (sum + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS
}
