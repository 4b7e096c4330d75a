//! When the light turns under `--light-timing scan`. `docs/reference/scan.md` gives the rules.

use super::Config;
use super::parts::framing::LightTiming;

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

impl Config {
    /// Whether the light moves by no more than its strides.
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

    /// How long the light waits after the middle of a band has been written: half of the response time.
    pub(crate) fn wait_seconds(&self) -> f64 {
        self.framing.response_ms / 2000.0
    }

    /// The part of that which passes before the light goes to the drive. A link takes the rest.
    pub(crate) fn wait_clocks(&self) -> u32 {
        ((self.wait_seconds() * self.clock_hz() as f64).round() as u32).saturating_sub(self.lag().usual)
    }

    /// The usual time that a link takes, and the width of the range around it.
    pub(crate) fn link_seconds(&self) -> [f64; 2] {
        let lag = self.lag();
        [lag.usual, lag.jitter].map(|clocks| f64::from(clocks) / self.clock_hz() as f64)
    }

    /// The most clocks of a round of levels. Under a power limit it first sums them.
    pub(super) fn sweep_clocks(&self) -> u32 {
        (1 + u32::from(self.mean_limit().is_some())) * (self.zone_count() + ROUND_OVERHEAD)
    }

    /// The bands, from the top. Each lasts long enough for a round of levels. One backlight is one band.
    pub(crate) fn bands(&self) -> Vec<Band> {
        let (columns, rows) = self.zones.grid.map_or((1, 1), |grid| (grid.columns, grid.rows));
        let (height, beats) = (self.resolution.height, self.beats());
        let lines = self.sweep_clocks().div_ceil((beats / height).max(1));
        // The last band may be a single row, and its middle is then half as far from the one above.
        let each = (2 * lines * rows).div_ceil(height).max(rows.div_ceil(self.most_rounds()));
        let band = |first: u32| {
            let end = (first + each).min(rows);
            Band { middle: ((first + end) * height).div_ceil(2 * rows), zones: end * columns }
        };
        (0..rows).step_by(each as usize).map(band).collect()
    }

    /// For each row of zones, how far down the panel the middle of its band is, from 0 to 1.
    pub(crate) fn row_middles(&self) -> Vec<f64> {
        let (columns, mut middles) = (self.zones.grid.map_or(1, |grid| grid.columns), Vec::new());
        for band in self.bands() {
            middles.resize(
                (band.zones / columns) as usize,
                f64::from(band.middle) / f64::from(self.resolution.height),
            );
        }
        middles
    }

    /// The most frames by which the light can lag behind the scan.
    pub(crate) fn longest_lag(&self) -> u32 {
        if self.has_zones() { 2 } else { 6 }
    }

    /// How many turns of the light may wait for the crystal at once. With none, a turn comes by its frame's end.
    pub(crate) fn queued_turns(&self) -> u32 {
        let is_quick = !self.has_zones() && self.wait_clocks() <= self.beats() / 2;
        if is_quick { 0 } else { self.longest_lag() * self.bands().len() as u32 }
    }
}
