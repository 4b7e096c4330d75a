//! Gives the photodiode a lamp to look at.

use super::lamp_model::Lamp;
use crate::config::Config;
use crate::drive::interface::Plant;
use crate::sim::pins::Pins;

/// Closes the PID loop around the model's lamp.
pub(super) struct Photodiode {
    lamp: Lamp,
    clocks_per_ms: f64,
    /// The places of `photodiode` and `lamp` in their rows, and the rows' lengths.
    at: [usize; 2],
    words: [usize; 2],
}

impl Photodiode {
    /// `None` for a core without a photodiode.
    pub fn new(config: &Config, pins: &Pins) -> Option<Self> {
        Some(Self {
            lamp: Lamp::default(),
            clocks_per_ms: config.pid_period().into(),
            at: pins.offsets(["photodiode", "lamp"]).ok()?,
            words: [pins.input_words, pins.output_words],
        })
    }
}

impl Plant for Photodiode {
    fn run_clocks(&self) -> usize {
        2048
    }

    fn sense(&self, inputs: &mut [u32]) {
        let sample = self.lamp.photodiode();
        inputs.chunks_mut(self.words[0]).for_each(|row| row[self.at[0]] = sample);
    }

    fn follow(&mut self, outputs: &[u32]) {
        let commands: Vec<u32> = outputs.chunks(self.words[1]).map(|row| row[self.at[1]]).collect();
        for run in commands.chunk_by(|a, b| a == b) {
            self.lamp.run(run[0], run.len() as f64 / self.clocks_per_ms);
        }
    }
}
