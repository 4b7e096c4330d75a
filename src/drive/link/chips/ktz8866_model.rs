//! A KTZ8866, after Linux's `ktz8866.c`. The bits of its first configuration register follow tablets' kernels.

use super::{Chips, Heard, Rule, Side, Waking};

const ADDRESS: u8 = 0x11;
const CONFIG: usize = 0x02;
const RAMP: usize = 0x03;
const LOW_BITS: usize = 0x04;
const HIGH_BITS: usize = 0x05;
const ENABLES: usize = 0x08;
const ON_OFF_RAMPS: usize = 0x14;

pub(super) struct Ktz8866 {
    registers: [u8; 0x16],
    /// It is taken up when its high bits are written.
    level: u32,
    waking: Waking,
}

impl Ktz8866 {
    pub fn new() -> Self {
        Self { registers: [0; 0x16], level: 0, waking: Waking::new(1e6) }
    }
}

impl Chips for Ktz8866 {
    /// What the drivers do not rely on is taken to be the worst: full light, slow ramps, and the exponential scale.
    fn power_up(&mut self) {
        (self.registers, self.level) = ([0; 0x16], 2047);
        (self.registers[RAMP], self.registers[ON_OFF_RAMPS]) = (0xff, 0xff);
    }

    fn take(&mut self, _: f64, heard: &Heard) -> Result<(), Rule> {
        let [address, first, ref data @ ..] = heard.bytes[..] else { return Ok(()) };
        let is_heard = address == ADDRESS << 1 && self.waking.hears(heard);
        for (register, &byte) in (usize::from(first)..).zip(data).filter(|_| is_heard) {
            *self.registers.get_mut(register).ok_or("a message ending within the registers")? = byte;
            if register == HIGH_BITS {
                self.level = u32::from(byte) << 3 | u32::from(self.registers[LOW_BITS] & 7);
            }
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
        let it = &self.registers;
        if it[ENABLES] & 0x40 == 0 || it[ENABLES] & 0x3f == 0 {
            Ok(None)
        } else if it[CONFIG] & 0x09 != 0x08 {
            Err("the scale being linear, and not scaled by the PWM pin")
        } else if it[RAMP] & 0x78 != 0 || it[ON_OFF_RAMPS] != 0 {
            Err("the chip's own ramps being off")
        } else {
            Ok(Some(vec![self.level]))
        }
    }
}
