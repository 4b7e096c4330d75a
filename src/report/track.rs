//! What a page keeps of one core's run.

use super::closeup::Closeup;
use super::gallery::Gallery;
use crate::config::Config;
use crate::measure::{Quality, View};
use crate::media::Shot;
use crate::model::Decision;

pub(crate) struct Track {
    pub(super) name: String,
    d: u32,
    /// What sets it apart: its d, or its grid.
    pub(super) size: String,
    pub(super) levels: Vec<u16>,
    pub(super) gallery: Gallery,
    /// The frame of lowest PSNR. A sweep keeps its own, for whichever core it comes to recommend.
    pub(super) worst: Option<Closeup>,
    of_sweep: bool,
}

impl Track {
    pub fn new(config: &Config, gallery: Gallery) -> Self {
        Self {
            name: if config.has_zones() { "zones".into() } else { config.mode.to_string() },
            size: config.zones.grid.map_or(format!("d = {}", config.d), |grid| grid.to_string()),
            d: config.d,
            levels: Vec::new(),
            gallery,
            worst: None,
            of_sweep: false,
        }
    }

    /// This track, as that of a sweep's family.
    pub fn named(self, family: &str) -> Self {
        Self { name: family.into(), of_sweep: true, ..self }
    }

    pub fn push(&mut self, shot: &Shot, decision: Decision, measured: Option<(&View, Quality)>) {
        if let Some((view, quality)) = measured {
            self.gallery.offer(self.levels.len(), shot, view, quality, self.d);
            if !self.of_sweep && self.worst.as_ref().is_none_or(|worst| quality.psnr < worst.quality.psnr) {
                self.worst = Some(Closeup::new(shot, view, quality));
            }
        }
        self.levels.push(decision.backlight);
    }
}
