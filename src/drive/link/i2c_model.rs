//! What a chip makes of the two lines of I²C, in standard, fast and fast-plus mode.

use super::heard::{Heard, Rule, at_least};

/// A clock that is held low for longer than this, in ns, is stretched. Before that it may only be rising.
const RISE: f64 = 2000.0;

/// Least times in ns.
#[derive(Clone, Copy)]
struct Limits {
    period: f64,
    /// SCL low, and the bus free before a start.
    low: f64,
    /// SCL high, also after a start and before a stop.
    high: f64,
    setup: f64,
}

/// The lines, and what the master alone would make them.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Wires {
    pub scl: bool,
    pub sda: bool,
    pub scl_o: bool,
    pub sda_o: bool,
}

pub(super) struct Listener {
    limits: Limits,
    wires: Wires,
    /// When SCL and SDA last changed, when SCL last rose, and when the master last let go of it.
    times: [f64; 4],
    /// When the master last let go of SDA.
    let_go: f64,
    /// The message so far, with its acknowledged bytes, and the bits after those.
    heard: Option<Heard>,
    bits: Vec<bool>,
    /// A byte went unanswered, or something held a line that was not its own. Its owner clears this.
    pub troubled: bool,
}

impl Listener {
    /// For a chip that takes up to `mhz`.
    pub fn new(mhz: f64) -> Self {
        let (low, high, setup) = match mhz {
            ..=0.1 => (4700.0, 4000.0, 250.0),
            ..=0.4 => (1300.0, 600.0, 100.0),
            _ => (500.0, 260.0, 50.0),
        };
        Self {
            limits: Limits { period: 1000.0 / mhz, low, high, setup },
            wires: Wires { scl: true, sda: true, scl_o: true, sda_o: true },
            times: [f64::NEG_INFINITY; 4],
            let_go: 0.0,
            heard: None,
            bits: Vec::new(),
            troubled: false,
        }
    }

    pub fn is_selected(&self) -> bool {
        self.heard.is_some()
    }

    /// For how many ns a chip has stretched the clock, if one does.
    pub fn stretch(&self, now: f64) -> Option<f64> {
        Some(now - self.times[3]).filter(|&ns| self.wires.scl_o && !self.wires.scl && ns > RISE)
    }

    /// The lines from `now` on, in ns. Returns a message that has ended, or the rule that the master broke.
    pub fn hear(&mut self, now: f64, wires: Wires) -> Result<Option<Heard>, Rule> {
        if wires == self.wires {
            return Ok(None);
        }
        let (old, limits) = (std::mem::replace(&mut self.wires, wires), self.limits);
        let ([scl, sda, rose, _], is_ack) = (self.times, self.bits.len() == 8);
        let falls_alone = old.scl && !wires.scl && wires.scl_o;
        if falls_alone || (!old.scl_o && wires.scl_o) {
            self.times[3] = now;
        }
        self.troubled |= falls_alone || (wires.scl && old.sda && !wires.sda && wires.sda_o);
        if wires.sda_o && !old.sda_o {
            self.let_go = now;
        }
        self.troubled |= old.scl && wires.scl && wires.sda && !old.sda && self.let_go < scl;
        let troubled = self.troubled;
        let check =
            |since: f64, least, rule| if troubled { Ok(()) } else { at_least(now - since, least, rule) };
        if wires.sda != old.sda {
            self.times[1] = now;
        }
        if wires.scl != old.scl {
            self.times[0] = now;
        }
        if wires.scl && !old.scl {
            check(scl, limits.low, "SCL's low time")?;
            check(rose, limits.period, "SCL's period")?;
            check(self.times[1], limits.setup, "SDA's setup time")?;
            self.times[2] = now;
            self.troubled |= if is_ack { wires.sda } else { wires.sda_o && !wires.sda };
            self.bits.push(wires.sda);
            if is_ack {
                let byte = self.bits.drain(..).take(8).fold(0, |byte, bit| byte << 1 | u8::from(bit));
                self.heard.iter_mut().filter(|_| !wires.sda).for_each(|it| it.bytes.push(byte));
            }
        } else if old.scl && !wires.scl {
            check(scl.max(sda), limits.high, "SCL's high time")?;
        } else if wires.scl && wires.sda != old.sda {
            let ended = self.heard.take();
            // A stop comes with one clock of its own.
            if self.bits.drain(..).len() > 1 && !troubled {
                return Err("a message of whole bytes");
            } else if wires.sda {
                check(scl, limits.high, "a stop's setup time")?;
            } else {
                check(sda, limits.low, "the time between a stop and a start")?;
                self.heard = Some(Heard { select: 0, bytes: Vec::new(), began: now });
            }
            return Ok(ended);
        }
        Ok(None)
    }
}
