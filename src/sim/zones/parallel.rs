//! Reads the pins of a zoned core with parallel video.

use std::collections::VecDeque;

use anyhow::Result;

use super::super::pins::{Pins, PixelPins, pick};
use super::judge::{Judge, Verdict};
use crate::config::{Config, Mode};

/// One clock at the core's inputs, and its flags then.
#[derive(Clone, Copy)]
struct Entry {
    /// `in_de`, `in_hsync` and `in_vsync`.
    sync: [u32; 3],
    pixels: [[u16; 3]; 4],
    mode: Mode,
    busy: bool,
    late: u32,
    oversize: u32,
    stopped: u32,
}

/// What has been seen since reset.
#[derive(Default)]
struct Seen {
    de: bool,
    vsync: u32,
    armed: bool,
    active: bool,
    late: bool,
    oversize: bool,
    /// The clocks without a pixel.
    idle: u64,
    /// The clock from which `busy` must be low.
    decided_by: u64,
}

pub(super) struct Parallel {
    in_sync: [usize; 3],
    out_sync: [usize; 3],
    in_pixels: PixelPins,
    out_pixels: PixelPins,
    flags: [usize; 4],
    timeout: u64,
    /// The clocks that are inside the core, oldest first.
    inside: VecDeque<Entry>,
    seen: Seen,
}

impl Parallel {
    pub fn new(config: &Config, pins: &Pins) -> Result<Self> {
        Ok(Self {
            in_sync: pins.offsets(["in_de", "in_hsync", "in_vsync"])?,
            out_sync: pins.offsets(["out_de", "out_hsync", "out_vsync"])?,
            in_pixels: PixelPins::new(config, pins, ["in_r", "in_g", "in_b"])?,
            out_pixels: PixelPins::new(config, pins, ["out_r", "out_g", "out_b"])?,
            flags: pins.offsets(["busy", "late", "oversize", "stopped"])?,
            timeout: config.timeout_clocks().unwrap_or(u64::MAX),
            inside: VecDeque::new(),
            seen: Seen::default(),
        })
    }

    pub fn clock(&mut self, judge: &mut Judge, inputs: &[u32], outputs: &[u32]) -> Verdict {
        let sync = pick(inputs, self.in_sync);
        if judge.begin_clock(inputs, outputs)? {
            let mut pixels = [[0; 3]; 4];
            (0..self.in_pixels.lanes).for_each(|lane| pixels[lane] = self.in_pixels.get(inputs, lane));
            let [busy, late, oversize, stopped] = self.flags;
            let (busy, late, oversize, stopped) =
                (outputs[busy] == 1, outputs[late], outputs[oversize], outputs[stopped]);
            self.inside.push_back(Entry {
                sync,
                pixels,
                mode: judge.mode(inputs),
                busy,
                late,
                oversize,
                stopped,
            });
            let leaving =
                (self.inside.len() > judge.timing.latency as usize).then(|| self.inside.pop_front());
            match leaving.flatten() {
                Some(entry) => {
                    self.follow(judge, &entry)?;
                    self.check_video(judge, &entry, outputs)?;
                    self.check_flags(judge)?;
                }
                None => judge.compare("out_de", 0, outputs[self.out_sync[0]])?,
            }
        }
        if judge.end_clock(inputs) {
            self.inside.clear();
            let decided_by = judge.clock + u64::from(judge.timing.reset_clocks + judge.timing.latency) - 1;
            self.seen = Seen { vsync: sync[2], idle: 1, decided_by, ..Seen::default() };
        }
        Ok(())
    }

    /// Finds the ends and the starts of frames, and whatever brings full light back.
    fn follow(&mut self, judge: &mut Judge, entry: &Entry) -> Verdict {
        // The core's input registers put it a clock behind its pins.
        let (seen, [de, _, vsync], busy) = (&mut self.seen, entry.sync, self.inside[0].busy);
        let (clock, timing, stopped) = (judge.clock, judge.timing, seen.idle >= self.timeout);
        judge.compare("busy", u32::from(busy && clock < seen.decided_by), busy.into())?;
        judge.compare("stopped", stopped.into(), self.inside[0].stopped)?;
        let fall_back = |judge: &mut Judge, seen: &mut Seen| {
            judge.restore();
            seen.decided_by = seen.decided_by.max(clock + u64::from(timing.reset_clocks));
        };
        if seen.idle == self.timeout {
            fall_back(judge, seen);
        }
        seen.idle = if de == 1 { 0 } else { seen.idle + 1 };

        let ends = seen.active && vsync != seen.vsync;
        if ends {
            seen.oversize = if seen.armed { !judge.is_whole() } else { seen.oversize };
            judge.end_frame(seen.armed && !busy && !stopped, entry.mode);
            (seen.active, seen.decided_by) = (false, clock + 1 + u64::from(timing.decision_clocks));
            if de == 1 {
                judge.spoil();
            }
        } else if seen.de {
            judge.line_ends(de == 0);
        }
        if de == 1 && !seen.active {
            (seen.active, seen.late) = (true, busy || ends);
            if seen.late {
                fall_back(judge, seen);
            }
        }
        seen.armed |= vsync != seen.vsync;
        (seen.de, seen.vsync) = (de == 1, vsync);
        if clock >= seen.decided_by { judge.check_leds() } else { Ok(()) }
    }

    fn check_video(&mut self, judge: &mut Judge, entry: &Entry, outputs: &[u32]) -> Verdict {
        let sync = pick(outputs, self.out_sync);
        for (index, signal) in ["out_de", "out_hsync", "out_vsync"].into_iter().enumerate() {
            judge.compare(signal, entry.sync[index], sync[index])?;
        }
        let overflowed = judge.overflows();
        for lane in 0..self.out_pixels.lanes {
            let output @ [r, g, b] = self.out_pixels.get(outputs, lane);
            match entry.sync[0] {
                1 => judge.pixel(entry.pixels[lane], output)?,
                _ => judge.compare("the color between pixels", 0, (r | g | b).into())?,
            }
        }
        if judge.overflows() && !overflowed {
            self.seen.oversize = true;
            self.seen.decided_by =
                self.seen.decided_by.max(judge.clock + u64::from(judge.timing.reset_clocks));
        }
        Ok(())
    }

    fn check_flags(&self, judge: &Judge) -> Verdict {
        judge.compare("late", self.seen.late.into(), self.inside[1].late)?;
        judge.compare("oversize", self.seen.oversize.into(), self.inside[1].oversize)
    }
}
