//! A chain of TLC5947s, after Texas Instruments' datasheet SBVS114. It knows nothing of zones.

use std::collections::VecDeque;

const CHANNELS: usize = 24;
const GRAY_BITS: usize = 12;

/// Least times in ns: a period of SCLK in a cascade, a pulse of SCLK, a pulse of XLAT or BLANK, SIN before and after
/// SCLK rises, SCLK's last rise before XLAT's, and XLAT's rise before that of SCLK or the fall of BLANK.
const SCLK_PERIOD: f64 = 1000.0 / 15.0;
const SCLK_PULSE: f64 = 12.0;
const CONTROL_PULSE: f64 = 30.0;
const SIN_SETUP: f64 = 5.0;
const SIN_HOLD: f64 = 3.0;
const XLAT_SETUP: f64 = 100.0;
const CONTROL_SETUP: f64 = 30.0;

/// The PWM period in ns: 4096 counts of the chip's own 4 MHz.
const PWM_PERIOD: f64 = 4096.0 * 250.0;

/// How far a channel's light between two latches may be from its level.
const ON_TIME_TOLERANCE: f64 = 0.02;

/// The ns for which a channel is lit in the first `ns` after BLANK falls. Its pulses start with the fifth count.
fn on_time(gray: u32, ns: f64) -> f64 {
    let (ns, high) = ((ns - 1000.0).max(0.0), 250.0 * f64::from(gray));
    (ns / PWM_PERIOD).floor() * high + (ns % PWM_PERIOD).min(high)
}

/// The chain's inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Wires {
    pub sclk: bool,
    pub sin: bool,
    pub xlat: bool,
    pub blank: bool,
}

struct Chip {
    /// Bit 0, the lowest of OUT0, is at the front.
    shifter: VecDeque<bool>,
    sout: bool,
    gray: [u32; CHANNELS],
}

/// When each input last changed, and when SCLK, XLAT and BLANK last rose.
#[derive(Clone, Copy)]
struct Times {
    sclk: f64,
    sin: f64,
    xlat: f64,
    blank: f64,
    sclk_rise: f64,
    xlat_rise: f64,
    blank_rise: f64,
}

const NEVER: Times = {
    let never = f64::NEG_INFINITY;
    Times {
        sclk: never,
        sin: never,
        xlat: never,
        blank: never,
        sclk_rise: never,
        xlat_rise: never,
        blank_rise: never,
    }
};

pub(super) struct Chain {
    chips: Vec<Chip>,
    wires: Wires,
    times: Times,
    /// A latch switches the outputs off until the next PWM period starts.
    dark_until: f64,
    /// The ns between the last two blanks, if the first came with a latch.
    lit: Option<f64>,
}

impl Chain {
    /// Chips that have just powered up: shift registers and latches hold what `seed` makes of them.
    pub fn new(chips: u32, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let chip = |_| Chip {
            shifter: (0..CHANNELS * GRAY_BITS).map(|_| random.bool()).collect(),
            sout: random.bool(),
            gray: std::array::from_fn(|_| random.u32(..1 << GRAY_BITS)),
        };
        let wires = Wires { blank: true, ..Wires::default() };
        Self { chips: (0..chips).map(chip).collect(), wires, times: NEVER, dark_until: 0.0, lit: None }
    }

    /// Stops holding the inputs to their times so far, as after a reset of whatever drives them.
    pub fn forget_times(&mut self) {
        (self.times, self.lit) = (NEVER, None);
    }

