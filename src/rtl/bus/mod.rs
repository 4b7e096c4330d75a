//! The registers, on a bus with a clock of its own. `docs/registers.md` describes them for users.
//!
//! ```text
//!        bus clock                          │            pixel clock
//! axi_lite or wishbone ─► file ─── *_sent ──┼─► shadow ─► settings ─► core
//!                          ▲ ◄─── *_shown ──┼──   ▲   ◄── results ◄──┘
//!                     answerer ◄── ask ─────┼── asker
//!                              ─── answer ──┼─►
//! ```
//!
//! The bus only ever reaches `file`, so it never waits for the pixel clock. `file` and `shadow` are made from the
//! register map. They swap copies of everything, again and again, under the handshake in `handshake`.

mod axi_lite;
mod capture;
mod file;
mod handshake;
mod pacing;
mod shadow;
mod wishbone;

use crate::config::{Config, Control};
use crate::hdl::{Assembly, Part, Wired};
use crate::registers::{self, ADDRESS_BITS};

/// The bits of a register's number: its address without the byte within it.
const INDEX_BITS: u32 = ADDRESS_BITS - 2;

impl Config {
    /// The port of the bus's clock.
    pub(crate) fn bus_clock(&self) -> &'static str {
        if self.control == Control::Wishbone { "wb_clk_i" } else { "s_axi_aclk" }
    }

    /// The clocks without a frame's end after which settings stop waiting for one: the power of two within a
    /// tenth of a second, or within a longer timeout, but more than the largest frame takes.
    pub(crate) fn no_video_clocks(&self) -> u64 {
        let clocks = (self.clock_mhz * 1000.0 * f64::from(self.timeout_ms.max(100))) as u64;
        1 << clocks.max(4 * u64::from(self.beats())).max(1 << 14).ilog2()
    }
}

fn on_bus<P: Part>(c: &Config, part: P) -> Wired<P> {
    let doc = " The bus's clock, rising edge. It need not be related to `clk`.";
    Wired::new(part).with("clk", c.bus_clock(), Some(doc)).with("rst", "bus_rst", None)
}

/// Puts the bus's parts beside the core.
pub(super) fn add(system: &mut Assembly, c: &Config) {
    let map = registers::map(c);
    if c.control == Control::Wishbone {
        system.add("wishbone", on_bus(c, wishbone::Wishbone::new()));
    } else {
        system.add("axi_lite", on_bus(c, axi_lite::AxiLite::new()));
    }
    system.add("registers", on_bus(c, file::file(&map)));
    system.add("progress", on_bus(c, pacing::Progress::new()));
    system.add("request", on_bus(c, capture::Request::new()));
    system.add("answerer", on_bus(c, handshake::Answerer::new()));
    system.add("asker", handshake::Asker::new());
    system.add("shadow", shadow::shadow(&map));
    system.add("pacer", pacing::Pacer::new(c));
    system.add("capture", Wired::new(capture::Capture::new(c)).with("read_clk", c.bus_clock(), None));
    system.show(&["sensor_fault"]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rtl::core::Core;

    #[test]
    fn every_setting_of_the_core_has_its_register() {
        let all =
            "modes=['dls','dce','cbcs','hebs','quality']\nslider='auto'\nbrightness-level=9\ndrive='pid'";
        for options in ["", "slider='on'", all] {
            let c = Config::from_toml(&format!("control='wishbone'\n{options}")).unwrap();
            let ports = crate::hdl::ports(&Core::new(&c)).into_iter();
            let mut ports: Vec<_> =
                ports.filter_map(|port| Some((port.name, port.width, port.setting? as u32))).collect();
            let fields = registers::map(&c).into_iter().flat_map(|register| register.fields);
            let fields = fields.filter(|field| field.built && field.is_setting());
            let mut fields: Vec<_> = fields.map(|it| (it.signal.to_string(), it.width, it.reset)).collect();
            ports.sort();
            fields.sort();
            assert_eq!(ports, fields);
        }
    }
}
