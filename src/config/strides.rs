//! How fast the light may change under `--light-timing scan`, and on a panel that keeps its frame.
//! `docs/reference/scan.md` and `docs/reference/redraw.md` give the rules.

use super::Config;
use super::kept::{MOST_FALLS, MOST_RISES};

/// A cut is known by the top bits of the pixels' levels. The lowest of their values, below code 32, is too dark to count.
pub(crate) const TONE_BITS: u32 = 3;

/// The factor by which one backlight may change in a frame. Its outermost lines are then seen 9% off, which leaves 3%
/// for the rounding of a dark code.
const FACTOR: f64 = 1.2;

/// That rounding weighs most where the gain is least. So above this light, the factor is taken to this power.
const BRIGHT: [f64; 2] = [0.5, 0.85];

/// The most that many rows of zones get. It brings white from the default floor to 60% in two strides, as a larger one
/// would, and flashes less on a fast panel.
const LARGEST_FACTOR: f64 = 1.75;

/// The frames by which a step of light is off from a crystal's curve, for each frame of its time constant, and the
/// least that is allowed for: that of 7 ms at 60 Hz, with a margin.
const CURVE: [f64; 2] = [0.37, 0.085];

/// How far a notch may move in one frame, by its top bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Strides {
    /// The low bits of a notch, which the tables ignore.
    pub dropped: u32,
    pub up: Vec<u32>,
    /// None where smoothing is gentle enough.
    pub down: Option<Vec<u32>>,
}

impl Strides {
    /// No limit on a notch of so many bits.
    pub fn none(bits: u32) -> Self {
        Self { dropped: bits - 2, up: vec![(1 << bits) - 1; 4], down: None }
    }

    /// Where a notch gets to in a frame, on its way down to `lowest`.
    fn lowered(&self, notch: u32, lowest: u32) -> u32 {
        let stride = self.down.as_ref().map_or(notch, |down| down[(notch >> self.dropped) as usize]);
        notch.saturating_sub(stride).max(lowest)
    }

    /// The most frames that any notch takes to the top, and to the lowest one.
    fn longest(&self, [lowest, top]: [u32; 2]) -> [u32; 2] {
        let (mut rises, mut falls) = (vec![0; top as usize + 1], vec![0; top as usize + 1]);
        for notch in (lowest..top).rev() {
            rises[notch as usize] =
                1 + rises[top.min(notch + self.up[(notch >> self.dropped) as usize]) as usize];
        }
        for notch in lowest + 1..=top {
            falls[notch as usize] = 1 + falls[self.lowered(notch, lowest) as usize];
        }
        [rises, falls].map(|frames| frames.into_iter().max().unwrap_or(0))
    }
}

/// The least of `first` and of what is a few percent larger each time, that `is_enough`.
fn least_from(first: f64, is_enough: impl Fn(f64) -> bool) -> f64 {
    // A panel curve that is flat can make every value too small.
    let tries = || std::iter::successors(Some(first), |it| Some(it * 1.02)).take(300);
    tries().find(|&it| is_enough(it)).unwrap_or(f64::INFINITY)
}

impl Config {
    /// The factor by which a dim light may change in a frame.
    pub(crate) fn gentle_factor(&self) -> f64 {
        if !self.keeps_frames() {
            return self.unseen_factor();
        }
        let first = if self.is_gentle() { self.unseen_factor() } else { f64::INFINITY };
        least_from(first, |factor| self.strides_within(factor, 1.0).longest(self.notches())[0] <= MOST_RISES)
    }

    /// The factor that a panel which scans can hide.
    ///
    /// A line that is written x frames before or after its light turns is seen off by this factor to the power x. That
    /// is half a frame with one backlight, and less with rows of zones.
    fn unseen_factor(&self) -> f64 {
        const PLACES: u32 = 288;
        let middles = self.row_middles();
        let offset = |place: u32| {
            let (place, rows) = (f64::from(place) / f64::from(PLACES), middles.len() as u32);
            let shares = self.zones.spread.axes[1].shares(rows, place * f64::from(rows));
            (shares.iter().zip(&middles).map(|(share, middle)| share * middle).sum::<f64>() - place).abs()
        };
        let scan = if self.has_zones() { (0..=PLACES).map(offset).fold(0.0, f64::max) } else { 0.5 };
        let slowness = (CURVE[0] * 60.0 * self.crystal_seconds() - CURVE[1]).max(0.0);
        // A link's levels come a little early or late, and those of a slow one always late.
        let [usual, jitter] = self.link_seconds();
        let (scan, slowness) =
            (scan + 30.0 * jitter, slowness + 60.0 * (usual - self.wait_seconds()).max(0.0));
        FACTOR.powf(0.5 / ((scan + CURVE[1]).min(0.5) + slowness)).min(LARGEST_FACTOR)
    }

    pub(crate) fn strides(&self) -> Strides {
        let factor = self.gentle_factor();
        let is_quick = |fall| self.strides_within(factor, fall).longest(self.notches())[1] <= MOST_FALLS;
        self.strides_within(
            factor,
            if self.paces() { least_from(self.dim_step.max(0.01), is_quick) } else { 1.0 },
        )
    }

