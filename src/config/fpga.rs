//! What suits each part. `docs/benchmarks.md` has the figures behind these choices.

use super::{Config, Fpga, Memory, Transform};

/// Picks the memory and the transform, unless `is_given` says that the user has.
pub(super) fn fit(config: &mut Config, is_given: impl Fn(&str) -> bool) {
    if config.has_zones() {
        return;
    }
    match config.fpga {
        Fpga::Spartan2 if !is_given("memory") => config.memory = Memory::Distributed,
        Fpga::Ice40 | Fpga::Ice40Up5k if !is_given("memory") => config.memory = Memory::Block,
        Fpga::Ecp5 if !is_given("transform") => config.transform = Transform::Multiplier,
        _ => {}
    }
}
