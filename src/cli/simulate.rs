//! `edls simulate`

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::json;

use super::Report;
use super::frames::{Frames, Limit};
use super::measures::Measures;
use super::options::Options;
use crate::config::UsageError;
use crate::emit;
use crate::media::Shot;
use crate::sim::{self, Build, Cache, Design, Device, Mismatch, Player};

const EXAMPLES: &str = "\
Examples:
  edls simulate                                      Check the default core on the built-in scene
  edls simulate --preset paper --json *.png          Check the paper's core on a row of pictures
  edls simulate film.mp4 --frames 100                Check it on the start of a clip
  edls simulate --resolution 64x48 --trace wave.vcd  Record a small frame's waveform

Builds are kept in ~/.cache/edls, or where EDLS_CACHE says.";

/// A run shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Run the core's Verilog under Verilator, and compare every output with the golden model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Clips, or images that are each shown until the core has settled [default: a built-in scene]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Write a VCD waveform of every signal; it is large for all but small frames
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Pick the random state that registers and RAM power up with
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u32,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten)]
    measures: Measures,
    #[command(flatten)]
    options: Options,
}

impl Args {
    pub fn run(self) -> Result<Report> {
        self.check_trace()?;
        self.measures.check(&self.inputs, &self.trace, &self.options)?;
        let meter = self.measures.meter(false)?;
        let (config, inputs) = self.options.resolve_with_inputs(&self.inputs)?;
        inputs.sizes().try_for_each(|size| config.check_line(&format!("an input of {size}"), size.width))?;
        inputs.sizes().try_for_each(|size| config.check_picture(size))?;
        let core = emit::render(&config)?;
        let options = sim::Options { optimize: true, trace: self.trace.is_some() };
        let mut device =
            Device::new(&Build::new(&Design::from(&core), options, &Cache::user()?)?, self.seed)?;
        if let Some(file) = &self.trace {
            device.trace(file)?;
        }
        let mut run = Run::new(Player::start(device, &config, core.timing)?)?;
        let mut frames = Frames::new(&config, meter, self.measures.report.is_some());
        for (index, shot) in inputs.shots(config.color).take(self.limit.get()).enumerate() {
            let shot = shot?;
            if let Err(error) = run.play(&shot, &mut frames) {
                // The checker counts every showing of a still as a frame.
                let mismatch = Mismatch { frame: index as u64, ..error.downcast()? };
                let mut report = Report { text: String::new(), ..frames.report() };
                report.json["mismatch"] = json!(mismatch);
                report.failure = Some(format!("{}: {mismatch}", shot.name));
                return Ok(report);
            }
        }

        let (clocks, pixels) = (run.bench.finish()?, run.pixels);
        let rate = pixels as f64 / run.time.as_secs_f64();
        if let Some(path) = &self.measures.report {
            frames.write_page(path, inputs.rate())?;
        }
        let mut report = frames.report();
        report.text += &format!(
            "Bit-exact: every output matched the model on {clocks} clocks ({:.1} million pixels a second)\n",
            rate / 1e6
        );
        let written = self.trace.iter().chain(&self.measures.report);
        report.text.extend(written.map(|file| format!("Wrote {}\n", file.display())));
        report.json["mismatch"] = json!(null);
        report.json["clocks"] = clocks.into();
        report.json["pixels_per_second"] = (rate as u64).into();
        Ok(report)
    }

    fn check_trace(&self) -> Result<()> {
        if let Some(trace) = self.trace.as_ref().and_then(|file| fs::canonicalize(file).ok())
            && self.inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == trace))
        {
            bail!(UsageError::new(format!("--trace would replace the input {}", trace.display())));
        }
        Ok(())
    }
}

/// A bench, with a count of its work.
struct Run {
    bench: Player,
    bar: ProgressBar,
    bar_shown: bool,
    pixels: u64,
    time: Duration,
}

impl Run {
    fn new(bench: Player) -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}")?;
        let bar = ProgressBar::hidden().with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        Ok(Self { bench, bar, bar_shown: false, pixels: 0, time: Duration::ZERO })
    }

    /// Shows `shot`, and records the decision that its last showing was checked against.
    fn play(&mut self, shot: &Shot, frames: &mut Frames) -> Result<()> {
        if shot.still {
            self.show(shot, "settling on")?;
            while !self.bench.model().settled() {
                self.show(shot, "settling on")?;
            }
        }
        let model = self.bench.model().clone();
        self.show(shot, "showing")?;
        frames.push(shot, &model, || model.transform(&shot.frame));
        Ok(())
    }

    fn show(&mut self, shot: &Shot, activity: &str) -> Result<()> {
        let start = Instant::now();
        // The bar spans the clip where its length is known, and else the frame.
        let (before, frames) = shot.count.map_or((0, 1), |count| (shot.index, count));
        self.bar.set_position(before * u64::from(shot.frame.height));
        self.bar.set_length(frames * u64::from(shot.frame.height));
        self.bar.set_message(match shot.count {
            _ if shot.still => format!("{activity} {}", shot.name),
            Some(count) => format!("frame {} of {count} in {}", shot.index + 1, shot.name),
            None => format!("frame {} in {}", shot.index + 1, shot.name),
        });
        self.bench.show(&shot.frame, || {
            if !self.bar_shown && self.time + start.elapsed() >= PATIENCE {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
                self.bar_shown = true;
            }
            self.bar.inc(1);
        })?;
        self.pixels += shot.frame.pixels.len() as u64;
        self.time += start.elapsed();
        Ok(())
    }
}
