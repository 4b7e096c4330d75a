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
    Setting {
        port: "fidelity",
        initial: Config::fidelity_code,
        apply: |settings, code, _| settings.fidelity = code,
    },
    Setting {
        port: "distortion",
        initial: Config::distortion_code,
        apply: |settings, code, _| settings.distortion = code,
    },
    Setting {
        port: "squared_error",
        initial: Config::squared_error_code,
        apply: |settings, code, _| settings.squared_error = code,
    },
    Setting {
        port: "slider_enable",
        initial: |config| config.policy.has_slider().into(),
        apply: |settings, code, _| settings.slider_enable = code == 1,
    },
    Setting {
        port: "slider",
        initial: |config| config.policy.position,
        apply: |settings, code, _| settings.slider = code as u8,
    },
    Setting {
        port: "auto_enable",
        initial: |config| config.policy.has_auto().into(),
        apply: |settings, code, _| settings.auto_enable = code == 1,
    },
    Setting {
        port: "external_power",
        initial: |config| config.policy.external_power.into(),
        apply: |settings, code, _| settings.external_power = code == 1,
    },
    Setting {
        port: "battery",
        initial: |config| config.policy.battery_level,
        apply: |settings, code, _| settings.battery = code as u8,
    },
    Setting {
        port: "ambient",
        initial: |config| config.policy.ambient_level,
        apply: |settings, code, _| settings.ambient = code as u8,
    },
    Setting {
        port: "brightness",
        initial: |config| config.policy.brightness_level,
        apply: |settings, code, _| settings.brightness = code as u8,
    },
    // The drive's check reads these itself.
    Setting { port: "pid_kp", initial: |config| config.pid.codes()[0], apply: |_, _, _| () },
    Setting { port: "pid_ki", initial: |config| config.pid.codes()[1], apply: |_, _, _| () },
    Setting { port: "pid_kd", initial: |config| config.pid.codes()[2], apply: |_, _, _| () },
];

/// The settings that this core has a port for.
pub fn built(pins: &Pins) -> impl Iterator<Item = &'static Setting> {
    ALL.iter().filter(|setting| pins.find(setting.port).is_ok())
}
