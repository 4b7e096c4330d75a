//! A processor for tests: an AXI4-Lite or Wishbone master, on a clock that is unrelated to the pixel clock.

use anyhow::{Context, Result, bail};

use super::device::Device;
use crate::config::registers::{self, Register};
use crate::config::{Config, Control};

/// The bus clocks after which a transfer has hung. The master's own dawdling takes at most 6.
const PATIENCE: u32 = 16;

/// Whatever is on the pixel clock's side.
pub trait Peer {
    /// Called after each rising edge of `clk`: reads the outputs, and sets the inputs for the next.
    fn clock(&mut self, device: &mut Device) -> Result<()>;
}

/// A device with both clocks running. Time passes only in its methods.
pub struct Host<P> {
    pub device: Device,
    pub peer: P,
    pub pixel_clock_runs: bool,
    pub bus_clock_runs: bool,
    map: Vec<Register>,
    wishbone: bool,
    bus_clock: &'static str,
    /// Of the pixel clock and of the bus's, in any unit: the period, and the time of the next rising edge.
    periods: [u64; 2],
    edges: [u64; 2],
    random: fastrand::Rng,
}

impl<P: Peer> Host<P> {
    /// `periods` are the pixel clock's and the bus's. Nothing is reset yet.
    pub fn new(device: Device, config: &Config, peer: P, periods: [u64; 2], seed: u64) -> Self {
        Self {
            device,
            peer,
            pixel_clock_runs: true,
            bus_clock_runs: true,
            map: registers::map(config),
            wishbone: config.control == Control::Wishbone,
            bus_clock: config.bus_clock(),
            periods,
            edges: periods,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        self.device.set(port, &[value])
    }

    pub fn pin(&self, port: &str) -> Result<u32> {
        Ok(self.device.get(port)?[0])
    }

    pub fn set_bus_reset(&mut self, on: bool) -> Result<()> {
        if self.wishbone { self.set("wb_rst_i", on.into()) } else { self.set("s_axi_aresetn", (!on).into()) }
    }

    /// Resets both sides, each for one edge of the slower clock.
    pub fn reset(&mut self) -> Result<()> {
        self.set("rst", 1)?;
        self.set_bus_reset(true)?;
        self.wait(1)?;
        self.set_bus_reset(false)?;
        self.set("rst", 0)
    }

    /// Lets `clocks` periods of the slower clock pass.
    pub fn wait(&mut self, clocks: u32) -> Result<()> {
        if self.periods[0] > self.periods[1] { self.pixel_clocks(clocks) } else { self.bus_clocks(clocks) }
    }

    pub fn pixel_clocks(&mut self, clocks: u32) -> Result<()> {
        self.run(0, clocks)
    }

    pub fn bus_clocks(&mut self, clocks: u32) -> Result<()> {
        self.run(1, clocks)
    }

    fn run(&mut self, side: usize, clocks: u32) -> Result<()> {
        let end = self.edges[side] + u64::from(clocks) * self.periods[side];
        while self.edges[side] < end {
            let now = self.edges[0].min(self.edges[1]);
            let due = self.edges.map(|edge| edge == now);
            let ticks = [due[0] && self.pixel_clock_runs, due[1] && self.bus_clock_runs];
            // Edges that coincide are made together, so that neither side sees the other's new state.
            for level in [0, 1] {
                for (clock, _) in ["clk", self.bus_clock].into_iter().zip(ticks).filter(|(_, ticks)| *ticks) {
                    self.set(clock, level)?;
                }
                self.device.eval()?;
            }
            if ticks[0] {
                self.peer.clock(&mut self.device)?;
            }
            self.edges = [0, 1].map(|side| self.edges[side] + u64::from(due[side]) * self.periods[side]);
        }
        Ok(())
    }

    /// The register that `path` names, as `register` or `register.field`, and that field's lowest bit and mask.
    fn find(&self, path: &str) -> Result<(u32, u32, u32)> {
        let (name, field) = path.split_once('.').map_or((path, None), |(name, field)| (name, Some(field)));
        let register = self.map.iter().find(|it| it.name == name).with_context(|| format!("no `{name}`"))?;
        let Some(field) = field else { return Ok((register.address, 0, u32::MAX)) };
        let field =
            register.fields.iter().find(|it| it.name == field).with_context(|| format!("no `{path}`"))?;
        Ok((register.address, field.lsb, u32::MAX >> (32 - field.width)))
    }

    /// Reads `register` or `register.field`.
    pub fn read(&mut self, path: &str) -> Result<u32> {
        let (address, lsb, mask) = self.find(path)?;
        Ok(self.read_at(address)? >> lsb & mask)
    }

    /// Writes `register`, or `register.field` and zero to the other fields.
    pub fn write(&mut self, path: &str, value: u32) -> Result<()> {
        let (address, lsb, _) = self.find(path)?;
        self.write_at(address, value << lsb, 0xf)
    }

    pub fn read_at(&mut self, address: u32) -> Result<u32> {
        if self.wishbone {
            return self.cycle(address, None);
        }
        self.transfer(&[("ar", &[("s_axi_araddr", address)])], "r")
    }

    /// Writes the bytes whose bits are set in `bytes`.
    pub fn write_at(&mut self, address: u32, value: u32, bytes: u32) -> Result<()> {
        if self.wishbone {
            return self.cycle(address, Some((value, bytes))).map(drop);
        }
        let data = [("s_axi_wdata", value), ("s_axi_wstrb", bytes)];
        self.transfer(&[("aw", &[("s_axi_awaddr", address)]), ("w", &data)], "b").map(drop)
    }

    /// One AXI transfer. Each channel starts after a random delay, and carries junk while it is not valid.
    fn transfer(&mut self, requests: &[(&str, &[(&str, u32)])], response: &str) -> Result<u32> {
        let port = |channel: &str, signal: &str| format!("s_axi_{channel}{signal}");
        let mut starts: Vec<_> = requests.iter().map(|_| Some(self.random.u32(..4))).collect();
        let ready_from = self.random.u32(..7);
        for clock in 0..PATIENCE {
            let answered = self.pin(&port(response, "valid"))? == 1;
            if answered && (starts.iter().any(Option::is_some) || self.pin(&port(response, "resp"))? != 0) {
                bail!("a response came before its request, or was not OKAY");
            }
            for ((channel, payload), start) in requests.iter().zip(&mut starts) {
                let valid = start.is_some_and(|start| clock >= start);
                self.set(&port(channel, "valid"), valid.into())?;
                for &(port, value) in *payload {
                    let junk = self.random.u32(..);
                    self.set(port, if valid { value } else { junk })?;
                }
                if valid && self.pin(&port(channel, "ready"))? == 1 {
                    *start = None;
                }
            }
            self.set(&port(response, "ready"), (clock >= ready_from).into())?;
            let data = self.pin("s_axi_rdata")?;
            self.bus_clocks(1)?;
            if answered && clock >= ready_from {
                return Ok(data);
            }
        }
        bail!("the bus hangs")
    }

    /// One Wishbone cycle. Two in a row have no clock between them.
    fn cycle(&mut self, address: u32, write: Option<(u32, u32)>) -> Result<u32> {
        let (value, bytes) = write.unwrap_or((self.random.u32(..), 0xf));
        let request = [("wb_adr_i", address), ("wb_dat_i", value), ("wb_sel_i", bytes), ("wb_cyc_i", 1)];
        for (port, value) in request.into_iter().chain([("wb_we_i", write.is_some().into()), ("wb_stb_i", 1)])
        {
            self.set(port, value)?;
        }
        for _ in 0..PATIENCE {
            self.device.eval()?;
            let (answered, data) = (self.pin("wb_ack_o")? == 1, self.pin("wb_dat_o")?);
            self.bus_clocks(1)?;
            if answered {
                self.set("wb_cyc_i", 0)?;
                self.set("wb_stb_i", 0)?;
                return Ok(data);
            }
        }
        bail!("the bus hangs")
    }
}
