//! `edls apply`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::Report;
use super::frames::Frames;
use super::options::Options;
use crate::config::{Color, UsageError};
use crate::media;
use crate::model::Model;

const EXAMPLES: &str = "\
Examples:
  edls apply photo.jpg -o panel.png             Write the pixels that the panel gets
  edls apply --mode dce --compare seen.png      See the built-in scene before and after
  edls apply --saturation 0.05 --json *.png     List window and backlight for each picture";

/// Run the golden model alone: EDLS in software
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Images, each shown until the core has settled [default: a built-in scene]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Write the pixels sent to the panel
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write what the viewer sees, side by side: original, dimmed only, and compensated
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Args {
    pub fn run(self) -> Result<Report> {
        self.check_outputs()?;
        let (config, inputs) = self.options.resolve_with_inputs(&self.inputs)?;
        let mut model = Model::new(&config);
        let mut frames = Frames::new(&config);
        for shot in inputs.shots(config.color) {
            let shot = shot?;
            if shot.still {
                model.settle(&shot.frame);
            }
            frames.push(&shot, model.decision());
            if let Some(path) = &self.output {
                media::write_image(path, &model.transform(&shot.frame), config.color)?;
            }
            if let Some(path) = &self.compare {
                let seen =
                    media::comparison(&shot.frame, &model.transform(&shot.frame), model.decision(), &config);
                media::write_image(path, &seen, Color::Rgb888)?;
            }
            if !shot.still {
                model.observe(&shot.frame);
            }
        }
        let mut report = frames.report();
        report.text.extend(self.outputs().map(|path| format!("Wrote {}\n", path.display())));
        Ok(report)
    }

    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.output.iter().chain(&self.compare)
    }

    /// Refuses an output that cannot be encoded, or that would replace an input or the other output.
    fn check_outputs(&self) -> Result<()> {
        let place = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
        let mut taken: Vec<_> = self.inputs.iter().map(|path| place(path)).collect();
        for path in self.outputs() {
            media::check_writable(path)?;
            let (name, count) = (path.display(), self.inputs.len());
            if count > 1 {
                bail!(UsageError::new(format!("{name} holds one picture, but there are {count} inputs")));
            }
            if taken.contains(&place(path)) {
                bail!(UsageError::new(format!("{name} is named twice; give each output a file of its own")));
            }
            taken.push(place(path));
        }
        Ok(())
    }
}
