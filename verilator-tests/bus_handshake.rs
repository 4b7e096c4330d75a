//! The handshake between the clocks, alone, so that its two wires can be seen.

use anyhow::{Result, ensure};

use super::rig::{config, toy};
use crate::emit;
use crate::sim::{Build, Cache, Device, Host, Options, Peer};

const RING: &str = "`timescale 1ns / 1ps
module toy (input wire clk, input wire rst, input wire wb_clk_i, output wire ask, output wire answer);
    /* verilator lint_off PINMISSING */
    wire show;
    reg [2:0] showing;
    always @(posedge clk) showing <= rst ? 3'd0 : {showing[1:0], show};
    edls_asker asker (.clk(clk), .rst(rst), .busy(1'b0), .show(show), .shown(showing[2]), .ask(ask), .answer(answer));
    edls_answerer answerer (.clk(wb_clk_i), .rst(1'b0), .ask(ask), .answer(answer));
endmodule";

/// Counts the steps of `ask`, and those that it took before the last was answered.
#[derive(Default)]
struct Watcher {
    ask: u32,
    steps: u32,
    out_of_turn: u32,
}

impl Peer for Watcher {
    fn clock(&mut self, device: &mut Device) -> Result<()> {
        let (ask, answer) = (device.get("ask")?[0], device.get("answer")?[0]);
        if std::mem::replace(&mut self.ask, ask) != ask {
            self.steps += 1;
            self.out_of_turn += u32::from(answer == ask);
        }
        Ok(())
    }
}

#[test]
fn the_handshake_falls_into_step_from_any_state() -> Result<()> {
    let config = config("control='wishbone'")?;
    let mut design = toy(RING, &[("clk", 1), ("rst", 1), ("wb_clk_i", 1)], &[("ask", 1), ("answer", 1)]);
    let core = emit::render(&config)?;
    let halves = core.verilog().filter(|file| ["edls_asker.v", "edls_answerer.v"].contains(&&*file.path));
    design.files.extend(halves.cloned());
    let build = Build::new(&design, Options { optimize: false, trace: false }, &Cache::user()?)?;
    for (seed, bus_period) in (0..).zip([3, 10, 20, 30, 45, 50, 90, 100, 170].repeat(12)) {
        let device = Device::new(&build, seed)?;
        let mut host = Host::new(device, &config, Watcher::default(), [10, bus_period], 0);
        host.set("rst", 1)?;
        host.pixel_clocks(1)?;
        host.set("rst", 0)?;
        host.wait(20)?;
        (host.peer.steps, host.peer.out_of_turn) = (0, 0);
        host.wait(40)?;
        ensure!(host.peer.steps >= 4 && host.peer.out_of_turn == 0, "seed {seed}, bus period {bus_period}");
    }
    Ok(())
}
