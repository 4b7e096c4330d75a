//! A drive on its own, so that a bench can choose the light. Every clock is checked against the model.

use anyhow::{Result, bail};

use crate::config::Config;
use crate::emit::File;
use crate::hdl::{self, Part};
use crate::sim::{Build, Cache, Design, Device, DriveCheck, Options};

pub struct DriveRig {
    pub config: Config,
    device: Device,
    check: DriveCheck,
    row: Vec<u32>,
}

impl DriveRig {
    /// A drive that has had one clock of reset.
    pub fn new<P: Part>(options: &str, block: fn(&Config) -> P) -> Result<Self> {
        let config = super::rig::config(options)?;
        let modules = hdl::compile(&block(&config), "drive")?;
        let design = Design {
            ports: modules.last().unwrap().ports.clone(),
            files: modules.into_iter().map(|it| File { path: it.name + ".v", text: it.text }).collect(),
        };
        let build = Build::new(&design, Options { optimize: false, trace: false }, &Cache::user()?)?;
        let mut rig = Self {
            device: Device::new(&build, options.bytes().map(u32::from).sum())?,
            check: DriveCheck::new(&config, &build.pins)?,
            row: vec![0; build.pins.input_words],
            config,
        };
        rig.set("brightness", 255)?;
        rig.reset()?;
        Ok(rig)
    }

    pub fn reset(&mut self) -> Result<()> {
        self.set("rst", 1)?;
        self.run(1, [])?;
        self.set("rst", 0)
    }

    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        self.row[self.device.pins().find(port)?.offset] = value;
        Ok(())
    }

    /// Holds the inputs, and returns some outputs for each clock.
    pub fn run<const N: usize>(&mut self, clocks: u32, ports: [&str; N]) -> Result<Vec<[u32; N]>> {
        let mut outputs = Vec::new();
        self.device.play("clk", &self.row.repeat(clocks as usize), &mut outputs)?;
        let (pins, mut seen) = (self.device.pins().offsets(ports)?, Vec::new());
        let frame_end = self.device.pins().offset("frame_end").is_some_and(|pin| self.row[pin] == 1);
        for row in outputs.chunks(self.device.pins().output_words) {
            self.check.frame_end = frame_end;
            if let Err((port, expected, actual)) = self.check.clock(&self.row, row) {
                bail!(
                    "{port} expected {expected}, actual {actual}, {} clocks into {:?}",
                    seen.len(),
                    self.row
                );
            }
            seen.push(pins.map(|pin| row[pin]));
        }
        Ok(seen)
    }
}
