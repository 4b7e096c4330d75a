//! The parts of a core that own options. What a core heeds, refuses, saves or warns about follows from its parts.

use super::{Config, Drive, Mode};

/// A part of a core.
pub(crate) struct Part {
    pub is_built: fn(&Config) -> bool,
    /// The flags that build it.
    pub needs: &'static str,
    /// The options that switch it on, outermost first. If there are any, its own options are refused and are not
    /// saved while it is off. Otherwise they only have no effect.
    pub switches: &'static [&'static str],
    /// Why it has no meaning for zones, if so.
    pub not_for_zones: Option<&'static str>,
}

const fn part(is_built: fn(&Config) -> bool, needs: &'static str) -> Part {
    Part { is_built, needs, switches: &[], not_for_zones: None }
}

impl Part {
    const fn behind(self, switches: &'static [&'static str]) -> Self {
        Self { switches, ..self }
    }

    const fn not_for_zones(self, why: &'static str) -> Self {
        Self { not_for_zones: Some(why), ..self }
    }

    /// Whether its options are part of the description of `config`.
    pub fn is_listed(&self, config: &Config) -> bool {
        !(config.has_zones() && self.not_for_zones.is_some())
            && (self.switches.is_empty() || (self.is_built)(config))
    }
}

const OWN_RULE: &str = "which watch their own error, and have no histogram or window";
const NO_SLIDER: &str = "which have none of the modes that the slider picks; --brightness dims them";
pub(super) const ONE_LIGHT: &str = "since PWM and the lamp loop drive a single light";

// Statics, so that each has an address by which it is known.
pub(super) static CORE: Part = part(|_| true, "");
/// The panel and its video, which are the same whatever dims it.
pub(crate) static PANEL: Part = part(|_| true, "");
pub(super) static HISTOGRAM: Part = part(|_| true, "").not_for_zones(OWN_RULE);
pub(super) static GAIN: Part = part(|_| true, "")
    .not_for_zones("which need a multiplier for each pixel, since each has a gain of its own");
pub(super) static REFRESH: Part = part(|_| true, "").not_for_zones(
    "which store one set of levels, and so cannot keep a shown frame's light while the next waits",
);
pub(super) static WINDOWS: Part =
    part(|c| c.has(Mode::Dls) || c.has(Mode::Dce), "--mode dls or dce").not_for_zones(OWN_RULE);
pub(super) static CBCS: Part = part(|c| c.has(Mode::Cbcs), "--mode cbcs").not_for_zones(OWN_RULE);
pub(super) static HEBS: Part = part(|c| c.has(Mode::Hebs), "--mode hebs").not_for_zones(OWN_RULE);
pub(super) static QUALITY: Part = part(|c| c.has(Mode::Quality) || c.has_zones(), "--mode quality");
pub(super) static SMOOTHING: Part = part(|c| c.smoothing || c.keeps_frames(), "--smoothing on");
pub(super) static SLIDER: Part = part(|c| c.policy.has_slider(), "--slider on").not_for_zones(NO_SLIDER);
pub(super) static SLIDER_SWITCH: Part = part(|_| true, "").not_for_zones(NO_SLIDER);
pub(super) static SUPPLY: Part = part(|c| c.policy.has_auto(), "--slider auto").not_for_zones(NO_SLIDER);
pub(super) static ROOM: Part = part(|c| c.policy.ambient, "--ambient on");
pub(super) static REFLECTION: Part = part(
    |c| c.policy.ambient && c.policy.has_slider() && c.policy.reflects(),
    "--ambient on, --slider on and --panel transflective",
)
.not_for_zones(NO_SLIDER);
pub(super) static BRIGHTNESS: Part = part(|c| c.policy.brightness, "--brightness on");
pub(super) static PWM: Part = part(|c| c.drive == Drive::Pwm, "--drive pwm").not_for_zones(ONE_LIGHT);
pub(super) static PID: Part = part(|c| c.drive == Drive::Pid, "--drive pid").not_for_zones(ONE_LIGHT);
pub(super) static ZONES: Part = part(Config::has_zones, "--zones").behind(&["zones"]);
pub(super) static CHAIN: Part =
    part(|c| c.has_zones() && c.has_link(), "--zones and a --drive with LED chips")
        .behind(&["zones", "drive"]);
pub(super) static LINK: Part = part(Config::has_link, "a --drive with LED chips").behind(&["drive"]);
pub(super) static CHIP: Part = part(Config::has_chip, "a --drive that has a chip file").behind(&["drive"]);
pub(super) static CUSTOM: Part = part(|c| c.drive == Drive::Custom, "--drive custom").behind(&["drive"]);
pub(super) static CONTROLLER: Part =
    part(Config::has_controller, "--controller axi or wishbone").behind(&["controller"]);
