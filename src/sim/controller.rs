//! Runs an LCD controller from a memory, and checks every clock of the panel's pins.
//!
//! The core's video inputs are not pins here. So the bench works out what they must be from the video mode and the
//! picture, and gives the checker those as if they were.

use anyhow::{Result, ensure};

use super::check::Checker;
use super::controller_memory::Memory;
use super::device::Device;
use super::pins::{Pins, PixelPins};
use super::relay::Check;
use crate::config::{BufferFormat, Config, Sweep};
use crate::emit::Timing;
use crate::model::{Frame, Model, rescale};

/// The clocks from the end of reset to the first clock of the front porches, at the core's inputs.
const START: u64 = 2;
const SYNCS: [&str; 3] = ["in_de", "in_hsync", "in_vsync"];
const COLORS: [&str; 3] = ["in_r", "in_g", "in_b"];
/// The reset of each bus, and its active level.
const BUS_RESETS: [(&str, u32); 4] =
    [("s_axi_aresetn", 0), ("m_axi_aresetn", 0), ("wb_rst_i", 1), ("wbm_rst_i", 1)];

/// A controller, its memory and its checker. A method fails with a `Mismatch` once the checker finds one.
pub struct ControllerBench {
    pub memory: Memory,
    /// What the panel must show, before the core changes it.
    pub picture: Vec<[u16; 3]>,
    /// Lets a frame turn black, from its first black pixel to its end.
    pub may_underflow: bool,
    /// The pixels that did so.
    pub lost: usize,
    /// Of the pixel clock and of the memory's, in any unit: the period, and the time of the next rising edge.
    pub periods: [u64; 2],
    edges: [u64; 2],
    device: Device,
    pub checker: Checker,
    config: Config,
    latency: usize,
    /// The device's ports, and after them the core's video inputs.
    pins: Pins,
    /// The places in a row of `SYNCS`, `rst`, `out_de` and `out_vsync`.
    at: [usize; 6],
    colors: [PixelPins; 2],
    bus_reset: (usize, u32),
    /// The inputs of the next edge, and the outputs as the last one found them.
    row: Vec<u32>,
    seen: Vec<u32>,
    /// The pixel clocks that wait to be checked.
    inputs: Vec<u32>,
    outputs: Vec<u32>,
    since_reset: u64,
    /// While a frame is black, the level of `out_vsync`.
    black: Option<u32>,
}

impl ControllerBench {
    /// Takes a device that has just powered up, and resets both of its sides. `periods` are of `clk` and the bus.
    pub fn new(
        device: Device,
        config: &Config,
        timing: Timing,
        periods: [u64; 2],
        seed: u64,
    ) -> Result<Self> {
        let mut pins = device.pins().clone();
        let video = SYNCS.into_iter().zip([1; 3]).chain(COLORS.into_iter().zip(config.color.widths()));
        video.for_each(|(name, width)| pins.add(name, true, width));
        let (port, level) =
            BUS_RESETS.into_iter().find(|it| pins.find(it.0).is_ok()).unwrap_or(BUS_RESETS[0]);
        let mut bench = Self {
            memory: Memory::new(config, &pins, seed)?,
            picture: Vec::new(),
            may_underflow: false,
            lost: 0,
            periods,
            edges: [0; 2],
            checker: Checker::new(config, timing, &pins)?,
            config: config.clone(),
            latency: timing.latency as usize,
            at: pins.offsets([SYNCS[0], SYNCS[1], SYNCS[2], "rst", "out_de", "out_vsync"])?,
            colors: [
                PixelPins::new(config, &pins, COLORS)?,
                PixelPins::new(config, &pins, ["out_r", "out_g", "out_b"])?,
            ],
            bus_reset: (pins.find(port)?.offset, level),
            row: super::settings::initial_row(config, &pins),
            seen: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            since_reset: 0,
            black: None,
            device: device.with_plant(config),
            pins,
        };
        if bench.pins.find("framebuffer_base").is_ok() {
            bench.set("framebuffer_base", config.controller.base)?;
        }
        bench.set("rst", 1)?;
        bench.set_bus_reset(true);
        // Until this first edge the syncs are random, so it is not checked.
        bench.edge("clk")?;
        bench.run(1)?;
        bench.memory_clock()?;
        bench.set_bus_reset(false);
        bench.set("rst", 0)?;
        Ok(bench)
    }

