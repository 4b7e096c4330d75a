//! Drives AXI4-Stream video into a device. Every clock that it plays is checked.

use anyhow::Result;

use super::device::Device;
use super::judge::Judge;
use super::relay::{Check, RUN, Relay};
use super::stream_beat::{Beat, Packing, Side};
use super::stream_check::StreamCheck;
use crate::config::Config;
use crate::emit::Timing;
use crate::model::{Frame, Model};

/// The sink's `tready` for the next clock, given the beat that it saw on offer and did not take.
pub type Sink = Box<dyn FnMut(Option<Beat>) -> bool>;

/// The checker, and what the bench must know of the clocks that it has seen.
struct Watch {
    checker: StreamCheck,
    #[cfg(test)]
    sink: Side,
    input_words: usize,
    /// The outputs on the latest clock.
    outputs: Vec<u32>,
    /// The beats that the sink took, each with its clock.
    #[cfg(test)]
    received: Vec<(Beat, u64)>,
}

impl Check for Watch {
    fn check(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<usize> {
        let words = self.outputs.len();
        for (inputs, outputs) in inputs.chunks(self.input_words).zip(outputs.chunks(words)) {
            #[cfg(test)]
            if self.checker.clocks() > 0 && outputs[self.sink.valid] & inputs[self.sink.ready] == 1 {
                self.received.push((self.sink.read(outputs), self.checker.clocks()));
            }
            self.checker.clock(inputs, outputs)?;
        }
        if let Some(last) = outputs.rchunks(words).next() {
            self.outputs.copy_from_slice(last);
        }
        Ok(outputs.len() / words)
    }
}

/// A device between a source and a sink, and its checker. A method fails with a `Mismatch` once that finds one.
pub struct StreamBench {
    relay: Relay<Watch>,
    /// Beats are queued without a look at `tready`, since the checker holds the core to taking them.
    is_ahead: bool,
    packing: Packing,
    source: Side,
    sink: Side,
    /// `None` is always ready.
    pub stalls: Option<Sink>,
    /// The inputs of the next clock.
    row: Vec<u32>,
    noise: fastrand::Rng,
}

impl StreamBench {
    /// Takes a device that has just powered up. Its settings ports get the values of `config`.
    pub fn new(device: Device, config: &Config, timing: Timing) -> Result<Self> {
        let pins = device.pins().clone();
        let watch = Watch {
            checker: StreamCheck::new(config, timing, &pins)?,
            #[cfg(test)]
            sink: Side::new(&pins, 'm')?,
            input_words: pins.input_words,
            outputs: vec![0; pins.output_words],
            #[cfg(test)]
            received: Vec::new(),
        };
        Ok(Self {
            relay: Relay::new(device.with_plant(config), watch),
            is_ahead: false,
            packing: Packing::new(config),
            source: Side::new(&pins, 's')?,
            sink: Side::new(&pins, 'm')?,
            stalls: None,
            row: super::settings::initial_row(config, &pins),
            noise: fastrand::Rng::with_seed(1),
        })
    }

    pub fn judge(&self) -> &Judge {
        &self.relay.checker.checker.judge
    }

    /// One clock of reset.
    pub fn reset(&mut self) -> Result<()> {
        self.set("rst", 1)?;
        self.idle(1)?;
        self.set("rst", 0)
    }

    /// Holds an input at `value` from the next clock on.
    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        self.row[self.relay.pins.find(port)?.offset] = value;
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
            self.queue(&self.beats(line, y == 0))?;
            on_line();
        }
        self.catch_up()
    }

    /// Offers each beat until it is taken.
    pub fn send(&mut self, beats: &[Beat]) -> Result<()> {
        self.queue(beats).and_then(|()| self.catch_up())
    }

    /// The same, but the last beats may still have to be played.
    fn queue(&mut self, mut beats: &[Beat]) -> Result<()> {
        while let Some(first) = beats.first() {
            self.is_ahead |= self.stalls.is_none() && self.checker().is_flowing();
            let run = beats.iter().take(RUN).take_while(|beat| self.is_ahead && !beat.user).count();
            if run > 0 {
                self.row[self.sink.ready] = 1;
                self.relay
                    .repeat(&self.row, run)
                    .zip(beats)
                    .for_each(|(row, beat)| self.source.write(row, beat, true));
                self.relay.play_if_full()?;
            } else {
                self.catch_up()?;
                while !self.play(first, true)? {}
            }
            beats = &beats[run.max(1)..];
        }
        Ok(())
    }

    fn catch_up(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_ahead) { self.relay.flush() } else { Ok(()) }
    }

    fn checker(&self) -> &StreamCheck {
        &self.relay.checker.checker
    }

    /// Clocks with `tvalid` low, and junk on the source's other signals.
    pub fn idle(&mut self, clocks: u32) -> Result<()> {
        for _ in 0..clocks {
            let data = std::array::from_fn(|_| self.noise.u32(..));
            self.play(&Beat { data, user: data[5] & 1 == 1, last: data[5] & 2 == 2 }, false)?;
        }
        Ok(())
    }

    /// Idles until everything sent so far has come out.
    pub fn drain(&mut self) -> Result<()> {
        while !self.checker().is_drained() {
            self.idle(1)?;
        }
        Ok(())
    }

    /// The model, as it stands for the next frame. Call `drain` first.
    pub fn model(&self) -> Model {
        self.checker().next_model()
    }

    /// Starts another frame so that the last one is decided, ends the waveform, and returns the clocks checked.
    pub fn finish(&mut self) -> Result<u64> {
        self.send(&[Beat { user: true, last: true, ..Beat::default() }])?;
        self.drain()?;
        self.relay.device().close_trace()?;
        Ok(self.checker().clocks())
    }

    /// The number of the next clock.
    #[cfg(test)]
    pub fn clock(&self) -> u64 {
        self.checker().clocks()
    }

    #[cfg(test)]
    pub fn output(&self, port: &str) -> Result<u32> {
        Ok(self.relay.device().get(port)?[0])
    }

    /// The beats that the sink took, each with its clock.
    #[cfg(test)]
    pub fn received(&mut self) -> &mut Vec<(Beat, u64)> {
        &mut self.relay.checker.received
    }

    /// Plays one clock, and returns whether the core was ready on it.
    fn play(&mut self, beat: &Beat, valid: bool) -> Result<bool> {
        let before = &self.relay.checker.outputs;
        let waits = before[self.sink.valid] == 1 && self.row[self.sink.ready] == 0;
        let waiting = waits.then(|| self.sink.read(before));
        self.row[self.sink.ready] = self.stalls.as_mut().is_none_or(|ready| ready(waiting)).into();
        self.source.write(&mut self.row, beat, valid);
        self.relay.push(&self.row);
        self.relay.flush()?;
        Ok(self.relay.checker.outputs[self.source.ready] == 1)
    }
}
