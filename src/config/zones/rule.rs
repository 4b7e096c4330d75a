//! The tables by which a zone judges the frame that it has just lit. `docs/reference/zones.md` gives the rule.

use super::accuracy::Accuracy;
use super::kernel::{FULL, LEVEL_BITS};
use super::plan::Plan;
use crate::config::{Config, ERROR_BITS};

/// Losses are counted in quarters of an 8-bit code, so this is white.
const WHITE: f64 = 1020.0;

/// A loss stops at 2 to this power of those quarters, less one.
pub(crate) const LOSS_BITS: u32 = 7;

/// The bits of a mean square on its way to a table of roots. The table has an entry for each one below 2 to the
/// second power, and as many again for the rest.
pub(crate) const MEAN_SQUARE_BITS: u32 = 2 * LOSS_BITS;
pub(crate) const ROOT_FINE_BITS: u32 = 9;

/// The polynomial of the 16-bit CRC by which a zone knows its picture. It is primitive.
pub(crate) const SIGNATURE: u16 = 0x002d;

/// The most that a pixel may lose, in 8-bit codes: a share of its code, and less where it is bright. That leaves a
/// white pointer three quarters of its light as it starts to move.
const LOSS_SHARE: f64 = 0.115;
const BRIGHT_LOSS: [f64; 2] = [12.0, 25.0];

/// What `Accuracy` may be before the rule stops making room for it.
const COARSEST: Accuracy = Accuracy { worst: 0.06, rms: 1.8 / 255.0 };

/// On a shoulder a pixel loses about three quarters of what a clip at the knee would cost it, and near white all of it.
const SHOULDER_SHARES: [f64; 4] = [0.73, 0.8, 0.9, 1.0];

/// The least RMS loss that can be told from none, in eighths of a code.
const LEAST_LOSS: f64 = 3.0;

/// What a pixel's level asks of its light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ask {
    /// The light under which it loses all that it may.
    pub need: u32,
    /// The ceiling under which it starts to lose.
    pub onset: u32,
    /// Which of the tables of squares its loss goes through.
    pub class: u32,
}

/// What a pixel's boost says of its light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Supply {
    pub light: u32,
    /// The highest code that this light shows.
    pub ceiling: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub accuracy: Accuracy,
    /// The low bits of a level that `asks` ignores, and those of a boost that `supplies` does.
    pub level_shift: u32,
    pub boost_shift: u32,
    pub asks: Vec<Ask>,
    pub supplies: Vec<Supply>,
    /// By class above loss.
    pub squares: Vec<u32>,
    /// A zone's sum of squares loses so many bits to become a mean square.
    pub sum_shift: u32,
    /// By [`Self::root_entry`] of that: the zone's RMS loss, in eighths of a code.
    pub roots: Vec<u32>,
    /// Likewise from the setting `squared_error`: the least RMS loss that is too much.
    pub limits: Vec<u32>,
    /// By a level's top four bits: an eighth of a code is about 2 to this power half levels.
    pub slopes: Vec<u32>,
    /// A zone whose picture is new asks for its level, less so many bits, to spare.
    pub spare_shift: u32,
    /// By the value that is multiplied: the boost from which its gain eases off. None without a shoulder.
    pub knees: Option<Vec<u32>>,
}

impl Rule {
    /// The low bits of the setting `squared_error` that do not count.
    pub const SETTING_SHIFT: u32 = 5;

