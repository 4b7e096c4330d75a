//! When things happen within one refresh of a panel that scans and lags. Times are in frames, from the decision that
//! precedes a frame's pixels.

use std::array::from_fn;

use crate::config::Config;

/// The steps into which a frame is cut.
pub(super) const STEPS: usize = 24;

/// A value for each of them.
pub(super) type Steps = [f32; STEPS];

/// The blanking before the first line, and the time that the lines take. They are those of 1080p.
const BEFORE: f64 = 41.0 / 1125.0;
const ACTIVE: f64 = 1080.0 / 1125.0;

/// How much of a change is still to come: its mean in each step, and what is left at the frame's end.
pub(super) struct Decay {
    pub steps: Steps,
    pub end: f32,
}

pub(super) struct Timeline {
    /// The crystal's time constant.
    crystal: f64,
    /// For each row of zones, when its light takes up a decision.
    turns: Vec<f64>,
}

impl Timeline {
    pub fn new(config: &Config, hz: f64) -> Self {
        let [link, beat] = config.link_seconds().map(|seconds| seconds * hz);
        let wait = (config.wait_seconds() * hz - link).clamp(0.0, config.longest_lag().into());
        let latch = |middle: f64| match config.follows_scan() {
            true => BEFORE + ACTIVE * middle + wait,
            false if config.takes_patches() => BEFORE + ACTIVE,
            false if config.keeps_frames() => BEFORE,
            false => 0.0,
        };
        // A link with a beat of its own takes the levels at the next. One is taken to fall on the frame's start.
        let turn = |middle: f64| match beat > 0.0 {
            true => ((latch(middle) / beat).ceil() - 0.5) * beat + link,
            false => latch(middle) + link,
        };
        let crystal = (config.crystal_seconds() * hz).max(1e-6);
        Self { crystal, turns: config.row_middles().into_iter().map(turn).collect() }
    }

    /// Of a change that started at `start`.
    fn decay(&self, start: f64) -> Decay {
        let left = |time: f64| (-(time - start).max(0.0) / self.crystal).exp();
        let area = |time: f64| time.min(start) - self.crystal * left(time);
        let mean = |step: usize| {
            (area((step + 1) as f64 / STEPS as f64) - area(step as f64 / STEPS as f64)) * STEPS as f64
        };
        Decay { steps: from_fn(|step| mean(step) as f32), end: left(1.0) as f32 }
    }

    /// Of what the last frame wrote.
    pub fn carried(&self) -> Decay {
        self.decay(0.0)
    }

    /// Of what this frame writes to a line so far down the panel, from 0 to 1.
    pub fn written(&self, place: f64) -> Decay {
        self.decay(BEFORE + ACTIVE * place)
    }

    /// How many frames ago the decision was made that a row takes up in this one, and its share of each step.
    pub fn turn(&self, row: usize) -> (usize, Steps) {
        let time = self.turns[row];
        (
            time as usize,
            from_fn(|step| ((step + 1) as f64 - time.fract() * STEPS as f64).clamp(0.0, 1.0) as f32),
        )
    }

    /// The frames for which a pixel must have stood still, for nothing older to show.
    pub fn memory(&self) -> u32 {
        4 + (4.0 * self.crystal).ceil() as u32
    }
}
