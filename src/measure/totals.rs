//! The measures of a run of frames, in constant memory.

use std::num::NonZeroU64;

use serde::Serialize;

use super::{Power, Quality, decibels};
use crate::config::Config;
use crate::model::{Decision, Frame, Model};

/// How a run is measured.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    pub power: Power,
    /// The user chose the model or gave its watts. Otherwise watts are a placeholder, for JSON alone.
    pub power_given: bool,
    pub sampling: Sampling,
}

/// The frames of a clip whose quality is measured. A still's always is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sampling {
    None,
    /// The first 8, and then ever fewer, down to one in 64. It needs no knowledge of the clip's length.
    Thinning,
    Every(NonZeroU64),
}

impl Sampling {
    pub fn takes(self, index: u64) -> bool {
        match self {
            Self::None => false,
            Self::Thinning => index.is_multiple_of(1 << (index / 4).clamp(1, 64).ilog2()),
            Self::Every(step) => index.is_multiple_of(step.get()),
        }
    }
}

impl Meter {
    /// The name of the power model, if people should be shown its watts.
    pub fn power_shown(&self) -> Option<&'static str> {
        self.power_given.then(|| self.power.name())
    }

    pub fn measures(&self, still: bool, index: u64) -> bool {
        still || self.sampling.takes(index)
    }

    /// The watts that `frame` takes under the model's decision, and unchanged under full light.
    pub fn watts(&self, model: &Model, frame: &Frame, config: &Config) -> [f64; 2] {
        let sample = || {
            let step = (frame.pixels.len() / 4096) | 1;
            let pixels: Vec<_> = frame.pixels.iter().step_by(step).copied().collect();
            Frame { width: pixels.len() as u32, height: 1, pixels }
        };
        let light = f64::from(model.decision().light) / 65535.0;
        [
            self.power.watts(light, config.panel_color(), || model.transform(&sample())),
            self.power.watts(1.0, config.color, sample),
        ]
    }
}

/// Running sums.
#[derive(Default)]
pub(crate) struct Totals {
    frames: u64,
    saving: f64,
    watts: [f64; 2],
    measured: u64,
    /// The latest measures, which stand for the frames of their clip until the next.
    held: Option<Quality>,
    /// The frames that had such measures, and their clipped share, squared error, SSIM and UQI.
    covered: u64,
    sums: [f64; 4],
    largest_error: f64,
    largest_hue_shift: f64,
}

/// Means over the frames of a run.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Summary {
    pub saving: f64,
    pub watts: f64,
    pub watts_undimmed: f64,
    #[serde(skip)]
    pub frames: u64,
    pub measured_frames: u64,
    /// Its PSNR is that of the mean squared error, so that one perfect frame does not hide the others. Its hue
    /// shift is the largest.
    #[serde(flatten)]
    pub quality: Option<Quality>,
    /// The worst measured frame's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub psnr_min: Option<f64>,
}

impl Totals {
    /// Counts frame `index` of an input.
    pub fn add(&mut self, index: u64, decision: Decision, watts: [f64; 2], quality: Option<Quality>) {
        self.frames += 1;
        self.saving += 1.0 - f64::from(decision.backlight) / 65535.0;
        self.watts = [0, 1].map(|at| self.watts[at] + watts[at]);
        self.measured += u64::from(quality.is_some());
        self.held = quality.or(self.held.filter(|_| index > 0));
        if let Some(Quality { clipped, psnr, ssim, uqi, hue_shift }) = self.held {
            let error = 10_f64.powf(-psnr / 10.0);
            self.sums.iter_mut().zip([clipped, error, ssim, uqi]).for_each(|(sum, part)| *sum += part);
            self.covered += 1;
            self.largest_error = self.largest_error.max(error);
            self.largest_hue_shift = self.largest_hue_shift.max(hue_shift);
        }
    }

    pub fn summary(&self) -> Summary {
        let mean = |sum: f64| sum / self.frames.max(1) as f64;
        let [clipped, error, ssim, uqi] = self.sums.map(|sum| sum / self.covered as f64);
        Summary {
            saving: mean(self.saving),
            watts: mean(self.watts[0]),
            watts_undimmed: mean(self.watts[1]),
            frames: self.frames,
            measured_frames: self.measured,
            quality: (self.measured > 0).then(|| Quality {
                clipped,
                psnr: decibels(error),
                ssim,
                uqi,
                hue_shift: self.largest_hue_shift,
            }),
            psnr_min: (self.measured > 0).then(|| decibels(self.largest_error)),
        }
    }
}

impl Summary {
    /// How much of the run the quality is from, in words.
    pub fn coverage(&self) -> String {
        match (self.measured_frames, self.frames) {
            (1, 1) => "1 frame".into(),
            (measured, all) if measured == all => format!("{all} frames"),
            (measured, all) => format!("{measured} of {all} frames"),
        }
    }
}
