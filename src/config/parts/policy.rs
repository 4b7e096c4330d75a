//! The options of the slider, user brightness and ambient light. `docs/reference/light.md` describes them.

use crate::config::values::{choices, with_defaults};

choices! {
    /// Where the slider's position comes from.
    pub(crate) enum Slider {
        Off => "off",
        /// From the user.
        On => "on",
        /// From the user or the power supply.
        Auto => "auto",
    }

    /// Whether the panel can be read without its backlight.
    pub(crate) enum Panel {
        Transmissive => "transmissive",
        Transflective => "transflective",
    }

    /// Whether there is light before there is a picture.
    pub(crate) enum PowerOn {
        Lit => "lit",
        Dark => "dark",
    }
}

with_defaults! {
    /// Positions and levels run from 0 to 255.
    pub(crate) struct Policy {
        pub slider: Slider = Slider::Off,
        pub position: u32 = 74,
        pub dim_level: u32 = 204,
        pub panel: Panel = Panel::Transmissive,
        pub ambient: bool = false,
        pub ambient_floor: u32 = 64,
        pub ambient_readable: u32 = 128,
        pub brightness: bool = false,
        pub brightness_level: u32 = 255,
        /// A share of full light.
        pub min_light: f64 = 0.0,
        pub power_on: PowerOn = PowerOn::Lit,
    }
}

with_defaults! {
    /// What `apply`, `simulate` and the testbench put on the sensors' ports.
    pub(crate) struct Readings {
        pub external_power: bool = false,
        pub battery: u32 = 255,
        pub ambient: u32 = 255,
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

    /// What scales the backlight, as a clause.
    pub fn factors(&self) -> String {
        let parts =
            [(self.has_slider(), "the slider"), (self.ambient, "the room"), (self.brightness, "the user")];
        let built: Vec<_> = parts.iter().filter(|part| part.0).map(|part| part.1).collect();
        if built.is_empty() { String::new() } else { format!(", scaled by {}", built.join(" and ")) }
    }

    /// Whether anything scales or bounds the backlight.
    pub fn scales(&self) -> bool {
        self.has_slider() || self.ambient || self.brightness || self.least_light() > 0 || self.starts_dark()
    }

    /// The least light other than off; 65535 is full.
    pub fn least_light(&self) -> u32 {
        (self.min_light * 65535.0).ceil() as u32
    }

    pub fn starts_dark(&self) -> bool {
        self.power_on == PowerOn::Dark
    }
}
