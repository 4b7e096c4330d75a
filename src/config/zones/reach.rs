//! How a zone's demand lights the zones around it.
//!
//! A zone cannot light its own edges. So its demand is the tip of a dome, which falls with the square of the distance,
//! and each level is that of the highest dome above it. A demand beyond full light widens the dome's flat top.

use super::kernel::{FULL, Filter, Kernel, LEVEL_BITS};
use super::spread::Profile;

/// A demand goes up to four times full light.
pub(crate) const DEMAND_BITS: u32 = LEVEL_BITS + 2;

/// A weight times 2 to this power is how far the dome has dropped. An odd weight is too far away to be kept from going off.
pub(crate) const DROP_SHIFT: u32 = 3;

/// The drop at one pitch, as a share of full light, for a spread of this width. A steeper dome saves more, and
/// leaves a moving pointer less light.
const DROP: f64 = 0.56;
const WIDTH: f64 = 0.6;

/// That pointer moves by so many pitches in a frame. Such a dome gives the zones ahead of it so many frames to light up.
const POINTER_STEP: f64 = 0.15;
const FRAMES_AHEAD: f64 = 2.0;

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

/// The most by which a zone's share of a pointer's light changes in a frame.
fn sharpness(profile: &Profile) -> f64 {
    let share = |at: f64| profile.shares(ENDLESS, f64::from(ENDLESS / 2) + at)[(ENDLESS / 2) as usize];
    let places = (-10..30).map(|step| 0.05 * f64::from(step));
    places.map(|at| (share(at + POINTER_STEP) - share(at)).abs()).fold(0.0, f64::max)
}

/// The domes along one axis, where a level takes `rise_frames` to get from the floor to 60%.
pub(super) fn kernel(profile: &Profile, zones: u32, rise_frames: f64) -> Kernel {
    let at_edges = |zone: u32| {
        let [near, far] = [zone, zone + 1].map(|edge| profile.shares(zones, edge.into()));
        near.iter().zip(far).map(|(near, far)| (near + far) / 2.0).collect()
    };
    let edges = Kernel::new(&(0..zones).map(at_edges).collect::<Vec<_>>(), EDGES_NEGLECT);
    let (reach, lit) = (edges.taps() - 1, lit_around(profile));
    let taps = zones.min(2 * reach + 1);
    let shares = profile.shares(ENDLESS, f64::from(ENDLESS) / 2.0);
    let variance: f64 = shares.iter().zip(0..).map(|(share, zone)| share * square(zone, ENDLESS / 2)).sum();
    let steepness = DROP * (WIDTH * WIDTH / variance).min(FRAMES_AHEAD / rise_frames).min(1.0);
    // Under a narrow spread a pointer is soon past a border, so the next zone must be nearly as bright.
    let next = steepness.min(DROP * (sharpness(&Profile::Gaussian(WIDTH)) / sharpness(profile)));
    let weight = |zone: u32, other: u32| {
        let drop = if zone.abs_diff(other) == 1 { next } else { steepness * square(zone, other) };
        let drop = (f64::from(FULL) * drop.min(DEEPEST)) as u32 >> DROP_SHIFT;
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

impl Filter {
    /// Of domes: the drop to the next zone, across and down, as a share of full light.
    pub(super) fn drops(&self) -> [f64; 2] {
        let drop = |&weight: &u32| f64::from(weight << DROP_SHIFT) / f64::from(FULL);
        [&self.across, &self.down].map(|dome| dome.points[0].1.get(1).map_or(0.0, drop))
    }
}
