//! Drives video into a zoned core. Every clock that it plays is checked.

use anyhow::{Result, ensure};

use super::super::device::Device;
use super::super::pins::PixelPins;
use super::super::stream_beat::{Beat, Packing, Side};
use super::judge::Judge;
use super::parallel::Parallel;
use super::stream::Stream;
use crate::config::{Config, Video};
use crate::emit::Timing;
use crate::model::{Frame, Model};

/// The most clocks played at once.
const BATCH: usize = 4096;

/// The idle clocks after a line of parallel video. Horizontal sync is high on the second.
const LINE_GAP: u32 = 3;

enum Interface {
    Parallel { check: Parallel, sync: [usize; 3], pixels: PixelPins },
    Stream { check: Stream, packing: Packing, source: Side, sink: Side },
}

/// A device, its stimulus and its checker. A method fails with a `Mismatch` once the checker finds one.
pub struct ZoneBench {
    /// The share of clocks on which a stream's source pauses, and that on which its sink does.
    pub pauses: [f32; 2],
    device: Device,
    judge: Judge,
    interface: Interface,
    /// The inputs of the next clock.
    row: Vec<u32>,
    inputs: Vec<u32>,
    outputs: Vec<u32>,
    noise: fastrand::Rng,
    /// The model for the next frame.
    model: Model,
}

impl ZoneBench {
    /// Takes a device that has just powered up, and brings it to where it counts the next frame.
    pub fn start(device: Device, config: &Config, timing: Timing) -> Result<Self> {
        let pins = device.pins().clone();
        let interface = match config.video {
            Video::Parallel => Interface::Parallel {
                check: Parallel::new(config, &pins)?,
                sync: pins.offsets(["in_de", "in_hsync", "in_vsync"])?,
                pixels: PixelPins::new(config, &pins, ["in_r", "in_g", "in_b"])?,
            },
            Video::Axis => Interface::Stream {
                check: Stream::new(config, &pins)?,
                packing: Packing::new(config),
                source: Side::new(&pins, 's')?,
                sink: Side::new(&pins, 'm')?,
            },
        };
        let mut bench = Self {
            pauses: [0.0; 2],
            device,
            judge: Judge::new(config, timing, &pins)?,
            interface,
            row: super::super::settings::initial_row(config, &pins),
            inputs: Vec::new(),
            outputs: Vec::new(),
            noise: fastrand::Rng::with_seed(1),
            model: Model::new(config),
        };
        bench.reset()?;
        bench.vsync(timing.reset_clocks)?;
        Ok(bench)
    }

    /// One clock of reset.
    pub fn reset(&mut self) -> Result<()> {
        self.set("rst", 1)?;
        self.idle(1)?;
        self.set("rst", 0)
    }

