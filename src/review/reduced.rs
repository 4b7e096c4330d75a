//! VESA's timings with reduced blanking (CVT-RB), which most monitors and laptop panels use.

use crate::config::{Config, Video};
use crate::rtl::Timing;

const RATES: [f64; 11] = [60.0, 30.0, 48.0, 50.0, 75.0, 90.0, 100.0, 120.0, 144.0, 165.0, 240.0];

/// The least vertical blanking, in seconds.
const LEAST_BLANKING: f64 = 460e-6;

/// For versions 1 and 2: the pixels of horizontal blanking, and the fewest lines of vertical blanking.
const VERSIONS: [(u32, u32, u32); 2] = [(1, 160, 14), (2, 80, 15)];

/// Warns if the core's resolution and clock are those of such a timing, and its decision does not fit that.
pub(super) fn slow_decision(config: &Config, timing: Timing) -> Option<String> {
    let is_known = config.has_controller() || config.zones.blanking > 0;
    let (size, lanes, clocks) = (config.resolution, config.pixels_per_clock, timing.decision_clocks);
    let mut all = RATES.into_iter().flat_map(|hz| VERSIONS.map(|it| (hz, it))).filter(|_| !is_known);
    all.find_map(|(hz, (version, blank, least))| {
        let lines = ((LEAST_BLANKING * f64::from(size.height) / (1.0 / hz - LEAST_BLANKING)) as u32 + 1).max(least);
        let line = (size.width + blank) / lanes;
        let mhz = hz * f64::from(line) * f64::from(size.height + lines) / 1e6;
        // Version 1 has three lines before its sync. Version 2 has 14 from there on.
        let synced = line * if version == 1 { lines - 3 } else { 14 };
        let room = config.frame_gap().map_or(synced, |gap| (line * lines).saturating_sub(gap));
        let outcome = if config.video == Video::Axis { "the stream will stall too long" } else { "the core will never dim" };
        let remedy = if config.has_zones() { "give fewer --zones" } else { "lower -d" };
        ((mhz / config.clock_mhz - 1.0).abs() < 0.005 && clocks >= room).then(|| {
            format!(
                "a decision takes up to {clocks} clocks, but {} MHz is the clock of {size} at {hz} Hz with reduced blanking \
                 (CVT-RB v{version}), which leaves {room}, so {outcome}; {remedy}, or see that your blanking is longer",
                config.clock_mhz
            )
        })
    })
}
