//! A panel that is written from the top and whose crystal lags, as far as a sample of its pixels shows it.

use std::array::from_fn;
use std::collections::VecDeque;

use super::timeline::{Decay, STEPS, Steps, Timeline};
use crate::config::zones::{FULL, Grid, Lighting};
use crate::config::{Config, FINE_BITS, FUSED_SHOULDER_BITS};
use crate::media::Shot;
use crate::model::{Frame, Model, Place, level, rescale};

/// The most columns and lines that are watched. They are spread evenly, and include the outermost.
const WATCHED: [u32; 2] = [96, 54];

/// The darkest code that counts, as a share of white's.
const DARKEST: f64 = 31.9 / 255.0;

/// The zones' shoulder starts at about this share of the highest code that a pixel's light can show.
const ZONES_KNEE: f64 = 0.95;

/// The frames that can be looked back on, with the latest.
pub(super) const KEPT: usize = 4;

/// A pixel that is watched, by its brightest channel.
#[derive(Clone, Copy, Default)]
struct Pixel {
    input: [u16; 3],
    /// The frames for which that has stood still, unclipped and bright enough.
    stood: u32,
    /// The transmittance: on an undimmed panel, as last written, and now.
    undimmed: f32,
    target: f32,
    crystal: f32,
}

pub(super) struct Panel {
    config: Config,
    timeline: Timeline,
    memory: u32,
    is_first: bool,
    /// With zones, the share of its light up to which a pixel is not clipped.
    unclipped: f32,
    columns: Vec<u32>,
    lines: Vec<(u32, Decay)>,
    /// The zones' weights in those columns and lines, and their sum at each pixel.
    lighting: Lighting,
    totals: Vec<f64>,
    /// For each channel and code, the transmittance: as it comes in, and as it goes to the panel.
    given: [Vec<f32>; 3],
    sent: [Vec<f32>; 3],
    pixels: Vec<Pixel>,
    /// The latest first: each row of zones' light in each term and column, and each pixel's luminance.
    lights: VecDeque<Vec<f32>>,
    luminances: VecDeque<Vec<Steps>>,
}

impl Panel {
    /// Before a clip. If it `is_first`, its first frame is taken to have stood for ever.
    pub fn new(config: &Config, shot: &Shot, is_first: bool) -> Self {
        let (timeline, size) = (Timeline::new(config, shot.hz), [shot.frame.width, shot.frame.height]);
        let [columns, lines] = [0, 1].map(|axis| {
            let count = size[axis].min(WATCHED[axis]);
            Vec::from_iter((0..count).map(|at| at * (size[axis] - 1) / (count - 1).max(1)))
        });
        let grid = config.zones.grid.unwrap_or(Grid { columns: 1, rows: 1 });
        let lighting = Lighting::exact(&config.zones.spread, grid, size, [&columns, &lines]);
        let table = |widths: [u32; 3], fraction: u32| {
            widths.map(|width| {
                let light = |code| config.light_of(super::panel::share(config, code, width, fraction)) as f32;
                (0..1 << (width + fraction)).map(light).collect()
            })
        };
        let written = |line: u32| timeline.written((f64::from(line) + 0.5) / f64::from(size[1]));
        Self {
            config: config.clone(),
            memory: timeline.memory(),
            is_first,
            unclipped: if config.picture.keeps() { ZONES_KNEE.powf(config.zone_gamma()) as f32 } else { 1.0 },
            pixels: vec![Pixel::default(); columns.len() * lines.len()],
            lines: lines.iter().map(|&line| (line, written(line))).collect(),
            columns,
            totals: (0..lines.len()).flat_map(|line| lighting.totals(line)).collect(),
            lighting,
            given: table(config.color.widths(), 0),
            sent: table(config.panel_color().widths(), if config.dithers_in_time() { FINE_BITS } else { 0 }),
            lights: VecDeque::new(),
            luminances: VecDeque::new(),
            timeline,
        }
    }

    /// The watched pixels that have stood still for long enough to count.
    pub fn still(&self) -> impl Iterator<Item = usize> {
        (0..self.pixels.len()).filter(|&at| self.counts(at))
    }

    pub fn counts(&self, pixel: usize) -> bool {
        self.pixels[pixel].stood >= self.memory
    }

    /// A watched pixel's column and line.
    pub fn place(&self, pixel: usize) -> [u32; 2] {
        [self.columns[pixel % self.columns.len()], self.lines[pixel / self.columns.len()].0]
    }

