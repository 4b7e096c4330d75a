//! The whole core: what one frame hands to the next, and in what order the parts act.

use super::count::Histogram;
use super::decide::{Backlight, Smoothing, Tone, modes};
use super::decision::Decision;
use super::frame::Frame;
use super::light::Policy;
use super::pixel::{Applied, Curve};
use super::window::Window;
use super::zones::Dimmer;
use crate::config::settings::Settings;
use crate::config::{Config, Mode};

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
    pub(super) config: Config,
    settings: Settings,
    backlight: Backlight,
    state: State,
    /// The histogram of the frame that was observed last.
    last: Option<Histogram>,
    /// The frames that have ended since reset. It wraps.
    frames: u32,
    /// With zones, this does the work, and the window stays full.
    zones: Option<Dimmer>,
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
            frames: 0,
            zones: Dimmer::new(config),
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
        let backlight = self.backlight();
        Decision {
            threshold_low: window.low as u16,
            threshold_high: window.high as u16,
            backlight,
            light: self.state.policy.light(&self.config, &self.settings, backlight),
        }
    }

    /// The backlight that the window now applied needs, or the mean of the zones' levels.
    pub(crate) fn backlight(&self) -> u16 {
        self.zones().map_or_else(|| self.backlight.level(self.state.window.white()), Dimmer::backlight)
    }

    /// The slider's share of the light and the room's, as now applied.
    pub(crate) fn levels(&self) -> [u8; 2] {
        self.state.policy.shares
    }

    /// The mode in which the last frame ended: the slider's, if that rules.
    pub(crate) fn mode(&self) -> Mode {
        self.state.policy.overrule(self.settings).mode
    }

    pub(crate) fn zones(&self) -> Option<&Dimmer> {
        self.zones.as_ref()
    }

    /// Moves on to a panel of the size of `frame`, where zones take their size from each input.
    pub(crate) fn follow(&mut self, frame: &Frame) {
        self.zones.iter_mut().for_each(|zones| zones.follow(frame));
    }

    /// The pixels that go to the panel under the decision now applied.
    pub fn transform(&self, frame: &Frame) -> Frame {
        self.zones().map_or_else(|| self.curve().apply(frame), |zones| zones.gains().apply(frame))
    }

    /// What `transform` does to each pixel.
    pub(crate) fn curve(&self) -> Curve {
        let window = self.state.window;
        let codes = self.state.tone.as_ref().map(|tone| tone.codes(&self.config, window.white()));
        Curve::new(&self.config, &Applied { window, codes, frame: self.frames, averaged: false })
    }

    /// Ends `frame`, which decides for the next one. A frame with more pixels than the resolution is not used.
    pub fn observe(&mut self, frame: &Frame) {
        if let Some(zones) = &mut self.zones {
            return zones.observe(frame, self.settings.mode);
        }
        let histogram = Histogram::new(&self.config, frame);
        self.state = self.next(Some(&histogram));
        self.last = Some(histogram);
        self.frames = self.frames.wrapping_add(1);
    }

    /// Ends the last frame once more, in a core with zones. That is far quicker than observing it.
    pub(crate) fn repeat_zones(&mut self) {
        self.zones.iter_mut().for_each(Dimmer::repeat);
    }

    /// Ends a frame whose decision is not applied, as when the blanking after it is too short.
    pub fn skip(&mut self) {
        self.zones.iter_mut().for_each(Dimmer::restore);
        self.state = self.next(None);
        self.last = None;
        self.frames = self.frames.wrapping_add(1);
    }

    /// The fail safe acts: back to the full window.
    pub(crate) fn time_out(&mut self) {
        self.zones.iter_mut().for_each(Dimmer::restore);
        self.state = State::full(&self.config, self.state.policy.timed_out());
        self.last = None;
    }

    /// Whether observing the last frame again would change nothing. False after reset and after a skip.
    pub fn settled(&self) -> bool {
        if let Some(zones) = &self.zones {
            return zones.settled();
        }
        self.last.is_some() && self.next(self.last.as_ref()) == self.state
    }

    /// Observes `frame` until the model has settled.
    pub fn settle(&mut self, frame: &Frame) {
        self.settle_within(frame, usize::MAX);
    }

    /// Likewise, but at most `most` times, and returns how often. Zones settle whole, which counts as once.
    pub(crate) fn settle_within(&mut self, frame: &Frame, most: usize) -> usize {
        self.observe(frame);
        if let Some(zones) = &mut self.zones {
            zones.settle();
            return 1;
        }
        let mut count = 1;
        while count < most {
            let next = self.next(self.last.as_ref());
            if next == self.state {
                break;
            }
            (self.state, self.frames, count) = (next, self.frames.wrapping_add(1), count + 1);
        }
        count
    }

    /// The state after the end of a frame with this histogram.
    fn next(&self, histogram: Option<&Histogram>) -> State {
        let policy = self.state.policy.next(&self.config, &self.settings);
        let settings = policy.overrule(self.settings);
        let Some(decide) = modes::method(settings.mode).filter(|_| self.config.has(settings.mode)) else {
            return State::full(&self.config, policy.applied(&self.config));
        };
        let usable = 1..=u64::from(self.config.resolution.pixels());
        let mut state = State { policy, ..self.state.clone() };
        if let Some(histogram) = histogram.filter(|histogram| usable.contains(&histogram.total())) {
            let least = policy.least_span(&self.config, &self.settings);
            let mut wanted = decide(&self.config, histogram, &settings).at_least(&self.config, least);
            state.policy = policy.applied(&self.config);
            state.budget = policy.ruling.map_or(0, |(_, budget)| budget);
            let (old, cooler) = (self.state.window, state.budget > self.state.budget);
            if cooler && self.config.smoothing {
                wanted = wanted.slid(old);
            }
            state.window = match self.config.smoothing {
                true => state.smoothing.follow(&self.config, [state.window, wanted], histogram, cooler),
                false => wanted,
            };
            let tone = || Tone::new(&self.config, settings.mode, histogram, self.state.tone.as_ref());
            state.tone = settings.mode.shapes().then(tone);
            // Where a cooler slider shifts the window, covering the old one too would take more light.
            if cooler && (wanted.low < old.low || wanted.high > old.high) {
                state.window = wanted;
            }
        }
        state
    }
}
