//! An LP8556, after Linux's `lp855x_bl.c` and its header. The register for ramps follows Intel's tablet kernels.

use super::{Chips, Heard, Rule, Side, Waking};

const ADDRESS: u8 = 0x2c;
const BRIGHTNESS: usize = 0;
const CONTROL: usize = 1;
const RAMPS: usize = 0xa3;

/// Bits 2 and 1 of `CONTROL` for a level from I²C alone.
const I2C_ONLY: u8 = 2;

pub(super) struct Lp8556 {
    registers: [u8; 256],
    waking: Waking,
}

impl Lp8556 {
    pub fn new() -> Self {
        Self { registers: [0; 256], waking: Waking::new(1e6) }
    }
}

impl Chips for Lp8556 {
    fn power_up(&mut self) {
        self.registers = [0; 256];
        // The driver does not rely on these, so they are taken to be the worst.
        (self.registers[BRIGHTNESS], self.registers[RAMPS]) = (0xff, 0xff);
    }

    fn take(&mut self, _: f64, heard: &Heard) -> Result<(), Rule> {
        if let [address, register, ref data @ ..] = heard.bytes[..]
            && address == ADDRESS << 1
            && self.waking.hears(heard)
        {
            self.registers[usize::from(register)..].iter_mut().zip(data).for_each(|(it, byte)| *it = *byte);
        }
        Ok(())
    }

    fn follow(&mut self, now: f64, [_, new]: [Side; 2]) -> Result<(), Rule> {
        if self.waking.follow(now, new.enable) {
            self.power_up();
        }
        Ok(())
    }

    fn levels(&self) -> Result<Option<Vec<u32>>, Rule> {
        match self.registers[CONTROL] {
            control if control & 1 == 0 => Ok(None),
            _ if self.registers[RAMPS] != 0 => Err("the chip's own ramps being off"),
            control if control >> 1 & 3 == I2C_ONLY => Ok(Some(vec![self.registers[BRIGHTNESS].into()])),
            _ => Err("the level being from I²C alone"),
        }
    }
}
