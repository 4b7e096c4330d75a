//! The cores that `explore` tries.

use anyhow::{Result, bail};

use super::grids::Grids;
use crate::config::{Config, Mode, Options, UsageError};
use crate::emit::Timing;
use crate::host::warn::warn;
use crate::media::Inputs;
use crate::report::Standing;
use crate::review;

/// The paper's four and the default. The largest is added, to show what the others lose.
const DIGITS: [u32; 5] = [1, 2, 3, 4, 5];

const SATURATIONS: &[f64] = &[0.0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2];
const FLOORS: &[f64] = &[50.0, 45.0, 42.0, 40.0, 35.0, 30.0];
/// Each mode's own setting, and the values that make its curve.
const SETTINGS: [(Mode, &str, &[f64]); 5] = [
    (Mode::Dls, "saturation", SATURATIONS),
    (Mode::Dce, "saturation", SATURATIONS),
    (Mode::Cbcs, "fidelity", &[1.0, 0.99, 0.95, 0.9, 0.8]),
    (Mode::Hebs, "distortion", &[0.005, 0.02, 0.05, 0.1, 0.2]),
    (Mode::Quality, "psnr", FLOORS),
];
/// DLS is the smallest mode, so these are tried at every d in the search for a small core that meets the floor.
const CAUTIOUS: [f64; 3] = [0.0, 0.001, 0.005];
/// The page has the pictures of the first grid that is given, or else of the first with this many zones.
const SHOWN_ZONES: u32 = 384;

pub(crate) struct Sweep {
    /// The options as given, sized for the inputs.
    pub config: Config,
    pub inputs: Inputs,
    /// Never without a row.
    pub points: Vec<Point>,
}

pub(crate) struct Point {
    pub options: Options,
    /// What `synth` makes of them.
    pub core: Config,
    /// What `apply` makes of them: the same, sized for the inputs.
    pub model: Config,
    /// A mode, `display` or `zones`, and the flag that sets the point apart among those.
    pub family: String,
    pub setting: String,
    /// It is in the table of modes and d, with every measure. Of most other points only saving and PSNR are wanted.
    pub row: bool,
    pub on_curve: bool,
    /// Its pictures go on the page. One point of each family's do.
    pub shown: bool,
    pub standing: Standing,
}

impl Point {
    /// Whether it is synthesized, whether or not it comes to be recommended.
    pub fn has_area(&self) -> bool {
        self.row || self.shown && self.standing != Standing::Shown
    }
}

impl Sweep {
    /// Only flags narrow the sweep, since a file from `generate` gives every key. `open` finds the inputs.
    pub fn new(options: &Options, open: impl FnOnce(&Options) -> Result<(Config, Inputs)>) -> Result<Self> {
        let listed = options.flag("d").map(digits).transpose()?;
        let Grids { plain: mut options, given, usual } = Grids::new(options)?;
        for d in listed.iter().flatten() {
            options = options.with("d", d);
            options.config()?;
        }
        if options.config()?.policy.has_slider() {
            warn("the slider picks its own mode, so the sweep leaves it out");
            options = options.with("slider", "off");
        }
        let (config, inputs) = open(&options)?;
        let mut digits = listed.unwrap_or_else(|| {
            DIGITS.into_iter().chain([config.d, 8]).map(|d| d.min(config.color.bits())).collect()
        });
        digits.sort_unstable();
        digits.dedup();
        let modes = match (options.flag("modes"), options.flag("mode")) {
            (Some(_), _) => options.with("control", "ports").config()?.modes,
            (_, Some(_)) => vec![config.mode],
            // The picture options need a straight curve.
            _ => Mode::all()
                .filter(|&mode| mode != Mode::Off && (config.picture.is_plain() || !mode.shapes()))
                .collect(),
        };

        let mut sweep = Self { config, inputs, points: Vec::new() };
        for mode in modes {
            let options = alone(&options, mode);
            sweep.add_mode(&options, mode, &digits);
            if mode == Mode::Quality && !sweep.config.picture.keeps() {
                sweep.add_display(&options);
            }
        }
        if sweep.points.is_empty() {
            bail!(UsageError::new("these options leave no mode to explore"));
        }
        given.into_iter().try_for_each(|options| sweep.add_grid(options, true))?;
        usual.into_iter().for_each(|options| drop(sweep.add_grid(options, false)));
        Ok(sweep)
    }

