//! The per-frame results that `apply` and `simulate` report.

use std::num::NonZeroUsize;

use serde::{Serialize, Serializer};
use serde_json::json;

use super::report::{Report, note};
use crate::config::{Config, Resolution};
use crate::media::Shot;
use crate::model::Decision;

/// `--frames`
#[derive(clap::Args)]
pub(super) struct Limit {
    /// Stop after this many frames
    #[arg(long, value_name = "N")]
    frames: Option<NonZeroUsize>,
}

impl Limit {
    pub fn get(&self) -> usize {
        self.frames.map_or(usize::MAX, NonZeroUsize::get)
    }
}

/// One entry of `frames`. It exists only while it is printed.
#[derive(Serialize)]
struct Record<'a> {
    input: &'a str,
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

/// The frames of one still or clip.
struct Input {
    name: String,
    size: Resolution,
    still: bool,
    oversize: bool,
    decisions: Vec<Decision>,
}

pub(super) struct Frames {
    config: Config,
    inputs: Vec<Input>,
}

fn share(level: u16) -> f64 {
    f64::from(level) / 65535.0
}

impl Frames {
    pub fn new(config: &Config) -> Self {
        Self { config: config.clone(), inputs: Vec::new() }
    }

    /// Records the decision that `shot` was shown with.
    pub fn push(&mut self, shot: &Shot, decision: Decision) {
        if let Some(input) = self.inputs.last_mut().filter(|_| shot.index > 0) {
            return input.decisions.push(decision);
        }
        let (name, resolution) = (shot.name.clone(), self.config.resolution);
        let size = Resolution { width: shot.frame.width, height: shot.frame.height };
        let oversize = size.pixels() > resolution.pixels();
        if oversize {
            note(&format!(
                "warning: {name} is {size}, more than --resolution {resolution}, so it decides nothing"
            ));
        }
        self.inputs.push(Input { name, size, still: shot.still, oversize, decisions: vec![decision] });
    }

    /// Each frame's backlight.
    pub fn levels(&self) -> impl Iterator<Item = u16> + Clone {
        self.inputs.iter().flat_map(|input| &input.decisions).map(|decision| decision.backlight)
    }

    /// A line for each input and the mean saving; in JSON, `config`, `saving` (0 to 1) and `frames`.
    pub fn report(self) -> Report {
        let saving = saving(self.levels());
        let mut text: String = self.inputs.iter().map(Input::summary).collect();
        text += &format!("Saving: {:.1}% of the backlight\n", 100.0 * saving);
        let json = json!({ "config": self.config.to_json(), "saving": saving });
        Report { frames: Some(self), ..Report::new(text, json) }
    }
}

/// The mean of 1 − backlight.
pub(super) fn saving(levels: impl Iterator<Item = u16>) -> f64 {
    let (sum, count) =
        levels.fold((0.0, 0.0), |(sum, count), level| (sum + (1.0 - share(level)), count + 1.0));
    sum / f64::max(count, 1.0)
}

impl Input {
    fn summary(&self) -> String {
        let Self { name, size, decisions, .. } = self;
        let levels = decisions.iter().map(|decision| decision.backlight);
        let mean = 100.0 * (1.0 - saving(levels.clone()));
        if self.still {
            let Decision { threshold_low, threshold_high, .. } = decisions[0];
            return format!(
                "{name}: {size}, window {threshold_low} to {threshold_high}, backlight {mean:.1}%\n"
            );
        }
        let [low, high] = [levels.clone().min(), levels.max()].map(|level| 100.0 * share(level.unwrap_or(0)));
        let frames =
            if decisions.len() == 1 { "1 frame".into() } else { format!("{} frames", decisions.len()) };
        format!("{name}: {size}, {frames}, backlight {low:.1}% to {high:.1}%, {mean:.1}% on average\n")
    }

    fn record(&self, decision: &Decision) -> Record<'_> {
        Record {
            input: &self.name,
            width: self.size.width,
            height: self.size.height,
            threshold_low: decision.threshold_low,
            threshold_high: decision.threshold_high,
            backlight: share(decision.backlight),
            light: share(decision.light),
            oversize: self.oversize,
        }
    }
}

impl Serialize for Frames {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(
            self.inputs
                .iter()
                .flat_map(|input| input.decisions.iter().map(|decision| input.record(decision))),
        )
    }
}
