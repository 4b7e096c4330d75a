//! Compares a core's outputs, clock by clock, with what its inputs call for.

use std::fmt;

use anyhow::Result;

use super::drive::DriveCheck;
use super::fail_safe::FailSafe;
use super::light::LightCheck;
use super::pins::{Pins, PixelPins, pick};
use super::reference::{DECISION_PORTS, PROMPT, Reference};
use super::relay::Check;
use super::settings::{self, Setting};
use crate::config::Config;
use crate::emit::Timing;
use crate::model::Model;

const SYNC_PORTS: [&str; 3] = ["out_de", "out_hsync", "out_vsync"];
const PIXEL_PORTS: [&str; 3] = ["out_r", "out_g", "out_b"];

/// The first output that differed from the model's.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Mismatch {
    /// The frames that ended before it.
    pub frame: u64,
    /// The pixel. After a line it stays at the line's last one, and after a frame's end it is 0, 0.
    pub x: u32,
    pub y: u32,
    pub signal: &'static str,
    pub expected: u32,
    pub actual: u32,
    /// The clocks since power-up.
    pub clock: u64,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { frame, x, y, signal, expected, actual, clock } = self;
        write!(f, "mismatch in frame {frame} at x {x}, y {y} (clock {clock}): ")?;
        write!(f, "{signal} expected {expected}, actual {actual}")
    }
}

impl std::error::Error for Mismatch {}

fn widen([r, g, b]: [u16; 3]) -> [u32; 3] {
    [r.into(), g.into(), b.into()]
}

/// The places of the ports in their rows.
struct Layout {
    input_words: usize,
    output_words: usize,
    rst: usize,
    in_sync: [usize; 3],
    in_pixel: PixelPins,
    settings: Vec<(usize, &'static Setting)>,
    out_sync: [usize; 3],
    out_pixel: PixelPins,
    decision: [usize; DECISION_PORTS.len()],
    busy: usize,
    late: usize,
    oversize: usize,
}

/// Sees nothing but the pins, so it can check any stimulus that starts with a reset.
pub struct Checker {
    config: Config,
    timing: Timing,
    at: Layout,
    reference: Reference,
    light: Option<LightCheck>,
    drive: Option<DriveCheck>,
    clock: u64,
    was_reset: bool,
    /// The first clock whose pixel enters after the latest reset.
    dropped_until: u64,
    /// `in_de` and the syncs on the clock before.
    de: u32,
    hsync: u32,
    vsync: u32,
    fail_safe: Option<FailSafe>,
    /// The clocks for which `in_de` has been low, and how many end a frame where no vertical sync does.
    silence: u64,
    frame_gap: Option<u64>,
    frame: u64,
    x: u32,
    y: u32,
    /// The lines that have started in this frame.
    lines: u32,
}

impl Check for Checker {
    /// Checks all rows but the last `lookahead`, and returns their number.
    fn check(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<usize> {
        let clocks = (inputs.len() / self.at.input_words).saturating_sub(self.lookahead());
        for row in 0..clocks {
            let (inputs, outputs) =
                (&inputs[row * self.at.input_words..], &outputs[row * self.at.output_words..]);
            if self.was_reset {
                if let Some(Err((port, expected, actual))) =
                    self.fail_safe.as_mut().map(|it| it.step(self.clock, outputs, &mut self.reference))
                {
                    self.compare(&[port], [expected], [actual], 0)?;
                }
                self.check_status(outputs)?;
                if let Some(light) = &mut self.light {
                    let [expected, actual] = light.step(self.clock, &self.reference, inputs, outputs);
                    self.compare(&["light"], [expected], [actual], 0)?;
                }
            }
            if let Some((port, expected, actual)) =
                self.drive.as_mut().and_then(|it| it.clock(inputs, outputs))
            {
                self.compare(&[port], [expected], [actual], 0)?;
            }
            self.follow_inputs(inputs, outputs);
            self.check_video(inputs, outputs)?;
            self.clock += 1;
        }
        Ok(clocks)
    }
}

impl Checker {
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Self> {
        let [rst, busy, late, oversize] = pins.offsets(["rst", "busy", "late", "oversize"])?;
        let settings = settings::built(pins).map(|setting| Ok((pins.find(setting.name)?.offset, setting)));
        let at = Layout {
            input_words: pins.input_words,
            output_words: pins.output_words,
            rst,
            in_sync: pins.offsets(["in_de", "in_hsync", "in_vsync"])?,
            in_pixel: PixelPins::new(config, pins, ["in_r", "in_g", "in_b"])?,
            settings: settings.collect::<Result<_>>()?,
            out_sync: pins.offsets(SYNC_PORTS)?,
            out_pixel: PixelPins::new(config, pins, PIXEL_PORTS)?,
            decision: pins.offsets(DECISION_PORTS)?,
            busy,
            late,
            oversize,
        };
        Ok(Self {
            config: config.clone(),
            timing,
            at,
            reference: Reference::new(config, timing, 0),
            light: LightCheck::new(config, pins)?,
            drive: DriveCheck::new(config, pins)?,
            clock: 0,
            was_reset: false,
            dropped_until: 1,
            de: 0,
            hsync: 0,
            vsync: 0,
            fail_safe: FailSafe::new(config, timing, pins)?,
            silence: 0,
            frame_gap: config.frame_gap().map(|gap| u64::from(gap) + 1),
            frame: 0,
            x: 0,
            y: 0,
            lines: 0,
        })
    }

    /// A clock can be checked once this many more have been played.
    pub fn lookahead(&self) -> usize {
        (self.timing.latency as usize).max(PROMPT as usize)
    }

