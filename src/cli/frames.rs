//! The per-frame results that `apply` and `simulate` report.

use serde::Serialize;
use serde_json::json;

use super::report::{Report, note};
use crate::config::Config;
use crate::media::Shot;
use crate::model::Decision;

/// One entry of `frames`.
#[derive(Serialize)]
struct Record {
    input: String,
    width: u32,
    height: u32,
    threshold_low: u16,
    threshold_high: u16,
    /// 0 to 1.
    backlight: f64,
    /// `backlight` as slider, room and user scale it.
    light: f64,
    /// The frame has more pixels than the resolution, so it decided nothing.
    oversize: bool,
}

pub(super) struct Frames<'a> {
    config: &'a Config,
    records: Vec<Record>,
}

impl<'a> Frames<'a> {
    pub fn new(config: &'a Config) -> Self {
        Self { config, records: Vec::new() }
    }

    /// Records the decision that `shot` was shown with.
    pub fn push(&mut self, shot: &Shot, decision: Decision) {
        let (width, height, resolution) = (shot.frame.width, shot.frame.height, self.config.resolution);
        let oversize = width * height > resolution.pixels();
        if oversize && self.records.last().is_none_or(|last| last.input != shot.name) {
            note(&format!(
                "warning: {} is {width}x{height}, more than --resolution {resolution}, so it decides nothing",
                shot.name
            ));
        }
        self.records.push(Record {
            input: shot.name.clone(),
            width,
            height,
            threshold_low: decision.threshold_low,
            threshold_high: decision.threshold_high,
            backlight: f64::from(decision.backlight) / 65535.0,
            light: f64::from(decision.light) / 65535.0,
            oversize,
        });
    }

    /// A line for each frame and the mean saving; in JSON, `config`, `frames` and `saving` (0 to 1).
    pub fn report(&self) -> Report {
        let count = self.records.len();
        let saving =
            self.records.iter().map(|record| 1.0 - record.backlight).sum::<f64>() / count.max(1) as f64;
        let mut text = String::new();
        for Record { input, width, height, threshold_low, threshold_high, backlight, .. } in &self.records {
            text += &format!(
                "{input}: {width}x{height}, window {threshold_low} to {threshold_high}, backlight {:.1}%\n",
                100.0 * backlight
            );
        }
        text += &format!("Saving: {:.1}% of the backlight\n", 100.0 * saving);
        Report::new(
            text,
            json!({ "config": self.config.to_json(), "frames": self.records, "saving": saving }),
        )
    }
}
