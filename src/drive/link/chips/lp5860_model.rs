//! LP5860s with a select each. The registers and the rest after turning on follow the `lp586x` crate. Other times are assumed.

use super::{Chips, Heard, Rule, Side, Waking, at_least};
use crate::drive::link::spi_model::Limits;

pub(super) const LIMITS: Limits =
    Limits { mode: 0, period: 1000.0 / 12.0, pulse: 36.0, setup: 50.0, hold: 50.0, idle: 50.0, data: 20.0 };

const SINKS: usize = 18;
const DOTS: usize = 11 * SINKS;

const CHIP_EN: usize = 0x000;
const INITIAL: usize = 0x001;
const CONFIG: usize = 0x002;
const GLOBAL_BRIGHTNESS: usize = 0x005;
const RESET: usize = 0x0a9;
const LEVELS: usize = 0x200;

#[derive(Clone)]
struct Chip {
    registers: Vec<u8>,
    /// The levels that the last VSYNC took up. Until the first, they may be anything.
    frame: Option<Vec<u32>>,
    turned_on: f64,
}

impl Chip {
    fn new() -> Self {
        let mut registers = vec![0; 0x400];
        (registers[INITIAL], registers[GLOBAL_BRIGHTNESS]) = (0x5e, 0xff);
        Self { registers, frame: None, turned_on: f64::NEG_INFINITY }
    }

    fn is_on(&self) -> bool {
        self.registers[CHIP_EN] & 1 == 1
    }

    /// A dot's share of its line's turn, of which 65535 is all.
    fn on_time(&self, dot: usize) -> u32 {
        let is_scanned = self.is_on() && dot / SINKS < usize::from(self.registers[INITIAL] >> 3 & 15);
        let level = self.frame.as_ref().filter(|_| is_scanned).map_or(0, |frame| frame[dot]);
        level * u32::from(self.registers[GLOBAL_BRIGHTNESS]) / 255
    }
}

pub(super) struct Matrices {
    chips: Vec<Chip>,
    waking: Waking,
    vsync_rose: f64,
}

impl Matrices {
    pub fn new(chips: u32) -> Self {
        Self { chips: vec![Chip::new(); chips as usize], waking: Waking::new(500e3), vsync_rose: 0.0 }
    }
}

impl Chips for Matrices {
    fn power_up(&mut self) {
        self.chips.fill(Chip::new());
    }

    fn take(&mut self, now: f64, heard: &Heard) -> Result<(), Rule> {
        let [high, low, ref data @ ..] = heard.bytes[..] else { return Err("a message having a register") };
        if !self.waking.hears(heard) || low & 0x20 == 0 {
            return Ok(());
        }
        let chip = &mut self.chips[heard.select as usize];
        at_least(heard.began - chip.turned_on, 100e3, "100 µs of rest after the chip is turned on")?;
        for (register, &byte) in (usize::from(high) << 2 | usize::from(low >> 6)..).zip(data) {
            let was_on = chip.is_on();
            *chip.registers.get_mut(register).ok_or("a message ending within the registers")? = byte;
            if register == RESET && byte == 0xff {
                *chip = Chip::new();
            } else if chip.is_on() && !was_on {
                chip.turned_on = now;
            }
        }
        Ok(())
    }

    fn follow(&mut self, now: f64, [old, new]: [Side; 2]) -> Result<(), Rule> {
        if self.waking.follow(now, new.enable) {
            self.power_up();
        } else if new.vsync && !old.vsync {
            self.vsync_rose = now;
            for chip in self.chips.iter_mut().filter(|chip| chip.is_on()) {
                let pairs = chip.registers[LEVELS..][..2 * DOTS].as_chunks().0;
                chip.frame = Some(pairs.iter().map(|&pair| u16::from_le_bytes(pair).into()).collect());
            }
        } else if old.vsync && !new.vsync {
            at_least(now - self.vsync_rose, 200e3, "VSYNC's pulse width")?;
        }
        Ok(())
    }

    fn levels(&self) -> Result<Option<Vec<u32>>, Rule> {
        let lit = || self.chips.iter().filter(|chip| chip.is_on() && chip.frame.is_some());
        if lit().any(|chip| chip.registers[INITIAL] & 6 != 6 || chip.registers[CONFIG] & 4 != 0) {
            return Err("levels being of 16 bits, linear, and taken up at VSYNC");
        }
        // The chips are turned off one after another, within microseconds.
        let dots = self.chips.iter().flat_map(|chip| (0..DOTS).map(|dot| chip.on_time(dot)));
        Ok((lit().count() == self.chips.len()).then(|| dots.collect()))
    }
}
