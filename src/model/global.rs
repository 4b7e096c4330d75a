//! The dimmer of one backlight: a frame's histogram decides the next frame's window.

use super::count::Histogram;
use super::decide::{Smoothing, Tone, modes};
use super::light::Ruling;
use super::window::Window;
use crate::config::Config;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Global {
    pub window: Window,
    smoothing: Smoothing,
    /// The curve, if it is not the window's straight line.
    pub tone: Option<Tone>,
    /// The slider's budget when the window was decided.
    budget: u32,
}

impl Global {
    pub fn full(config: &Config) -> Self {
        Self { window: Window::full(config), smoothing: Smoothing::new(config), tone: None, budget: 0 }
    }

    /// The state after a frame with this histogram. `None` if that cannot be used.
    pub fn next(&self, config: &Config, histogram: &Histogram, ruling: &Ruling) -> Option<Self> {
        let (Ruling { settings, budget, least }, old) = (*ruling, self.window);
        let is_usable = (1..=u64::from(config.resolution.pixels())).contains(&histogram.total());
        let decide = modes::method(settings.mode).filter(|_| is_usable)?;
        let (mut wanted, cooler) =
            (decide(config, histogram, &settings).at_least(config, least), budget > self.budget);
        if cooler && config.smoothing {
            wanted = wanted.slid(old);
        }
        let mut smoothing = self.smoothing;
        let mut window = if config.smoothing {
            smoothing.follow(config, [old, wanted], histogram, cooler)
        } else {
            wanted
        };
        // Where a cooler slider shifts the window, covering the old one too would take more light.
        if cooler && (wanted.low < old.low || wanted.high > old.high) {
            window = wanted;
        }
        let tone =
            settings.mode.shapes().then(|| Tone::new(config, settings.mode, histogram, self.tone.as_ref()));
        Some(Self { window, smoothing, tone, budget })
    }
}
