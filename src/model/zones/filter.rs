//! From a value for each zone to a grid of points. Each row is filtered down first, and then across.

use crate::config::zones::{DROP_SHIFT, FULL, Filter, Grid, Plan, WEIGHT_BITS};

/// A point's zones: each one's weight and value.
type Taps<'a> = &'a mut dyn Iterator<Item = (u32, u32)>;

/// The light at the gain map's nodes, row by row.
pub(super) fn light(plan: &Plan, levels: &[u32]) -> Vec<u32> {
    let weigh = |taps: Taps| {
        (taps.map(|(weight, level)| weight * level).sum::<u32>() + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS
    };
    apply(&plan.map, plan.grid, levels, weigh)
}

/// Each zone's level: that of the highest dome above it. Up to `lit`, a dome is flat over the zones that are near.
pub(super) fn domes(plan: &Plan, demands: &[u32], lit: u32) -> Vec<u32> {
    let dome = |(weight, demand): (u32, u32)| {
        demand.saturating_sub(weight << DROP_SHIFT).max(if weight % 2 == 0 { demand.min(lit) } else { 0 })
    };
    let levels = apply(&plan.reach, plan.grid, demands, |taps| taps.map(dome).max().unwrap_or(0));
    levels.into_iter().map(|level| level.min(FULL)).collect()
}

fn apply(filter: &Filter, grid: Grid, values: &[u32], join: impl Fn(Taps) -> u32) -> Vec<u32> {
    let mut points = Vec::new();
    for (first, weights) in &filter.down.points {
        let column = |column: u32| {
            let zones =
                values[(first * grid.columns + column) as usize..].iter().step_by(grid.columns as usize);
            join(&mut weights.iter().copied().zip(zones.copied()))
        };
        let columns: Vec<_> = (0..grid.columns).map(column).collect();
        points.extend(filter.across.points.iter().map(|(first, weights)| {
            join(&mut weights.iter().copied().zip(columns[*first as usize..].iter().copied()))
        }));
    }
    points
}
