//! What a drive is given, and what it declares.

use anyhow::Result;

use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::ports::{Lamp, Settings, Timing};
use crate::sim::pins::Pins;

/// The levels, as a drive takes them. A round writes each, and they take effect at its latch.
pub(crate) struct Writes {
    pub write: Term,
    pub index: Term,
    pub level: Term,
    pub latch: Term,
    /// What has been written or latched so far is outdated.
    pub cancel: Term,
}

impl Writes {
    /// One level, which is written and latched on every clock.
    pub fn steady(level: Term) -> Self {
        Self { write: true.term(), index: 0.term(), level, latch: true.term(), cancel: false.term() }
    }
}

/// What a drive follows.
pub(crate) struct Driven<'a> {
    pub writes: Writes,
    /// The user's level, which rules in reset.
    pub brightness: Term,
    /// High once a frame, a fixed time before its light stands: at its end, or with scan timing as the light turns.
    pub frame_end: Term,
    pub timing: Timing,
    pub settings: &'a Settings,
}

pub(crate) trait Drive {
    /// Adds the circuit and its ports, and puts those that can turn the light off into `lamps`. The result is high for
    /// a clock once the lamp has taken up a latch.
    fn add(&self, core: &mut Assembly, c: &Config, driven: &Driven, lamps: &mut Vec<Lamp>) -> Term;

    /// The most clocks from a latch until then.
    fn transfer_clocks(&self, _: &Config) -> u32 {
        0
    }

    /// Whether its pins turn the light off in reset. Otherwise levels must still reach it then.
    fn is_dark_in_reset(&self) -> bool {
        false
    }

    /// Its section of the datasheet.
    fn datasheet(&self, c: &Config, timing: Timing) -> askama::Result<String>;

    /// What is on the other side of its pins in a simulation.
    fn board(&self, c: &Config, timing: Timing, pins: &Pins) -> Result<Option<Box<dyn Board>>>;

    /// For zones, the same in the folder's testbench: Verilog that fills `shown`, and each zone's place in that.
    fn testbench(&self, _: &Config) -> Option<(&'static str, Vec<u32>)> {
        None
    }
}

/// An output's name or a rule, the model's value and the core's.
pub(crate) type Difference = (&'static str, u32, u32);

/// One clock of a simulation.
pub(crate) struct Sample<'a> {
    pub clock: u64,
    pub inputs: &'a [u32],
    pub outputs: &'a [u32],
    /// The light of a core with one backlight.
    pub light: u32,
    /// A frame ends inside the core, or with scan timing the light is about to turn.
    pub frame_end: bool,
}

impl Sample<'_> {
    /// Requires a value of the output at `pin`.
    pub fn expect(&self, port: &'static str, pin: usize, expected: u32) -> Result<(), Difference> {
        if expected == self.outputs[pin] { Ok(()) } else { Err((port, expected, self.outputs[pin])) }
    }
}

/// The levels that are lit.
#[derive(Default)]
pub(crate) struct Leds {
    /// Row by row. `None` while the drive holds them dark.
    pub shown: Option<Vec<u32>>,
    /// They were set anew since they were last checked.
    pub changed: bool,
}

impl Leds {
    pub fn show(&mut self, shown: Option<Vec<u32>>) {
        (self.shown, self.changed) = (shown, true);
    }
}

/// Checks a drive's pins, from the first reset on.
pub(crate) trait Board {
    /// The clock that was taken last had `rst` high, with this user's level.
    fn reset(&mut self, _: &Config, _brightness: u32) {}

    /// Takes a clock. A drive for zones says in `leds` what they then show.
    fn clock(&mut self, now: &Sample, leds: &mut Leds) -> Result<(), Difference>;
}
