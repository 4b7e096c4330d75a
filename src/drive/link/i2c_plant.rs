//! The two lines of I²C in a simulation: their pull-ups, and chips that acknowledge.

use crate::config::Config;
use crate::config::chip::{Bus, Enable};
use crate::drive::interface::Plant;
use crate::sim::pins::Pins;

/// What the chips do beside answering.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mishaps {
    pub is_absent: bool,
    pub holds_scl: bool,
    pub holds_sda: bool,
    /// The clocks for which SCL is held low each time that it falls.
    pub stretch: u32,
}

/// The core sees the lines up to a third of a tick late, as if they rose slowly.
pub(crate) struct Lines {
    pub mishaps: Mishaps,
    addresses: Vec<u8>,
    run: usize,
    /// The places of the core's inputs and outputs, of an enable that the chips need, and the rows' lengths.
    at: [usize; 4],
    enable: Option<usize>,
    words: [usize; 2],
    scl: bool,
    sda: bool,
    /// While a message may be for one of the chips: its clocks so far, and its last eight bits.
    message: Option<(u32, u8)>,
    acknowledges: bool,
    held: u32,
}

impl Lines {
    /// `None` for a core without I²C.
    pub fn new(c: &Config, pins: &Pins) -> Option<Self> {
        let chip = c.chip()?;
        let Bus::I2c { addresses } = &chip.bus else { return None };
        Some(Self {
            mishaps: Mishaps::default(),
            addresses: addresses.clone(),
            run: (c.script()?.tick as usize / 3).max(1),
            at: pins.offsets(["i2c_scl_i", "i2c_sda_i", "i2c_scl_o", "i2c_sda_o"]).ok()?,
            enable: pins.offset("led_enable").filter(|_| chip.enable == Enable::Chip),
            words: [pins.input_words, pins.output_words],
            scl: true,
            sda: true,
            message: None,
            acknowledges: false,
            held: 0,
        })
    }

    fn clock(&mut self, row: &[u32]) {
        let Mishaps { is_absent, holds_scl, holds_sda, stretch } = self.mishaps;
        let listens = !is_absent && self.enable.is_none_or(|pin| row[pin] == 1);
        self.held = self.held.saturating_sub(1);
        let scl = row[self.at[2]] == 1 && !holds_scl && self.held == 0;
        if self.scl && !scl {
            self.held = stretch;
            self.acknowledges = self.message.is_some_and(|(clocks, _)| clocks % 9 == 8);
        }
        let sda = row[self.at[3]] == 1 && !holds_sda && !(self.acknowledges && listens);
        if self.scl && scl && sda != self.sda {
            self.message = (!sda).then_some((0, 0));
        } else if scl && !self.scl {
            let message = self.message.map(|(clocks, bits)| (clocks + 1, bits << 1 | u8::from(sda)));
            self.message =
                message.filter(|it| it.0 != 8 || self.addresses.iter().any(|own| own << 1 == it.1));
        }
        self.message = self.message.filter(|_| listens);
        (self.scl, self.sda) = (scl, sda);
    }
}

impl Plant for Lines {
    fn run_clocks(&self) -> usize {
        self.run
    }

    fn sense(&self, inputs: &mut [u32]) {
        for row in inputs.chunks_mut(self.words[0]) {
            [row[self.at[0]], row[self.at[1]]] = [self.scl.into(), self.sda.into()];
        }
    }

    fn follow(&mut self, outputs: &[u32]) {
        outputs.chunks(self.words[1]).for_each(|row| self.clock(row));
    }
}