    /// A bench for [`Self::show`], with a memory that keeps up, on an unrelated clock.
    pub fn start(device: Device, config: &Config, timing: Timing) -> Result<Self> {
        let periods = [101, 172 / u64::from(config.controller.format.bytes())];
        let mut bench = Self::new(device, config, timing, periods, 0)?;
        bench.memory.quota = 0;
        bench.run_to_vsync()?;
        Ok(bench)
    }

    /// Holds an input at `value` from the next edge on.
    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        self.row[self.pins.find(port)?.offset] = value;
        Ok(())
    }

    /// An output, as the last edge found it.
    pub fn pin(&self, port: &str) -> Result<u32> {
        Ok(self.seen[self.pins.find(port)?.offset])
    }

    pub fn set_bus_reset(&mut self, on: bool) {
        self.row[self.bus_reset.0] = self.bus_reset.1 ^ u32::from(!on);
    }

    /// Writes `frame` into the memory, and returns the pixels that the core must get from it.
    pub fn store(&mut self, base: u32, frame: &Frame) -> Vec<[u16; 3]> {
        let (format, widths) = (self.config.controller.format, self.config.color.widths());
        // The bits of XRGB that mean nothing are set.
        let (stored, spare) = if format == BufferFormat::Rgb565 { ([5, 6, 5], 0) } else { ([8; 3], 0xa5) };
        let (mut bytes, mut picture) = (Vec::new(), Vec::new());
        for pixel in &frame.pixels {
            let codes = [0, 1, 2].map(|k| rescale(pixel[k].into(), widths[k], stored[k]));
            let word = (0..3).fold(spare, |word, k| word << stored[k] | codes[k]);
            bytes.extend(&word.to_le_bytes()[..format.bytes() as usize]);
            picture.push([0, 1, 2].map(|k| rescale(codes[k], stored[k], widths[k]) as u16));
        }
        bytes.resize(bytes.len().next_multiple_of(4), 0xff);
        let words = (0..).zip(bytes.as_chunks().0);
        self.memory.words.extend(words.map(|(index, &word)| (base + 4 * index, u32::from_le_bytes(word))));
        picture
    }

    /// Shows `frame` from the frame buffer, which must be read once, in order. `on_line` follows the progress.
    pub fn show(&mut self, frame: &Frame, mut on_line: impl FnMut()) -> Result<()> {
        let lcd = self.config.controller.clone();
        self.picture = self.store(lcd.base, frame);
        // The memory holds back the next frame's words until they are stored.
        self.memory.reads.clear();
        self.memory.quota = lcd.words() as usize;
        for _ in 0..lcd.timing.v.active {
            self.run(lcd.timing.h.total().into())?;
            on_line();
        }
        self.run_to_vsync()?;
        let once = (0..lcd.words()).map(|word| lcd.base + 4 * word);
        ensure!(self.memory.reads.iter().copied().eq(once), "the frame buffer was not read once, in order");
        ensure!(self.pin("underflow").unwrap_or(0) == 0, "underflow is set, though every pixel was shown");
        Ok(())
    }

    /// Runs until the next start of vertical sync has been checked.
    pub fn run_to_vsync(&mut self) -> Result<()> {
        let mode = self.config.controller.timing;
        let (frame, edge) = (u64::from(mode.clocks()), (mode.v.front - 1) * mode.h.total() + mode.h.front);
        let goal = START + u64::from(edge) + self.checker.lookahead() as u64 + 1;
        self.run(frame - (self.since_reset + frame - goal % frame) % frame)
    }

    /// Runs both clocks, for this many edges of the pixel clock.
    pub fn run(&mut self, clocks: u64) -> Result<()> {
        for _ in 0..clocks {
            while self.edges[1] < self.edges[0] {
                self.memory_clock()?;
            }
            self.pixel_clock()?;
        }
        Ok(())
    }

    /// Runs both clocks up to the memory clock's next edge.
    pub fn memory_clock(&mut self) -> Result<()> {
        while self.edges[0] < self.edges[1] {
            self.pixel_clock()?;
        }
        self.edges[1] += self.periods[1];
        self.edge(self.config.memory_clock())?;
        if self.row[self.bus_reset.0] == self.bus_reset.1 {
            return self.memory.reset(&mut self.row, &self.seen);
        }
        self.memory.clock(&mut self.row, &self.seen)
    }

    fn edge(&mut self, clock: &str) -> Result<()> {
        self.seen.clear();
        let row = &mut self.row[..self.device.pins().input_words];
        if clock == "clk" {
            self.device.play_in_loop(row, &mut self.seen)
        } else {
            self.device.play(clock, row, &mut self.seen)
        }
    }

    fn pixel_clock(&mut self) -> Result<()> {
        let [.., rst, out_de, out_vsync] = self.at;
        self.edges[0] += self.periods[0];
        self.edge("clk")?;
        self.expect_video();
        self.since_reset = if self.row[rst] == 1 { 0 } else { self.since_reset + 1 };
        self.inputs.extend(&self.row);
        self.outputs.extend(&self.seen);

        let (words, vsync) = (self.pins.input_words, self.seen[out_vsync]);
        self.black = self.black.filter(|&level| level == vsync);
        if self.may_underflow
            && self.seen[out_de] == 1
            && (self.black.is_some() || self.colors[1].get(&self.seen, 0) == [0; 3])
            && let Some(entered) = self.inputs.len().checked_sub((self.latency + 1) * words)
        {
            self.colors[0].set(&mut self.inputs[entered..], &[[0; 3]]);
            (self.black, self.lost) = (Some(vsync), self.lost + 1);
        }
        let checked = self.checker.check(&self.inputs, &self.outputs)?;
        self.inputs.drain(..checked * words);
        self.outputs.drain(..checked * self.pins.output_words);
        Ok(())
    }

    /// Puts this clock's video into the row. A line starts with its sync pulse.
    fn expect_video(&mut self) {
        let (mode, clock) = (self.config.controller.timing, self.since_reset.saturating_sub(START));
        let line = u64::from(mode.h.total());
        let x = (clock % line) as u32;
        let y = ((clock + line - u64::from(mode.h.front)) / line % u64::from(mode.v.total())) as u32;
        let sync = |it: Sweep, at| u32::from((it.front..it.front + it.sync).contains(&at) == it.positive);
        let active = |it: Sweep, at: u32| at.checked_sub(it.total() - it.active);
        let index = active(mode.h, x).zip(active(mode.v, y)).map(|(x, y)| y * mode.h.active + x);
        let [de, hsync, vsync, ..] = self.at;
        [self.row[de], self.row[hsync], self.row[vsync]] =
            [index.is_some().into(), sync(mode.h, x), sync(mode.v, y)];
        let pixel = index.and_then(|index| self.picture.get(index as usize));
        self.colors[0].set(&mut self.row, &[pixel.copied().unwrap_or_default()]);
    }

    /// The model, as it stands for the next frame.
    pub fn model(&self) -> &Model {
        self.checker.model()
    }

    /// Checks the last decision, ends the waveform, and returns how many clocks were checked.
    pub fn finish(&mut self) -> Result<u64> {
        let room = u64::from(self.config.controller.timing.decision_room());
        self.run(room.saturating_sub(self.checker.lookahead() as u64 + 1))?;
        self.device.close_trace()?;
        Ok(self.checker.clocks())
    }
}
