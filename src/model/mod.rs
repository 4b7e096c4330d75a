//! The golden model: what the core does, in plain integer Rust. `docs/reference/modes.md` gives the arithmetic.
//!
//! Its folders are those of the hardware: `pixel` changes pixels, `count` sums up a frame, `decide` picks the next
//! window, and `light` scales the light. The `dimmer` is `global` or `zones`, and `core` joins them all.
//! They import the files beside this one, never `core`.

mod asking;
mod context;
mod core;
mod count;
mod decide;
mod decision;
mod dimmer;
#[cfg(test)]
mod fixtures;
mod frame;
mod gentle;
mod global;
#[cfg(test)]
mod kept_tests;
mod light;
mod pixel;
#[cfg(test)]
mod tests;
mod window;
mod zones;

pub use self::core::Model;
pub use crate::config::settings::Settings;
pub(crate) use context::Mask;
pub(crate) use count::level;
pub use decision::Decision;
pub use frame::Frame;
pub(crate) use frame::rescale;
pub(crate) use light::{chip_level, driven};
pub(crate) use pixel::{Curve, Place, Scan};
pub(crate) use zones::limited;
