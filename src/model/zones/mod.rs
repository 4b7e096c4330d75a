//! Local dimming. `docs/guides/zones.md` gives the arithmetic.
//!
//! A frame's `needs` are turned into levels by `solve`, and `fade` moves each zone toward its level. The light of
//! those levels sets the `gain` of the next frame's pixels. `dimmer` joins the steps.

mod dimmer;
mod fade;
mod filter;
mod gain;
mod needs;
mod solve;
#[cfg(test)]
mod tests;

pub(crate) use dimmer::{Asked, Zoned};
