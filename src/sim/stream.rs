//! Drives AXI4-Stream video into a device. Every clock that it plays is checked.

use anyhow::Result;

use super::device::Device;
use super::drive::Plant;
use super::stream_beat::{Beat, Packing, Side};
use super::stream_check::StreamCheck;
use crate::config::Config;
use crate::emit::Timing;
use crate::model::{Frame, Model};

/// The most clocks played at once.
const BATCH: usize = 2048;

/// The sink's `tready` for the next clock, given the beat that it saw on offer and did not take.
pub type Sink = Box<dyn FnMut(Option<Beat>) -> bool>;

/// A device between a source and a sink, and its checker. A method fails with a `Mismatch` once that finds one.
pub struct StreamBench {
    device: Device,
    checker: StreamCheck,
    plant: Option<Plant>,
    packing: Packing,
    source: Side,
    sink: Side,
    /// `None` is always ready.
    pub stalls: Option<Sink>,
    /// The inputs of the next clock.
    row: Vec<u32>,
    inputs: Vec<u32>,
    outputs: Vec<u32>,
    noise: u32,
    /// The beats that the sink took, each with its clock.
    #[cfg(test)]
    pub received: Vec<(Beat, u64)>,
}

impl StreamBench {
    /// Takes a device that has just powered up. Its settings ports get the values of `config`.
    pub fn new(device: Device, config: &Config, timing: Timing) -> Result<Self> {
        let pins = device.pins().clone();
        let mut bench = Self {
            device,
            checker: StreamCheck::new(config, timing, &pins)?,
            plant: Plant::new(config, &pins),
            packing: Packing::new(config),
            source: Side::new(&pins, 's')?,
            sink: Side::new(&pins, 'm')?,
            stalls: None,
            row: vec![0; pins.input_words],
            inputs: Vec::new(),
            outputs: Vec::new(),
            noise: 1,
            #[cfg(test)]
            received: Vec::new(),
        };
        for setting in super::settings::built(&pins) {
            bench.set(setting.port, (setting.initial)(config))?;
        }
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

    /// A line as beats. The last one is padded with black.
    pub fn beats(&self, line: &[[u16; 3]], starts_frame: bool) -> Vec<Beat> {
        let chunks = line.chunks(self.packing.lanes);
        let count = chunks.len();
        let beat = |(index, pixels): (usize, &[[u16; 3]])| Beat {
            data: self.packing.pack(pixels.iter().copied()),
            user: starts_frame && index == 0,
            last: index + 1 == count,
        };
        chunks.enumerate().map(beat).collect()
    }

    /// A frame, as fast as the core takes it. `on_line` follows the progress.
    pub fn show(&mut self, frame: &Frame, mut on_line: impl FnMut()) -> Result<()> {
        for (y, line) in frame.pixels.chunks(frame.width as usize).enumerate() {
            self.send(&self.beats(line, y == 0))?;
            on_line();
        }
        Ok(())
    }

    /// Offers each beat until it is taken.
    pub fn send(&mut self, mut beats: &[Beat]) -> Result<()> {
        while !beats.is_empty() {
            // Where the core has to be ready, the checker holds it to that, and the clocks can be played at once.
            let flowing = self.stalls.is_none() && self.checker.is_flowing();
            let run = beats.iter().take(BATCH).take_while(|beat| flowing && !beat.user).count().max(1);
            if self.play(&beats[..run], true)? {
                beats = &beats[run..];
            }
        }
        Ok(())
    }

    /// Clocks with `tvalid` low, and junk on the source's other signals.
    pub fn idle(&mut self, clocks: u32) -> Result<()> {
        for _ in 0..clocks {
            let data = std::array::from_fn(|_| {
                self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                self.noise.rotate_left(16)
            });
            self.play(&[Beat { data, user: data[5] & 1 == 1, last: data[5] & 2 == 2 }], false)?;
        }
        Ok(())
    }

    /// Idles until everything sent so far has come out.
    pub fn drain(&mut self) -> Result<()> {
        while !self.checker.is_drained() {
            self.idle(1)?;
        }
        Ok(())
    }

    /// The model, as it stands for the next frame. Call `drain` first.
    pub fn model(&self) -> Model {
        self.checker.next_model()
    }

    /// Starts another frame so that the last one is decided, ends the waveform, and returns the clocks checked.
    pub fn finish(&mut self) -> Result<u64> {
        self.send(&[Beat { user: true, last: true, ..Beat::default() }])?;
        self.drain()?;
        self.device.close_trace()?;
        Ok(self.checker.clocks())
    }

    /// The number of the next clock.
    #[cfg(test)]
    pub fn clock(&self) -> u64 {
        self.checker.clocks()
    }

    #[cfg(test)]
    pub fn output(&self, port: &str) -> Result<u32> {
        Ok(self.device.get(port)?[0])
    }

    /// Plays a clock for each beat, and returns whether the core was ready on the last.
    fn play(&mut self, beats: &[Beat], valid: bool) -> Result<bool> {
        let (input_words, output_words) = (self.row.len(), self.device.pins().output_words);
        let before = self.outputs.rchunks(output_words).next();
        let waiting = before.filter(|row| row[self.sink.valid] == 1 && self.row[self.sink.ready] == 0);
        let waiting = waiting.map(|row| self.sink.read(row));
        self.row[self.sink.ready] = self.stalls.as_mut().is_none_or(|ready| ready(waiting)).into();
        self.inputs.clear();
        self.outputs.clear();
        for beat in beats {
            self.source.write(&mut self.row, beat, valid);
            self.inputs.extend_from_slice(&self.row);
        }
        if let Some(plant) = &self.plant {
            plant.sense(&mut self.inputs);
        }
        self.device.play("clk", &self.inputs, &mut self.outputs)?;
        if let Some(plant) = &mut self.plant {
            plant.follow(&self.outputs);
        }
        for (inputs, outputs) in self.inputs.chunks(input_words).zip(self.outputs.chunks(output_words)) {
            #[cfg(test)]
            if self.checker.clocks() > 0 && outputs[self.sink.valid] & inputs[self.sink.ready] == 1 {
                self.received.push((self.sink.read(outputs), self.checker.clocks()));
            }
            self.checker.clock(inputs, outputs)?;
        }
        Ok(self.outputs[self.outputs.len() - output_words + self.source.ready] == 1)
    }
}
