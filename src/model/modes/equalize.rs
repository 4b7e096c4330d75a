//! Histogram equalization under full backlight. `tone` shapes the curve.

use super::{Histogram, Settings, Window};
use crate::config::Config;

pub(super) fn window(config: &Config, _: &Histogram, _: &Settings) -> Window {
    Window::full(config)
}
