//! The zones, one frame at a time.

use std::sync::Arc;

use super::fade::Fade;
use super::{gain, needs, solve};
use crate::config::Config;
use crate::config::zones::{FULL, Grid, Plan};
use crate::model::frame::Frame;
use crate::model::gentle::{Gentle, Tones};
use crate::model::pixel::Stage;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Zoned {
    plan: Arc<Plan>,
    /// The zones, row by row. `None` while pixels pass unchanged under full light.
    zones: Option<Vec<Zone>>,
    gentle: Option<Gentle>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Zone {
    fade: Fade,
    /// The level in force. Only a gentle light lags behind the fade's.
    level: u32,
}

/// What is kept of a frame.
#[derive(Clone, Debug)]
pub(crate) struct Asked {
    pub levels: Vec<u32>,
    /// For a gentle light.
    tones: Option<Tones>,
}

impl Zoned {
    pub fn new(config: &Config, plan: Plan) -> Self {
        Self { plan: plan.into(), zones: None, gentle: Gentle::new(config) }
    }

    pub fn full(&self) -> Self {
        Self { plan: self.plan.clone(), zones: None, gentle: self.gentle.as_ref().map(|it| it.after(None)) }
    }

    pub fn raises(&self) -> bool {
        self.zones.is_some()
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
    pub(in crate::model) fn stages(&self, config: &Config) -> Vec<Box<dyn Stage>> {
        gain::stages(config, &self.plan, self.raises().then(|| self.levels()))
    }

    /// Whether `frame` has the panel's size.
    pub fn fits(&self, frame: &Frame) -> bool {
        let [width, height] = self.plan.size;
        [frame.width, frame.height] == [width, height] && frame.pixels.len() == (width * height) as usize
    }

    /// The levels that `frame` asks for, if it fits.
    pub fn wanted(&self, config: &Config, frame: &Frame) -> Option<Asked> {
        let levels = frame.pixels.iter().map(|&[r, g, b]| u32::from(r.max(g).max(b)).min(config.color.top()));
        self.fits(frame).then(|| Asked {
            levels: solve::levels(&self.plan, &needs::gather(config, &self.plan, frame)),
            tones: self.gentle.is_some().then(|| Tones::of(levels, config.color.bits())),
        })
    }

    /// The zones after a frame that asks for `wanted`, where none may be below `least`.
    pub fn next(&self, config: &Config, wanted: &Asked, least: u32) -> Self {
        let gentle = self.gentle.as_ref().map(|it| it.after(wanted.tones));
        let next = |(zone, &wanted): (usize, &u32)| {
            let old =
                self.zones.as_ref().map_or(Zone { fade: Fade::RESET, level: FULL }, |zones| zones[zone]);
            let fade = old.fade.toward(wanted.max(least), config);
            Zone { fade, level: gentle.as_ref().map_or(fade.level, |it| it.toward(old.level, fade.level)) }
        };
        let zones = Some(wanted.levels.iter().enumerate().map(next).collect());
        Self { plan: self.plan.clone(), zones, gentle }
    }
}
