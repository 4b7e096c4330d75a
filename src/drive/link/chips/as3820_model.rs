//! A chain of AS3820s, after Dialog's datasheet, revision 1.1.

use super::{Chips, Heard, Rule, Side, at_least};
use crate::drive::link::spi_model::Limits;

pub(super) const LIMITS: Limits =
    Limits { mode: 0, period: 100.0, pulse: 40.0, setup: 50.0, hold: 100.0, idle: 100.0, data: 5.0 };

const CURRENTS: usize = 0x01;
const CONTROL: usize = 0x13;
const PERIOD: usize = 0x14;
const LOCK: usize = 0x36;
const HIGH_TIMES: usize = 0x37;
const MULTIPLIER: usize = 0x61;

/// The bits of `CONTROL`.
const OWN_MULTIPLIER: u8 = 0x80;
const PLL: u8 = 0x40;
const INVERTED_FALLING_OR_DIRECT: u8 = 0x2c;
const AT_VSYNC: u8 = 0x02;

/// The periods of VSYNC within which the PLL settles.
const SETTLING: usize = 4;

/// A clock of the chip's own oscillator at its slowest, in ns.
const OWN_CLOCK: f64 = 2500.0;

#[derive(Clone)]
struct Chip {
    registers: [u8; 128],
    unlocked: [bool; 2],
    /// The high times that the PWM counters compare with.
    high_times: [u32; 16],
}

const RESET: Chip = Chip { registers: [0; 128], unlocked: [false; 2], high_times: [0; 16] };

impl Chip {
    fn write(&mut self, register: usize, byte: u8) {
        let group = match register {
            0x01..=0x07 | 0x0e..=0x13 | 0x63..=0x65 => Some(0),
            0x0c | 0x0d | 0x14 | 0x15 | 0x61 | 0x62 => Some(1),
            _ => None,
        };
        if register == LOCK {
            let opens = |was: bool, digit, key, lock| digit == key || (was && digit != lock);
            let [first, second] = self.unlocked;
            self.unlocked = [opens(first, byte >> 4, 0xc, 0xa), opens(second, byte & 15, 0xa, 0xc)];
        } else if group.is_none_or(|group| self.unlocked[group]) {
            self.registers[register % 128] = byte;
        }
    }

    /// Two registers, with the low byte first.
    fn pair(&self, register: usize) -> u32 {
        u16::from_le_bytes([self.registers[register], self.registers[register + 1]]).into()
    }

    fn period(&self) -> u32 {
        self.pair(PERIOD) & 0x1fff
    }

    /// The ns in a PWM clock, where VSYNC has had this period.
    fn clock(&self, vsync: f64) -> f64 {
        let multiplier = u32::from((self.pair(MULTIPLIER) as u16).swap_bytes());
        match self.registers[CONTROL] {
            control if control & PLL == 0 => OWN_CLOCK,
            control if control & OWN_MULTIPLIER == 0 => vsync / f64::from(self.period()),
            _ => vsync / f64::from(multiplier),
        }
    }

    fn update(&mut self) {
        self.high_times = std::array::from_fn(|channel| self.pair(HIGH_TIMES + 2 * channel) & 0xfff);
    }

    /// The share of the time for which a channel is meant to be lit.
    fn duty(&self, channel: usize) -> f64 {
        let is_on = self.pair(CURRENTS) >> channel & 1 == 1 && self.period() > 0;
        if is_on { (f64::from(self.high_times[channel]) / f64::from(self.period())).min(1.0) } else { 0.0 }
    }

    /// The ns for which it is lit, in the `ns` after an edge of VSYNC has restarted its counter.
    fn on_time(&self, channel: usize, clock: f64, ns: f64) -> f64 {
        let period = clock * f64::from(self.period());
        let high = period * self.duty(channel);
        if high > 0.0 { (ns / period).floor() * high + (ns % period).min(high) } else { 0.0 }
    }
}

pub(super) struct Chain {
    chips: Vec<Chip>,
    /// The last edges of VSYNC, the latest first.
    edges: Vec<f64>,
    /// The LEDs have had their supply since the last of those.
    was_supplied: bool,
    is_supplied: bool,
}

impl Chain {
    pub fn new(chips: u32) -> Self {
        Self {
            chips: vec![RESET; chips as usize],
            edges: Vec::new(),
            was_supplied: false,
            is_supplied: false,
        }
    }

    /// The period of VSYNC, once the PLL has settled on it.
    fn settled(&self) -> Option<f64> {
        let mut periods = self.edges.windows(2).map(|pair| pair[0] - pair[1]);
        let latest = periods.next().filter(|_| self.edges.len() > SETTLING)?;
        periods.all(|period| (period / latest - 1.0).abs() < 0.01).then_some(latest)
    }

