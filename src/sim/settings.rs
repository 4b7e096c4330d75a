//! The input ports that carry run-time settings.

use super::pins::Pins;
use crate::config::Config;
use crate::config::settings::{SETTINGS, Setting};

/// The settings that this core has a port for, each with its place in a row.
pub fn built(pins: &Pins) -> impl Iterator<Item = (usize, &'static Setting)> {
    SETTINGS.iter().filter_map(|setting| Some((pins.offset(setting.name)?, setting)))
}

/// A row of inputs with each setting at its value after reset, and all else zero.
pub fn initial_row(config: &Config, pins: &Pins) -> Vec<u32> {
    let mut row = vec![0; pins.input_words];
    built(pins).for_each(|(pin, setting)| row[pin] = (setting.initial)(config));
    row
}
