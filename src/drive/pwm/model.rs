//! The LED drive.

use crate::config::{Config, Polarity};

/// The clocks from reading the light to the start of its period on the pin.
const DELAY: u32 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Pwm {
    period: u32,
    shortest: u32,
    polarity: Polarity,
    /// The clocks since the light was read.
    phase: u32,
    /// The width that it asked for.
    coming: u32,
    /// The clocks that the pulse on the pin still lasts.
    remaining: u32,
}

impl Pwm {
    /// The drive on the clock after a reset.
    pub fn new(config: &Config, brightness: u32) -> Self {
        let (period, shortest, polarity) = (config.pwm_period(), config.pwm_min_pulse(), config.pwm.polarity);
        Self {
            period,
            shortest,
            polarity,
            phase: 0,
            coming: 0,
            remaining: if brightness == 255 { DELAY } else { 0 },
        }
    }

    /// The clocks of a period for which the LEDs are on.
    pub fn width(&self, light: u32) -> u32 {
        let scale = 1u64 << self.period.ilog2().saturating_sub(5).max(1);
        let light_per_clock = 65535 * scale / u64::from(self.period);
        match ((u64::from(light) * scale / light_per_clock) as u32).max(self.shortest) {
            _ if light == 0 => 0,
            width if width + self.shortest > self.period => self.period,
            width => width,
        }
    }

    pub fn pin(&self) -> bool {
        (self.remaining > 0) == (self.polarity == Polarity::High)
    }

    /// One rising edge.
    pub fn clock(&mut self, light: u32) {
        if self.phase == 0 {
            self.coming = self.width(light);
        }
        self.phase = if self.phase + 1 == self.period { 0 } else { self.phase + 1 };
        self.remaining = if self.phase == DELAY { self.coming } else { self.remaining.saturating_sub(1) };
    }
}