    /// Takes the model's levels. Returns each row of zones' light in each term and column, over this frame.
    fn light(&mut self, model: &Model) -> Vec<Steps> {
        let (levels, across) = (model.shown_levels(), Vec::from_iter(self.lighting.across.iter().flatten()));
        let (full, columns) = model.zones().map_or((65535, 1), |zones| (FULL, zones.grid().columns as usize));
        let sum = |row: &[u32], shares: &[(usize, f64)]| {
            (shares.iter().map(|&(zone, share)| share * f64::from(row[zone])).sum::<f64>() / f64::from(full))
                as f32
        };
        let sums = levels.chunks(columns).flat_map(|row| across.iter().map(|shares| sum(row, shares)));
        self.lights.push_front(sums.collect());
        self.lights.truncate(self.config.longest_lag() as usize + 3);
        let mut lights = Vec::new();
        for row in 0..levels.len() / columns {
            let (age, shares) = self.timeline.turn(row);
            let [new, old] = [age, age + 1].map(|age| &self.lights[age.min(self.lights.len() - 1)]);
            let places = row * across.len()..(row + 1) * across.len();
            lights.extend(places.map(|at| shares.map(|share| old[at] + share * (new[at] - old[at]))));
        }
        lights
    }

    /// Whether one backlight's window clips a pixel. A shoulder is a gentle way to do so.
    fn window_clips(&self, [low, high]: [u32; 2], pixel: [u16; 3]) -> bool {
        let (config, widths) = (&self.config, self.config.color.widths());
        let wide = (0..3).map(|at| rescale(pixel[at].into(), widths[at], widths[1])).max().unwrap_or(0);
        let level = level(config, wide);
        let shoulder =
            if config.picture.keeps() { (config.color.top() - level) >> FUSED_SHOULDER_BITS } else { 0 };
        level < low || level + shoulder > high
    }

    pub fn refresh(&mut self, frame: &Frame, model: &Model) {
        let (lights, decision, carried) = (self.light(model), model.decision(), self.timeline.carried());
        let window = [decision.threshold_low, decision.threshold_high].map(u32::from);
        let curve = if self.config.dithers_in_time() { model.averaged_curve() } else { model.curve() };
        let (darkest, is_new) = (self.config.light_of(DARKEST) as f32, self.luminances.is_empty());
        let mut luminances = if self.luminances.len() > KEPT { self.luminances.pop_back() } else { None };
        let (luminances, count) = (luminances.get_or_insert_default(), self.columns.len());
        luminances.clear();
        for at in 0..self.pixels.len() {
            let (column, (line, written)) = (self.columns[at % count], &self.lines[at / count]);
            let place = Place { column, line: *line, count: line * frame.width + column };
            let input = frame.pixels[place.count as usize];
            let entry = |table: &[f32], code: u16| table[usize::from(code).min(table.len() - 1)];
            let given = [0, 1, 2].map(|channel| entry(&self.given[channel], input[channel]));
            let channel = (0..3).fold(1, |best, other| if given[other] > given[best] { other } else { best });
            let target = entry(&self.sent[channel], curve.pixel_at(input, place)[channel]);
            let (mut light, mut decided) = ([0.0; STEPS], 0.0);
            for (term, rows) in &self.lighting.down[at / count] {
                for &(row, weight) in rows {
                    let zone = (row * self.lighting.across.len() + term) * count + at % count;
                    let share = (weight / self.totals[at]) as f32;
                    light.iter_mut().zip(&lights[zone]).for_each(|(sum, part)| *sum += share * part);
                    decided += share * self.lights[0][zone];
                }
            }
            let is_clipped = match model.zones() {
                Some(_) => given[channel] > self.unclipped * decided + 1e-5,
                None => self.window_clips(window, input),
            };
            let mut old = self.pixels[at];
            if is_new {
                let stood = if self.is_first { self.memory } else { 0 };
                old = Pixel { input, stood, undimmed: 0.0, target, crystal: target };
            }
            let crystal = |carried: f32, written: f32| {
                target + (old.crystal - old.target) * carried + (old.target - target) * written
            };
            luminances.push(from_fn(|step| light[step] * crystal(carried.steps[step], written.steps[step])));
            let stood = if input == old.input { old.stood.saturating_add(1) } else { 0 };
            self.pixels[at] = Pixel {
                input,
                stood: if is_clipped || given[channel] < darkest { 0 } else { stood },
                undimmed: given[channel],
                target,
                crystal: crystal(carried.end, written.end),
            };
        }
        self.luminances.push_front(std::mem::take(luminances));
    }

    /// What the eye gets of a pixel at the end of each step, `age` frames ago, as a ratio to an undimmed panel.
    pub fn seen(&self, pixel: usize, age: usize) -> Steps {
        let [now, before] =
            [age, age + 1].map(|age| &self.luminances[age.min(self.luminances.len() - 1)][pixel]);
        let (mut sum, scale) = (before.iter().sum::<f32>(), 1.0 / STEPS as f32 / self.pixels[pixel].undimmed);
        from_fn(|step| {
            sum += now[step] - before[step];
            sum * scale
        })
    }
}