    pub fn model(&self) -> &Model {
        self.reference.model()
    }

    /// How many clocks were checked.
    pub fn clocks(&self) -> u64 {
        self.clock
    }

    /// Tells the reference of a reset, a frame's start or its end. Both slices start at this clock's row.
    fn follow_inputs(&mut self, inputs: &[u32], outputs: &[u32]) {
        let at = &self.at;
        let [de, hsync, vsync] = pick(inputs, at.in_sync);
        self.silence = if de == 1 || inputs[at.rst] == 1 { 0 } else { self.silence + 1 };
        if inputs[at.rst] == 1 {
            self.fail_safe.iter_mut().for_each(FailSafe::reset);
            self.reference = Reference::new(&self.config, self.timing, self.clock);
            self.was_reset = true;
            if let Some(light) = &mut self.light {
                light.reset(self.clock, inputs);
            }
        } else if self.frame_gap.map_or(vsync != self.vsync, |gap| self.silence == gap) {
            if let Some(fail_safe) = &mut self.fail_safe {
                fail_safe.foresee(self.clock, &outputs[3 * at.output_words..], &mut self.reference);
            }
            let ended = self.reference.vsync_edge(self.clock, |settings| {
                for (pin, setting) in &at.settings {
                    (setting.store)(settings, inputs[*pin]);
                }
            });
            self.frame += u64::from(ended);
            self.drive.iter_mut().filter(|_| ended).for_each(DriveCheck::end_frame);
            (self.x, self.y, self.lines) = (0, 0, 0);
        }
        if de == 0 && self.fail_safe.as_mut().is_some_and(|it| it.stops(self.clock, outputs)) {
            self.reference.time_out(self.clock);
        }
        if de == 1 && self.reference.awaits_frame() {
            // `busy` decides, unless it changes while the first pixel passes the input registers.
            let output = |ahead: u64, pin| outputs[ahead as usize * at.output_words + pin];
            let steady = (1..=PROMPT / 2).all(|ahead| output(ahead, at.busy) == output(0, at.busy));
            let late = if steady { output(0, at.busy) } else { output(PROMPT, at.late) };
            self.reference.start_frame(self.clock, late == 1);
        }
        if de == 1 && inputs[at.rst] == 0 {
            self.reference.draw(self.clock);
            self.fail_safe.iter_mut().for_each(|it| it.pixel(self.clock, self.reference.counts()));
        }
        if de == 1 && self.de == 0 {
            (self.x, self.y, self.lines) = (0, self.lines, self.lines + 1);
        } else {
            self.x += de * self.config.pixels_per_clock;
        }
        self.reference.scan.clock(de == 1, hsync != self.hsync && inputs[at.rst] == 0);
        (self.de, self.hsync, self.vsync) = (de, hsync, vsync);
    }

    /// The outputs that do not belong to a pixel.
    fn check_status(&mut self, outputs: &[u32]) -> Result<(), Mismatch> {
        let (at, clock, reference) = (&self.at, self.clock, &mut self.reference);
        let decision = pick(outputs, at.decision);
        let flags @ [busy, late, oversize] = pick(outputs, [at.busy, at.late, at.oversize]);
        let expected_decision = reference.decision.step(decision, clock);
        let expected_flags = [
            reference.busy(clock).map_or(busy, u32::from),
            reference.late.step(late, clock),
            reference.oversize.step(oversize, clock),
        ];
        self.compare(&DECISION_PORTS, expected_decision, decision, 0)?;
        self.compare(&["busy", "late", "oversize"], expected_flags, flags, 0)
    }

    /// What this clock's input has become, one latency later.
    fn check_video(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let (at, latency) = (&self.at, self.timing.latency as usize);
        let outputs = &outputs[latency * at.output_words..];
        let mut sync = pick(inputs, at.in_sync);
        // A reset drops the pixels that it catches inside the core.
        if inputs[(latency - 1) * at.input_words + at.rst] == 1 {
            self.dropped_until = self.clock + latency as u64;
        }
        sync[0] &= u32::from(self.clock >= self.dropped_until);
        self.compare(&SYNC_PORTS, sync, pick(outputs, at.out_sync), latency)?;
        // The fail safe may catch pixels inside the core, which then have some of either gain.
        let is_caught = self.fail_safe.as_ref().is_some_and(|it| it.stalls_in(outputs));
        if sync[0] == 1 && !is_caught {
            self.compare(&DECISION_PORTS, self.reference.applied, pick(outputs, at.decision), latency)?;
        }
        for lane in 0..at.in_pixel.lanes {
            let expected =
                if sync[0] == 1 { self.reference.pixel(at.in_pixel.get(inputs, lane)) } else { [0; 3] };
            let actual = if is_caught { expected } else { at.out_pixel.get(outputs, lane) };
            self.compare(&PIXEL_PORTS, widen(expected), widen(actual), latency)
                .map_err(|mismatch| Mismatch { x: mismatch.x + lane as u32, ..mismatch })?;
        }
        Ok(())
    }

    #[inline]
    fn compare<const N: usize>(
        &self,
        signals: &[&'static str; N],
        expected: [u32; N],
        actual: [u32; N],
        ahead: usize,
    ) -> Result<(), Mismatch> {
        if expected == actual {
            return Ok(());
        }
        let i = (0..N).take_while(|&i| expected[i] == actual[i]).count();
        let (frame, x, y, clock) = (self.frame, self.x, self.y, self.clock + ahead as u64);
        Err(Mismatch { frame, x, y, signal: signals[i], expected: expected[i], actual: actual[i], clock })
    }
}
