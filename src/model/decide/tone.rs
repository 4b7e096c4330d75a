//! Contrast-limited equalization: the curve of modes `hebs` and `equalize`. `docs/reference/modes.md` gives the rule.

use crate::config::{Config, Mode};
use crate::model::count::Histogram;

/// A slope of one, and the share of a bin of average population.
const ONE: i64 = 256;

#[derive(Clone, Debug, PartialEq)]
pub struct Tone {
    mode: Mode,
    /// Each bin's claim on the range.
    weights: Vec<i64>,
}

impl Tone {
    /// What follows `before` after a frame with this histogram.
    pub fn new(config: &Config, mode: Mode, histogram: &Histogram, before: Option<&Self>) -> Self {
        let (bins, total) = (histogram.bins.len() as i64, histogram.total() as i64);
        let share = |&count: &u64| (count as i64 * bins * ONE / total).min(4 * ONE - 1);
        let mut weights: Vec<_> = histogram.bins.iter().map(share).collect();
        // The gap between text and its background is worth more than the levels beyond them.
        let used: Vec<_> = (0..weights.len()).filter(|&bin| weights[bin] >= 2).collect();
        if let (Some(&first), Some(&last)) = (used.first(), used.last()) {
            weights[first..=last].iter_mut().for_each(|weight| *weight += ONE);
        }
        if config.smoothing && !config.keeps_frames() {
            for (bin, weight) in weights.iter_mut().enumerate() {
                let old = before.map_or(2 * ONE, |tone| tone.weights[bin]);
                let gap = *weight - old;
                *weight = old + gap.signum() * gap.unsigned_abs().div_ceil(16) as i64;
            }
        }
        Self { mode, weights }
    }

    /// The code for each level, when the viewer sees the top code at level `white`.
    pub fn codes(&self, config: &Config, white: u32) -> Vec<u32> {
        let (top, step) = (i64::from(config.color.top()), 1 << (config.color.bits() - config.d));
        let slope = |weight: i64, cut: i64| match self.mode {
            Mode::Hebs => (weight / 4 + ONE - cut).clamp(ONE / 8, ONE),
            _ => (weight + ONE - cut).clamp(ONE / 4, (ONE as f64 * config.max_gain) as i64),
        };
        // The slope from each level to the next.
        let slopes = |cut| (0..top as usize).map(move |level| slope(self.weights[level / step], cut));
        let cuts: Vec<_> = (1..8 * ONE).collect();
        let cut = cuts.partition_point(|&cut| slopes(cut).sum::<i64>() >= ONE * i64::from(white)) as i64;
        let (total, mut height) = (slopes(cut).sum::<i64>(), 0);
        let code = |slope| {
            height += slope;
            ((top * height + (total - 1) / 2) / total) as u32
        };
        std::iter::once(0).chain(slopes(cut)).map(code).collect()
    }
}
