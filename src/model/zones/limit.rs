//! The power limit. Pixels know nothing of it.

use crate::config::Config;
use crate::config::zones::LEVEL_BITS;

/// A round's levels, dimmed evenly until their mean is within the limit. The least light is set aside first, since
/// a zone is later raised to that.
pub(crate) fn limited(config: &Config, levels: &[u32]) -> Vec<u32> {
    let Some(limit) = config.mean_limit() else { return levels.into() };
    let least = config.least_level();
    let sum: u64 = levels.iter().map(|level| u64::from(level.saturating_sub(least))).sum();
    let budget = u64::from((limit - least) * config.zone_count());
    let share = if sum > budget { (budget << LEVEL_BITS) / sum } else { 1 << LEVEL_BITS };
    levels.iter().map(|level| (level * share as u32) >> LEVEL_BITS).collect()
}
