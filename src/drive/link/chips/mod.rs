//! Models of LED chips. Each of the four that are built in is written from the chip's own documents, and knows nothing
//! of its chip file. Any other chip gets `described_model`, which has only that file to go by.

mod as3820_model;
mod described_model;
mod ktz8866_model;
mod lp5860_model;
mod lp8556_model;

use super::heard::{Heard, Rule, at_least};
use super::spi_model;
use crate::config::chip::Chip;
use crate::config::{Config, Drive};

/// The pins beside the data.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Side {
    pub enable: bool,
    pub vsync: bool,
    pub is_selected: bool,
}

pub(super) enum Limits {
    Spi(spi_model::Limits),
    I2c { mhz: f64 },
}

/// All the chips on a link. Times are in ns.
pub(super) trait Chips {
    /// Every register takes its first value.
    fn power_up(&mut self);

    /// A message ends at `now`.
    fn take(&mut self, now: f64, heard: &Heard) -> Result<(), Rule>;

    /// The other pins change, from the first of these to the second.
    fn follow(&mut self, now: f64, sides: [Side; 2]) -> Result<(), Rule>;

    /// Each channel's light, in the chip's own steps. `None` while all are off.
    fn levels(&self) -> Result<Option<Vec<u32>>, Rule>;
}

/// A chip's enable pin, which resets it while low.
struct Waking {
    /// The ns from its rise until the chip listens, and when that is.
    ns: f64,
    ready: f64,
}

impl Waking {
    fn new(ns: f64) -> Self {
        Self { ns, ready: f64::INFINITY }
    }

    /// Returns whether the chip is held in reset.
    fn follow(&mut self, now: f64, enable: bool) -> bool {
        self.ready = if enable { self.ready.min(now + self.ns) } else { f64::INFINITY };
        !enable
    }

    fn hears(&self, heard: &Heard) -> bool {
        heard.began >= self.ready
    }
}

pub(super) fn of(c: &Config, chip: &Chip) -> (Box<dyn Chips>, Limits) {
    let (mut chips, limits): (Box<dyn Chips>, _) = match c.drive {
        Drive::As3820 => (Box::new(as3820_model::Chain::new(c.chips())), Limits::Spi(as3820_model::LIMITS)),
        Drive::Lp5860 => {
            (Box::new(lp5860_model::Matrices::new(c.chips())), Limits::Spi(lp5860_model::LIMITS))
        }
        Drive::Lp8556 => (Box::new(lp8556_model::Lp8556::new()), Limits::I2c { mhz: 0.4 }),
        Drive::Ktz8866 => (Box::new(ktz8866_model::Ktz8866::new()), Limits::I2c { mhz: 0.4 }),
        _ => (Box::new(described_model::Described::new(c, chip)), described_model::limits(chip)),
    };
    chips.power_up();
    (chips, limits)
}
