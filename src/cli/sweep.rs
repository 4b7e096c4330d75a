//! The cores that `explore` tries.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::options::Options;
use super::report::note;
use crate::config::{Config, Mode, UsageError};
use crate::media::Inputs;

/// The paper's four and the default. The largest is added, to show what the others lose.
const DIGITS: [u32; 5] = [1, 2, 3, 4, 5];

pub(super) struct Sweep {
    /// The options as given, sized for the inputs.
    pub config: Config,
    pub inputs: Inputs,
    /// Never empty.
    pub points: Vec<Point>,
}

pub(super) struct Point {
    /// What `synth` makes of the point's options.
    pub core: Config,
    /// What `apply` makes of them: the same, sized for the inputs.
    pub model: Config,
    /// Whether its pictures go on the page. One point of each mode's do.
    pub shown: bool,
}

impl Sweep {
    /// Only flags narrow the sweep, since a file from `generate` gives every key.
    pub fn new(options: &Options, paths: &[PathBuf]) -> Result<Self> {
        let listed = options.flag("d").map(digits).transpose()?;
        let mut options = options.clone();
        for d in listed.iter().flatten() {
            options = options.with("d", d);
            options.resolve()?;
        }
        if options.resolve()?.policy.has_slider() {
            note("warning: the slider picks its own mode, so the sweep leaves it out");
            options = options.with("slider", "off");
        }
        let (config, inputs) = options.resolve_with_inputs(paths)?;
        let mut digits = listed.unwrap_or_else(|| {
            DIGITS.into_iter().chain([config.d, 8]).map(|d| d.min(config.color.bits())).collect()
        });
        digits.sort_unstable();
        digits.dedup();
        let modes = match (options.flag("modes"), options.flag("mode")) {
            (Some(_), _) => options.with("control", "ports").resolve()?.modes,
            (_, Some(_)) => vec![config.mode],
            _ => Mode::all().filter(|&mode| mode != Mode::Off).collect(),
        };

        let mut points = Vec::new();
        for mode in modes {
            let (first, mut left_out) = (points.len(), Vec::new());
            for d in &digits {
                match options.with("mode", mode).with("modes", mode).with("d", d).resolve() {
                    Ok(core) => {
                        let model = Config { resolution: config.resolution, ..core.clone() };
                        points.push(Point { core, model, shown: false });
                    }
                    Err(error) => left_out.push((d, error.to_string())),
                }
            }
            for alike in left_out.chunk_by(|a, b| a.1 == b.1) {
                let digits: Vec<_> = alike.iter().map(|(d, _)| d.to_string()).collect();
                note(&format!("warning: {mode} at d = {} is left out: {}", digits.join(", "), alike[0].1));
            }
            if let Some(point) =
                points[first..].iter_mut().min_by_key(|point| point.core.d.abs_diff(config.d))
            {
                point.shown = true;
            }
        }
        if points.is_empty() {
            bail!(UsageError::new("these options leave no mode to explore"));
        }
        Ok(Self { config, inputs, points })
    }
}

/// Reads a list such as `2,4-6`.
fn digits(list: &str) -> Result<Vec<u32>, UsageError> {
    let run = |text: &str| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        (1 <= first && first <= last && last <= 8).then_some(first..=last)
    };
    let runs: Option<Vec<_>> = list.split(',').map(run).collect();
    runs.map(|runs| runs.into_iter().flatten().collect()).ok_or_else(|| {
        let list = list.escape_debug();
        UsageError(format!("invalid value '{list}' for -d; allowed: 1 to 8, or a list such as 2,4-6"))
    })
}
