//! From the backlight that a window needs to the lamp: slider, sensors and drives.

pub(crate) mod drive;
#[cfg(test)]
mod fade_tests;
mod policy;
#[cfg(test)]
mod policy_tests;
mod sensor;

pub(super) use policy::Policy;
pub(crate) use policy::driven;
