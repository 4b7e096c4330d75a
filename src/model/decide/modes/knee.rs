//! Mode `quality` with `--highlights keep`, where the histogram of max(R, G, B) bounds the squared error.

use crate::config::settings::Settings;
use crate::config::{Config, ERROR_BITS, SPECK_BITS};
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(config: &Config, histogram: &Histogram, settings: &Settings) -> Window {
    let (knees, bins, pixels) = (config.knees(), &histogram.bins, histogram.total());
    let allowed = settings.squared_error.min((1 << ERROR_BITS) - 1);
    let Some(spare) = allowed.checked_sub(config.rounding_error_code()) else { return Window::full(config) };
    // A pixel k bins above the knee is charged 8/3 k (k + 1) squared bins.
    let affordable = |knee: usize| {
        let charges = (0u128..).zip(&bins[knee..]).map(|(k, &count)| k * (k + 1) * u128::from(count));
        (8 * charges.sum::<u128>()) << (ERROR_BITS - 2 * config.d)
            <= 3 * u128::from(pixels) * u128::from(spare)
    };
    // The brightest bin that is more than a speck, with those above it. Its slack is a quarter bin less than that
    // of the bin above, so that it keeps about the share of its light that white does.
    let (last, mut above) = (bins.len() - 1, 0);
    let bright = (0..=last).rfind(|&bin| {
        above += bins[bin];
        above > pixels >> SPECK_BITS
    });
    let bright = bright.expect("all the bins together hold every pixel");
    let slack = (knees.white_slack as usize).saturating_sub((last - bright) / 4);
    let candidates: Vec<_> = (bright.saturating_sub(slack).max(knees.lowest as usize)..last).collect();
    let knee = candidates.get(candidates.partition_point(|&knee| !affordable(knee))).unwrap_or(&last);
    Window { high: knees.highs[*knee], ..Window::full(config) }
}
