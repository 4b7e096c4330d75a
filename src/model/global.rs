//! The dimmer of one backlight: a frame's histogram decides the next frame's window.

use std::cmp::Ordering;

use super::count::Histogram;
use super::decide::{Pacer, Smoothing, Tone, modes};
use super::gentle::{Gentle, Tones};
use super::light::Ruling;
use super::window::Window;
use crate::config::{Config, Mode};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Global {
    pub window: Window,
    /// The window that smoothing has come to. Only a gentle light lags behind it.
    aim: Window,
    /// With patches, the window of the last whole picture on the panel.
    panel: Option<Window>,
    smoothing: Smoothing,
    pacer: Pacer,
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
        let panel = config.takes_patches().then_some(window);
        Self { window, aim: window, panel, smoothing, pacer: Pacer::default(), gentle, tone: None, budget: 0 }
    }

    /// Whether the window is short of its aim.
    pub fn is_moving(&self) -> bool {
        self.window != self.aim
    }

    /// The panel has been sent a whole picture.
    pub fn draw(&mut self) {
        self.panel = self.panel.and(Some(self.window));
    }

    /// The state after a frame from a source that sends patches, and whether that frame was decided. Only a whole
    /// picture that was asked for gives the next frame another gain than the panel's.
    pub fn among_patches(
        &self,
        config: &Config,
        histogram: &Histogram,
        ruling: &Ruling,
        is_on: bool,
    ) -> (Self, bool) {
        let drawn = Self { panel: Some(self.window), ..self.clone() };
        match histogram.total().cmp(&config.resolution.pixels().into()) {
            Ordering::Less => (Self { window: self.panel.unwrap_or(self.window), ..self.clone() }, false),
            Ordering::Greater => (drawn, false),
            Ordering::Equal => {
                let next = match is_on.then(|| self.next(config, histogram, ruling)).flatten() {
                    Some(next) if ruling.asked => next,
                    Some(next) => Self { window: self.window, ..next },
                    None if ruling.asked => self.full(config),
                    None => self.clone(),
                };
                (Self { panel: drawn.panel, ..next }, true)
            }
        }
    }

    /// After a frame that decides nothing.
    pub fn undecided(&self) -> Self {
        Self { gentle: self.gentle.as_ref().map(|it| it.after(None)), ..self.clone() }
    }

    /// The state after a frame with this histogram. `None` if that cannot be used.
    pub fn next(&self, config: &Config, histogram: &Histogram, ruling: &Ruling) -> Option<Self> {
        let (Ruling { settings, budget, least, hurries, .. }, old) = (*ruling, self.aim);
        let is_usable = (1..=u64::from(config.resolution.pixels())).contains(&histogram.total());
        let decide = modes::method(settings.mode).filter(|_| is_usable)?;
        let mut wanted = decide(config, histogram, &settings).at_least(config, least);
        if settings.mode == Mode::Quality
            && config.widest_dimmed().is_some_and(|widest| wanted.span() > widest)
        {
            wanted = Window::full(config);
        }
        let cooler = budget > self.budget && !config.keeps_frames();
        if cooler && config.smoothing {
            wanted = wanted.slid(old);
        }
        let (mut smoothing, mut pacer) = (self.smoothing, self.pacer);
        let mut aim = if config.paces() {
            pacer.follow(config, [old, wanted], histogram, hurries)
        } else if config.smoothing {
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
        Some(Self { window, aim, panel: self.panel, smoothing, pacer, gentle, tone, budget })
    }
}
