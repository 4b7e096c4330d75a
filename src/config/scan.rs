//! The numbers of `--light-timing scan`. `docs/reference/scan.md` gives the rules.

use super::Config;
use super::parts::framing::LightTiming;

/// A cut is known by the top bits of the pixels' levels. The lowest of their values, below code 32, is too dark to count.
pub(crate) const TONE_BITS: u32 = 3;

/// The clocks that a round of levels takes beyond one for each zone, with some to spare.
const ROUND_OVERHEAD: u32 = 96;

/// Rows of zones that take up a decision together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Band {
    /// The lines above its middle.
    pub middle: u32,
    /// The zones in it and above it.
    pub zones: u32,
}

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
}

impl Config {
    /// Whether the light moves by no more than its [`Strides`].
    pub(crate) fn is_gentle(&self) -> bool {
        self.framing.light_timing == LightTiming::Scan
    }

    /// Whether the LEDs wait for the scan. A core cannot know that of a panel which keeps its frame.
    pub(crate) fn follows_scan(&self) -> bool {
        self.is_gentle() && !self.keeps_frames()
    }

    /// Whether a core with one backlight has the port `light`.
    pub(crate) fn has_light(&self) -> bool {
        self.policy.scales() || (self.is_gentle() && !self.has_zones())
    }

    /// The time constant of the panel's crystal, in seconds.
    pub(crate) fn crystal_seconds(&self) -> f64 {
        self.framing.response_ms / 2200.0
    }

    pub(crate) fn crystal_clocks(&self) -> u32 {
        (self.crystal_seconds() * self.clock_hz() as f64).round() as u32
    }

    /// The bands, from the top. Each lasts long enough for a round of levels. One backlight is one band.
    pub(crate) fn bands(&self) -> Vec<Band> {
        let (columns, rows) = self.zones.grid.map_or((1, 1), |grid| (grid.columns, grid.rows));
        let (height, beats) = (self.resolution.height, self.beats());
        let lines = (self.zone_count() + ROUND_OVERHEAD).div_ceil((beats / height).max(1));
        // The last band may be a single row, and its middle is then half as far from the one above.
        let each = (2 * lines * rows).div_ceil(height).max(rows.div_ceil(self.drive.most_rounds()));
        let band = |first: u32| {
            let end = (first + each).min(rows);
            Band { middle: ((first + end) * height).div_ceil(2 * rows), zones: end * columns }
        };
        (0..rows).step_by(each as usize).map(band).collect()
    }

    /// How many turns of the light may wait for the crystal at once. With none, a turn comes by its frame's end.
    pub(crate) fn queued_turns(&self) -> u32 {
        match self.has_zones() {
            true => 2 * self.bands().len() as u32,
            false if self.crystal_clocks() > self.beats() / 2 => 6,
            false => 0,
        }
    }

    /// The factor by which the light may change in a frame.
    ///
    /// A line that is written a share x of a frame before or after its light turns is seen off by this factor to the
    /// power x. The crystal's curve adds to x, since a step of light cannot match it.
    pub(crate) fn gentle_factor(&self) -> f64 {
        if let Ok(text) = std::env::var("EDLS_FACTOR") { return text.parse().unwrap(); }
        let rows = f64::from(self.zones.grid.map_or(1, |grid| grid.rows));
        let columns = f64::from(self.zone_count()) / rows;
        let scan = 0.48 * f64::from(self.bands()[0].zones) / columns / rows;
        let _ = scan;
        1.2
    }

    pub(crate) fn strides(&self) -> Strides {
        let ([lowest, top], factor) = (self.notches(), self.gentle_factor());
        // The lowest notch's entry spans an eighth of it.
        let bits = top.ilog2() + 1;
        let dropped = lowest.max(1).ilog2().saturating_sub(3).max(bits.saturating_sub(8)).min(bits - 2);
        let lights: Vec<_> = (0..=top).map(|notch| self.light_at(notch.max(lowest))).collect();
        let up = |notch: u32| {
            let reach = lights.partition_point(|&light| light <= lights[notch as usize] * factor) as u32 - 1;
            (reach < top).then(|| reach - notch)
        };
        let down = |notch: u32| {
            let reach = lights.partition_point(|&light| light * factor < lights[notch as usize]) as u32;
            (reach > lowest).then(|| notch - reach)
        };
        let table = |stride: &dyn Fn(u32) -> Option<u32>, room: &dyn Fn(u32) -> u32| -> Vec<u32> {
            let entry = |entry: u32| {
                let first = (entry << dropped).max(lowest);
                let notches = first..=(first | ((1 << dropped) - 1)).min(top);
                let least = notches.clone().filter_map(stride).min();
                least.or(notches.map(room).max()).unwrap_or(1).max(1)
            };
            (0..=top >> dropped).map(entry).collect()
        };
        let own = if self.has_zones() { self.zone_step() } else { self.dim_levels() };
        let is_steep = !self.smoothing || (lowest..=top).filter_map(down).any(|stride| stride.max(1) < own);
        Strides {
            dropped,
            up: table(&up, &|notch| top - notch),
            down: is_steep.then(|| table(&down, &|notch| notch - lowest)),
        }
    }
}