    pub fn new(config: &Config, plan: &Plan) -> Self {
        let accuracy = Accuracy::of(config, plan);
        let (pixel, bits) = (Pixel::new(config, plan, accuracy), config.color.bits());
        let (level_shift, boost_shift) = (bits.saturating_sub(10), bits - 8);
        let supply = |entry: u32| {
            // A boost is rounded down on its way to the pixel.
            let boost = if entry == 0 { 0.0 } else { f64::from((2 * entry + 1) << boost_shift) / 2.0 };
            let light = pixel.light(1.0 + boost / pixel.one);
            Supply { light: (f64::from(FULL) * light).round() as u32, ceiling: fine(config.code_of(light)) }
        };
        let entries = ((config.zone_gain() - 1.0) * pixel.one).ceil().max(1.0) as u32;
        let classes = if config.picture.keeps() { &SHOULDER_SHARES[..] } else { &[1.0] };
        let squares = classes.iter().flat_map(|share| {
            (0..1 << LOSS_BITS).map(move |loss| (share * f64::from(loss)).powi(2).round() as u32)
        });
        let ([width, height], lanes) = (plan.size, config.pixels_per_clock);
        let most = (width / lanes).div_ceil(plan.grid.columns) * lanes * height.div_ceil(plan.grid.rows);
        let sum_shift = most.next_power_of_two().ilog2();
        let unit = f64::from(plan.grid.count()) * f64::from(1 << sum_shift) / f64::from(width * height);
        let root = |[first, end]: [u32; 2]| match first {
            0 => 0,
            _ => ((2.0 * (unit * f64::from(end)).sqrt()).round() as u32).min(255),
        };
        let slope = |top: u32| {
            let code = config.code_of((f64::from(top) + 0.5) / 16.0);
            let levels = f64::from(FULL) * (config.light_of(code) - config.light_of(code - 1.0 / 2040.0));
            (1.7 * levels).log2().ceil().clamp(0.0, 3.0) as u32
        };
        let [_, white] = config.zone_values();
        let knee = |value: u32| {
            pixel.knee(config.code_of((f64::from(value) / f64::from(white)).powf(config.zone_gamma())))
        };
        Self {
            accuracy,
            level_shift,
            boost_shift,
            asks: (1..=1 << (bits - level_shift)).map(|end| pixel.ask((end << level_shift) - 1)).collect(),
            supplies: (0..entries.div_ceil(1 << boost_shift)).map(supply).collect(),
            squares: squares.collect(),
            sum_shift,
            // Under flat domes all of it reaches the pixel, and less is needed.
            spare_shift: if plan.reach.drops().iter().all(|&drop| drop < 0.15) { 5 } else { 4 },
            roots: root_entries().map(root).collect(),
            limits: root_entries().map(|[first, _]| pixel.limit(first << Self::SETTING_SHIFT)).collect(),
            slopes: (0..16).map(slope).collect(),
            knees: config.picture.keeps().then(|| (0..=white).map(knee).collect()),
        }
    }

    /// Where a mean square is in a table of roots.
    pub fn root_entry(mean_square: u64) -> usize {
        let (mean_square, fine) =
            (mean_square.min((1 << MEAN_SQUARE_BITS) - 1) as usize, 1 << ROOT_FINE_BITS);
        if mean_square < fine {
            mean_square
        } else {
            fine + (mean_square >> (MEAN_SQUARE_BITS - ROOT_FINE_BITS))
        }
    }

    /// The least RMS loss that is too much under this setting. With zero, no zone dims.
    pub fn limit(&self, squared_error: u32) -> u32 {
        self.limits[Self::root_entry(u64::from((squared_error % (1 << ERROR_BITS)) >> Self::SETTING_SHIFT))]
    }

    /// Whether the gain map is close enough to the exact light for the bounds to hold.
    pub fn is_accurate(&self) -> bool {
        self.accuracy.worst <= COARSEST.worst && self.accuracy.rms <= COARSEST.rms
    }
}

/// The mean squares of each entry in a table of roots: its first, and the first of the next.
fn root_entries() -> impl Iterator<Item = [u32; 2]> {
    let (count, step) = (1 << ROOT_FINE_BITS, 1 << (MEAN_SQUARE_BITS - ROOT_FINE_BITS));
    [1, step].into_iter().flat_map(move |step| (0..count).map(move |at| [at * step, (at + 1) * step]))
}

fn fine(code: f64) -> u32 {
    (WHITE * code).round() as u32
}

