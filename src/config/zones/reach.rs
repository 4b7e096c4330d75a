//! How a zone's demand lights the zones around it.
//!
//! A zone cannot light its own edges. So its demand is the tip of a dome, which falls with the square of the distance,
//! and each level is that of the highest dome above it. A demand beyond full light widens the dome's flat top.

use super::kernel::{FULL, Kernel, LEVEL_BITS};
use super::spread::Profile;

/// A demand goes up to four times full light.
pub(crate) const DEMAND_BITS: u32 = LEVEL_BITS + 2;

/// A weight times 2 to this power is how far the dome has dropped. An odd weight is too far away to be kept from going off.
pub(crate) const DROP_SHIFT: u32 = 3;

/// The drop at one pitch, as a share of full light, for a spread of up to this width. A steeper dome saves more, and
/// leaves a moving pointer less light.
const DROP: f64 = 0.56;
const WIDTH: f64 = 0.6;

/// The largest drop along one axis. The largest demand still brings the corners of its reach to full light.
const DEEPEST: f64 = 1.49;

/// A dome is twice as wide as the zones that give all but this share of the light at a zone's edges.
const EDGES_NEGLECT: f64 = 0.1;

/// The share of a pixel's light that may be lost on one side to zones that are off.
const DARK_SHARE: f64 = 0.035;

/// A line of so many zones has no ends that matter to the one in its middle.
const ENDLESS: u32 = 65;

/// How many zones to either side of one that is not black must stay lit.
pub(super) fn lit_around(profile: &Profile) -> u32 {
    let middle = ENDLESS / 2;
    let [before, after] = [middle, middle + 1].map(|edge| profile.shares(ENDLESS, edge.into()));
    let is_enough = |&around: &u32| {
        let (left, right) = (&before[..(middle - around) as usize], &after[(middle + around + 1) as usize..]);
        left.iter().sum::<f64>().max(right.iter().sum()) <= DARK_SHARE
    };
    (1..middle).find(is_enough).unwrap_or(middle)
}

/// The domes along one axis.
pub(super) fn kernel(profile: &Profile, zones: u32) -> Kernel {
    let at_edges = |zone: u32| {
        let [near, far] = [zone, zone + 1].map(|edge| profile.shares(zones, edge.into()));
        near.iter().zip(far).map(|(near, far)| (near + far) / 2.0).collect()
    };
    let edges = Kernel::new(&(0..zones).map(at_edges).collect::<Vec<_>>(), EDGES_NEGLECT);
    let (reach, lit) = (edges.taps() - 1, lit_around(profile));
    let taps = zones.min(2 * reach + 1);
    let shares = profile.shares(ENDLESS, f64::from(ENDLESS) / 2.0);
    let variance: f64 = shares.iter().zip(0..).map(|(share, zone)| share * square(zone, ENDLESS / 2)).sum();
    let steepness = DROP * (WIDTH * WIDTH / variance).min(1.0);
    let weight = |zone: u32, other: u32| {
        let drop = (f64::from(FULL) * (steepness * square(zone, other)).min(DEEPEST)) as u32 >> DROP_SHIFT;
        drop & !1 | u32::from(zone.abs_diff(other) > lit)
    };
    let point = |zone: u32| {
        let first = zone.saturating_sub(reach).min(zones - taps);
        (first, (first..first + taps).map(|other| weight(zone, other)).collect())
    };
    Kernel { points: (0..zones).map(point).collect() }
}

fn square(zone: u32, other: u32) -> f64 {
    f64::from(zone.abs_diff(other).pow(2))
}
