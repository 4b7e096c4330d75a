//! Histogram equalization under full backlight. `tone` shapes the curve.

use crate::config::Config;
use crate::config::settings::Settings;
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(config: &Config, _: &Histogram, _: &Settings) -> Window {
    Window::full(config)
}
