//! Compares a parallel core's outputs, clock by clock, with what its inputs call for.

use anyhow::Result;

use super::judge::{Judge, Mismatch, Place, compare};
use super::pins::{Pins, PixelPins, pick};
use super::reference::PROMPT;
use super::relay::Check;
use crate::config::Config;
use crate::emit::Timing;
use crate::model::Model;

const SYNC_PORTS: [&str; 3] = ["out_de", "out_hsync", "out_vsync"];
const PIXEL_PORTS: [&str; 3] = ["out_r", "out_g", "out_b"];

fn widen([r, g, b]: [u16; 3]) -> [u32; 3] {
    [r.into(), g.into(), b.into()]
}

/// Sees nothing but the pins, so it can check any stimulus that starts with a reset.
pub struct Checker {
    pub judge: Judge,
    /// The lengths of the rows, and the places of the video in them.
    input_words: usize,
    output_words: usize,
    in_sync: [usize; 3],
    in_pixel: PixelPins,
    out_sync: [usize; 3],
    out_pixel: PixelPins,
    /// The first clock whose pixel enters after the latest reset.
    dropped_until: u64,
    /// `in_de` and the syncs on the clock before.
    sync: [u32; 3],
    /// The clocks for which `in_de` has been low, and how many end a frame where no vertical sync does.
    silence: u64,
    frame_gap: Option<u64>,
    /// The lines that have started in this frame.
    lines: u32,
}

impl Check for Checker {
    /// Checks all rows but the last `lookahead`, and returns their number.
    fn check(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<usize> {
        let clocks = (inputs.len() / self.input_words).saturating_sub(self.lookahead());
        for row in 0..clocks {
            let (inputs, outputs) = (&inputs[row * self.input_words..], &outputs[row * self.output_words..]);
            self.judge
                .check(inputs, outputs)
                .map_err(|it| self.judge.place.mismatch(self.judge.clock, it))?;
            self.follow_inputs(inputs, outputs);
            self.check_video(inputs, outputs)?;
            self.judge.clock += 1;
        }
        Ok(clocks)
    }
}

impl Checker {
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Self> {
        Ok(Self {
            judge: Judge::new(config, timing, pins)?,
            input_words: pins.input_words,
            output_words: pins.output_words,
            in_sync: pins.offsets(["in_de", "in_hsync", "in_vsync"])?,
            in_pixel: PixelPins::new(config, pins, ["in_r", "in_g", "in_b"])?,
            out_sync: pins.offsets(SYNC_PORTS)?,
            out_pixel: PixelPins::new(config, pins, PIXEL_PORTS)?,
            dropped_until: 1,
            sync: [0; 3],
            silence: 0,
            frame_gap: config.frame_gap().map(|gap| u64::from(gap) + 1),
            lines: 0,
        })
    }

    /// A clock can be checked once this many more have been played.
    pub fn lookahead(&self) -> usize {
        (self.judge.timing.latency as usize).max(PROMPT as usize)
    }

    pub fn model(&self) -> &Model {
        self.judge.reference.model()
    }

    /// How many clocks were checked.
    pub fn clocks(&self) -> u64 {
        self.judge.clock
    }

    /// Tells the judge of a reset, a frame's start or its end. Both slices start at this clock's row.
    fn follow_inputs(&mut self, inputs: &[u32], outputs: &[u32]) {
        let (judge, ahead) = (&mut self.judge, |clocks: u64| &outputs[clocks as usize * self.output_words..]);
        let (sync @ [de, hsync, vsync], resets) = (pick(inputs, self.in_sync), inputs[judge.rst] == 1);
        let [old_de, old_hsync, old_vsync] = std::mem::replace(&mut self.sync, sync);
        self.silence = if de == 1 || resets { 0 } else { self.silence + 1 };
        if resets {
            judge.reset(inputs);
        } else if self.frame_gap.map_or(vsync != old_vsync, |gap| self.silence == gap) {
            judge.fail_safe.iter_mut().for_each(|it| it.foresee(judge.clock, ahead(3), &mut judge.reference));
            judge.vsync_edge(inputs, ahead(1));
            self.lines = 0;
        } else if old_de == 1 {
            judge.reference.line_ends(de == 0);
        }
        if de == 0 {
            judge.stops(outputs);
        } else if judge.reference.awaits_frame() {
            // `busy` decides, unless it changes while the first pixel passes the input registers.
            let [busy, late, _] = judge.flags;
            let steady = (1..=PROMPT / 2).all(|clocks| ahead(clocks)[busy] == outputs[busy]);
            judge.start_frame(if steady { outputs[busy] } else { ahead(PROMPT)[late] } == 1);
        }
        if de == 1 && !resets {
            judge.enter();
        }
        if de == 1 && old_de == 0 {
            (judge.place.x, judge.place.y, self.lines) = (0, self.lines, self.lines + 1);
        } else {
            judge.place.x += de * judge.config.pixels_per_clock;
        }
        judge.reference.scan.clock(de == 1, hsync != old_hsync && !resets);
    }

    /// What this clock's input has become, one latency later.
    fn check_video(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let (judge, mut sync) = (&mut self.judge, self.sync);
        let (latency, place) = (judge.timing.latency as usize, judge.place);
        let (outputs, clock) = (&outputs[latency * self.output_words..], judge.clock + latency as u64);
        // A reset drops the pixels that it catches inside the core.
        if inputs[(latency - 1) * self.input_words + judge.rst] == 1 {
            self.dropped_until = clock;
        }
        sync[0] &= u32::from(judge.clock >= self.dropped_until);
        compare(&SYNC_PORTS, sync, pick(outputs, self.out_sync)).map_err(|it| place.mismatch(clock, it))?;
        // The fail safe may catch pixels inside the core, which then have some of either gain.
        let is_caught = judge.fail_safe.as_ref().is_some_and(|it| it.stalls_in(outputs));
        if sync[0] == 1 && !is_caught {
            judge.check_decision(judge.reference.applied, outputs).map_err(|it| place.mismatch(clock, it))?;
        }
        for lane in 0..self.in_pixel.lanes {
            let expected =
                if sync[0] == 1 { judge.reference.pixel(self.in_pixel.get(inputs, lane)) } else { [0; 3] };
            let actual = if is_caught { expected } else { self.out_pixel.get(outputs, lane) };
            compare(&PIXEL_PORTS, widen(expected), widen(actual))
                .map_err(|it| Place { x: place.x + lane as u32, ..place }.mismatch(clock, it))?;
        }
        Ok(())
    }
}
