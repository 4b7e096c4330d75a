//! The backlight's drives, exact to the clock, and a lamp for the PID loop to close around.
//! `docs/guides/leds.md` gives the rules.

mod lamp;
mod locked;
mod pid;
mod pwm;

pub(crate) use lamp::Lamp;
pub(crate) use locked::LockedPwm;
pub(crate) use pid::Pid;
pub(crate) use pwm::Pwm;
