//! `edls explore`

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::json;

use super::Reply;
use super::inputs::InputFlags;
use super::measures::Measures;
use super::options::Options;
use super::outputs;
use super::sweep::{Point, Sweep};
use super::trial::Trial;
use crate::config::Memory;
use crate::report::{Advice, Candidate, Findings, Page, Row, Table};
use crate::synth::{Survey, Target};
use crate::warn::warn;

const EXAMPLES: &str = "\
Every mode is tried at d = 1 to 5 and the largest. --modes narrows that, and here -d and --zones take lists.
The cores that are recommended keep every input at --psnr or better.

Examples:
  edls explore photos --report page.html      Compare all modes on a folder of pictures
  edls explore film.mp4 -d 3-6 --no-area      Saving and quality alone
  edls explore photos --zones 12x8,32x18      Compare two grids of LED zones as well
  edls explore --preset paper --modes dls,dce photos
                                              The paper's Tables 1 and 2, for your pictures

Areas are kept in ~/.cache/edls, or where EDLS_CACHE says.";

/// Compare modes, settings and d on your content, and recommend a core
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
    reading: InputFlags,
    #[command(flatten)]
    measures: Measures,
    #[command(flatten)]
    options: Options,
}

impl Args {
    pub fn run(self) -> Result<Reply> {
        let read = self.inputs.iter().map(PathBuf::as_path).chain(self.options.path());
        outputs::check([("--report", &self.measures.report)], read.chain(self.measures.table()))?;
        let meter = self.measures.meter(true)?;
        let Sweep { config, inputs, points } =
            Sweep::new(&self.options, &self.inputs, &self.reading.of_stills())?;
        let mut trials: Vec<_> =
            points.iter().map(|point| Trial::new(point, self.measures.report.is_some())).collect();
        let bar = progress(0, "{spinner} frame {pos}: {wide_msg}")?;
        for shot in inputs.shots(config.color) {
            let shot = Arc::new(shot?);
            super::frames::warn_if_oversize(&shot, &config);
            bar.set_message(shot.name.clone());
            bar.inc(1);
            on_all_cores(&mut trials, |trial| trial.show(&shot, &meter));
        }
        drop(bar);

        let row = |trial: &Trial| {
            let core = &trial.point.core;
            Row { mode: core.mode, d: core.d, summary: trial.totals.summary(), area: None }
        };
        let mut table = Table {
            rows: trials.iter().filter(|trial| trial.point.row).map(row).collect(),
            notes: Vec::new(),
            watts: meter.power_given,
        };
        let coverage = table.rows[0].summary.coverage();
        table.notes.push(format!("Quality is of what the viewer sees, on {coverage}."));
        let undimmed = table.rows[0].summary.watts_undimmed;
        table.notes.extend(
            meter.power_shown().map(|name| format!("Watts are by the {name} model: {undimmed:.3} undimmed.")),
        );
        let usual = if config.memory == Memory::Distributed { Target::Spartan2 } else { Target::Ice40 };
        let target = (!self.no_area).then(|| self.target.unwrap_or(usual));
        let mut candidates: Vec<_> = trials.iter().map(Trial::candidate).collect();
        let areas = |target| measure_areas(target, &points, &mut candidates, config.psnr);
        let trouble = target.map(areas).and_then(Result::err).map(|error| format!("{error:#}"));
        let rows = candidates.iter().zip(&points).filter(|(_, point)| point.row);
        table.rows.iter_mut().zip(rows).for_each(|(row, (candidate, _))| row.area = candidate.area.clone());
        if let Some(target) = target.filter(|_| table.rows.iter().any(|row| row.area.is_some())) {
            let (size, color) = (points[0].core.resolution, config.color);
            table.notes.push(format!("Area is on {target}, for a {size} {color} core with that mode alone."));
        }
        if let Some(trouble) = &trouble {
            warn(format!("area is missing: {trouble}"));
        }

        let advice = Advice::new(&candidates, config.psnr);
        let mut text = format!("{table}\n{advice}");
        if let Some(path) = &self.measures.report {
            let tracks: Vec<_> =
                trials.iter().filter_map(|t| Some((t.track.as_ref()?, t.totals.summary()))).collect();
            let (power, rate) = (meter.power_shown(), inputs.rate());
            // With nothing to recommend, the first mode stands in.
            let first = points.iter().position(|point| point.shown).filter(|_| advice.picks.is_empty());
            let chosen = advice.picks.iter().map(|pick| pick.index).chain(first);
            let closeups = chosen.filter_map(|index| Some((index, trials[index].closeup()?))).collect();
            let findings =
                Some(Findings { table: &table, candidates: &candidates, advice: &advice, closeups });
            Page { config: &config, power, rate, tracks: &tracks, findings }.write(path)?;
            text += &format!("\nWrote {}\n", path.display());
        }
        let json = json!({
            "config": config.to_json(),
            "power": meter.power.name(),
            "frame_count": table.rows[0].summary.frames,
            "target": target.map(|target| target.to_string()),
            "area_error": trouble,
            "rows": table.rows,
            "candidates": candidates,
            "advice": advice,
        });
        Ok(Reply::new(text, json))
    }
}

/// Fills in every area that can be had. The error is the first failure.
///
/// A mode's setting hardly changes its area, so one core of each family and d is synthesized, and the others are
/// ranked by it. Those that this recommends at `floor` are then synthesized themselves.
fn measure_areas(target: Target, points: &[Point], candidates: &mut [Candidate], floor: f64) -> Result<()> {
    let survey = Survey::new(target)?;
    let mut outcome = Ok(());
    let mut measure = |chosen: &[usize], candidates: &mut [Candidate]| -> Result<()> {
        let bar = progress(chosen.len(), "{bar:30} synthesizing: {pos} of {len} cores")?;
        let mut areas: Vec<_> = chosen.iter().map(|&at| (at, None)).collect();
        on_all_cores(&mut areas, |(at, area)| {
            *area = Some(survey.area(&points[*at].core));
            bar.inc(1);
        });
        for (at, area) in areas {
            match area.transpose() {
                Ok(area) => candidates[at].area = area,
                Err(_) if outcome.is_err() => {}
                Err(error) => outcome = Err(error.context(candidates[at].name())),
            }
        }
        Ok(())
    };
    let typical: Vec<_> = (0..points.len()).filter(|&at| points[at].has_area()).collect();
    measure(&typical, candidates)?;
    let mut ranked = candidates.to_vec();
    for it in ranked.iter_mut().filter(|it| it.area.is_none() && it.zones.is_none()) {
        let alike = typical
            .iter()
            .map(|&at| &candidates[at])
            .find(|other| other.family == it.family && other.d == it.d);
        it.area = alike.and_then(|other| other.area.clone());
    }
    let picks = Advice::new(&ranked, floor).picks.into_iter().map(|pick| pick.index);
    measure(&picks.filter(|at| !typical.contains(at)).collect::<Vec<_>>(), candidates)?;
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
