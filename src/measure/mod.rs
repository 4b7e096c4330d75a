//! What dimming costs the picture and saves in power. `docs/explore.md` defines each measure.

mod power;
mod structure;
mod tally;
#[cfg(test)]
mod tests;

use serde::Serialize;

use crate::config::{Color, Config};
use crate::model::{Decision, Frame, rescale};
pub(crate) use power::Power;
pub(crate) use tally::{Meter, Sampling, Summary, Tally};

/// A frame as it came in, and as the viewer sees it: output · backlight^(1/gamma).
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub input: &'a Frame,
    /// The pixels sent to the panel.
    pub output: &'a Frame,
    pub decision: Decision,
    pub color: Color,
    /// What the backlight does to a code.
    pub dimming: f64,
}

/// The measures of one frame, or of several together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Quality {
    /// The share of pixels whose level is outside the window.
    pub clipped: f64,
    /// In dB. Infinite, which is `null` in JSON, where nothing differs.
    pub psnr: f64,
    pub ssim: f64,
    pub uqi: f64,
}

impl<'a> View<'a> {
    pub fn new(config: &Config, input: &'a Frame, output: &'a Frame, decision: Decision) -> Self {
        let dimming = (f64::from(decision.backlight) / 65535.0).powf(1.0 / config.gamma);
        Self { input, output, decision, color: config.color, dimming }
    }

    pub fn quality(&self) -> Quality {
        Quality { clipped: self.clipped(), psnr: self.psnr(), ssim: self.ssim(), uqi: self.uqi() }
    }

    /// Each input pixel's max(R, G, B), in the codes of the window.
    pub fn levels(&self) -> impl Iterator<Item = u16> {
        let bits = self.color.bits();
        let wide = self
            .color
            .widths()
            .map(|width| (0..1 << width).map(|code| rescale(code, width, bits) as u16).collect::<Vec<_>>());
        self.input.pixels.iter().map(move |&[r, g, b]| {
            wide[0][usize::from(r)].max(wide[1][usize::from(g)]).max(wide[2][usize::from(b)])
        })
    }

    pub fn clipped(&self) -> f64 {
        let window = self.decision.threshold_low..=self.decision.threshold_high;
        self.levels().filter(|level| !window.contains(level)).count() as f64 / self.input.pixels.len() as f64
    }

    /// Over all channels, each as a share of its own top code.
    pub fn psnr(&self) -> f64 {
        decibels(self.over_channels(|channel| {
            let pairs = self.input.pixels.iter().zip(&self.output.pixels);
            let errors = pairs.map(|(x, y)| f64::from(x[channel]) - f64::from(y[channel]) * self.dimming);
            let squares: f64 = errors.map(|error| error * error).sum();
            squares / self.top(channel).powi(2) / self.input.pixels.len() as f64
        }))
    }

    pub fn ssim(&self) -> f64 {
        self.over_channels(|channel| structure::ssim(self, channel))
    }

    pub fn uqi(&self) -> f64 {
        self.over_channels(|channel| structure::uqi(self, channel))
    }

    /// The channel's top code.
    pub fn top(&self, channel: usize) -> f64 {
        f64::from((1 << self.color.widths()[channel]) - 1)
    }

    fn over_channels(&self, measure: impl Fn(usize) -> f64) -> f64 {
        (0..3).map(measure).sum::<f64>() / 3.0
    }
}

/// The PSNR of a mean squared error, where full scale is 1.
fn decibels(error: f64) -> f64 {
    -10.0 * error.log10()
}

/// A PSNR for people.
pub(crate) fn psnr_text(psnr: f64) -> String {
    if psnr.is_finite() { format!("{psnr:.1} dB") } else { "exact".into() }
}

impl std::fmt::Display for Quality {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { clipped, psnr, ssim, uqi } = *self;
        write!(f, "{:.2}% clipped, PSNR {}, SSIM {ssim:.4}, UQI {uqi:.4}", 100.0 * clipped, psnr_text(psnr))
    }
}
