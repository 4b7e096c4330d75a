//! `edls explore`

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::json;

use super::counts::Limit;
use super::measures::Measures;
use super::options::Options;
use super::outputs;
use super::report::{Report, note};
use super::sweep::{Point, Sweep};
use crate::config::Memory;
use crate::measure::{Meter, Tally, View};
use crate::media::{self, Shot};
use crate::model::Model;
use crate::report::{Gallery, Page, Row, Table, Track};
use crate::synth::{Survey, Target};

const EXAMPLES: &str = "\
Every mode is tried at d = 1 to 5 and the largest. --modes narrows that, and here -d takes a list.

Examples:
  edls explore photos --report page.html      Compare all modes on a folder of pictures
  edls explore film.mp4 -d 3-6 --no-area      Saving and quality alone
  edls explore --preset paper --modes dls,dce photos
                                              The paper's Tables 1 and 2, for your pictures

Areas are kept in ~/.cache/edls, or where EDLS_CACHE says.";

/// Sweep d and modes: saving and quality against area
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Clips, images, or folders of images [default: a built-in scene]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The FPGA to measure area on [default: ice40, or spartan2 with distributed memory]
    #[arg(long, value_name = "T", ignore_case = true)]
    target: Option<Target>,
    /// Leave area out, and so need no Yosys
    #[arg(long, conflicts_with = "target")]
    no_area: bool,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten)]
    measures: Measures,
    #[command(flatten)]
    options: Options,
}

/// One point of the sweep, on its way through the inputs.
struct Trial<'a> {
    point: &'a Point,
    model: Model,
    tally: Tally,
    /// For the page.
    track: Option<Track>,
}

impl Args {
    pub fn run(self) -> Result<Report> {
        let read = self.inputs.iter().map(PathBuf::as_path).chain(self.options.path());
        outputs::check([("--report", &self.measures.report)], read.chain(self.measures.table()))?;
        let meter = self.measures.meter(true)?;
        let Sweep { config, inputs, points } = Sweep::new(&self.options, &self.files()?)?;
        let mut trials: Vec<_> = points.iter().map(|point| self.trial(point)).collect();
        let bar = progress(0, "{spinner} frame {pos}: {wide_msg}")?;
        for shot in inputs.shots(config.color).take(self.limit.get()) {
            let shot = shot?;
            super::frames::warn_if_oversize(&shot, &config);
            bar.set_message(shot.name.clone());
            bar.inc(1);
            on_all_cores(&mut trials, |trial| trial.show(&shot, &meter));
        }
        drop(bar);

        let row = |trial: &Trial| {
            let core = &trial.point.core;
            Row { mode: core.mode, d: core.d, summary: trial.tally.summary(), area: None }
        };
        let mut table = Table { rows: trials.iter().map(row).collect(), notes: Vec::new() };
        let coverage = table.rows[0].summary.coverage();
        table.notes.push(format!("Quality is of what the viewer sees, on {coverage}."));
        let undimmed = table.rows[0].summary.watts_undimmed;
        table.notes.push(format!("Watts are by the {} model: {undimmed:.3} undimmed.", meter.power.name()));
        let usual = if config.memory == Memory::Distributed { Target::Spartan2 } else { Target::Ice40 };
        let target = (!self.no_area).then(|| self.target.unwrap_or(usual));
        let trouble = target.and_then(|target| measure_areas(target, &points, &mut table).err());
        let trouble = trouble.map(|error| format!("{error:#}"));
        if let Some(trouble) = &trouble {
            note(&format!("warning: area is missing: {trouble}"));
        }

        let mut text = table.to_string();
        if let Some(path) = &self.measures.report {
            let tracks: Vec<_> =
                trials.iter().filter_map(|t| Some((t.track.as_ref()?, t.tally.summary()))).collect();
            let (power, rate) = (meter.power.name(), inputs.rate());
            Page { config: &config, power, rate, tracks: &tracks, table: Some(&table) }.write(path)?;
            text += &format!("Wrote {}\n", path.display());
        }
        let json = json!({
            "config": config.to_json(),
            "power": meter.power.name(),
            "frame_count": table.rows[0].summary.frames,
            "target": target.map(|target| target.to_string()),
            "area_error": trouble,
            "rows": table.rows,
        });
        Ok(Report::new(text, json))
    }

    /// The inputs, with each folder's pictures as stills.
    fn files(&self) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for path in &self.inputs {
            let unreadable = |error: anyhow::Error| error.context(format!("cannot read {}", path.display()));
            files.extend(if path.is_dir() {
                media::pictures_in(path).map_err(unreadable)?
            } else {
                vec![path.clone()]
            });
        }
        Ok(files)
    }

    fn trial<'a>(&self, point: &'a Point) -> Trial<'a> {
        let shown = point.shown && self.measures.report.is_some();
        let track = shown.then(|| Track::new(&point.model, Gallery::new(4)));
        Trial { point, model: Model::new(&point.model), tally: Tally::default(), track }
    }
}

impl Trial<'_> {
    fn show(&mut self, shot: &Shot, meter: &Meter) {
        let (config, frame) = (&self.point.model, &shot.frame);
        if shot.still {
            self.model.settle(frame);
        }
        let decision = self.model.decision();
        let output = meter.measures(shot.still, shot.index).then(|| self.model.transform(frame));
        let view = output.as_ref().map(|output| View::new(config, frame, output, decision));
        let measured = view.map(|view| (view, view.quality()));
        let watts = meter.watts(&self.model, frame, config.color);
        self.tally.add(shot.index, decision, watts, measured.map(|(_, quality)| quality));
        if let Some(track) = &mut self.track {
            track.push(shot, decision, measured);
        }
        if !shot.still {
            self.model.observe(frame);
        }
    }
}

/// Fills in every area that can be had. The error is the first failure.
fn measure_areas(target: Target, points: &[Point], table: &mut Table) -> Result<()> {
    let survey = Survey::new(target)?;
    let bar = progress(points.len(), "{bar:30} synthesizing: {pos} of {len} cores")?;
    let mut areas: Vec<_> = points.iter().map(|point| (&point.core, None)).collect();
    on_all_cores(&mut areas, |(core, area)| {
        *area = Some(survey.area(core));
        bar.inc(1);
    });
    let core = &points[0].core;
    let (size, color) = (core.resolution, core.color);
    table.notes.push(format!("Area is on {target}, for a {size} {color} core with that mode alone."));
    let mut outcome = Ok(());
    for (row, (_, area)) in table.rows.iter_mut().zip(areas) {
        match area.transpose() {
            Ok(area) => row.area = area,
            Err(error) => outcome = outcome.and(Err(error.context(format!("{} at d = {}", row.mode, row.d)))),
        }
    }
    outcome
}

fn progress(length: usize, template: &str) -> Result<ProgressBar> {
    let bar = ProgressBar::new(length as u64).with_style(ProgressStyle::with_template(template)?);
    bar.tick();
    Ok(bar.with_finish(ProgressFinish::AndClear))
}

fn on_all_cores<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let queue = Mutex::new(items.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    thread::scope(|scope| {
        for _ in 0..cores {
            scope.spawn(|| std::iter::from_fn(next).for_each(&work));
        }
    });
}
