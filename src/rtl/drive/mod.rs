//! From a light level to a lamp: PWM for LEDs, a PID loop for a CCFL. `docs/drive.md` gives the rules.

mod health;
mod pid;
mod pwm;

pub(crate) use pid::Pid;
pub(crate) use pwm::Pwm;

/// The width of the photodiode's sample and of the lamp's command.
pub(super) const SAMPLE_BITS: u32 = 12;
/// The width of a PID gain.
pub(crate) const GAIN_BITS: u32 = 10;
