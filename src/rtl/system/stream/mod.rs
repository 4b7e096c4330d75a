//! AXI4-Stream video around a parallel core. The core cannot pause, so `inlet` stops feeding it while `outlet`
//! still has room for all that is under way.

mod beat;
mod inlet;
mod outlet;

use super::inner::Inner;
use crate::rtl::ports::Timing;
use crate::rtl::prelude::*;
use beat::{Beat, LATENCY};

/// The clocks that a frame's first beat waits beyond the core's latency and its decision.
const HAND_OVER: u32 = 6;

impl Timing {
    /// From a beat that a stream core takes to that beat on offer, if none is queued before it.
    pub(crate) fn stream_latency(&self) -> u32 {
        self.latency + LATENCY
    }

    /// The most clocks for which a stream core is not ready after a start of frame, if its sink always is.
    pub(crate) fn stream_stall(&self) -> u32 {
        self.latency + self.decision_clocks + HAND_OVER
    }
}

pub(super) fn add(system: &mut Assembly, core: &Inner, c: &Config, latency: u32) {
    let beat = Beat { widths: c.color.widths(), lanes: c.pixels_per_clock };
    let inlet = system.add("inlet", inlet::Inlet::new(beat, c.closes_frames()));
    let outlet =
        system.add("outlet", outlet::Outlet::new(Beat { widths: c.panel_color().widths(), ..beat }, latency));
    system.export("inlet", "s_axis_video_", &Interface::new("Video in: AXI4-Stream"));
    system.export("outlet", "m_axis_video_", &Interface::new("Video out: AXI4-Stream"));
    connect!(system, inlet { has_room: outlet.has_room, drained: outlet.drained, busy: core.busy() });
    system.connect(core.at(&core.pins.video_in), &inlet.r#in);
    connect!(system, outlet { in_de: inlet.r#in.de, out: core.at(&core.pins.video_out) });
    connect!(system, inlet { filled: core.pins.filled.as_ref().map_or(false.term(), |pin| core.at(pin)) });
    let marks = if c.closes_frames() { inlet.marked.term() } else { true.term() };
    connect!(system, outlet { between_frames: inlet.between_frames.term() & marks });
}
