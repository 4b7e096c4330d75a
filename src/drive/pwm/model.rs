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
    /// The light that earlier pulses have given beyond their due.
    debt: i64,
    /// The periods that may still go without a pulse, and the most.
    skips: [u32; 2],
}

impl Pwm {
    /// The drive on the clock after a reset.
    pub fn new(config: &Config, pin: usize, brightness: u32) -> Self {
        let (period, shortest, polarity) = (config.pwm_period(), config.pwm_min_pulse(), config.pwm.polarity);
        let remaining = if brightness == 255 { DELAY } else { 0 };
        let skips = [0, config.pwm_most_skips()];
        Self { period, shortest, polarity, pin, phase: 0, coming: 0, remaining, debt: 0, skips }
    }

    /// The clocks of the next period for which the LEDs are on: the fewest that give more than is due.
    fn width(&mut self, light: u32) -> u32 {
        let due = i64::from(light) - self.debt;
        if light == 0 || (due < 0 && self.skips[0] > 0) {
            (self.debt, self.skips[0]) = (-due, self.skips[0].saturating_sub(1));
            return 0;
        }
        let scale = 1i64 << self.period.ilog2().saturating_sub(5).max(1);
        let (due, light_per_clock) = (due.max(0), 65535 * scale / i64::from(self.period));
        let enough = ((due * scale + scale / 2 - 1) / light_per_clock + 1).min(self.period.into()) as u32;
        let width = match enough.max(self.shortest) {
            width if width + self.shortest > self.period => self.period,
            width => width,
        };
        let given = (i64::from(width) * light_per_clock + scale / 2) / scale;
        (self.debt, self.skips[0]) = ((given - due).max(0), self.skips[1]);
        width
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
