//! The input ports that carry run-time settings.

use super::pins::Pins;
use crate::config::Config;
use crate::config::settings::SETTINGS;
pub(crate) use crate::config::settings::Setting;

/// The settings that this core has a port for.
pub fn built(pins: &Pins) -> impl Iterator<Item = &'static Setting> {
    SETTINGS.iter().filter(|setting| pins.find(setting.name).is_ok())
}

/// A row of inputs with each setting at its value after reset, and all else zero.
pub fn initial_row(config: &Config, pins: &Pins) -> Vec<u32> {
    let mut row = vec![0; pins.input_words];
    for setting in SETTINGS {
        if let Ok(pin) = pins.find(setting.name) {
            row[pin.offset] = (setting.initial)(config);
        }
    }
    row
}
