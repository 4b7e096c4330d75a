//! Checks `light`, which follows its factors within a stated time instead of on an exact clock.

use std::collections::VecDeque;

use super::pins::Pins;
use crate::config::{Config, Policy};
use crate::model::{self, Model};

/// `light` must be the product of values that its factors have had within that time. So it is exact once they
/// have been steady for as long.
pub struct LightCheck {
    light: usize,
    backlight: usize,
    brightness: Option<usize>,
    fixed_brightness: u32,
    /// Backlight, zone level, ambient scale and brightness: the recent values, each with the last clock it had.
    recent: [VecDeque<(u32, u64)>; 4],
    /// A value known to be a product of `recent`.
    allowed: Option<u32>,
}

impl LightCheck {
    /// `None` for a core without the port.
    pub fn new(config: &Config, pins: &Pins) -> anyhow::Result<Option<Self>> {
        if !config.policy.has_light() {
            return Ok(None);
        }
        let [light, backlight] = pins.offsets(["light", "backlight"])?;
        Ok(Some(Self {
            light,
            backlight,
            brightness: pins.find("brightness").ok().map(|pin| pin.offset),
            fixed_brightness: Model::new(config).settings().brightness.into(),
            recent: Default::default(),
            allowed: None,
        }))
    }

    /// A clock with `rst` high: nothing from before it may show again.
    pub fn reset(&mut self, clock: u64, inputs: &[u32]) {
        self.recent = [65535, 255, 255, self.brightness(inputs)].map(|value| [(value, clock)].into());
        self.allowed = None;
    }

    /// Returns what `light` should be, which is its value if that is allowed, and its value.
    /// The `backlight` pin serves as a factor, since it is checked too.
    pub fn step(&mut self, clock: u64, model: &Model, inputs: &[u32], outputs: &[u32]) -> [u32; 2] {
        let [zone, room] = model.levels().map(u32::from);
        let now = [outputs[self.backlight], zone, room, self.brightness(inputs)];
        for (recent, value) in self.recent.iter_mut().zip(now) {
            match recent.back_mut() {
                Some(last) if last.0 == value => last.1 = clock,
                _ => recent.push_back((value, clock)),
            }
            if recent[0].1 + u64::from(Policy::LIGHT_CLOCKS) <= clock {
                recent.pop_front();
                self.allowed = None;
            }
        }
        let actual = outputs[self.light];
        if self.allowed != Some(actual) && !self.is_recent(actual, now, 0) {
            return [product(now), actual];
        }
        self.allowed = Some(actual);
        [actual; 2]
    }

    fn brightness(&self, inputs: &[u32]) -> u32 {
        self.brightness.map_or(self.fixed_brightness, |pin| inputs[pin])
    }

    /// Whether some recent values of the factors from `first` on give `light`.
    fn is_recent(&self, light: u32, mut factors: [u32; 4], first: usize) -> bool {
        let Some(recent) = self.recent.get(first) else { return product(factors) == light };
        recent.iter().any(|&(value, _)| {
            factors[first] = value;
            self.is_recent(light, factors, first + 1)
        })
    }
}

fn product([backlight, levels @ ..]: [u32; 4]) -> u32 {
    model::light(backlight as u16, levels.map(|level| level as u8)).into()
}