    /// The inputs from `now` on, in ns. Returns whether that changed the outputs, or else the rule that it broke.
    pub fn drive(&mut self, now: f64, wires: Wires) -> Result<bool, &'static str> {
        let (old, was) = (std::mem::replace(&mut self.wires, wires), self.times);
        let after = |then: f64, least: f64, rule| if now - then >= least - 1e-6 { Ok(()) } else { Err(rule) };
        if wires.sin != old.sin {
            after(was.sclk_rise, SIN_HOLD, "SIN's hold time")?;
            self.times.sin = now;
        }
        if wires.sclk != old.sclk {
            after(was.sclk, SCLK_PULSE, "SCLK's pulse width")?;
            self.times.sclk = now;
            if wires.sclk {
                after(was.sclk_rise, SCLK_PERIOD, "SCLK's period")?;
                after(self.times.sin, SIN_SETUP, "SIN's setup time")?;
                after(was.xlat_rise, CONTROL_SETUP, "the time from XLAT to SCLK")?;
                self.times.sclk_rise = now;
            }
            self.clock(wires);
        }
        if wires.xlat != old.xlat {
            after(was.xlat, CONTROL_PULSE, "XLAT's pulse width")?;
            self.times.xlat = now;
            if wires.xlat {
                after(self.times.sclk_rise, XLAT_SETUP, "the time from SCLK to XLAT")?;
                self.times.xlat_rise = now;
                self.check_on_time()?;
                self.latch(now);
            }
        }
        if wires.blank != old.blank {
            after(was.blank, CONTROL_PULSE, "BLANK's pulse width")?;
            self.times.blank = now;
            if wires.blank {
                self.lit =
                    (was.xlat_rise > was.blank_rise && was.blank > was.xlat_rise).then_some(now - was.blank);
                self.times.blank_rise = now;
            } else {
                after(self.times.xlat_rise, CONTROL_SETUP, "the time from XLAT to BLANK")?;
                self.dark_until = now;
            }
        }
        Ok(wires.blank != old.blank || (wires.xlat && !old.xlat))
    }

    /// Each channel's duty in 4096ths, from OUT0 of the first chip on. `None` while all are forced off.
    pub fn outputs(&self, now: f64) -> Option<Vec<u32>> {
        let lit = !self.wires.blank && now >= self.dark_until;
        lit.then(|| self.chips.iter().flat_map(|chip| chip.gray).collect())
    }

    /// Measures the light from one latch to the next.
    fn check_on_time(&mut self) -> Result<(), &'static str> {
        let Some(ns) = self.lit.take() else { return Ok(()) };
        let is_right = |gray: u32| {
            let due = f64::from(gray) / 4096.0 * ns;
            (on_time(gray, ns) - due).abs() <= ON_TIME_TOLERANCE * due
        };
        let all = self.chips.iter().flat_map(|chip| chip.gray).all(is_right);
        if all { Ok(()) } else { Err("a channel's on-time being its level") }
    }

    /// SIN is taken as SCLK rises, and SOUT changes as it falls.
    fn clock(&mut self, wires: Wires) {
        let mut sin = wires.sin;
        for chip in &mut self.chips {
            if wires.sclk {
                chip.shifter.pop_back();
                chip.shifter.push_front(sin);
                sin = chip.sout;
            } else {
                chip.sout = chip.shifter.back() == Some(&true);
            }
        }
    }

    fn latch(&mut self, now: f64) {
        for Chip { shifter, gray, .. } in &mut self.chips {
            let bit = |channel: usize, bit: usize| u32::from(shifter[GRAY_BITS * channel + bit]) << bit;
            *gray = std::array::from_fn(|channel| (0..GRAY_BITS).map(|at| bit(channel, at)).sum());
        }
        let start = self.times.blank.max(0.0);
        self.dark_until = start + (((now - start) / PWM_PERIOD).floor() + 1.0) * PWM_PERIOD;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Changes the wires every 100 ns.
    struct Host(Chain, f64, Wires);

    impl Host {
        fn set(&mut self, change: impl FnOnce(&mut Wires)) {
            change(&mut self.2);
            self.1 += 100.0;
            self.0.drive(self.1, self.2).unwrap();
        }

        fn shift(&mut self, gray: u32) {
            for bit in (0..GRAY_BITS).rev() {
                self.set(|wires| (wires.sclk, wires.sin) = (false, gray >> bit & 1 == 1));
                self.set(|wires| wires.sclk = true);
            }
        }
    }

    #[test]
    fn the_first_word_ends_in_the_last_channel_of_the_furthest_chip() {
        let mut host = Host(Chain::new(2, 1), 0.0, Wires::default());
        host.set(|_| {});
        let random = host.0.outputs(host.1).unwrap();
        assert!(random.iter().any(|&gray| gray != random[0]), "the latches power up at random");

        (0..48).rev().for_each(|channel| host.shift(80 * channel + 1));
        assert_eq!(host.0.outputs(host.1), Some(random));
        host.set(|wires| wires.xlat = true);
        assert_eq!(host.0.outputs(host.1), None);
        assert_eq!(
            host.0.outputs(100.0 + PWM_PERIOD),
            Some((0..48).map(|channel| 80 * channel + 1).collect())
        );
    }

    #[test]
    fn a_blank_that_cuts_a_period_short_is_caught() {
        for (periods, is_right) in [(16.0, true), (16.28, false)] {
            let mut chain = Chain::new(1, 1);
            let mut latch = |start: f64| {
                let steps = [(true, false), (true, true), (true, false), (false, false)].into_iter().zip(0..);
                let mut steps =
                    steps.map(|((blank, xlat), step)| (Wires { blank, xlat, ..Wires::default() }, step));
                steps.try_for_each(|(wires, step)| {
                    chain.drive(start + 100.0 * f64::from(step), wires).map(drop)
                })
            };
            latch(0.0).unwrap();
            assert_eq!(latch(periods * PWM_PERIOD).is_ok(), is_right);
        }
    }

    #[test]
    fn a_latch_within_100_ns_of_the_clock_is_caught() {
        let mut chain = Chain::new(1, 1);
        chain.drive(0.0, Wires { sclk: true, ..chain.wires }).unwrap();
        assert_eq!(chain.drive(99.0, Wires { xlat: true, ..chain.wires }), Err("the time from SCLK to XLAT"));
    }

    #[test]
    fn a_clock_that_is_too_fast_is_caught() {
        let mut chain = Chain::new(1, 1);
        let mut edges =
            (0..3).map(|edge| chain.drive(20.0 * f64::from(edge), Wires { sclk: edge != 1, ..chain.wires }));
        assert_eq!(edges.find_map(Result::err), Some("SCLK's period"));
    }
}
