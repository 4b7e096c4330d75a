//! The LED drive.

use crate::config::{Config, Polarity};
use crate::drive::interface::{Board, Difference, Leds, Sample};

/// The clocks from reading the light to the start of its period on the pin.
const DELAY: u32 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Pwm {
    period: u32,
    shortest: u32,
    polarity: Polarity,
    /// Its place among the outputs.
    pin: usize,
    /// The clocks since the light was read.
    phase: u32,
    /// The width that it asked for.
    coming: u32,
    /// The clocks that the pulse on the pin still lasts.
    remaining: u32,
}

impl Pwm {
    /// The drive on the clock after a reset.
    pub fn new(config: &Config, pin: usize, brightness: u32) -> Self {
        let (period, shortest, polarity) = (config.pwm_period(), config.pwm_min_pulse(), config.pwm.polarity);
        let remaining = if brightness == 255 { DELAY } else { 0 };
        Self { period, shortest, polarity, pin, phase: 0, coming: 0, remaining }
    }

    /// The clocks of a period for which the LEDs are on.
    fn width(&self, light: u32) -> u32 {
        let scale = 1u64 << self.period.ilog2().saturating_sub(5).max(1);
        let light_per_clock = 65535 * scale / u64::from(self.period);
        match ((u64::from(light) * scale / light_per_clock) as u32).max(self.shortest) {
            _ if light == 0 => 0,
            width if width + self.shortest > self.period => self.period,
            width => width,
        }
    }
}

impl Board for Pwm {
    fn reset(&mut self, c: &Config, brightness: u32) {
        *self = Self::new(c, self.pin, brightness);
    }

    fn clock(&mut self, now: &Sample, _: &mut Leds) -> Result<(), Difference> {
        now.expect("pwm", self.pin, ((self.remaining > 0) == (self.polarity == Polarity::High)).into())?;
        if self.phase == 0 {
            self.coming = self.width(now.light);
        }
        self.phase = if self.phase + 1 == self.period { 0 } else { self.phase + 1 };
        self.remaining = if self.phase == DELAY { self.coming } else { self.remaining.saturating_sub(1) };
        Ok(())
    }
}
