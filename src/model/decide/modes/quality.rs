//! The dimmest window from black whose squared error is sure to stay within a budget.

use crate::config::settings::Settings;
use crate::config::{Config, ERROR_BITS};
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(config: &Config, histogram: &Histogram, settings: &Settings) -> Window {
    if config.picture.keeps() {
        return super::knee::window(config, histogram, settings);
    }
    let (digits, bins) = (config.fine_digits(), &histogram.samples);
    let pixels = u128::from(histogram.total());
    let allowed = pixels * u128::from(settings.squared_error.min((1 << ERROR_BITS) - 1));
    let rounding = pixels * u128::from(config.rounding_error_code());
    // A sample k bins above the window is charged k (k + 1) squared bins.
    let clipping = |last: usize| {
        let charges = (0u128..).zip(&bins[last..]).map(|(k, &samples)| k * (k + 1) * u128::from(samples));
        charges.sum::<u128>() << (ERROR_BITS - 2 * digits)
    };
    let candidates: Vec<_> = (0..bins.len() - 1).collect();
    let last = candidates.partition_point(|&last| rounding + clipping(last) > allowed) as u32;
    Window { high: ((last + 1) << (config.color.bits() - digits)) - 1, ..Window::full(config) }
}