    /// Holds an input at `value` from the next clock on.
    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        self.row[self.device.pins().find(port)?.offset] = value;
        Ok(())
    }

    /// A frame, and just the blanking that the datasheet asks for, until all of it has come out.
    pub fn show(&mut self, frame: &Frame, on_line: impl FnMut()) -> Result<()> {
        self.lines(frame, on_line)?;
        self.vsync(self.judge.timing.decision_clocks)?;
        self.drain()
    }

    /// A frame's lines. `on_line` follows the progress.
    pub fn lines(&mut self, frame: &Frame, mut on_line: impl FnMut()) -> Result<()> {
        for (y, line) in frame.pixels.chunks(frame.width as usize).enumerate() {
            match self.interface {
                Interface::Parallel { sync: [de, hsync, _], pixels, .. } => {
                    ensure!(line.len().is_multiple_of(pixels.lanes), "a line does not fill whole clocks");
                    self.row[de] = 1;
                    for beat in line.chunks(pixels.lanes) {
                        pixels.set(&mut self.row, beat);
                        self.push()?;
                    }
                    self.row[de] = 0;
                    for clock in 0..LINE_GAP {
                        self.row[hsync] = (clock == 1).into();
                        self.idle(1)?;
                    }
                }
                Interface::Stream { packing, source, .. } => {
                    let count = line.len().div_ceil(packing.lanes);
                    for (x, pixels) in line.chunks(packing.lanes).enumerate() {
                        let data = packing.pack(pixels.iter().copied());
                        self.offer(source, &Beat { data, user: x + y == 0, last: x + 1 == count })?;
                    }
                }
            }
            on_line();
        }
        Ok(())
    }

    /// The clock on which a vertical sync pulse starts, and `gap` idle clocks after it. A stream has neither.
    pub fn vsync(&mut self, gap: u32) -> Result<()> {
        let Interface::Parallel { sync: [.., vsync], .. } = self.interface else { return Ok(()) };
        self.row[vsync] ^= 1;
        self.idle(1 + gap / 4)?;
        self.row[vsync] ^= 1;
        self.idle(gap - gap / 4)
    }

    /// Clocks without a pixel, and with junk on the data pins.
    pub fn idle(&mut self, clocks: u32) -> Result<()> {
        for _ in 0..clocks {
            let junk = self.noise.u32(..);
            match &self.interface {
                Interface::Parallel { pixels, .. } => {
                    pixels.set(
                        &mut self.row,
                        &[[junk as u16, (junk >> 8) as u16, (junk >> 16) as u16]; 4][..pixels.lanes],
                    );
                }
                Interface::Stream { source, .. } => {
                    source.write(
                        &mut self.row,
                        &Beat { data: [junk; 6], user: junk & 1 == 1, last: junk & 2 == 2 },
                        false,
                    );
                }
            }
            self.push()?;
        }
        Ok(())
    }

    /// Checks all that was sent. After [`Self::show`], that brings [`Self::model`] up to date.
    pub fn drain(&mut self) -> Result<()> {
        self.play()?;
        while matches!(&self.interface, Interface::Stream { check, .. } if !check.is_drained()) {
            self.idle(1)?;
            self.play()?;
        }
        self.model = self.judge.model.clone();
        if matches!(&self.interface, Interface::Stream { check, .. } if check.will_decide()) {
            self.model = self.judge.after_frame(self.model.clone(), true, self.judge.mode(&self.row));
        }
        Ok(())
    }

    /// The model, as it stands for the next frame.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Checks the last decision, ends the waveform, and returns how many clocks were checked.
    pub fn finish(&mut self) -> Result<u64> {
        match self.interface {
            Interface::Parallel { .. } => self.idle(self.judge.timing.latency + 2)?,
            Interface::Stream { source, .. } => {
                self.offer(source, &Beat { user: true, ..Beat::default() })?
            }
        }
        self.drain()?;
        self.device.close_trace()?;
        Ok(self.judge.clock)
    }

    /// An output as it stands after all that was sent.
    #[cfg(test)]
    pub fn output(&mut self, port: &str) -> Result<u32> {
        self.play()?;
        Ok(self.device.get(port)?[0])
    }

    /// Offers a beat until it is taken.
    fn offer(&mut self, source: Side, beat: &Beat) -> Result<()> {
        while self.noise.f32() < self.pauses[0] {
            self.idle(1)?;
        }
        source.write(&mut self.row, beat, true);
        loop {
            self.push()?;
            self.play()?;
            if self.outputs[self.outputs.len() - self.device.pins().output_words + source.ready] == 1 {
                return Ok(());
            }
        }
    }

    fn push(&mut self) -> Result<()> {
        if let Interface::Stream { sink, .. } = &self.interface {
            self.row[sink.ready] = (self.noise.f32() >= self.pauses[1]).into();
        }
        self.inputs.extend_from_slice(&self.row);
        if self.inputs.len() >= BATCH * self.row.len() { self.play() } else { Ok(()) }
    }

    fn play(&mut self) -> Result<()> {
        if self.inputs.is_empty() {
            return Ok(());
        }
        self.outputs.clear();
        self.device.play("clk", &self.inputs, &mut self.outputs)?;
        let outputs = self.outputs.chunks(self.device.pins().output_words);
        for (inputs, outputs) in self.inputs.chunks(self.row.len()).zip(outputs) {
            match &mut self.interface {
                Interface::Parallel { check, .. } => check.clock(&mut self.judge, inputs, outputs)?,
                Interface::Stream { check, .. } => check.clock(&mut self.judge, inputs, outputs)?,
            }
        }
        self.inputs.clear();
        Ok(())
    }
}
