//! The flags of the commands that measure: `apply`, `simulate` and `explore`.

use std::fs::{self, File};
use std::io::Read;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::options::Options;
use crate::config::UsageError;
use crate::measure::{Meter, Power, Sampling};
use crate::media;

/// No table of measurements is this long.
const TABLE_BYTES: u64 = 1 << 20;

#[derive(clap::Args)]
pub(super) struct Measures {
    /// Write one self-contained HTML page of pictures and plots
    #[arg(long, value_name = "FILE", help_heading = "Measures")]
    pub report: Option<PathBuf>,
    /// Where watts come from: led (linear), ccfl (the papers' lamp and panel), or a CSV file of light and watts
    #[arg(long, value_name = "MODEL", default_value = "led", help_heading = "Measures")]
    power: PathBuf,
    /// What the LEDs take at full light [default: 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true, help_heading = "Measures")]
    led_watts: Option<f64>,
    /// Measure quality on every Nth frame of a clip [default: a sample for explore and --report, else none]
    #[arg(long, value_name = "N", help_heading = "Measures")]
    measure_every: Option<NonZeroU64>,
}

impl Measures {
    /// `sample` asks for the quality of clips even if no flag does.
    pub fn meter(&self, sample: bool) -> Result<Meter> {
        let unasked = if sample || self.report.is_some() { Sampling::Thinning } else { Sampling::None };
        let power = self.power().map_err(UsageError)?;
        Ok(Meter { power, sampling: self.measure_every.map_or(unasked, Sampling::Every) })
    }

    fn power(&self) -> Result<Power, String> {
        let name = self.power.display().to_string();
        match (name.to_lowercase().as_str(), self.led_watts) {
            ("led", None) => Ok(Power::Led(1.0)),
            ("led", Some(watts)) if watts > 0.0 && watts <= 1e6 => Ok(Power::Led(watts)),
            ("led", Some(watts)) => {
                Err(format!("invalid value '{watts}' for --led-watts; allowed: above 0, up to a million"))
            }
            (_, Some(_)) => Err(format!("--led-watts goes with --power led, and not with {name}")),
            ("ccfl", None) => Ok(Power::Ccfl),
            _ => {
                let mut bytes = Vec::new();
                File::open(&self.power)
                    .and_then(|file| file.take(TABLE_BYTES + 1).read_to_end(&mut bytes))
                    .map_err(|error| {
                    format!("--power takes led, ccfl or a CSV file, and cannot read {name}: {error}")
                })?;
                if bytes.len() as u64 > TABLE_BYTES {
                    return Err(format!("the power table {name} is over 1 MiB"));
                }
                Power::from_csv(&bytes).map_err(|error| format!("the power table {name}: {error}"))
            }
        }
    }

    /// Refuses a report that would replace an input or one of the command's `other` files, and one of those that
    /// would replace the power table.
    pub fn check<'a>(
        &self,
        inputs: &[PathBuf],
        other: impl IntoIterator<Item = &'a PathBuf>,
        options: &Options,
    ) -> Result<()> {
        let place = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
        let mut taken: Vec<_> = other.into_iter().map(|path| place(path)).collect();
        let twice = |path: &Path| {
            UsageError(format!("{} is named twice; give each output a file of its own", path.display()))
        };
        if self.power.is_file() && taken.contains(&place(&self.power)) {
            bail!(twice(&self.power));
        }
        let Some(report) = &self.report else { return Ok(()) };
        if report.is_dir() {
            bail!(UsageError(format!("--report takes a file, and {} is a folder", report.display())));
        }
        let pictures = inputs.iter().flat_map(|path| media::pictures_in(path).unwrap_or_default());
        taken.extend(pictures.chain(inputs.iter().cloned()).map(|path| place(&path)));
        taken.extend(options.path().into_iter().chain([self.power.as_path()]).map(place));
        if taken.contains(&place(report)) {
            bail!(twice(report));
        }
        Ok(())
    }
}
