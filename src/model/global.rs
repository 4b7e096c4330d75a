//! The dimmer of one backlight: a frame's histogram decides the next frame's window.

use super::count::Histogram;
use super::decide::{Smoothing, Tone, modes};
use super::gentle::{Gentle, Tones};
use super::light::Ruling;
use super::window::Window;
use crate::config::Config;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Global {
    pub window: Window,
    /// The window that smoothing has come to. Only a gentle light lags behind it.
    aim: Window,
    smoothing: Smoothing,
    gentle: Option<Gentle>,
    /// The curve, if it is not the window's straight line.
    pub tone: Option<Tone>,
    /// The slider's budget when the window was decided.
    budget: u32,
}

impl Global {
    pub fn new(config: &Config) -> Self {
        Self::at_rest(config, Gentle::new(config))
    }

    /// With the full window. The strides are kept, since they take long to work out.
    pub fn full(&self, config: &Config) -> Self {
        Self::at_rest(config, self.gentle.as_ref().map(|it| it.after(None)))
    }

    fn at_rest(config: &Config, gentle: Option<Gentle>) -> Self {
        let (window, smoothing) = (Window::full(config), Smoothing::new(config));
        Self { window, aim: window, smoothing, gentle, tone: None, budget: 0 }
    }

    /// After a frame that decides nothing.
    pub fn undecided(&self) -> Self {
        Self { gentle: self.gentle.as_ref().map(|it| it.after(None)), ..self.clone() }
    }

    /// The state after a frame with this histogram. `None` if that cannot be used.
    pub fn next(&self, config: &Config, histogram: &Histogram, ruling: &Ruling) -> Option<Self> {
        let (Ruling { settings, budget, least }, old) = (*ruling, self.aim);
        let is_usable = (1..=u64::from(config.resolution.pixels())).contains(&histogram.total());
        let decide = modes::method(settings.mode).filter(|_| is_usable)?;
        let (mut wanted, cooler) =
            (decide(config, histogram, &settings).at_least(config, least), budget > self.budget);
        if cooler && config.smoothing {
            wanted = wanted.slid(old);
        }
        let mut smoothing = self.smoothing;
        let mut aim = if config.smoothing {
            smoothing.follow(config, [old, wanted], histogram, cooler)
        } else {
            wanted
        };
        // Where a cooler slider shifts the window, covering the old one too would take more light.
        if cooler && (wanted.low < old.low || wanted.high > old.high) {
            aim = wanted;
        }
        let filled = (0..).zip(&histogram.bins).filter(|bin| *bin.1 > 0).map(|bin| bin.0);
        let gentle = self.gentle.as_ref().map(|it| it.after(Some(Tones::of(filled, config.d))));
        let window = gentle.as_ref().map_or(aim, |it| it.window(self.window, aim));
        let tone =
            settings.mode.shapes().then(|| Tone::new(config, settings.mode, histogram, self.tone.as_ref()));
        Some(Self { window, aim, smoothing, gentle, tone, budget })
    }
}
