//! The golden model: what the core does, in plain integer Rust. `docs/algorithm.md` gives the arithmetic.

mod backlight;
mod context;
mod curve;
pub(crate) mod drive;
#[cfg(test)]
mod fixtures;
mod frame;
mod histogram;
mod modes;
mod policy;
mod smoothing;
mod tone;
mod window;

pub(crate) use context::Mask;
pub(crate) use curve::Curve;
pub use frame::Frame;
pub(crate) use frame::rescale;
pub(crate) use policy::light;

use crate::config::{Config, Mode};
use backlight::Backlight;
use histogram::Histogram;
use policy::Policy;
use smoothing::Smoothing;
use tone::Tone;
use window::Window;

/// What can change while a core runs. All but `brightness` is read at a frame's end.
///
/// What belongs to a part that is not built has no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// A mode that is not built acts as [`Mode::Off`].
    pub mode: Mode,
    /// The share of pixels that may clip, in 1024ths, up to 1023.
    pub saturation: u32,
    /// The least contrast fidelity in [`Mode::Cbcs`], in 1024ths.
    pub fidelity: u32,
    /// The distortion that [`Mode::Hebs`] aims for, in 1024ths, up to 1023.
    pub distortion: u32,
    /// The squared error that [`Mode::Quality`] allows the mean pixel, summed over its channels. For a floor of
    /// P dB and n-bit color it is 3 · 2²⁴ · (1 − 2⁻ⁿ)² / 10^(P / 10), rounded down.
    pub squared_error: u32,
    /// Whether the slider overrides `mode` and `saturation`.
    pub slider_enable: bool,
    /// 0 is the best picture, 255 the least power.
    pub slider: u8,
    /// Whether `external_power` and `battery` set the slider's position.
    pub auto_enable: bool,
    /// Whether the battery is out of use.
    pub external_power: bool,
    /// The charge that is left; 255 is full.
    pub battery: u8,
    /// The light in the room; 0 is dark.
    pub ambient: u8,
    /// The user's share of the light; 255 is full.
    pub brightness: u8,
}

impl From<&Config> for Settings {
    fn from(config: &Config) -> Self {
        let policy = &config.policy;
        Self {
            mode: config.mode,
            saturation: config.saturation_code(),
            fidelity: config.fidelity_code(),
            distortion: config.distortion_code(),
            squared_error: config.squared_error_code(),
            slider_enable: policy.has_slider(),
            slider: policy.position as u8,
            auto_enable: policy.has_auto(),
            external_power: policy.external_power,
            battery: policy.battery_level as u8,
            ambient: policy.ambient_level as u8,
            brightness: policy.user_level() as u8,
        }
    }
}

/// The window and backlight that a frame is shown with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The code that becomes black.
    pub threshold_low: u16,
    /// The code that becomes full scale.
    pub threshold_high: u16,
    /// Linear light; 65535 is full.
    pub backlight: u16,
    /// The light to drive: `backlight`, scaled by the slider's zone, the room and the user's brightness.
    pub light: u16,
}

/// A core, one frame at a time: [`transform`](Self::transform) a frame, then [`observe`](Self::observe) it.
///
/// ```
/// use edls::{Config, Frame, Model};
///
/// let grey = Frame { width: 2, height: 1, pixels: vec![[159; 3]; 2] };
/// let mut model = Model::new(&Config::default());
/// model.settle(&grey);
/// assert_eq!(model.decision().threshold_high, 159);
/// assert_eq!(model.transform(&grey).pixels[0], [255; 3]);
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    config: Config,
    settings: Settings,
    backlight: Backlight,
    state: State,
    /// The histogram of the frame that was observed last.
    last: Option<Histogram>,
}

/// All that one frame hands to the next.
#[derive(Clone, Debug, PartialEq)]
struct State {
    window: Window,
    smoothing: Smoothing,
    /// The curve, if it is not the window's straight line.
    tone: Option<Tone>,
    policy: Policy,
    /// The slider's budget when the window was decided.
    budget: u32,
}

impl State {
    fn full(config: &Config, policy: Policy) -> Self {
        Self {
            window: Window::full(config),
            smoothing: Smoothing::new(config),
            tone: None,
            policy,
            budget: 0,
        }
    }
}

