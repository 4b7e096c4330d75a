//! The slider, auto mode, ambient light and user brightness. `docs/reference/light.md` gives the rules.

use super::sensor::Sensor;
use crate::config::settings::Settings;
use crate::config::{Config, Mode};

/// The budget in the reflective zone.
const REFLECTIVE_BUDGET: u32 = 512;

/// `backlight` times each level's share of 255, rounded up.
pub(super) fn light(backlight: u16, levels: [u8; 3]) -> u16 {
    levels
        .iter()
        .fold(backlight, |light, &level| (u32::from(light) * 257 * u32::from(level)).div_ceil(1 << 16) as u16)
}

/// What the drive gets of a dimmer's `level` with the slider's, the room's and the user's share.
pub(crate) fn driven(config: &Config, level: u32, shares: [u8; 3]) -> u32 {
    if !config.has_zones() {
        return bounded(config, level as u16, shares).into();
    }
    // Each comes within one of the share of 255. The user's is rounded down, and the room's up.
    let portion = |level: u32, share: u8, bias: u32| {
        let product = level * u32::from(share);
        (product + product / 256 + bias) / 256
    };
    match portion(portion(level, shares[2], 16), shares[1], 255) {
        0 => 0,
        level => level.max(config.least_level()),
    }
}

/// The product for one backlight, but no less than the least light unless it is off.
fn bounded(config: &Config, backlight: u16, levels: [u8; 3]) -> u16 {
    match light(backlight, levels) {
        0 => 0,
        product => product.max(config.policy.least_light() as u16),
    }
}

/// What the light asks of a frame that ends now.
#[derive(Clone, Copy)]
pub(crate) struct Ruling {
    /// With the slider's mode and budget, if it rules.
    pub settings: Settings,
    /// That budget, or else zero.
    pub budget: u32,
    /// The narrowest window, or the lowest level of a zone.
    pub least: u32,
    /// The panel keeps its frame, and the core has asked for this one.
    pub asked: bool,
    /// It did so because a hold is over, or because a setting has changed.
    pub hurries: bool,
}

/// What the frames so far have made of the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Policy {
    battery: Sensor,
    ambient: Sensor,
    readable: bool,
    /// The mode and budget that the slider asks for, if it rules.
    pub ruling: Option<(Mode, u32)>,
    /// The slider's share and the room's: as the last frame's end wanted them, and in force.
    wanted: [u8; 2],
    pub shares: [u8; 2],
    /// The decisions for which the slider's share has waited to fall.
    waited: u32,
    /// A frame has been shown since reset, or since the video stopped.
    shown: bool,
}

impl Policy {
    pub const RESET: Self = Self {
        battery: Sensor::RESET,
        ambient: Sensor::RESET,
        readable: false,
        ruling: None,
        wanted: [255; 2],
        shares: [255; 2],
        waited: 0,
        shown: false,
    };

    /// The fail safe acts.
    pub fn timed_out(self) -> Self {
        Self { shares: [255; 2], waited: 0, shown: false, ..self }
    }

    /// A frame ends.
    pub fn next(self, config: &Config, settings: &Settings) -> Self {
        let (options, readings) = (&config.policy, settings.readings());
        let mut next = Self { readable: true, ruling: None, wanted: [255; 2], ..self };
        next.battery = self.battery.next(config, readings.battery as u8);
        if options.ambient {
            next.ambient = self.ambient.next(config, readings.ambient as u8);
            let judged = if config.smoothing { next.ambient.held.into() } else { readings.ambient };
            next.readable = judged >= options.ambient_readable * if self.readable { 3 } else { 4 } / 4;
            next.wanted[1] = next.ambient.held.saturating_add(options.ambient_floor as u8);
        }
        if options.has_slider() && settings.slider_enable {
            let position = match (options.has_auto() && settings.auto_enable, readings.external_power) {
                (false, _) => settings.slider,
                (true, true) => 0,
                (true, false) => (255 - next.battery.held).max(32),
            };
            let (dim, budget) = (options.dim_level as u8, 2 * u32::from(position.saturating_sub(64)));
            let reflects = position >= 224 && options.reflects() && next.readable;
            let (ruling, share) = match position {
                0..32 => ((Mode::Off, 0), 255),
                32..64 => ((Mode::Off, 0), dim),
                64..160 => ((Mode::Dls, budget), dim),
                // The reflective mode may need the full backlight, so it waits until the light is out.
                _ if reflects && (self.shares[0] == 0 || !config.smoothing) => {
                    ((config.reflective_mode(), REFLECTIVE_BUDGET), 0)
                }
                _ => ((Mode::Dce, budget), if reflects { 0 } else { dim }),
            };
            (next.ruling, next.wanted[0]) = (Some(ruling), share);
        }
        next
    }

    /// That frame's decision is applied. With smoothing a share falls by a step, the slider's first and after a wait.
    pub fn applied(self, config: &Config) -> Self {
        if !config.smoothing {
            return Self { shares: self.wanted, shown: true, ..self };
        }
        let ([slider, room], wanted) = (self.shares, self.wanted);
        let step =
            |share: u8, due: bool| share.saturating_sub(if due { config.share_step() as u8 } else { 0 });
        let due = wanted[0] < slider && self.waited == config.share_hold();
        Self {
            shares: [wanted[0].max(step(slider, due)), wanted[1].max(step(room, !due))],
            waited: if wanted[0] < slider { config.share_hold().min(self.waited + 1) } else { 0 },
            shown: true,
            ..self
        }
    }

    /// Whether a share in force is not the one that is wanted.
    pub fn is_restless(&self) -> bool {
        self.shares != self.wanted
    }

    /// The light to drive with this backlight.
    pub fn light(&self, config: &Config, settings: &Settings, backlight: u16) -> u16 {
        let user = if config.policy.starts_dark() && !self.shown { 0 } else { settings.user_level(config) };
        bounded(config, backlight, [self.shares[0], self.shares[1], user])
    }

    pub fn ruling(&self, config: &Config, settings: Settings) -> Ruling {
        let budget = self.ruling.map_or(0, |(_, budget)| budget);
        Ruling {
            settings: self.overrule(settings),
            budget,
            least: self.least_notch(config, &settings),
            asked: false,
            hurries: false,
        }
    }

    /// The shares are those in force.
    fn least_notch(&self, config: &Config, settings: &Settings) -> u32 {
        if !config.least_notch_varies() {
            return config.fixed_least_notch();
        }
        let user = settings.user_level(config);
        let product = self
            .shares
            .iter()
            .fold(u32::from(user), |product, &share| (product * (u32::from(share) + 1)) >> 8);
        config.least_notch(if user == 0 || self.shares.contains(&0) { 255 } else { product })
    }

    /// `settings`, with the slider's mode and budget if it rules.
    pub fn overrule(&self, settings: Settings) -> Settings {
        self.ruling.map_or(settings, |(mode, saturation)| Settings { mode, saturation, ..settings })
    }
}
