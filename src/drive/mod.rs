//! What takes the levels to the lamp. A drive's folder holds all that is known of it: its circuit and ports, its off
//! state, its transfer time, its page of the datasheet, and the model that checks it.
//!
//! A model and a circuit import nothing of each other.

mod interface;
pub(crate) mod pid;
mod port;
pub(crate) mod pwm;
mod tlc5947;

use crate::config::{self, Config};
pub(crate) use interface::{Board, Difference, Drive, Driven, Leds, Sample, Writes};

pub(crate) fn of(c: &Config) -> &'static dyn Drive {
    match c.drive {
        config::Drive::None if c.has_zones() => &port::Port,
        config::Drive::None => &port::Bare,
        config::Drive::Pwm => &pwm::Led,
        config::Drive::Pid => &pid::Ccfl,
        config::Drive::Tlc5947 => &tlc5947::Chips,
    }
}
