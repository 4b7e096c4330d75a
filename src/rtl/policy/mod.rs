//! The framework around the dimming (Shim, Chang and Pedram, Figure 1). `docs/slider.md` gives the rules.
//!
//! `sensors` steadies the battery and ambient readings, `slider` picks mode, budget and zone level, and
//! `light` multiplies the levels together.

mod light;
mod sensors;
mod slider;

pub(super) use light::Light;
pub(super) use sensors::Ambient;
pub(super) use slider::Slider;

/// The bits of a position, a reading or a level.
pub(super) const LEVEL_BITS: u32 = 8;
const FULL: u32 = (1 << LEVEL_BITS) - 1;
