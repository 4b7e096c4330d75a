//! What pixels that stand still look like over time, on a panel that scans and lags. `docs/reference/measures.md`
//! defines it.

use super::scanning::{KEPT, Panel};
use super::timeline::STEPS;
use crate::config::Config;
use crate::media::Shot;
use crate::model::Model;

/// The frames of a [`Trace`] after the worst.
const TAIL: usize = 12;

/// What is seen of the pixel that fares worst, as a ratio to an undimmed panel.
pub(crate) struct Trace {
    pub title: String,
    pub place: [u32; 2],
    /// Milliseconds from the worst moment, and the ratio then.
    pub points: Vec<(f64, f64)>,
}

/// The extremes of a run's clips.
pub(crate) struct Flash {
    pub flash: f64,
    pub dip: f64,
    /// Of the last clip.
    pub hz: f64,
    pub trace: Option<Trace>,
    /// The watched pixel of that trace, and the frames still to be added to it.
    tracing: Option<(usize, usize)>,
    panel: Panel,
}

impl Flash {
    /// Before the first frame of a clip. `is_first` says that nothing was shown before it.
    pub fn new(config: &Config, shot: &Shot, is_first: bool, before: Option<Self>) -> Self {
        let (flash, dip, trace) = before.map_or((1.0, 1.0, None), |it| (it.flash, it.dip, it.trace));
        Self { flash, dip, hz: shot.hz, trace, tracing: None, panel: Panel::new(config, shot, is_first) }
    }

    /// Takes one refresh, under the decision of `model`.
    pub fn add(&mut self, shot: &Shot, model: &Model) {
        let (panel, step_ms) = (&mut self.panel, 1000.0 / self.hz / STEPS as f64);
        panel.refresh(&shot.frame, model);
        if let Some(((pixel, frames), trace)) = self.tracing.take().zip(self.trace.as_mut())
            && panel.counts(pixel)
        {
            let start = trace.points.last().map_or(0.0, |point| point.0);
            let times = (1..).map(|step| start + f64::from(step) * step_ms);
            trace.points.extend(times.zip(panel.seen(pixel, 0).map(f64::from)));
            self.tracing = (frames > 1).then_some((pixel, frames - 1));
        }
        let (mut farthest, mut worst) = (self.flash.max(1.0 / self.dip) as f32 * 1.0001, None);
        let (mut flash, mut dip) = (self.flash as f32, self.dip as f32);
        for pixel in panel.still() {
            for (step, ratio) in panel.seen(pixel, 0).into_iter().enumerate() {
                (flash, dip) = (flash.max(ratio), dip.min(ratio));
                if ratio > farthest || ratio * farthest < 1.0 {
                    (farthest, worst) = (ratio.max(1.0 / ratio), Some((pixel, step)));
                }
            }
        }
        // Further places are the noise of the sums.
        [self.flash, self.dip] = [flash, dip].map(|ratio| (f64::from(ratio) * 1e5).round() / 1e5);
        if let Some((pixel, step)) = worst {
            let ratios = (0..KEPT).rev().flat_map(|age| panel.seen(pixel, age));
            let time = |at: usize| (at as f64 - ((KEPT - 1) * STEPS + step) as f64) * step_ms;
            let points = ratios.enumerate().map(|(at, ratio)| (time(at), ratio.into())).collect();
            let place = panel.place(pixel);
            (self.trace, self.tracing) =
                (Some(Trace { title: shot.title(), place, points }), Some((pixel, TAIL)));
        }
    }
}
