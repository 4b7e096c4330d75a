//! The resolved, validated options that every other part reads.

mod controller;
mod drive;
mod error;
mod file;
mod kinds;
mod layers;
mod name;
mod options;
mod policy;
mod quality;
mod timing;
mod values;

pub(crate) use controller::{BufferFormat, Controller, MemoryBus};
pub(crate) use drive::{Drive, PidGains, Polarity, PwmOptions};
pub(crate) use error::UsageError;
pub use kinds::Mode;
pub(crate) use kinds::{Color, Control, Memory, Resolution, Transform, Video};
pub(crate) use layers::{Layer, PRESETS, resolve};
pub(crate) use options::OPTIONS;
pub(crate) use policy::Policy;
pub(crate) use quality::ERROR_BITS;
pub(crate) use timing::Sweep;
#[cfg(test)]
pub(crate) use timing::VideoMode;

/// One core's options, resolved and checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    pub(crate) name: String,
    pub(crate) d: u32,
    pub(crate) color: Color,
    pub(crate) resolution: Resolution,
    /// The modes that are built, in code order, without `Off`.
    pub(crate) modes: Vec<Mode>,
    pub(crate) mode: Mode,
    pub(crate) saturation: f64,
    pub(crate) fidelity: f64,
    pub(crate) distortion: f64,
    pub(crate) hebs_scale: f64,
    pub(crate) hebs_exponent: f64,
    pub(crate) psnr: f64,
    pub(crate) gamma: f64,
    pub(crate) max_gain: f64,
    pub(crate) smoothing: bool,
    pub(crate) hold: u32,
    pub(crate) long_hold: u32,
    pub(crate) dim_step: f64,
    pub(crate) clock_mhz: f64,
    /// Zero for none.
    pub(crate) timeout_ms: u32,
    pub(crate) policy: Policy,
    pub(crate) drive: Drive,
    pub(crate) pwm: PwmOptions,
    pub(crate) pid: PidGains,
    pub(crate) transform: Transform,
    pub(crate) memory: Memory,
    pub(crate) video: Video,
    pub(crate) pixels_per_clock: u32,
    pub(crate) control: Control,
    pub(crate) controller: Controller,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            name: "edls".into(),
            d: 5,
            color: Color::Rgb888,
            resolution: Resolution { width: 1920, height: 1080 },
            modes: vec![Mode::Dls, Mode::Dce],
            mode: Mode::Dls,
            saturation: 0.02,
            fidelity: 0.9,
            distortion: 0.05,
            hebs_scale: 1.338,
            hebs_exponent: 0.591,
            psnr: 40.0,
            gamma: 2.2,
            max_gain: 2.0,
            smoothing: true,
            hold: 8,
            long_hold: 63,
            dim_step: 0.02,
            clock_mhz: 148.5,
            timeout_ms: 100,
            policy: Policy::default(),
            drive: Drive::None,
            pwm: PwmOptions::default(),
            pid: PidGains::default(),
            transform: Transform::Table,
            memory: Memory::Block,
            video: Video::Parallel,
            pixels_per_clock: 1,
            control: Control::Ports,
            controller: Controller::default(),
        }
    }
}

impl Config {
    /// Reads the text of a configuration file. Its keys are the command line's flags.
    ///
    /// # Errors
    ///
    /// Names the key or value that is not allowed.
    pub fn from_toml(text: &str) -> anyhow::Result<Self> {
        Ok(resolve(&Layer::from_toml(text, None)?, &Layer::default())?)
    }

    /// Every option, as a file that [`Config::from_toml`] reads back to an equal value.
    pub fn to_toml(&self) -> String {
        file::write(self)
    }

    /// Every option, as an object with the flags' names as keys.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let listed = OPTIONS.iter().filter(|option| self.lists(option.key));
        listed.map(|option| (option.key, serde_json::json!((option.get)(self)))).collect()
    }

    /// Whether the hardware for `mode` is built.
    pub(crate) fn has(&self, mode: Mode) -> bool {
        self.modes.contains(&mode)
    }

    /// Refuses a line that is not a whole number of clocks. `what` names its source.
    pub(crate) fn check_line(&self, what: &str, width: u32) -> Result<(), UsageError> {
        let lanes = self.pixels_per_clock;
        if width.is_multiple_of(lanes) {
            return Ok(());
        }
        let padded = width.next_multiple_of(lanes);
        Err(UsageError::new(format!(
            "{what} is {width} pixels wide, which is no multiple of --pixels-per-clock {lanes}; pad each line to {padded}"
        )))
    }

    /// Whether the settings are registers on a bus.
    pub(crate) fn has_bus(&self) -> bool {
        matches!(self.control, Control::AxiLite | Control::Wishbone)
    }

    /// The share of pixels that may clip, in 1024ths.
    pub(crate) fn saturation_code(&self) -> u32 {
        (self.saturation * 1024.0) as u32
    }

    /// The least contrast fidelity, in 1024ths. It is rounded up, so that the floor holds.
    pub(crate) fn fidelity_code(&self) -> u32 {
        (self.fidelity * 1024.0).ceil() as u32
    }

    /// The distortion that mode hebs allows, in 1024ths.
    pub(crate) fn distortion_code(&self) -> u32 {
        (self.distortion * 1024.0) as u32
    }

    /// Whether a mode is built whose curve follows the histogram.
    pub(crate) fn shapes(&self) -> bool {
        self.modes.iter().any(|mode| mode.shapes())
    }

    /// The mode that gives a panel without backlight its contrast.
    pub(crate) fn reflective_mode(&self) -> Mode {
        if self.transform == Transform::Table { Mode::Equalize } else { Mode::Dce }
    }

    /// Whether a mode is built that can ask for less light than its window's span.
    pub(crate) fn squeezes(&self) -> bool {
        self.modes.iter().any(|mode| mode.squeezes())
    }

    /// The levels that the window may narrow by in a frame: the most that take no more than `dim_step`
    /// off full light, in whole entries of a 10-bit gamma curve, and at least one.
    pub(crate) fn dim_levels(&self) -> u32 {
        let entry = 1 << self.color.bits().saturating_sub(10);
        // The margin covers the rounding of light to 16 bits.
        let share = 1.0 - (1.0 - self.dim_step + 1.0 / 65535.0).powf(1.0 / self.gamma);
        ((share * f64::from(self.color.top() / entry)) as u32 * entry).max(1)
    }

    /// The clocks without a pixel after which the window returns to full: the power of two that is no longer
    /// than the timeout, and longer than a DLS or DCE decision takes.
    pub(crate) fn timeout_clocks(&self) -> Option<u64> {
        let clocks = (self.clock_mhz * 1000.0 * f64::from(self.timeout_ms)) as u64;
        (clocks > 0).then(|| 1 << clocks.ilog2().max(14))
    }

    /// The narrowest window that the gain limit allows.
    pub(crate) fn min_span(&self) -> u32 {
        (f64::from(self.color.top()) / self.max_gain).ceil() as u32
    }
}

#[cfg(test)]
mod tests;
