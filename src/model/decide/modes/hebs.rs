//! Histogram equalization for backlight scaling: the range that the distortion allows. `tone` shapes the curve.

use crate::config::Config;
use crate::config::settings::Settings;
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(config: &Config, _: &Histogram, settings: &Settings) -> Window {
    let distortion = f64::from(settings.distortion.min(1023) / 4) / 256.0;
    let share = (-config.hebs_scale * distortion.powf(config.hebs_exponent)).exp();
    let top = config.color.top();
    Window { squeeze: top - (f64::from(top) * share).ceil() as u32, ..Window::full(config) }
}
