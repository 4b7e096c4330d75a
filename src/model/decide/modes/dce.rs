//! Dynamic contrast enhancement: the narrowest run of bins that leaves no more than the budget outside it.

use crate::config::Config;
use crate::config::settings::Settings;
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(_: &Config, histogram: &Histogram, settings: &Settings) -> Window {
    let needed = histogram.needed(settings.saturation);
    (0..histogram.bins.len())
        .map_while(|first| Some(histogram.window(first, histogram.reach(first, needed)?)))
        .min_by_key(|window| (window.span(), window.low))
        .expect("all the bins together hold every pixel")
}
