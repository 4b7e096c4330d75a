//! The slider, auto mode, ambient light and user brightness. `docs/slider.md` gives the rules.

use super::Settings;
use crate::config::{Config, Mode};

/// The budget in the reflective zone.
const REFLECTIVE_BUDGET: u32 = 512;

/// The least rise of a sensor's reading that counts.
const HYSTERESIS: u8 = 8;

/// `backlight` times each level's share of 255, rounded up.
pub(crate) fn light(backlight: u16, levels: [u8; 3]) -> u16 {
    levels
        .iter()
        .fold(backlight, |light, &level| (u32::from(light) * 257 * u32::from(level)).div_ceil(1 << 16) as u16)
}

fn steady(held: u8, reading: u8) -> u8 {
    if reading >= held && reading - held < HYSTERESIS { held } else { reading }
}

/// What the last frame's end made of the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Policy {
    battery: u8,
    ambient: u8,
    readable: bool,
    /// The mode and budget that the slider asks for, if it rules.
    pub ruling: Option<(Mode, u32)>,
    pub zone_level: u8,
    pub ambient_scale: u8,
}

impl Policy {
    pub const RESET: Self = Self {
        battery: 255,
        ambient: 255,
        readable: false,
        ruling: None,
        zone_level: 255,
        ambient_scale: 255,
    };

    /// The video has stopped.
    pub fn timed_out(self) -> Self {
        Self { zone_level: 255, ambient_scale: 255, ..self }
    }

    /// A frame ends.
    pub fn next(self, config: &Config, settings: &Settings) -> Self {
        let options = &config.policy;
        let mut next =
            Self { battery: steady(self.battery, settings.battery), readable: true, ..Self::RESET };
        if options.ambient {
            let needed = options.ambient_readable * if self.readable { 3 } else { 4 } / 4;
            next.readable = u32::from(settings.ambient) >= needed;
            next.ambient = steady(self.ambient, settings.ambient);
            next.ambient_scale = next.ambient.saturating_add(options.ambient_floor as u8);
        }
        if options.has_slider() && settings.slider_enable {
            let position = match (options.has_auto() && settings.auto_enable, settings.external_power) {
                (false, _) => settings.slider,
                (true, true) => 0,
                (true, false) => (255 - next.battery).max(32),
            };
            let (dim, budget) = (options.dim_level as u8, 2 * u32::from(position.saturating_sub(64)));
            let (ruling, level) = match position {
                0..32 => ((Mode::Off, 0), 255),
                32..64 => ((Mode::Off, 0), dim),
                64..160 => ((Mode::Dls, budget), dim),
                224.. if options.reflects() && next.readable => {
                    ((config.reflective_mode(), REFLECTIVE_BUDGET), 0)
                }
                160.. => ((Mode::Dce, budget), dim),
            };
            (next.ruling, next.zone_level) = (Some(ruling), level);
        }
        next
    }

    /// `settings`, with the slider's mode and budget if it rules.
    pub fn overrule(&self, settings: Settings) -> Settings {
        self.ruling.map_or(settings, |(mode, saturation)| Settings { mode, saturation, ..settings })
    }
}
