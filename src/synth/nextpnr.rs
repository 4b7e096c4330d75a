//! Runs nextpnr and reads its report.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::thread;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::folder::Folder;
use super::harness;
use super::target::{Pins, Placer};
use super::yosys::Mapped;
use crate::host::tools;

pub(super) struct Nextpnr<'a> {
    pub folder: &'a Folder,
    pub placer: &'a Placer,
    pub speed: Option<u8>,
}

/// What `--report` writes.
#[derive(Deserialize)]
pub(super) struct Outcome {
    #[serde(default)]
    fmax: BTreeMap<String, Rate>,
    #[serde(default)]
    critical_paths: Vec<Path>,
    utilization: BTreeMap<String, Usage>,
}

#[derive(Deserialize)]
struct Rate {
    achieved: f64,
}

#[derive(Deserialize)]
struct Usage {
    used: u32,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

impl Outcome {
    /// The rate in MHz of the clock that goes by these names.
    pub fn mhz(&self, clock: &[&str]) -> Option<f64> {
        self.fmax.iter().find(|(net, _)| is_clock(net, clock)).map(|(_, rate)| rate.achieved)
    }

    /// The first and last cell of the slowest path within that clock.
    pub fn critical_cells(&self, clock: &[&str]) -> Option<(&str, &str)> {
        let path = self
            .critical_paths
            .iter()
            .find(|path| is_clock(&path.from, clock) && is_clock(&path.to, clock))?;
        Some((&path.path.first()?.to.cell, &path.path.last()?.to.cell))
    }
}

/// nextpnr decorates a clock's name, as in `posedge $glbnet$clk$TRELLIS_IO_IN`.
fn is_clock(net: &str, clock: &[&str]) -> bool {
    net.split(['$', ' ']).any(|word| clock.contains(&word.trim_end_matches('_')))
}

impl Nextpnr<'_> {
    /// Packs the netlist without placing it, and counts its logic cells.
    pub fn logic_cells(&self, netlist: &str, cell: &str) -> Result<u32> {
        let outcome = self.run(netlist, "pack", &["--pack-only"])?;
        Ok(outcome
            .utilization
            .get(cell)
            .with_context(|| format!("nextpnr's report does not count {cell}"))?
            .used)
    }

    /// Places and routes the netlist with seeds 1 to `seeds`, one at a time on each processor core.
    pub fn place(&self, design: &Mapped, seeds: u32) -> Result<Vec<Outcome>> {
        let mut constraints = Vec::new();
        if let Pins::Named(pads) = self.placer.pins {
            let ports = design.netlist.clocks().into_iter().flat_map(harness::ports);
            let places =
                ports.zip(pads.pins.as_flattened()).map(|(port, pin)| (pads.place)(&port, pin) + "\n");
            self.folder.write(pads.file, &places.collect::<String>())?;
            constraints = pads.arguments.to_vec();
        }
        let workers = thread::available_parallelism().map_or(1, NonZero::get);
        let seeds: Vec<u32> = (1..=seeds).collect();
        let place = |seed: &u32| {
            let seed = seed.to_string();
            self.run(&design.file, &format!("seed-{seed}"), &[&["--seed", &seed], &constraints[..]].concat())
        };
        thread::scope(|scope| {
            let shares = seeds.chunks(seeds.len().div_ceil(workers).max(1));
            let threads: Vec<_> = shares
                .map(|share| scope.spawn(|| share.iter().map(place).collect::<Result<Vec<_>>>()))
                .collect();
            let mut outcomes = Vec::new();
            for thread in threads {
                outcomes.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            Ok(outcomes)
        })
    }

    fn run(&self, netlist: &str, stem: &str, arguments: &[&str]) -> Result<Outcome> {
        let report = format!("{stem}.json");
        self.folder.claim(&report)?;
        let mut command = self.placer.tool.command()?;
        // Paths are relative because the WebAssembly builds cannot see every folder.
        command.current_dir(self.folder.path());
        let speed = self.speed.unwrap_or_default().to_string();
        command.args(self.placer.arguments.iter().map(|it| it.replace("{speed}", &speed))).args(arguments);
        command.args(["--json", netlist, "--report", &report, "--timing-allow-fail"]);
        tools::run_logged(&mut command, &self.folder.claim(&format!("{stem}.log"))?)?;
        self.folder.read_json(&report)
    }
}
