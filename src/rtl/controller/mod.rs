//! The LCD controller around the core, after Figure 3 of the EDLS paper. `docs/controller.md` describes it for users.
//!
//! ```text
//!              memory clock            │          pixel clock
//! axi or wishbone ◄─► fetcher ─► FIFO ─┼─► scanner ─► core ─► panel
//!                        ▲ ◄── scan ───┼──  ▲  ▲
//!                        └─── parked ──┼────┘  raster
//! ```
//!
//! Every frame starts from an empty FIFO. The scanner lowers `scan`; the fetcher waits out its bursts, zeroes its
//! pointer and raises `parked`; the scanner raises `scan` again. An underflow, an error or a reset on either side only
//! stops the pointers early, so none of them outlasts that exchange.

mod fetcher;
mod masters;
mod raster;
mod scanner;

use crate::config::{Config, Controller, MemoryBus};
use crate::hdl::{Assembly, Part, Wired};

/// The bits of a word's place in its burst.
const BEAT_BITS: u32 = Controller::ALIGN_BITS - 2;
/// The bits of a burst's number: its address without the byte within it.
const BURST_BITS: u32 = 32 - Controller::ALIGN_BITS;

impl Config {
    /// The port of the memory bus's clock.
    pub(crate) fn memory_clock(&self) -> &'static str {
        match self.controller.bus {
            _ if self.has_bus() => self.bus_clock(),
            MemoryBus::Wishbone => "wbm_clk_i",
            _ => "m_axi_aclk",
        }
    }
}

/// The bits of a FIFO pointer: one more than an address has, to tell full from empty.
fn pointer_bits(c: &Config) -> u32 {
    c.controller.fifo_words.ilog2() + 1
}

fn on_memory<P: Part>(c: &Config, part: P) -> Wired<P> {
    Wired::new(part).with("clk", c.memory_clock(), None).with("rst", "bus_rst", None)
}

/// The core, with its ports described as they behave behind the timing generator.
pub(super) fn described<P: Part>(c: &Config, core: P) -> Wired<P> {
    let level = |positive| if positive { "high" } else { "low" };
    let (h, v) = (c.controller.timing.h, c.controller.timing.v);
    let docs = [
        ("out_de", "High for an active pixel. Low in reset.".into()),
        ("out_hsync", format!("Horizontal sync, active {}.", level(h.positive))),
        ("out_vsync", format!("Vertical sync, active {}.", level(v.positive))),
        ("busy", "High while the core decides, in vertical blanking.".into()),
        ("late", "Always low, since the blanking is long enough for a decision.".into()),
        ("oversize", "Always low, since the core is built for the video mode.".into()),
    ];
    docs.into_iter().fold(Wired::new(core), |core, (port, doc)| core.with(port, port, Some(&doc)))
}

/// Puts the controller's parts beside the core, after the registers if there are any.
pub(super) fn add(system: &mut Assembly, c: &Config) {
    let doc = " The memory bus's clock, rising edge. It need not be related to `clk`.";
    system.add("raster", raster::Raster::new(c));
    system
        .add("scanner", Wired::new(scanner::Scanner::new(c)).with("write_clk", c.memory_clock(), Some(doc)));
    system.add("fetcher", on_memory(c, fetcher::Fetcher::new(c)));
    if c.controller.bus == MemoryBus::Wishbone {
        system.add("wishbone_master", on_memory(c, masters::WishboneMaster::new()));
    } else {
        system.add("axi_master", on_memory(c, masters::AxiMaster::new()));
    }
    if !c.has_bus() {
        system
            .add("memory_port", Wired::new(masters::MemoryPort::new(c)).with("clk", c.memory_clock(), None));
        system.hide(&["current_base"]);
    }
}
