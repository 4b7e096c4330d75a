//! The LED drive whose periods fit the frame.

use crate::config::{Config, FrameLock, Polarity};
use crate::drive::interface::{Board, Difference, Leds, Sample};

/// The clocks from reading the light until its pulse is settled. It is on the pin two clocks later.
const DELAY: u32 = 19;

#[derive(Clone, Debug)]
pub(crate) struct LockedPwm {
    lock: FrameLock,
    shortest: u32,
    polarity: Polarity,
    /// Its place among the outputs.
    pin: usize,
    /// The clocks since the last frame's end, while that can still be measured.
    since: Option<u32>,
    /// The period that fits the last frame.
    fitted: Option<u32>,
    period: u32,
    /// The clocks since the light was read.
    phase: u32,
    /// That light, and the one that the pulse on the pin stands for.
    taken: u32,
    in_force: u32,
    /// The light asked for so far in 65536ths of a clock, and the whole clocks of that which are on the account.
    asked: u64,
    booked: u64,
    /// The clocks of light that are owed, and those that were a clock ago.
    owed: [i64; 2],
    /// The periods that may still go without a pulse, and the most.
    skips: [u32; 2],
    /// The clocks for which the LEDs are still wanted on.
    remaining: u64,
    /// They are on, and the clocks for which that has stood.
    on: bool,
    stood: u32,
}

impl LockedPwm {
    /// The drive on the clock after a reset.
    pub fn new(config: &Config, lock: FrameLock, pin: usize, brightness: u32) -> Self {
        Self {
            lock,
            shortest: config.pwm_min_pulse(),
            polarity: config.pwm.polarity,
            pin,
            since: None,
            fitted: None,
            period: lock.period,
            phase: lock.period,
            taken: 0,
            in_force: 0,
            asked: 0,
            booked: 0,
            owed: [0; 2],
            skips: [0, config.pwm_most_skips()],
            remaining: if brightness == 255 { u64::MAX } else { 0 },
            on: brightness == 255,
            stood: 0,
        }
    }

    /// Settles the pulse for the light that was read, given what was `owed`.
    fn launch(&mut self, owed: i64) {
        let width = ((i64::from(self.period) * i64::from(self.taken + 1)) >> 16) + owed;
        let is_forced = width <= 0 && self.skips[0] == 0;
        self.skips[0] = if width > 0 || is_forced { self.skips[1] } else { self.skips[0] - 1 };
        self.remaining = match self.taken {
            0 => 0,
            65535 => u64::MAX,
            _ => width.max(is_forced.into()) as u64,
        };
        if is_forced || [0, 65535].contains(&self.taken) {
            self.owed[0] = 0;
        }
        self.in_force = self.taken;
    }
}

impl Board for LockedPwm {
    fn reset(&mut self, c: &Config, brightness: u32) {
        *self = Self::new(c, self.lock, self.pin, brightness);
    }

    /// `frame_end` is high in the clock after the one in which a frame ends on the pins.
    fn clock(&mut self, now: &Sample, _: &mut Leds) -> Result<(), Difference> {
        now.expect("pwm", self.pin, (self.on == (self.polarity == Polarity::High)).into())?;
        let ([owed, was_owed], due) = (self.owed, (self.asked >> 16) - self.booked);
        (self.owed, self.booked) = ([owed + due as i64 - i64::from(self.on), owed], self.booked + due);
        self.asked += u64::from(self.in_force) + 1;
        self.stood = self.stood.saturating_add(1);
        if self.on != (self.remaining > 0) && self.stood >= self.shortest {
            (self.on, self.stood) = (!self.on, 0);
        }
        self.remaining = self.remaining.saturating_sub(1);
        if self.phase == DELAY {
            self.launch(was_owed);
        }
        let restart = self.fitted.filter(|_| self.since == Some(self.lock.delay + 1));
        if restart.is_some() || self.phase == self.period {
            (self.period, self.phase, self.taken) = (restart.unwrap_or(self.period), 0, now.light);
        }
        self.phase += 1;
        if now.frame_end {
            let periods = |clocks: u32| (clocks / (self.lock.period / 2)).div_ceil(2);
            self.fitted = self.since.replace(0).and_then(|clocks| clocks.checked_div(periods(clocks)));
        }
        self.since = self.since.map(|clocks| clocks + 1).filter(|clocks| clocks >> self.lock.frame_bits == 0);
        Ok(())
    }
}
