//! Wraps a core that has more ports than the part has pins, so that it can still be placed and timed.
//!
//! Each clock gets a shift register that feeds its inputs from one pin. Its outputs are registered, then folded
//! onto another pin through a second shift register, with one XOR between stages. So every port is timed against a
//! flip-flop, and no logic of the core is left unused.

use anyhow::{Context, Result};
use askama::Template;

use super::netlist::{Direction, Netlist};

/// The core's instance name in the harness.
pub(super) const INSTANCE: &str = "core";

#[derive(Template)]
#[template(path = "timing_harness.v", escape = "none")]
struct Harness<'a> {
    name: &'a str,
    core: &'a str,
    instance: &'a str,
    domains: Vec<Domain<'a>>,
}

/// A clock and the ports that belong to it.
struct Domain<'a> {
    clock: &'a str,
    inputs: Bus<'a>,
    outputs: Bus<'a>,
}

/// Ports side by side, each with its lowest bit and its width. Bit 0 is spare, so a bus is never empty.
#[derive(Default)]
struct Bus<'a> {
    ports: Vec<(&'a str, usize, usize)>,
    top_bit: usize,
}

/// The harness's ports for one clock.
pub(super) fn ports(clock: &str) -> [String; 3] {
    ["", "_serial_in", "_serial_out"].map(|suffix| format!("{clock}{suffix}"))
}

/// The Verilog of the module `name`, around the module `core` whose netlist is given.
pub(super) fn render(name: &str, core: &str, netlist: &Netlist) -> Result<String> {
    let clocks = netlist.clocks();
    let mut domains: Vec<_> = clocks
        .iter()
        .map(|clock| Domain { clock, inputs: Bus::default(), outputs: Bus::default() })
        .collect();
    for (port_name, port) in netlist.ports.iter().filter(|(name, _)| !clocks.contains(&name.as_str())) {
        // A constant output or an unused input has no clock, and any will do.
        let clock = netlist.clock_of(port);
        let index = clocks.iter().position(|&other| Some(other) == clock).unwrap_or(0);
        let domain = domains.get_mut(index).with_context(|| format!("{core} has no clock to time"))?;
        let bus = if port.direction == Direction::Input { &mut domain.inputs } else { &mut domain.outputs };
        bus.ports.push((port_name, bus.top_bit + 1, port.bits.len()));
        bus.top_bit += port.bits.len();
    }
    Ok(Harness { name, core, instance: INSTANCE, domains }.render()?)
}
