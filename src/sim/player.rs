//! Shows frames to a core through whichever video interface it has.

use anyhow::Result;

use super::bench::Bench;
use super::controller::ControllerBench;
use super::device::Device;
use super::stream::StreamBench;
use crate::config::{Config, Video};
use crate::emit::Timing;
use crate::model::{Frame, Model};

pub enum Player {
    Parallel(Box<Bench>),
    Controller(Box<ControllerBench>),
    Stream(Box<StreamBench>),
}

impl Player {
    /// Takes a device that has just powered up, and brings it to where it counts the next frame.
    pub fn start(device: Device, config: &Config, timing: Timing) -> Result<Self> {
        if config.has_controller() {
            return Ok(Self::Controller(ControllerBench::start(device, config, timing)?.into()));
        }
        if config.video == Video::Axis {
            let mut bench = StreamBench::new(device, config, timing)?;
            bench.reset()?;
            return Ok(Self::Stream(bench.into()));
        }
        let mut bench = Bench::new(device, config, timing, Default::default())?;
        bench.start()?;
        Ok(Self::Parallel(bench.into()))
    }

    /// Plays a frame until all of it has come out. `on_line` follows the progress.
    pub fn show(&mut self, frame: &Frame, on_line: impl FnMut()) -> Result<()> {
        match self {
            Self::Parallel(bench) => bench.show(frame, on_line).and_then(|()| bench.drain()),
            Self::Controller(bench) => bench.show(frame, on_line),
            Self::Stream(bench) => bench.show(frame, on_line).and_then(|()| bench.drain()),
        }
    }

    /// Pauses the video. A controller's never pauses.
    pub fn idle(&mut self, clocks: u32) -> Result<()> {
        match self {
            Self::Parallel(bench) => bench.idle(clocks),
            Self::Controller(_) => Ok(()),
            Self::Stream(bench) => bench.idle(clocks),
        }
    }

    /// The model, as it stands for the next frame.
    pub fn model(&self) -> Model {
        match self {
            Self::Parallel(bench) => bench.model().clone(),
            Self::Controller(bench) => bench.model().clone(),
            Self::Stream(bench) => bench.model(),
        }
    }

    /// How often LED chips have shown new levels so far.
    pub fn led_sets(&self) -> u64 {
        let judge = match self {
            Self::Parallel(bench) => &bench.relay.checker.judge,
            Self::Controller(bench) => &bench.checker.judge,
            Self::Stream(bench) => bench.judge(),
        };
        judge.drive.leds.sets
    }

    /// Checks what is left, ends the waveform, and returns how many clocks were checked.
    pub fn finish(&mut self) -> Result<u64> {
        match self {
            Self::Parallel(bench) => bench.finish(),
            Self::Controller(bench) => bench.finish(),
            Self::Stream(bench) => bench.finish(),
        }
    }
}
