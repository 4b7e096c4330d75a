//! The hardware, as rust-hdl blocks. The folders follow the data:
//!
//! - `framing`: where frames start and end, and the fail safe.
//! - `pixel`: the stages that a pixel passes on its way to the panel.
//! - `dimmer`: what decides the gain and the light. It is `global`, with `count` and `decide`, or else `zones`.
//!   With scan timing, `gentle` limits how fast either moves.
//!   Behind a panel that keeps its frame, `kept` holds the light that goes with that frame, and asks for redraws.
//! - `light`: from the dimmer's levels to the drive.
//!
//! `core` wires those together, and `system` wraps it in a stream, a bus or an LCD controller.

mod core;
mod count;
mod decide;
mod delay;
mod dimmer;
pub(crate) mod divider;
mod framing;
mod gentle;
mod global;
mod interfaces;
mod kept;
mod light;
mod pixel;
pub(crate) mod ports;
mod prelude;
mod shape;
mod system;
pub(crate) mod warm_reset;
mod weigher;
mod zones;

use crate::config::Config;
use crate::hdl::Assembly;
pub(crate) use ports::Timing;
#[cfg(test)]
pub(crate) use {framing::watchdog::Watchdog, light::sender::Sender, light::sender::Sending};

/// The top module.
pub(crate) fn top(c: &Config) -> Assembly {
    let core = match c.plan() {
        Some(plan) => core::build(c, Timing::of(c), |core, front| zones::Zoned::add(core, c, &plan, front)),
        None => core::build(c, Timing::of(c), |core, front| global::Global::add(core, c, front)),
    };
    system::wrap(core, c)
}

impl Timing {
    pub(crate) fn of(c: &Config) -> Self {
        c.plan().map_or_else(|| global::timing(c), |plan| zones::timing(c, &plan))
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
