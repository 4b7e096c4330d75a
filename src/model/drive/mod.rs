//! The backlight's drives, exact to the clock, and a lamp for the PID loop to close around.
//! `docs/drive.md` gives the rules.

mod lamp;
mod pid;
mod pwm;

pub(crate) use lamp::Lamp;
pub(crate) use pid::Pid;
pub(crate) use pwm::Pwm;