    /// Adds a zoned core, on a panel of each input's size. Only a grid that the user has may be recommended.
    fn add_grid(&mut self, options: Options, is_given: bool) -> Result<()> {
        let mut point = self.point(options, "zones".into())?;
        point.model.follow_inputs(self.inputs.sizes())?;
        let Some(grid) = point.core.zones.grid else { return Ok(()) };
        if self.points.iter().any(|other| other.core.zones.grid == Some(grid)) {
            return Ok(());
        }
        let fits = point.core.check_zone_blanking(Timing::of(&point.core).decision_clocks).is_ok();
        let standing = if is_given && fits { Standing::Offered } else { Standing::Shown };
        let is_first = self.points.iter().all(|other| !other.core.has_zones() || !other.shown);
        let shown = is_first && (is_given || grid.count() >= SHOWN_ZONES);
        self.points.push(Point {
            setting: format!("--zones {grid}"),
            standing,
            shown,
            on_curve: shown,
            ..point
        });
        Ok(())
    }

    /// Adds a row for each d, and the mode's curve at the d nearest to the configuration's.
    fn add_mode(&mut self, options: &Options, mode: Mode, digits: &[u32]) {
        let (first, mut left_out) = (self.points.len(), Vec::new());
        for d in digits {
            match self.point(options.with("d", d), mode.to_string()) {
                Ok(point) => self.points.push(Point { row: true, ..point }),
                Err(error) => left_out.push((d, error.to_string())),
            }
        }
        for alike in left_out.chunk_by(|a, b| a.1 == b.1) {
            let digits: Vec<_> = alike.iter().map(|(d, _)| d.to_string()).collect();
            warn(format!("{mode} at d = {} is left out: {}", digits.join(", "), alike[0].1));
        }
        let rows = first..self.points.len();
        let Some(shown) = rows.clone().min_by_key(|&at| self.points[at].core.d.abs_diff(self.config.d))
        else {
            return;
        };
        self.add_curve(shown);
        for at in rows.filter(|&at| mode == Mode::Dls && at != shown) {
            self.vary(at, &CAUTIOUS);
        }
    }

    /// Adds the curve of `--preset display`, given the options for mode `quality`.
    fn add_display(&mut self, options: &Options) {
        let options = options.without("d");
        let options = if options.path().is_none() && options.flag("preset").is_none() {
            options.without("mode").without("modes").with("preset", "display")
        } else {
            // A preset would replace theirs, and yield to their file.
            let smoothing = if self.config.smoothing { "scene" } else { "off" };
            options
                .with("highlights", "keep")
                .with("smoothing", smoothing)
                .with("d", self.config.color.bits().min(8))
        };
        if let Some(point) = self.point(options, "display".into()).ok().filter(|it| it.core.picture.keeps()) {
            self.points.push(point);
            self.add_curve(self.points.len() - 1);
        }
    }

    /// Shows the point at `at`, and lays a curve through it.
    fn add_curve(&mut self, at: usize) {
        let point = &mut self.points[at];
        (point.shown, point.on_curve) = (true, true);
        let mode = point.core.mode;
        self.vary(at, setting(mode).map_or(&[], |setting| setting.1));
    }

    /// Adds points that differ from the one at `at` in its mode's setting.
    fn vary(&mut self, at: usize, values: &[f64]) {
        let Some((key, _)) = setting(self.points[at].core.mode) else { return };
        for value in values {
            let from = &self.points[at];
            let point = self.point(from.options.with(key, value), from.family.clone());
            let point = point.ok().filter(|point| point.core != from.core);
            self.points.extend(point.map(|point| Point { on_curve: from.on_curve, ..point }));
        }
    }

    fn point(&self, options: Options, family: String) -> Result<Point> {
        let core = options.config()?;
        let model = Config { resolution: self.config.resolution, ..core.clone() };
        let value = |key: &str| format!("--{key} {}", core.to_json()[key].as_f64().unwrap_or_default());
        let setting = setting(core.mode).map(|(key, _)| value(key)).unwrap_or_default();
        let safe = core.mode == Mode::Quality && core.picture.keeps() && core.psnr >= self.config.psnr;
        let standing = match (review::fits_blanking(&core), safe) {
            (false, _) => Standing::Shown,
            (true, false) => Standing::Offered,
            (true, true) => Standing::Safe,
        };
        Ok(Point {
            options,
            core,
            model,
            family,
            setting,
            row: false,
            on_curve: false,
            shown: false,
            standing,
        })
    }
}

fn setting(mode: Mode) -> Option<(&'static str, &'static [f64])> {
    SETTINGS.iter().find(|it| it.0 == mode).map(|it| (it.1, it.2))
}

/// The options for a core with only `mode`, less the other modes' settings.
fn alone(options: &Options, mode: Mode) -> Options {
    let own = setting(mode).map(|setting| setting.0);
    let others = SETTINGS.iter().map(|it| it.1).filter(|&key| Some(key) != own);
    let fitted = ["hebs-scale", "hebs-exponent"].into_iter().filter(|_| mode != Mode::Hebs);
    others
        .chain(fitted)
        .fold(options.with("mode", mode).with("modes", mode), |options, key| options.without(key))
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
