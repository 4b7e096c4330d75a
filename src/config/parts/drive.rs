//! The options of the backlight's drive.

use crate::config::values::{choices, with_defaults};

choices! {
    /// What turns the light level into a signal for the lamp.
    pub(crate) enum Drive {
        None => "none",
        Pwm => "pwm",
        Pid => "pid",
        /// A chain of LED drivers, for zones.
        Tlc5947 => "tlc5947",
    }

    /// The level of a pin that means "on".
    pub(crate) enum Polarity {
        High => "high",
        Low => "low",
    }
}

impl Drive {
    /// Whether it can light one backlight, and whether zones.
    pub fn lights(self) -> [bool; 2] {
        [self != Self::Tlc5947, matches!(self, Self::None | Self::Tlc5947)]
    }

    /// The most rounds of levels that it is to get in a frame. Each latch cuts a TLC5947's PWM period short.
    pub fn most_rounds(self) -> u32 {
        if self == Self::Tlc5947 { 1 } else { 16 }
    }
}

with_defaults! {
    pub(crate) struct PwmOptions {
        pub hz: u32 = 20_000,
        pub polarity: Polarity = Polarity::High,
        pub min_pulse_ns: u32 = 200,
    }
}

with_defaults! {
    pub(crate) struct PidGains {
        pub kp: f64 = 3.0,
        pub ki: f64 = 0.75,
        pub kd: f64 = 0.25,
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
