//! Dynamic luminance scaling: from black to the lowest bin that leaves no more than the budget above it.

use crate::config::Config;
use crate::config::settings::Settings;
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(_: &Config, histogram: &Histogram, settings: &Settings) -> Window {
    let last = histogram.reach(0, histogram.needed(settings.saturation));
    histogram.window(0, last.expect("all the bins together hold every pixel"))
}
