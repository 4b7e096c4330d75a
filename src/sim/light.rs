//! Checks `light`, which follows its factors within a stated time instead of on an exact clock.

use std::collections::VecDeque;

use super::pins::Pins;
use super::reference::{Dimming, Reference};
use crate::config::{Config, Policy};
use crate::model::{self, Model};

/// Values, each with the last clock on which it held.
struct Recent<T>(VecDeque<(T, u64)>);

impl<T: PartialEq> Recent<T> {
    fn add(&mut self, value: T, clock: u64) {
        match self.0.iter_mut().find(|entry| entry.0 == value) {
            Some(entry) => entry.1 = clock,
            None => self.0.push_back((value, clock)),
        }
    }

    /// Forgets what is too old to show at `clock`. Returns whether there was any.
    fn expire(&mut self, clock: u64) -> bool {
        let count = self.0.len();
        self.0.retain(|entry| entry.1 + u64::from(Policy::LIGHT_CLOCKS) > clock);
        self.0.len() < count
    }
}

/// `light` must be the product of a dimming and a brightness that held within that time. So it is exact once they
/// have been steady for as long, and never mixes one decision's backlight with another's shares.
pub struct LightCheck {
    config: Config,
    light: usize,
    backlight: usize,
    brightness: Option<usize>,
    enable: Option<usize>,
    fixed_brightness: u8,
    dimmings: Recent<Dimming>,
    levels: Recent<u8>,
    /// A value known to be such a product.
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
            config: config.clone(),
            light,
            backlight,
            brightness: pins.find("brightness").ok().map(|pin| pin.offset),
            enable: pins.find("led_enable").ok().map(|pin| pin.offset),
            fixed_brightness: Model::new(config).settings().brightness,
            dimmings: Recent(VecDeque::new()),
            levels: Recent(VecDeque::new()),
            allowed: None,
        }))
    }

    /// A clock with `rst` high: nothing from before it may show again.
    pub fn reset(&mut self, clock: u64, inputs: &[u32]) {
        self.dimmings.0 = [((65535, [255; 2]), clock)].into();
        self.levels.0 = [(if self.enable.is_some() { 0 } else { self.brightness(inputs) }, clock)].into();
        self.allowed = None;
    }

    /// Returns what `light` should be, which is its value if that is allowed, and its value.
    /// The `backlight` pin tells which dimming holds, since it is checked too.
    pub fn step(&mut self, clock: u64, reference: &Reference, inputs: &[u32], outputs: &[u32]) -> [u32; 2] {
        let level =
            if self.enable.is_some_and(|pin| outputs[pin] == 0) { 0 } else { self.brightness(inputs) };
        self.levels.add(level, clock);
        for dimming in reference.dimmings(clock).filter(|it| u32::from(it.0) == outputs[self.backlight]) {
            self.dimmings.add(dimming, clock);
        }
        if self.dimmings.expire(clock) | self.levels.expire(clock) {
            self.allowed = None;
        }
        let actual = outputs[self.light];
        if self.allowed == Some(actual) {
            return [actual; 2];
        }
        let product = |(backlight, [slider, room]): Dimming, level| {
            u32::from(model::driven(&self.config, backlight, [slider, room, level]))
        };
        let gives = |dimming: Dimming| self.levels.0.iter().any(|level| product(dimming, level.0) == actual);
        if !self.dimmings.0.iter().any(|entry| gives(entry.0)) {
            return [reference.dimmings(clock).last().map_or(0, |dimming| product(dimming, level)), actual];
        }
        self.allowed = Some(actual);
        [actual; 2]
    }

    fn brightness(&self, inputs: &[u32]) -> u8 {
        self.brightness.map_or(self.fixed_brightness, |pin| inputs[pin] as u8)
    }
}