    /// The most frames that the light takes to rise, and to fall.
    pub(crate) fn longest_ramps(&self) -> [u32; 2] {
        if self.has_strides() { self.strides().longest(self.notches()) } else { [1; 2] }
    }

    /// The most that a stride takes off the light, as a share of full.
    pub(super) fn steepest_fall(&self) -> f64 {
        let (strides, [lowest, top]) = (self.strides(), self.notches());
        let fall = |notch| self.light_at(notch) - self.light_at(strides.lowered(notch, lowest));
        (lowest..=top).map(fall).fold(0.0, f64::max)
    }

    /// Strides that change the light by no more than `factor`, and take no more than the share `fall` off it.
    fn strides_within(&self, factor: f64, fall: f64) -> Strides {
        let [lowest, top] = self.notches();
        // The lowest notch's entry spans an eighth of it, in a table of 4 to 256 entries.
        let bits = top.ilog2() + 1;
        let dropped = lowest.max(1).ilog2().saturating_sub(3).clamp(bits.saturating_sub(8), bits - 2);
        let lights: Vec<_> = (0..=top).map(|notch| self.light_at(notch.max(lowest))).collect();
        let entry = |notch: u32| {
            (notch >> dropped << dropped).max(lowest)..=(notch | ((1 << dropped) - 1)).max(lowest)
        };
        let factor = |notch: u32| match lights[*entry(notch).start() as usize] > BRIGHT[0] {
            true => factor.powf(BRIGHT[1]),
            false => factor,
        };
        // Each is none where the way to the end is shorter than that.
        let up = |notch: u32| {
            // No light times no limit would be no number.
            let most = lights[notch as usize].max(f64::MIN_POSITIVE) * factor(notch);
            Some(lights.partition_point(|&light| light <= most) as u32 - 1 - notch)
                .filter(|it| notch + it < top)
        };
        let down = |notch: u32| {
            let least = (lights[notch as usize] / factor(notch)).max(lights[notch as usize] - fall);
            Some(notch - lights.partition_point(|&light| light < least) as u32)
                .filter(|it| notch - it > lowest)
        };
        let table = |stride: &dyn Fn(u32) -> Option<u32>, end: u32| {
            let least = |notch: u32| entry(notch).filter_map(stride).min();
            let whole_way = |notch: u32| entry(notch).map(|notch| notch.abs_diff(end)).max();
            let each = |notch: u32| least(notch).or(whole_way(notch)).unwrap_or(1).max(1);
            (0..=top).step_by(1 << dropped).map(each).collect()
        };
        let own = if self.has_zones() { self.zone_step() } else { self.dim_levels() };
        let is_steep = !self.smoothing
            || self.paces()
            || (lowest..=top).filter_map(down).any(|stride| stride.max(1) < own);
        let (mut up, mut down): (Vec<_>, Vec<_>) = (table(&up, top), table(&down, lowest));
        if self.goes_dark() {
            // Below the lowest notch there is only black to light. A zone gets back there at once, and falls on past it.
            let dim = lowest - (f64::from(lowest) / self.gentle_factor()).ceil() as u32;
            for (entry, first) in (0..=top).step_by(1 << dropped).enumerate() {
                up[entry] = up[entry].max(lowest.saturating_sub(first));
                down[entry] = down[entry].max(dim);
            }
        }
        Strides { dropped, up, down: is_steep.then_some(down) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn config(options: &str) -> Config {
        Config::from_toml(&format!("light-timing='scan';{options}").replace(';', "\n")).unwrap()
    }

    #[test]
    fn no_stride_changes_the_light_by_more_than_the_factor() {
        for options in [
            "preset='display'",
            "gamma=1;max-gain=8;smoothing='off'",
            "panel-curve='srgb';color='rgb101010';dim-step=0.5",
            "max-gain=1",
            "zones='24x16';max-gain=8",
            "zones='8x1';smoothing='off';response-ms=50",
        ] {
            let c = config(options);
            let (Strides { dropped, up, down }, [lowest, top]) = (c.strides(), c.notches());
            let is_gentle = |low: u32, high: u32| {
                high <= low + 1 || c.light_at(high) <= c.light_at(low) * c.gentle_factor()
            };
            let own = if c.has_zones() { c.zone_step() } else { c.dim_levels() };
            for notch in lowest..=top {
                let entry = (notch >> dropped) as usize;
                let fall = down.as_ref().map_or(own, |down| down[entry]);
                assert!(
                    up[entry] > 0 && is_gentle(notch, top.min(notch + up[entry])),
                    "{options}: up from {notch}"
                );
                assert!(
                    fall > 0 && is_gentle(lowest.max(notch.saturating_sub(fall)), notch),
                    "{options}: {notch}"
                );
            }
        }
    }

    #[test]
    fn rows_allow_a_faster_rise_and_a_wide_spread_or_a_slow_panel_less() {
        let factor = |options| config(options).gentle_factor();
        assert_eq!([factor(""), factor("zones='16x1'"), factor("zones='8x4';drive='tlc5947'")], [FACTOR; 3]);
        assert!(factor("zones='24x16'") == LARGEST_FACTOR && factor("zones='8x4'") > 1.45);
        assert!(factor("zones='8x4';spread=2") < 1.3 && factor("response-ms=50") < 1.13);
        assert_eq!(config("preset='display'").strides().down, None);
    }
}
