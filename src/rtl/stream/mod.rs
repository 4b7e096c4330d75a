//! AXI4-Stream video around the parallel core. The core cannot pause, so `inlet` stops feeding it while `outlet`
//! still has room for all that is under way.

mod inlet;
mod outlet;

use super::transform;
use crate::config::Config;
use crate::hdl::{Assembly, Part, Wired};

/// The clocks that inlet and outlet add to the core's latency.
pub(super) const LATENCY: u32 = 3;

/// The clocks that a frame's first beat waits beyond the core's latency and its decision.
pub(super) const HAND_OVER: u32 = 6;

/// The lanes that the packing is written out for. Those that are not built fall off the top of a word.
const LANES: usize = 4;

pub(super) fn add(system: &mut Assembly, c: &Config) {
    system.add("inlet", inlet::Inlet::new(c));
    system.add("outlet", outlet::Outlet::new(c, transform::latency(c)));
    system.hide(&["out_vsync"]);
}

/// The core, with the flags described as they behave behind a stream.
pub(super) fn described(core: impl Part) -> impl Part {
    Wired::new(core)
        .with("busy", "busy", Some("High while the core decides. A new frame waits for it."))
        .with("late", "late", Some("Always low, since a new frame waits for the decision."))
}

fn pixel_bits(c: &Config) -> u32 {
    c.color.widths().iter().sum()
}

fn tdata_bits(c: &Config) -> u32 {
    (pixel_bits(c) * c.pixels_per_clock).next_multiple_of(8)
}
