//! From the backlight that a window needs to the lamp: slider and sensors.

mod chip;
#[cfg(test)]
mod fade_tests;
mod policy;
#[cfg(test)]
mod policy_tests;
mod sensor;

pub(crate) use chip::chip_level;
pub(crate) use policy::driven;
pub(super) use policy::{Policy, Ruling};
