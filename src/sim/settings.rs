//! The input ports that carry run-time settings.

use super::pins::Pins;
use crate::config::settings::SETTINGS;
pub(crate) use crate::config::settings::Setting;

/// The settings that this core has a port for.
pub fn built(pins: &Pins) -> impl Iterator<Item = &'static Setting> {
    SETTINGS.iter().filter(|setting| pins.find(setting.name).is_ok())
}
