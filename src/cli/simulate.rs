//! `edls simulate`

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use super::counts::{self, Limit};
use super::frames::Frames;
use super::measures::Measures;
use super::options::Options;
use super::playback::Playback;
use super::{Report, outputs};
use crate::emit;
use crate::sim::{self, Build, Cache, Design, Device, Mismatch, Player};

const EXAMPLES: &str = "\
Examples:
  edls simulate                                      Check the default core on the built-in scene
  edls simulate --preset paper --json *.png          Check the paper's core on a row of pictures
  edls simulate film.mp4 --frames 100                Check it on the start of a clip
  edls simulate --resolution 64x48 --trace wave.vcd  Record a small frame's waveform

Builds are kept in ~/.cache/edls, or where EDLS_CACHE says.";

/// Run the core's Verilog under Verilator, and compare every output with the golden model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Clips, folders of frames, or images that are each shown until the core has settled [default: a built-in scene]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Write a VCD waveform of every signal; it is large for all but small frames
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Pick the random state that registers and RAM power up with
    #[arg(long, value_name = "N", default_value_t = 0)]
    #[arg(value_parser = counts::up_to::<{ u32::MAX }>, allow_negative_numbers = true)]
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
        let written = [("--trace", &self.trace), ("--report", &self.measures.report)];
        let read = self.inputs.iter().map(PathBuf::as_path).chain(self.options.path());
        outputs::check(written, read.chain(self.measures.table()))?;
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
        let mut run = Playback::new(Player::start(device, &config, core.timing)?)?;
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
        let written = written.into_iter().flat_map(|output| output.1);
        report.text.extend(written.map(|file| format!("Wrote {}\n", file.display())));
        report.json["mismatch"] = json!(null);
        report.json["clocks"] = clocks.into();
        report.json["pixels_per_second"] = (rate as u64).into();
        Ok(report)
    }
}
