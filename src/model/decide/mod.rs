//! From a frame's counts to the next frame's window, curve and backlight.

mod backlight;
pub(super) mod modes;
mod pacer;
mod scene;
#[cfg(test)]
mod scene_tests;
mod smoothing;
#[cfg(test)]
mod smoothing_tests;
mod tone;
#[cfg(test)]
mod tone_tests;

pub(super) use backlight::Backlight;
pub(super) use pacer::Pacer;
pub(super) use smoothing::Smoothing;
pub(super) use tone::Tone;
