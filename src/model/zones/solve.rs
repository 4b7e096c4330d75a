//! The levels that meet a frame's needs.

use super::filter;
use super::needs::Need;
use crate::config::zones::{FULL, Plan};

/// Each zone starts at its own need. Its edges are lit by its neighbours too, so what it lacks there is spread over
/// them. A lack is counted in eights, because a neighbour gets only a part of it and gives only a part back.
pub(super) fn levels(plan: &Plan, needs: &[Need]) -> Vec<u32> {
    let own: Vec<_> = needs.iter().map(|need| need.light).collect();
    let edges = filter::light(&plan.solve, plan.grid, &own);
    let lacks: Vec<_> = needs.iter().zip(edges).map(|(need, light)| lack(*need, light)).collect();
    let help = filter::light(&plan.solve, plan.grid, &lacks);
    own.iter().zip(help).map(|(own, help)| (own + 8 * help).min(FULL)).collect()
}

/// A zone that is not flat seldom has its peak at its edge, and puts up with some shortfall, unless it is white.
fn lack(need: Need, light: u32) -> u32 {
    let short = need.light.saturating_sub(light);
    if need.flat { (2 * short).min(FULL) } else { short.saturating_sub((FULL - need.light) / 2) / 2 }
}
