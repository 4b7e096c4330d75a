//! Fits mode `hebs`'s relation between distortion and range to some pictures.

use anyhow::{Context, Result};
use serde::Serialize;

use crate::config::{Config, Mode, Policy, Resolution, Transform};
use crate::measure::{Power, View};
use crate::media::Inputs;
use crate::model::Model;

/// The ranges that are measured, as shares of the top code.
const RANGES: [f64; 6] = [0.9, 0.83, 0.76, 0.69, 0.62, 0.55];
/// The distortions at which a fit is checked: those of the HEBS slides.
const CHECKS: [f64; 3] = [0.05, 0.1, 0.2];

/// What one configuration does to some frames. All are shares of 1.
#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Outcome {
    /// The distortion that was asked for, and the range that it got.
    pub distortion: f64,
    pub range: f64,
    /// The real 1 − UQI.
    pub mean: f64,
    pub worst: f64,
    pub saving: f64,
    /// As the slides count it: of lamp and panel together, at gamma 1.
    pub ccfl_saving: f64,
}

pub(crate) struct Fit {
    pub hebs_scale: f64,
    pub hebs_exponent: f64,
    pub checks: [Outcome; CHECKS.len()],
}

/// Fits to the mean of `inputs`, or to the `worst` of them, and tries the result on `others`.
pub(crate) fn fit(given: Config, inputs: &Inputs, others: &Inputs, worst: bool) -> Result<Fit> {
    let config = Config {
        modes: vec![Mode::Hebs],
        mode: Mode::Hebs,
        transform: Transform::Table,
        resolution: Resolution::MAX,
        smoothing: false,
        policy: Policy::default(),
        ..given
    };
    let probes = RANGES.map(|range| Config {
        distortion: 0.5,
        hebs_scale: -2.0 * range.ln(),
        hebs_exponent: 1.0,
        max_gain: 8.0,
        ..config.clone()
    });
    let points = measure(&probes, inputs)?.map(|it| (if worst { it.worst } else { it.mean }, it.range));
    let (hebs_scale, hebs_exponent) = regress(&points).context(
        "cannot fit: dimming these inputs does not raise their distortion; give pictures with some detail",
    )?;
    let fitted = CHECKS.map(|distortion| Config { distortion, hebs_scale, hebs_exponent, ..config.clone() });
    Ok(Fit { hebs_scale, hebs_exponent, checks: measure(&fitted, others)? })
}

fn measure<const N: usize>(configs: &[Config; N], inputs: &Inputs) -> Result<[Outcome; N]> {
    let color = configs[0].color;
    let (mut outcomes, mut frames) = ([Outcome::default(); N], 0.0);
    for shot in inputs.shots(color) {
        let input = shot?.frame;
        let full = Power::Ccfl.watts(1.0, color, || input.clone());
        frames += 1.0;
        for (config, outcome) in configs.iter().zip(&mut outcomes) {
            let mut model = Model::new(config);
            model.observe(&input);
            let output = model.transform(&input);
            let view = View::new(config, &input, &output, model.decision());
            let (real, range) = (1.0 - view.uqi(), view.dimming);
            let average = |mean: &mut f64, value: f64| *mean += (value - *mean) / frames;
            (outcome.distortion, outcome.range) = (config.distortion, range);
            outcome.worst = outcome.worst.max(real);
            average(&mut outcome.mean, real);
            average(&mut outcome.saving, 1.0 - range.powf(config.gamma));
            average(&mut outcome.ccfl_saving, 1.0 - Power::Ccfl.watts(range, color, || output) / full);
        }
    }
    Ok(outcomes)
}

/// A and B of range = exp(−A · distortion^B), by least squares on the logarithms, to three decimals. None unless
/// both are values that the options take.
fn regress(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let usable = points.iter().filter(|&&(distortion, range)| distortion > 1e-6 && range < 1.0);
    let logs: Vec<_> = usable.map(|(distortion, range)| (distortion.ln(), (-range.ln()).ln())).collect();
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        logs.iter().map(|&(x, y)| term(x, y)).sum::<f64>() / logs.len() as f64
    };
    let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
    let exponent = mean(&|x, y| (x - x0) * (y - y0)) / mean(&|x, _| (x - x0).powi(2));
    let [scale, exponent] =
        [(y0 - exponent * x0).exp(), exponent].map(|value| (1000.0 * value).round() / 1000.0);
    ((0.0..=100.0).contains(&scale) && (0.01..=10.0).contains(&exponent)).then_some((scale, exponent))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_regression_recovers_known_constants() {
        let points = CHECKS.map(|distortion| (distortion, (-1.25 * distortion.powf(0.4)).exp()));
        assert_eq!(regress(&points), Some((1.25, 0.4)));
        assert_eq!(regress(&points[..1]), None);
    }
}
