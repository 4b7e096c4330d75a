//! The options of the slider, user brightness and ambient light. `docs/slider.md` describes them.

use super::values::spellings;
use super::{Config, Mode};

/// Where the slider's position comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slider {
    Off,
    /// From the user.
    On,
    /// From the user or the power supply.
    Auto,
}

/// Whether the panel can be read without its backlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Panel {
    Transmissive,
    Transflective,
}

spellings!(Slider { Off = "off", On = "on", Auto = "auto" });
spellings!(Panel { Transmissive = "transmissive", Transflective = "transflective" });

/// Positions and levels run from 0 to 255.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Policy {
    pub slider: Slider,
    pub position: u32,
    pub dim_level: u32,
    pub panel: Panel,
    pub external_power: bool,
    pub battery_level: u32,
    pub ambient: bool,
    pub ambient_level: u32,
    pub ambient_floor: u32,
    pub ambient_readable: u32,
    pub brightness: bool,
    pub brightness_level: u32,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            slider: Slider::Off,
            position: 74,
            dim_level: 204,
            panel: Panel::Transmissive,
            external_power: false,
            battery_level: 255,
            ambient: false,
            ambient_level: 255,
            ambient_floor: 64,
            ambient_readable: 128,
            brightness: false,
            brightness_level: 255,
        }
    }
}

impl Policy {
    /// The clocks within which `light` follows any of its factors.
    pub const LIGHT_CLOCKS: u32 = 114;

    pub fn has_slider(&self) -> bool {
        self.slider != Slider::Off
    }

    pub fn has_auto(&self) -> bool {
        self.slider == Slider::Auto
    }

    /// Whether the slider's last zone may switch the backlight off.
    pub fn reflects(&self) -> bool {
        self.panel == Panel::Transflective
    }

    /// The user's brightness, which is full unless that part is built.
    pub fn user_level(&self) -> u32 {
        if self.brightness { self.brightness_level } else { 255 }
    }

    /// Whether `light` can differ from `backlight`, and so is a port.
    pub fn has_light(&self) -> bool {
        self.has_slider() || self.ambient || self.brightness
    }
}

/// Builds each part that is given a value by a stronger source than its switch, and the slider's modes.
/// `rank` is the strength of the source that gives a key; a preset's is 0.
pub(super) fn fit(config: &mut Config, rank: impl Fn(&str) -> Option<usize>) {
    let asks = |switch, keys: &[&str]| keys.iter().any(|key| rank(key) > rank(switch));
    let policy = &mut config.policy;
    if asks("slider", &["battery-level", "external-power"]) {
        policy.slider = Slider::Auto;
    } else if !policy.has_slider() && asks("slider", &["slider-position", "dim-level"]) {
        policy.slider = Slider::On;
    }
    policy.ambient |= asks("ambient", &["ambient-level", "ambient-floor", "ambient-readable"]);
    policy.brightness |= asks("brightness", &["brightness-level"]);
    // A preset without a timeout must not leave these parts' dimming on for good.
    if (policy.has_slider() || policy.ambient) && rank("timeout-ms") == Some(0) && config.timeout_ms == 0 {
        config.timeout_ms = Config::default().timeout_ms;
    }
    if policy.has_slider() {
        config.modes.extend([Mode::Dls, Mode::Dce]);
        config.modes.extend(config.policy.reflects().then_some(config.reflective_mode()));
        config.modes.sort();
        config.modes.dedup();
    }
}
