//! The options of the backlight's drive.

use std::sync::Arc;

use crate::config::chip::{Chip, Write};
use crate::config::values::{choices, with_defaults};

choices! {
    /// What turns the light level into a signal for the lamp.
    pub(crate) enum Drive {
        None => "none",
        Pwm => "pwm",
        Pid => "pid",
        /// A chain of LED drivers, for zones.
        Tlc5947 => "tlc5947",
        /// The chip files that are built in, and the user's own.
        As3820 => "as3820",
        Lp5860 => "lp5860",
        Lp8556 => "lp8556",
        Ktz8866 => "ktz8866",
        Custom => "custom",
    }

    /// The level of a pin that means "on".
    pub(crate) enum Polarity {
        High => "high",
        Low => "low",
    }
}

with_defaults! {
    /// The options of a serial link to LED chips.
    pub(crate) struct Link {
        /// For `--drive custom`.
        pub chip: Option<Arc<Chip>> = None,
        /// The user's own start-up writes, as typed and as read.
        pub start: Vec<(String, Write)> = Vec::new(),
        /// The highest rate of the serial clock.
        pub mhz: f64 = 15.0,
    }
}

impl Link {
    /// The user's own start-up writes.
    pub fn writes(&self) -> Vec<Write> {
        self.start.iter().map(|it| it.1.clone()).collect()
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
