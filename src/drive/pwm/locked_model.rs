//! The LED drive whose periods fit the frame.

use crate::config::{Config, FrameLock, Polarity};
use crate::drive::interface::{Board, Difference, Leds, Sample};

/// The clocks from reading the light to the start of its pulse on the pin.
const DELAY: u32 = 20;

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
    /// The clocks since the light was read, and the width that it asked for.
    phase: u32,
    coming: u32,
    /// The clocks that the pulse on the pin still lasts.
    remaining: u32,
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
            coming: 0,
            remaining: if brightness == 255 { u32::MAX } else { 0 },
        }
    }

    fn width(&self, light: u32) -> u32 {
        match ((u64::from(self.period) * u64::from(light + 1)) >> 16) as u32 {
            _ if light == 0 => 0,
            width if width + self.shortest > self.period => u32::MAX,
            width => width.max(self.shortest),
        }
    }
}

impl Board for LockedPwm {
    fn reset(&mut self, c: &Config, brightness: u32) {
        *self = Self::new(c, self.lock, self.pin, brightness);
    }

    /// `frame_end` is high in the clock after the one in which a frame ends on the pins.
    fn clock(&mut self, now: &Sample, _: &mut Leds) -> Result<(), Difference> {
        now.expect("pwm", self.pin, ((self.remaining > 0) == (self.polarity == Polarity::High)).into())?;
        self.remaining = if self.phase == DELAY { self.coming } else { self.remaining.saturating_sub(1) };
        let restart = self.fitted.filter(|_| self.since == Some(self.lock.delay + 1));
        if restart.is_some() || self.phase == self.period {
            self.period = restart.unwrap_or(self.period);
            (self.phase, self.coming) = (0, self.width(now.light));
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
