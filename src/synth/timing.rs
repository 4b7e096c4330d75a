//! A clock's rate over several placements.

use anyhow::{Context, Result};
use serde::Serialize;

use super::harness::INSTANCE;
use super::netlist::Netlist;
use super::nextpnr::Outcome;

#[derive(Debug, Serialize)]
pub(crate) struct Clock {
    pub name: String,
    /// The median of `mhz_by_seed`.
    pub mhz: f64,
    pub mhz_by_seed: Vec<f64>,
    pub critical_path: CriticalPath,
}

/// The ends of the slowest path in the median placement.
#[derive(Debug, Serialize)]
pub(crate) struct CriticalPath {
    pub seed: usize,
    pub from: String,
    pub to: String,
}

/// Times every clock of `placed`. `outcomes` holds its placements, from seed 1 on.
pub(super) fn clocks(placed: &Netlist, outcomes: &[Outcome], in_harness: bool) -> Result<Vec<Clock>> {
    let register = |cell| {
        let name = placed.register_in(cell);
        match name.strip_prefix(INSTANCE).and_then(|rest| rest.strip_prefix('.')) {
            Some(inner) if in_harness => inner.to_owned(),
            _ => name,
        }
    };
    let time = |name: &str| {
        let names = placed.names_of(name);
        let mhz_by_seed: Vec<f64> =
            outcomes.iter().map(|outcome| outcome.mhz(&names)).collect::<Option<_>>()?;
        let (mhz, index) = median(&mhz_by_seed)?;
        let (from, to) = outcomes[index].critical_cells(&names)?;
        let critical_path = CriticalPath { seed: index + 1, from: register(from), to: register(to) };
        Some(Clock { name: name.to_owned(), mhz, mhz_by_seed, critical_path })
    };
    placed
        .clocks()
        .into_iter()
        .map(|name| time(name).with_context(|| format!("nextpnr gave no rate for {name}")))
        .collect()
}

/// The median, and the index of the value at or just below it.
fn median(values: &[f64]) -> Option<(f64, usize)> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (low, high) = (order[values.len().checked_sub(1)? / 2], order[values.len() / 2]);
    Some((values[low].midpoint(values[high]), low))
}

#[cfg(test)]
mod tests {
    use super::median;

    #[test]
    fn the_median_is_neither_the_best_nor_the_mean() {
        assert_eq!(median(&[150.0, 90.0, 141.0, 160.0, 140.0]), Some((141.0, 2)));
        assert_eq!(median(&[120.0, 100.0]), Some((110.0, 1)));
        assert_eq!(median(&[]), None);
    }
}
