//! Plays inputs through a simulated core, with a progress bar.

use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::frames::Frames;
use crate::media::Shot;
use crate::model::Frame;
use crate::sim::{Player, stand_in};

/// A run shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// A bench, with a count of its work.
pub(super) struct Playback {
    pub bench: Player,
    /// Whether a still is settled on through a small stand-in.
    quick: bool,
    bar: ProgressBar,
    bar_shown: bool,
    pub pixels: u64,
    pub time: Duration,
}

impl Playback {
    pub fn new(bench: Player, quick: bool) -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}")?;
        let bar = ProgressBar::hidden().with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        Ok(Self { bench, quick, bar, bar_shown: false, pixels: 0, time: Duration::ZERO })
    }

    /// Shows `shot`, and records the decision that its last showing was checked against.
    pub fn play(&mut self, shot: &Shot, frames: &mut Frames) -> Result<()> {
        if shot.still {
            if let Some(frame) = self.quick.then(|| stand_in(&self.bench.model(), &shot.frame)).flatten() {
                self.settle(shot, &frame)?;
            }
            self.settle(shot, &shot.frame)?;
        }
        let model = self.bench.model();
        self.show(shot, &shot.frame, "showing")?;
        frames.push(shot, &model, || model.transform(&shot.frame));
        Ok(())
    }

    fn settle(&mut self, shot: &Shot, frame: &Frame) -> Result<()> {
        self.show(shot, frame, "settling on")?;
        while !self.bench.model().settled() {
            self.show(shot, frame, "settling on")?;
        }
        Ok(())
    }

    fn show(&mut self, shot: &Shot, frame: &Frame, activity: &str) -> Result<()> {
        let start = Instant::now();
        // The bar spans the clip where its length is known, and else the frame.
        let (before, frames) = shot.count.map_or((0, 1), |count| (shot.index, count));
        self.bar.set_position(before * u64::from(frame.height));
        self.bar.set_length(frames * u64::from(frame.height));
        self.bar.set_message(match shot.count {
            _ if shot.still => format!("{activity} {}", shot.name),
            Some(count) => format!("frame {} of {count} in {}", shot.index + 1, shot.name),
            None => format!("frame {} in {}", shot.index + 1, shot.name),
        });
        self.bench.show(frame, || {
            if !self.bar_shown && self.time + start.elapsed() >= PATIENCE {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
                self.bar_shown = true;
            }
            self.bar.inc(1);
        })?;
        self.pixels += frame.pixels.len() as u64;
        self.time += start.elapsed();
        Ok(())
    }
}
