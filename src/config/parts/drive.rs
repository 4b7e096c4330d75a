//! The options of the backlight's drive.

use crate::config::values::spellings;

/// What turns the light level into a signal for the lamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Drive {
    None,
    Pwm,
    Pid,
    /// A chain of LED drivers, for zones.
    Tlc5947,
}

/// The level of a pin that means "on".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    High,
    Low,
}

spellings!(Drive { None = "none", Pwm = "pwm", Pid = "pid", Tlc5947 = "tlc5947" });
spellings!(Polarity { High = "high", Low = "low" });

impl Drive {
    /// Whether it can light one backlight, and whether zones.
    pub fn lights(self) -> [bool; 2] {
        [self != Self::Tlc5947, matches!(self, Self::None | Self::Tlc5947)]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PwmOptions {
    pub hz: u32,
    pub polarity: Polarity,
    pub min_pulse_ns: u32,
}

impl Default for PwmOptions {
    fn default() -> Self {
        Self { hz: 20_000, polarity: Polarity::High, min_pulse_ns: 200 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PidGains {
    pub kp: f64,
    pub ki: f64,
    pub kd: f64,
}

impl Default for PidGains {
    fn default() -> Self {
        Self { kp: 3.0, ki: 0.75, kd: 0.25 }
    }
}

impl PidGains {
    /// The largest gain that a port holds.
    pub const MAX: f64 = 1023.0 / 32.0;

    /// Kp, Ki and Kd in 32nds. A gain above zero does not round to zero.
    pub fn codes(&self) -> [u32; 3] {
        [self.kp, self.ki, self.kd].map(|gain| ((gain * 32.0).round() as u32).max((gain > 0.0).into()))
    }
}
