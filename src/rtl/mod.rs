//! The hardware, as rust-hdl blocks. The folders follow the data:
//!
//! - `pixel`: the stages that a pixel passes on its way to the panel.
//! - `count`: what is gathered from each frame.
//! - `decide`: the work between frames, from the histogram to the window and the backlight.
//! - `light`: from the backlight to the lamp.
//!
//! `core` wires those together. `zones` is another kind of core, for local dimming. `system` wraps either in a stream, a bus or an LCD controller.

mod core;
mod count;
mod decide;
mod divider;
mod interfaces;
pub(crate) mod light;
mod pixel;
mod ports;
mod shape;
mod system;
mod zones;

use crate::config::Config;
use crate::hdl::Assembly;
#[cfg(test)]
pub(crate) use decide::watchdog::Watchdog;
pub(crate) use ports::Timing;

/// The top module.
pub(crate) fn top(c: &Config) -> Assembly {
    system::wrap(c.plan().map_or_else(|| core::build(c), |plan| zones::build(c, &plan)), c)
}

impl Timing {
    pub(crate) fn of(c: &Config) -> Self {
        c.plan().map_or_else(|| core::timing(c), |plan| zones::timing(c, &plan))
    }

    /// Idle clocks after a frame's end that suffice for mode off, which waits for the last pixel to leave.
    pub(crate) fn off_clocks(&self) -> u32 {
        (self.latency + 3).max(8)
    }
}

/// What the proofs hold single modules to.
#[cfg(test)]
impl Timing {
    pub(crate) fn read_clocks(c: &Config) -> u32 {
        count::histogram::read_clocks(shape::Shape::of(c))
    }

    pub(crate) fn search_clocks(c: &Config) -> u32 {
        decide::modes::clocks(c)
    }
}
