//! The input ports that carry run-time settings. A new one is one entry here.

use super::pins::Pins;
use crate::config::Config;
use crate::model::Settings;

/// One settings port.
pub struct Setting {
    pub port: &'static str,
    /// The value that asks for what the options say.
    pub initial: fn(&Config) -> u32,
    /// Tells the model what a value on the port means.
    pub apply: fn(&mut Settings, u32, &Config),
}

const ALL: &[Setting] = &[
    Setting {
        port: "mode",
        initial: |config| config.mode as u32,
        apply: |settings, code, config| {
            let built = config.modes.iter().find(|&&mode| mode as u32 == code);
            settings.mode = built.copied().unwrap_or(crate::config::Mode::Off);
        },
    },
    Setting {
        port: "saturation",
        initial: Config::saturation_code,
        apply: |settings, code, _| settings.saturation = code,
    },
];

/// The settings that this core has a port for.
pub fn built(pins: &Pins) -> impl Iterator<Item = &'static Setting> {
    ALL.iter().filter(|setting| pins.find(setting.port).is_ok())
}