    /// Measures the light of the `ns` since the last edge.
    fn check_on_time(&self, ns: f64) -> Result<(), Rule> {
        let vsync = self.settled().unwrap_or(ns);
        at_least(ns, 1e9 / 480.0, "VSYNC being at most 480 Hz")?;
        at_least(1e9 / 59.5, ns, "VSYNC being at least 60 Hz")?;
        let is_right = |chip: &Chip, channel| {
            (chip.on_time(channel, chip.clock(vsync), ns) - chip.duty(channel) * ns).abs()
                <= 0.005 * chip.duty(channel) * ns
        };
        let all = self.chips.iter().all(|chip| (0..16).all(|channel| is_right(chip, channel)));
        if all { Ok(()) } else { Err("a channel's on-time being its level") }
    }
}

impl Chips for Chain {
    fn power_up(&mut self) {
        self.chips.fill(RESET);
    }

    fn take(&mut self, _: f64, heard: &Heard) -> Result<(), Rule> {
        let (device, count, register, data) = match heard.bytes[..] {
            [device @ (0x40..0x80 | 0xc0..), register, ref data @ ..] => (device, 1, register, data),
            [device, count, register, ref data @ ..] => (device, usize::from(count), register, data),
            _ => return Err("a message having a device, a register and data"),
        };
        for (chip, place) in self.chips.iter_mut().zip(0..).filter(|_| register < 0x80) {
            let first = match (device & 0x80 != 0, usize::from(device & 0x3f)) {
                (true, 0) => 0,
                (true, 0x3f) => place * count,
                (false, address) if address == place + 1 => 0,
                _ => continue,
            };
            // Each chip before this one has delayed the message by a byte.
            let own = data.get(first..first + count + place).ok_or("a message reaching its furthest chip")?;
            own[..count]
                .iter()
                .zip(usize::from(register)..)
                .for_each(|(&byte, register)| chip.write(register, byte));
            if chip.registers[CONTROL] & AT_VSYNC == 0 {
                chip.update();
            }
        }
        Ok(())
    }

    fn follow(&mut self, now: f64, [old, new]: [Side; 2]) -> Result<(), Rule> {
        (self.is_supplied, self.was_supplied) = (new.enable, self.was_supplied && new.enable);
        if new.vsync && !old.vsync {
            if self.was_supplied {
                self.check_on_time(now - self.edges[0])?;
            }
            self.edges.insert(0, now);
            self.edges.truncate(SETTLING + 1);
            self.chips.iter_mut().for_each(Chip::update);
            self.was_supplied = new.enable;
        }
        let since = now - self.edges.first().unwrap_or(&f64::NEG_INFINITY);
        if new.is_selected {
            at_least(since, 2.0 * OWN_CLOCK, "two quiet PWM clocks after VSYNC")
        } else {
            Ok(())
        }
    }

    fn levels(&self) -> Result<Option<Vec<u32>>, Rule> {
        let lit = || self.chips.iter().filter(|chip| chip.pair(CURRENTS) != 0);
        if !self.is_supplied || lit().next().is_none() {
            return Ok(None);
        } else if lit().any(|chip| chip.registers[CONTROL] & INVERTED_FALLING_OR_DIRECT != 0) {
            return Err("the PWM being the chip's own, upright, and started as VSYNC rises");
        } else if self.settled().is_none() && lit().any(|chip| chip.registers[CONTROL] & PLL != 0) {
            return Err("the PLL having settled while the LEDs are lit");
        }
        let level = |chip: &Chip, channel| (4095.0 * chip.duty(channel)).round() as u32;
        Ok(Some(
            self.chips.iter().flat_map(|chip| (0..16).map(move |channel| level(chip, channel))).collect(),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn send(chain: &mut Chain, bytes: &[u8]) -> Result<(), Rule> {
        chain.take(0.0, &Heard { select: 0, bytes: bytes.into(), began: 0.0 })
    }

    #[test]
    fn the_datasheets_example_gives_each_chip_its_own_bytes_once_unlocked() {
        let (mut chain, example) = (Chain::new(3), [0xbf, 2, 2, 3, 4, 5, 6, 7, 8, 0, 0]);
        let written = |chain: &Chain| Vec::from_iter(chain.chips.iter().map(|chip| chip.pair(2)));
        send(&mut chain, &example).unwrap();
        assert_eq!(written(&chain), [0; 3]);
        send(&mut chain, &[0xc0, 0x36, 0xca, 0, 0]).unwrap();
        assert_eq!(send(&mut chain, &example[..10]), Err("a message reaching its furthest chip"));
        send(&mut chain, &example).unwrap();
        assert_eq!(written(&chain), [0x403, 0x605, 0x807]);
    }

    #[test]
    fn a_vsync_that_cuts_the_pwm_short_is_caught() {
        let mut chain = Chain::new(1);
        for bytes in
            [&[0xc0, 0x36, 0xca][..], &[0x80, 3, 0x13, 2, 0xff, 15], &[0xc0, 0x37, 200], &[0xc0, 1, 1]]
        {
            send(&mut chain, bytes).unwrap();
        }
        let side = |vsync| Side { enable: true, vsync, is_selected: false };
        let mut edges = (0..3).map(|edge| chain.follow(4e6 * f64::from(edge), [side(false), side(true)]));
        assert_eq!(edges.find_map(Result::err), Some("a channel's on-time being its level"));
    }
}