/// What becomes of a pixel under a gain. Codes run from 0 for black to 1 for white.
struct Pixel<'a> {
    config: &'a Config,
    /// A gain of one, in boosts.
    one: f64,
    /// One of the input's codes.
    step: f64,
    /// What is set aside for errors that the zones cannot see.
    reserve: Accuracy,
}

impl<'a> Pixel<'a> {
    fn new(config: &'a Config, plan: &Plan, accuracy: Accuracy) -> Self {
        let bits = config.color.bits();
        // Several lights share one boost.
        let shared = f64::from(1 << LEVEL_BITS.saturating_sub(bits + 2)) / 2.0 / f64::from(plan.floor);
        let worst = accuracy.worst.min(COARSEST.worst) + (shared / config.zone_gamma()).min(0.03);
        Self {
            config,
            one: f64::from(2 << bits),
            step: 1.0 / f64::from(config.picture.swing(bits)),
            reserve: Accuracy { worst, rms: accuracy.rms.min(COARSEST.rms) },
        }
    }

    fn code(&self, level: u32) -> f64 {
        (f64::from(level.saturating_sub(self.config.picture.black(self.config.color.bits()))) * self.step)
            .min(1.0)
    }

    /// The light that a gain makes up for.
    fn light(&self, gain: f64) -> f64 {
        gain.powf(-self.config.zone_gamma())
    }

    /// The gain that takes a code to white.
    fn headroom(&self, code: f64) -> f64 {
        self.config.light_of(code).max(1e-9).powf(-1.0 / self.config.zone_gamma())
    }

    /// The dimmest that a code may be seen.
    fn dimmest(&self, code: f64) -> f64 {
        let bound = code * (0.125 - self.reserve.worst) + 1.4 * self.step;
        let [dark, white] = BRIGHT_LOSS.map(|loss| loss / 255.0);
        code - bound.min(code * LOSS_SHARE).min(dark + code * (white - dark))
    }

    /// The boost from which a quarter of any more reaches white just as the pixel has lost all that it may.
    fn knee(&self, code: f64) -> u32 {
        let knee = (4.0 * self.headroom(code) - self.headroom(self.dimmest(code))) / 3.0;
        ((knee.clamp(1.0, self.config.zone_gain().max(1.0)) - 1.0) * self.one).round() as u32
    }

    fn ask(&self, level: u32) -> Ask {
        let (config, code) = (self.config, self.code(level));
        let need = (f64::from(FULL) * config.light_of(self.dimmest(code))).ceil() as u32;
        let knee = 1.0 + f64::from(self.knee(code)) / self.one;
        if !config.picture.keeps() || knee + 1.0 / self.one >= config.zone_gain() {
            return Ask { need, onset: fine(code), class: 0 };
        }
        // The share is largest where the pixel has lost all that it may.
        let onset = config.code_of(self.light(knee));
        let share = (code - self.dimmest(code)) / (onset - self.dimmest(code));
        let class = SHOULDER_SHARES[..3].partition_point(|&it| it + 0.01 < share);
        Ask { need, onset: fine(onset), class: class as u32 }
    }

    /// The least RMS loss, in eighths of a code, that is too much for a setting.
    fn limit(&self, squared_error: u32) -> u32 {
        let full = 1.0 - 0.5f64.powi(self.config.color.bits() as i32);
        let budget = f64::from(squared_error) / 3.0 / f64::from(1 << ERROR_BITS) / (full * full);
        // A pixel that clips is not rounded, but one on a shoulder is. The boost's own rounding adds to any loss.
        let rounding = self.step / 2.0;
        let (apart, added) = if self.config.picture.keeps() { (0.0, rounding) } else { (rounding, 0.0) };
        let loss =
            (budget - self.reserve.rms.powi(2) - apart * apart).max(0.0).sqrt() - added.max(0.125 / 255.0);
        Some(2.0 * WHITE * loss)
            .filter(|&loss| loss >= LEAST_LOSS)
            .map_or(0, |loss| (loss as u32 + 1).min(255))
    }
}
