//! What takes the levels to the lamp. A drive's folder holds all that is known of it: its circuit and ports, its off
//! state, its page of the datasheet, and the model that checks it.
//!
//! A model and a circuit import nothing of each other.

mod interface;
pub(crate) mod link;
pub(crate) mod pid;
mod port;
pub(crate) mod pwm;
mod store_circuit;
mod tlc5947;

use crate::config::{self, Config};
pub(crate) use interface::{Board, Difference, Drive, Driven, Leds, Plant, Sample, Writes};

pub(crate) fn of(c: &Config) -> Box<dyn Drive + '_> {
    match (c.drive, c.chip().zip(c.script())) {
        (_, Some((chip, script))) => Box::new(link::Link { chip, script }),
        (config::Drive::Pwm, _) => Box::new(pwm::Led),
        (config::Drive::Pid, _) => Box::new(pid::Ccfl),
        (config::Drive::Tlc5947, _) => Box::new(tlc5947::Chips),
        _ if c.has_zones() => Box::new(port::Port),
        _ => Box::new(port::Bare),
    }
}
