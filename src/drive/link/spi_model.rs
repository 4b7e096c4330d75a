//! What a chip makes of the pins of SPI.

use super::heard::{Heard, Rule, at_least};

/// A chip's mode, and its least times in ns.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub mode: u32,
    /// A period of the clock, and either half of it.
    pub period: f64,
    pub pulse: f64,
    /// The select before the first edge, after the last, and between two messages.
    pub setup: f64,
    pub hold: f64,
    pub idle: f64,
    /// The data on either side of the edge that samples it.
    pub data: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Wires {
    pub sclk: bool,
    pub mosi: bool,
    /// Bit k is set while select k is low.
    pub selected: u32,
}

pub(super) struct Listener {
    limits: Limits,
    wires: Wires,
    /// When the clock, the data and the selects last changed, and when the data was last sampled.
    times: [f64; 4],
    bits: Vec<bool>,
}

impl Listener {
    pub fn new(limits: Limits) -> Self {
        let wires = Wires { sclk: limits.mode & 2 != 0, mosi: false, selected: 0 };
        Self { limits, wires, times: [f64::NEG_INFINITY; 4], bits: Vec::new() }
    }

    pub fn is_selected(&self) -> bool {
        self.wires.selected != 0
    }

    /// The pins from `now` on, in ns. Returns a message that has ended, or the rule that was broken.
    pub fn hear(&mut self, now: f64, wires: Wires) -> Result<Option<Heard>, Rule> {
        let (old, limits) = (std::mem::replace(&mut self.wires, wires), self.limits);
        let [sclk, mosi, select, sampled] = &mut self.times;
        let idles_high = limits.mode & 2 != 0;
        if wires.mosi != old.mosi {
            at_least(now - *sampled, limits.data, "the data's hold time")?;
            *mosi = now;
        }
        if wires.sclk != old.sclk {
            at_least(now - *sclk, limits.pulse, "the serial clock's pulse width")?;
            at_least(now - *select, limits.setup, "the select's setup time")?;
            *sclk = now;
            if (wires.sclk != idles_high) == (limits.mode & 1 == 0) {
                at_least(now - *sampled, limits.period, "the serial clock's period")?;
                at_least(now - *mosi, limits.data, "the data's setup time")?;
                *sampled = now;
                self.bits.extend((wires.selected != 0).then_some(wires.mosi));
            }
        }
        if wires.selected == old.selected {
            return Ok(None);
        }
        let since = now - std::mem::replace(select, now);
        if wires.sclk != idles_high {
            return Err("the serial clock resting as a select changes");
        } else if old.selected == 0 {
            at_least(since, limits.idle, "the time between two selects")?;
            return if wires.selected.is_power_of_two() { Ok(None) } else { Err("one select at a time") };
        }
        at_least(now - *sclk, limits.hold, "the select's hold time")?;
        let bits = std::mem::take(&mut self.bits);
        let ((bytes, []), 0) = (bits.as_chunks::<8>(), wires.selected) else {
            return Err("a message of whole bytes");
        };
        let bytes = bytes.iter().map(|bits| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit)));
        Ok(Some(Heard { select: old.selected.trailing_zeros(), bytes: bytes.collect(), began: now - since }))
    }
}
