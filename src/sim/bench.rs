//! Drives parallel video into a device. Every clock that it plays is checked.

use anyhow::{Result, ensure};

use super::check::Checker;
use super::device::Device;
use super::pins::PixelPins;
use super::relay::{RUN, Relay};
use crate::config::Config;
use crate::emit::Timing;
use crate::model::{Frame, Model};

/// What surrounds the active pixels.
#[derive(Clone, Copy, Debug)]
pub struct Raster {
    /// The idle clocks between lines. The second of them has the horizontal sync pulse.
    pub line_gap: u32,
    /// The idle clocks between a frame's last pixel and the vertical sync pulse.
    pub front_porch: u32,
    /// The levels of `in_hsync` and `in_vsync` between their pulses.
    pub idle_syncs: [bool; 2],
    /// Whether the data pins change at random while `in_de` is low.
    pub junk: bool,
}

impl Default for Raster {
    fn default() -> Self {
        Self { line_gap: 4, front_porch: 4, idle_syncs: [false; 2], junk: true }
    }
}

/// A device, its stimulus and its checker. A method fails with a `Mismatch` once the checker finds one.
pub struct Bench {
    pub relay: Relay<Checker>,
    timing: Timing,
    raster: Raster,
    /// The idle clocks that end a frame, where no vertical sync does.
    frame_gap: u32,
    /// The inputs of the next clock.
    row: Vec<u32>,
    /// The places in a row of `in_de`, `in_hsync` and `in_vsync`.
    sync: [usize; 3],
    rgb: PixelPins,
    noise: fastrand::Rng,
    /// The frames that `show` has begun. Every second one leaves the data pins still in blanking.
    shown: u64,
}

impl Bench {
    /// Takes a device that has just powered up. Its settings ports get the values of `config`.
    pub fn new(device: Device, config: &Config, timing: Timing, raster: Raster) -> Result<Self> {
        let pins = device.pins().clone();
        let mut bench = Self {
            relay: Relay::new(device.with_plant(config), Checker::new(config, timing, &pins)?),
            row: super::settings::initial_row(config, &pins),
            sync: pins.offsets(["in_de", "in_hsync", "in_vsync"])?,
            rgb: PixelPins::new(config, &pins, ["in_r", "in_g", "in_b"])?,
            noise: fastrand::Rng::with_seed(1),
            shown: 0,
            timing,
            frame_gap: config.frame_gap().unwrap_or(0),
            raster: Raster {
                line_gap: raster.line_gap.min(config.frame_gap().unwrap_or(u32::MAX)),
                ..raster
            },
        };
        bench.set("in_hsync", raster.idle_syncs[0].into())?;
        bench.set("in_vsync", raster.idle_syncs[1].into())?;
        Ok(bench)
    }

    /// Resets the core and brings it to where it counts the next frame.
    pub fn start(&mut self) -> Result<()> {
        self.reset()?;
        self.idle(1)?;
        self.vsync(self.timing.reset_clocks)
    }

    /// One clock of reset.
    pub fn reset(&mut self) -> Result<()> {
        self.set("rst", 1)?;
        self.clock()?;
        self.set("rst", 0)
    }

    /// Holds an input at `value` from the next clock on.
    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        self.row[self.relay.pins.find(port)?.offset] = value;
        Ok(())
    }

    /// A frame, and just the blanking that the core's datasheet asks for. `on_line` follows the progress.
    pub fn show(&mut self, frame: &Frame, on_line: impl FnMut()) -> Result<()> {
        self.shown += 1;
        self.lines(frame, on_line)?;
        self.vsync(self.timing.decision_clocks)
    }

    /// A frame's lines, up to where the vertical sync pulse would start.
    pub fn lines(&mut self, frame: &Frame, mut on_line: impl FnMut()) -> Result<()> {
        for (y, line) in frame.pixels.chunks(frame.width as usize).enumerate() {
            for clock in 0..if y > 0 { self.raster.line_gap } else { 0 } {
                self.row[self.sync[1]] = u32::from(self.raster.idle_syncs[0] != (clock == 1));
                self.idle(1)?;
            }
            self.row[self.sync[1]] = self.raster.idle_syncs[0].into();
            self.pixels(line)?;
            on_line();
        }
        self.idle(self.raster.front_porch)
    }

    /// A run of active pixels.
    pub fn pixels(&mut self, pixels: &[[u16; 3]]) -> Result<()> {
        ensure!(
            pixels.len().is_multiple_of(self.rgb.lanes),
            "{} pixels do not fill whole clocks",
            pixels.len()
        );
        self.row[self.sync[0]] = 1;
        for run in pixels.chunks(RUN * self.rgb.lanes) {
            let beats = run.chunks(self.rgb.lanes);
            self.relay
                .repeat(&self.row, beats.len())
                .zip(beats)
                .for_each(|(row, beat)| self.rgb.set(row, beat));
            self.relay.play_if_full()?;
        }
        self.row[self.sync[0]] = 0;
        Ok(())
    }

    /// The clock on which a vertical sync pulse starts, and `gap` idle clocks after it. For a core that goes by data
    /// enable alone, the gap that ends a frame comes first.
    pub fn vsync(&mut self, gap: u32) -> Result<()> {
        self.idle(self.frame_gap)?;
        self.row[self.sync[2]] ^= 1;
        self.idle(1 + gap / 4)?;
        self.row[self.sync[2]] ^= 1;
        self.idle(gap - gap / 4)
    }

    /// Clocks without a pixel.
    pub fn idle(&mut self, clocks: u32) -> Result<()> {
        let still = self.shown > 0 && self.shown.is_multiple_of(2);
        for _ in 0..clocks {
            if self.raster.junk && !still {
                let junk = [(); 3].map(|()| self.noise.u16(..));
                self.rgb.set(&mut self.row, &[junk; 4][..self.rgb.lanes]);
            }
            self.clock()?;
        }
        Ok(())
    }

    /// Idles until everything sent so far has come out and was checked.
    pub fn drain(&mut self) -> Result<()> {
        // One clock more, since a decision is due on the clock after the stated blanking.
        self.idle(self.relay.checker.lookahead() as u32 + 1)?;
        self.relay.flush()
    }

    /// The model, as it stands for the next frame if that starts in time. Call `drain` first.
    pub fn model(&self) -> &Model {
        self.relay.checker.model()
    }

    /// Checks what is left, ends the waveform, and returns how many clocks were checked.
    pub fn finish(&mut self) -> Result<u64> {
        self.drain()?;
        self.relay.device().close_trace()?;
        Ok(self.relay.checker.clocks())
    }

    /// An output as it stands after `drain`.
    #[cfg(test)]
    pub fn output(&mut self, port: &str) -> Result<u32> {
        self.drain()?;
        Ok(self.relay.device().get(port)?[0])
    }

    fn clock(&mut self) -> Result<()> {
        self.relay.push(&self.row);
        self.relay.play_if_full()
    }
}
