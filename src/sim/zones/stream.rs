//! Reads the pins of a zoned core with AXI4-Stream video.

use std::collections::VecDeque;

use anyhow::Result;

use super::super::pins::Pins;
use super::super::stream_beat::{Beat, Packing, Side};
use super::judge::{Judge, Verdict};
use crate::config::Config;

/// What has been seen since reset.
#[derive(Default)]
struct Seen {
    /// The beats that the core has taken and not yet given back.
    inside: VecDeque<Beat>,
    locked: bool,
    started: bool,
    stopped: bool,
    /// The beat that the sink left on offer.
    waiting: Option<Beat>,
    /// The clocks for which the core has held beats and offered none.
    silent: u32,
}

pub(super) struct Stream {
    packing: Packing,
    source: Side,
    sink: Side,
    flags: [usize; 3],
    seen: Seen,
}

impl Stream {
    pub fn new(config: &Config, pins: &Pins) -> Result<Self> {
        Ok(Self {
            packing: Packing::new(config),
            source: Side::new(pins, 's')?,
            sink: Side::new(pins, 'm')?,
            flags: pins.offsets(["late", "oversize", "stopped"])?,
            seen: Seen::default(),
        })
    }

    /// Whether every beat has come out.
    pub fn is_drained(&self) -> bool {
        self.seen.inside.is_empty()
    }

    /// Whether a frame has begun, and will decide for the next.
    pub fn will_decide(&self) -> bool {
        self.seen.started && !self.seen.stopped
    }

    pub fn clock(&mut self, judge: &mut Judge, inputs: &[u32], outputs: &[u32]) -> Verdict {
        if judge.begin_clock(inputs, outputs)? {
            let [late, _, stopped] = self.flags;
            judge.compare("late", 0, outputs[late])?;
            if outputs[stopped] == 1 {
                if !std::mem::replace(&mut self.seen.stopped, true) {
                    judge.restore();
                }
                // The beat that ends the silence waits for full light to be latched again, which blanks chips briefly.
                if self.is_drained() || judge.is_lit() {
                    judge.check_leds()?;
                }
            }
            self.give(judge, inputs, outputs)?;
            if inputs[self.source.valid] & outputs[self.source.ready] == 1 {
                let beat = self.source.read(inputs);
                self.seen.locked |= beat.user;
                self.seen.inside.extend(self.seen.locked.then_some(beat));
            }
        }
        if judge.end_clock(inputs) {
            self.seen = Seen::default();
        }
        Ok(())
    }

    /// The core's side of the stream to the sink.
    fn give(&mut self, judge: &mut Judge, inputs: &[u32], outputs: &[u32]) -> Verdict {
        let seen = &mut self.seen;
        let offer = (outputs[self.sink.valid] == 1).then(|| self.sink.read(outputs));
        let held = seen.waiting.take().is_none_or(|waiting| offer == Some(waiting));
        judge.compare("the beat on offer being held", 1, held.into())?;
        seen.silent = if offer.is_none() && !seen.inside.is_empty() { seen.silent + 1 } else { 0 };
        let patience = judge.timing.stream_stall() + judge.timing.stream_latency();
        judge.compare("the clocks of a stall", seen.silent.min(patience), seen.silent)?;
        let Some(output) = offer else { return Ok(()) };
        if inputs[self.sink.ready] == 0 {
            seen.waiting = offer;
            return Ok(());
        }

        let Some(input) = seen.inside.pop_front() else { return judge.compare("m_axis_video_tvalid", 0, 1) };
        judge.compare("m_axis_video_tuser", input.user.into(), output.user.into())?;
        judge.compare("m_axis_video_tlast", input.last.into(), output.last.into())?;
        if input.user && std::mem::replace(&mut seen.started, true) {
            judge.compare("oversize", (!judge.is_whole()).into(), outputs[self.flags[1]])?;
            judge.end_frame(!seen.stopped, judge.mode(inputs));
        }
        seen.stopped = false;
        for lane in 0..self.packing.lanes {
            judge.pixel(self.packing.get(&input.data, lane), self.packing.get(&output.data, lane))?;
        }
        judge.line_ends(input.last);
        Ok(())
    }
}