impl Model {
    /// A core just after reset: full window, full backlight.
    pub fn new(config: &Config) -> Self {
        Self {
            config: config.clone(),
            settings: config.into(),
            backlight: Backlight::new(config),
            state: State::full(config, Policy::RESET),
            last: None,
        }
    }

    /// The settings that the next frame's end will read.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings. The decision now applied stays until a frame ends.
    pub fn set_settings(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// The decision now applied.
    pub fn decision(&self) -> Decision {
        let window = self.state.window;
        let backlight = self.backlight.level(window.white());
        let [zone, room] = self.levels();
        let user = if self.config.policy.brightness { self.settings.brightness } else { 255 };
        Decision {
            threshold_low: window.low as u16,
            threshold_high: window.high as u16,
            backlight,
            light: light(backlight, [zone, room, user]),
        }
    }

    /// The zone level and the ambient scale now applied.
    pub(crate) fn levels(&self) -> [u8; 2] {
        [self.state.policy.zone_level, self.state.policy.ambient_scale]
    }

    /// The mode in which the last frame ended: the slider's, if that rules.
    pub(crate) fn mode(&self) -> Mode {
        self.state.policy.overrule(self.settings).mode
    }

    /// The pixels that go to the panel under the decision now applied.
    pub fn transform(&self, frame: &Frame) -> Frame {
        self.curve().apply(frame)
    }

    /// What `transform` does to each pixel.
    pub(crate) fn curve(&self) -> Curve {
        match &self.state.tone {
            Some(tone) => Curve::of_codes(&self.config, &tone.codes(&self.config, self.state.window.white())),
            None => Curve::new(&self.config, self.state.window),
        }
    }

    /// Ends `frame`, which decides for the next one. A frame with more pixels than the resolution is not used.
    pub fn observe(&mut self, frame: &Frame) {
        let histogram = Histogram::new(&self.config, frame);
        self.state = self.next(Some(&histogram));
        self.last = Some(histogram);
    }

    /// Ends a frame whose decision is not applied, as when the blanking after it is too short.
    pub fn skip(&mut self) {
        self.state = self.next(None);
        self.last = None;
    }

    /// The video has stopped for longer than the timeout: back to the full window.
    pub(crate) fn time_out(&mut self) {
        self.state = State::full(&self.config, self.state.policy.timed_out());
        self.last = None;
    }

    /// Whether observing the last frame again would change nothing. False after reset and after a skip.
    pub fn settled(&self) -> bool {
        self.last.is_some() && self.next(self.last.as_ref()) == self.state
    }

    /// Observes `frame` until the model has settled.
    pub fn settle(&mut self, frame: &Frame) {
        self.observe(frame);
        while !self.settled() {
            self.state = self.next(self.last.as_ref());
        }
    }

    /// The state after the end of a frame with this histogram.
    fn next(&self, histogram: Option<&Histogram>) -> State {
        let policy = self.state.policy.next(&self.config, &self.settings);
        let settings = policy.overrule(self.settings);
        let Some(decide) = modes::method(settings.mode).filter(|_| self.config.has(settings.mode)) else {
            return State::full(&self.config, policy);
        };
        let usable = 1..=u64::from(self.config.resolution.pixels());
        let mut state = State { policy, ..self.state.clone() };
        if let Some(histogram) = histogram.filter(|histogram| usable.contains(&histogram.total())) {
            let wanted = decide(&self.config, histogram, &settings).limit_gain(&self.config);
            state.window = match self.config.smoothing {
                true => state.smoothing.follow(&self.config, state.window, wanted),
                false => wanted,
            };
            let tone = || Tone::new(&self.config, settings.mode, histogram, self.state.tone.as_ref());
            state.tone = settings.mode.shapes().then(tone);
            // Where a cooler slider shifts the window, covering the old one too would take more light.
            state.budget = policy.ruling.map_or(0, |(_, budget)| budget);
            let old = self.state.window;
            let widens = wanted.low < old.low || wanted.high > old.high || wanted.squeeze < old.squeeze;
            if state.budget > self.state.budget && widens {
                state.window = wanted;
            }
        }
        state
    }
}

#[cfg(test)]
mod policy_tests;
#[cfg(test)]
mod smoothing_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tone_tests;
