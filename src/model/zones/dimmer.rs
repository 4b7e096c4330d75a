//! A zoned core, one frame at a time.

use std::sync::Arc;

use super::super::frame::Frame;
use super::fade::Fade;
use super::gain::Gains;
use super::{needs, solve};
use crate::config::zones::{FULL, Grid, Plan};
use crate::config::{Config, Mode, Resolution};

#[derive(Clone, Debug)]
pub(crate) struct Dimmer {
    config: Config,
    plan: Arc<Plan>,
    /// The zones, row by row. `None` while pixels pass unchanged under full light.
    zones: Option<Vec<Fade>>,
    /// The levels that the last frame asked for, if it was used.
    wanted: Option<Vec<u32>>,
    /// A frame has been observed since full light was last restored.
    observed: bool,
}

impl Dimmer {
    /// A core just after reset, if `config` has zones.
    pub fn new(config: &Config) -> Option<Self> {
        Some(Self {
            config: config.clone(),
            plan: config.plan()?.into(),
            zones: None,
            wanted: None,
            observed: false,
        })
    }

    pub fn grid(&self) -> Grid {
        self.plan.grid
    }

    /// The levels in force, row by row.
    pub fn levels(&self) -> Vec<u32> {
        match &self.zones {
            Some(zones) => zones.iter().map(|zone| zone.level).collect(),
            None => vec![FULL; self.plan.grid.count() as usize],
        }
    }

    /// The mean level; 65535 is full.
    pub fn backlight(&self) -> u16 {
        let (sum, most) = (self.levels().iter().sum::<u32>(), self.plan.grid.count() * FULL);
        ((u64::from(sum) * 65535 + u64::from(most / 2)) / u64::from(most)) as u16
    }

    /// What the levels in force do to the pixels.
    pub fn gains(&self) -> Gains {
        Gains::new(&self.config, &self.plan, self.zones.as_ref().map(|_| self.levels()).as_deref())
    }

    /// Whether `frame` has the panel's size.
    pub fn fits(&self, frame: &Frame) -> bool {
        let [width, height] = self.plan.size;
        [frame.width, frame.height] == [width, height] && frame.pixels.len() == (width * height) as usize
    }

    /// Becomes a new core for a panel of the size of `frame`, if that differs and no size was asked for.
    pub fn follow(&mut self, frame: &Frame) {
        if self.config.zones.follows_input && !self.fits(frame) {
            let resolution = Resolution { width: frame.width, height: frame.height };
            let config = Config { resolution, ..self.config.clone() };
            if let Some(new) = config.zone_conflict().map_or_else(|| Self::new(&config), |_| None) {
                *self = new;
            }
        }
    }

    /// Ends `frame`, which decides for the next one. Mode off, or a frame of another size, brings back full light.
    pub fn observe(&mut self, frame: &Frame, mode: Mode) {
        let solve = || solve::levels(&self.plan, &needs::gather(&self.config, &self.plan, frame));
        self.wanted = (self.fits(frame) && self.config.has(mode)).then(solve);
        (self.zones, self.observed) = (self.next(), true);
    }

    /// Ends the last frame again.
    pub fn repeat(&mut self) {
        self.zones = self.next();
    }

    /// Ends the last frame again until that changes nothing.
    pub fn settle(&mut self) {
        loop {
            let next = self.next();
            if next == self.zones {
                return;
            }
            self.zones = next;
        }
    }

    /// Back to full light and unchanged pixels.
    pub fn restore(&mut self) {
        (self.zones, self.wanted, self.observed) = (None, None, false);
    }

    /// Whether the last frame, shown again, would change nothing.
    pub fn settled(&self) -> bool {
        self.observed && self.next() == self.zones
    }

    fn next(&self) -> Option<Vec<Fade>> {
        let old = |zone: usize| self.zones.as_ref().map_or(Fade::RESET, |zones| zones[zone]);
        let wanted = self.wanted.as_ref()?.iter().enumerate();
        Some(wanted.map(|(zone, &wanted)| old(zone).toward(wanted, &self.config)).collect())
    }
}

/// What the LEDs get of `level` at the user's `brightness`, which is in 255ths.
pub(crate) fn driven(level: u32, brightness: u8) -> u32 {
    let product = level * u32::from(brightness);
    (product + product / 256 + 16) / 256
}
