//! Compares a stream core's outputs, clock by clock, with what its inputs call for.

use std::collections::VecDeque;

use anyhow::Result;

use super::judge::{Judge, Mismatch, Place, compare};
use super::pins::Pins;
use super::reference::DecisionValues;
use super::stream_beat::{Beat, Packing, Side};
use crate::config::{CLOSING_BITS, Config};
use crate::emit::Timing;
use crate::model::Model;

const CHANNELS: [&str; 3] = ["m_axis_video_tdata.r", "m_axis_video_tdata.g", "m_axis_video_tdata.b"];

/// A beat that has still to come out.
struct Owed {
    beat: Beat,
    place: Place,
    /// It is on offer from this clock, or once those before it have left.
    due: u64,
    /// What it is to be shown with. `None` once the video has timed out.
    decision: Option<DecisionValues>,
    /// The fail safe may have caught it inside the core, and then it has some of either gain.
    is_caught: bool,
}

/// Where the beat that was taken last is.
#[derive(Clone, Copy, PartialEq)]
enum Inlet {
    Empty,
    /// It goes on in this clock.
    Passing,
    /// It starts a frame, and the frame before has not ended.
    Draining,
    /// It waits for the decision, at most until this clock.
    Deciding(u64),
}

/// Sees nothing but the pins, so it can check any stimulus that starts with a reset.
pub struct StreamCheck {
    pub judge: Judge,
    packing: Packing,
    panel_packing: Packing,
    source: Side,
    sink: Side,
    /// A start of frame has come since reset.
    locked: bool,
    inlet: Inlet,
    taken: Beat,
    owed: VecDeque<Owed>,
    /// On the clock before, no more beats were owed than at full rate.
    had_room: bool,
    /// The first clock at which the frame can end.
    earliest_end: u64,
    line_ended: bool,
    /// Silence has ended a frame of full size, so the next beat starts one.
    closed: bool,
}

impl StreamCheck {
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Self> {
        Ok(Self {
            judge: Judge::new(config, timing, pins)?,
            packing: Packing::new(config),
            panel_packing: Packing::of(config, config.panel_color()),
            source: Side::new(pins, 's')?,
            sink: Side::new(pins, 'm')?,
            locked: false,
            inlet: Inlet::Empty,
            taken: Beat::default(),
            owed: VecDeque::new(),
            had_room: true,
            earliest_end: 0,
            line_ended: false,
            closed: false,
        })
    }

    /// The model as it will stand for the next frame, if the present one has no more pixels.
    pub fn next_model(&self) -> Model {
        self.judge.reference.after_frame()
    }

    /// How many clocks were checked.
    pub fn clocks(&self) -> u64 {
        self.judge.clock
    }

    /// Whether every beat that was taken has come out.
    pub fn is_drained(&self) -> bool {
        self.inlet == Inlet::Empty && self.owed.is_empty()
    }

    /// Whether the core must take a beat on every clock up to the next start of frame, if the sink does too.
    pub fn is_flowing(&self) -> bool {
        self.inlet == Inlet::Passing && self.had_room && self.has_room()
    }

    /// Takes one clock's rows.
    pub fn clock(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        if self.judge.check(inputs, outputs).map_err(|it| self.judge.place.mismatch(self.judge.clock, it))? {
            self.owed.iter_mut().for_each(|owed| (owed.decision, owed.is_caught) = (None, true));
        }
        if self.judge.reset.is_some() {
            let has_room = self.has_room();
            self.check_source(inputs, outputs)?;
            self.check_sink(inputs, outputs)?;
            self.had_room = has_room;
        }
        if inputs[self.judge.rst] == 1 {
            self.judge.reset(inputs);
            (self.locked, self.inlet, self.had_room) = (false, Inlet::Empty, true);
            self.owed.clear();
            self.closed = false;
        }
        self.judge.clock += 1;
        Ok(())
    }

    fn has_room(&self) -> bool {
        self.owed.len() < self.judge.timing.stream_latency() as usize
    }

    /// Checks `tready`, and follows the beat that was taken last.
    fn check_source(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let ready = outputs[self.source.ready];
        let expected = match self.inlet {
            _ if self.judge.reset == Some(self.judge.clock - 1) => 0,
            Inlet::Draining => 0,
            Inlet::Deciding(due) => ready | u32::from(self.judge.clock >= due),
            Inlet::Empty | Inlet::Passing => ready | u32::from(self.had_room),
        };
        self.compare(self.judge.place, &["s_axis_video_tready"], [expected], [ready])?;
        if self.closed && self.judge.reference.lacks(0) {
            self.judge.vsync_edge(inputs, outputs);
        }
        match self.inlet {
            Inlet::Empty if self.judge.clock + 1 == self.earliest_end + (1 << CLOSING_BITS) => {
                self.closed |= self.judge.config.closes_frames()
                    && self.owed.is_empty()
                    && self.judge.reference.lacks(0);
            }
            Inlet::Draining if self.owed.is_empty() && self.judge.clock >= self.earliest_end => {
                self.judge.vsync_edge(inputs, outputs);
                self.inlet =
                    Inlet::Deciding(self.judge.clock + 2 + u64::from(self.judge.timing.decision_clocks));
            }
            Inlet::Deciding(_) if ready == 1 => {
                self.judge.start_frame(false);
                self.closed = false;
                self.enter();
            }
            Inlet::Passing => self.enter(),
            _ => {}
        }
        if self.judge.stops(outputs) {
            self.owed.iter_mut().for_each(|owed| owed.decision = None);
        }
        if ready == 1 && inputs[self.source.valid] == 1 {
            self.taken = self.source.read(inputs);
            if self.taken.user || self.closed {
                (self.locked, self.inlet) = (true, Inlet::Draining);
                self.earliest_end = self.earliest_end.max(self.judge.clock + 2);
            } else if self.locked {
                self.inlet = Inlet::Passing;
            }
        }
        Ok(())
    }

    /// Hands the beat to the model.
    fn enter(&mut self) {
        self.judge.enter();
        let (packing, taken, place) = (&self.packing, &self.taken, &mut self.judge.place);
        (place.x, place.y) = match (taken.user, self.line_ended) {
            (true, _) => (0, 0),
            (_, true) => (0, place.y + 1),
            _ => (place.x + packing.lanes as u32, place.y),
        };
        let pixels =
            (0..packing.lanes).map(|lane| self.judge.reference.pixel(packing.get(&taken.data, lane)));
        let beat = Beat { data: self.panel_packing.pack(pixels), ..*taken };
        self.judge.reference.line_ends(taken.last);
        if taken.last {
            self.judge.reference.scan.end_line();
        }
        let due = self.judge.clock + u64::from(self.judge.timing.stream_latency()) - 1;
        self.owed.push_back(Owed {
            beat,
            place: *place,
            due,
            decision: Some(self.judge.reference.applied),
            is_caught: false,
        });
        (self.inlet, self.line_ended) = (Inlet::Empty, taken.last);
    }

    /// The oldest beat must be on offer, unchanged, from when it is due until the sink takes it.
    fn check_sink(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let offered = self.owed.front().filter(|owed| owed.due <= self.judge.clock);
        let place = offered.map_or(self.judge.place, |owed| owed.place);
        self.compare(
            place,
            &["m_axis_video_tvalid"],
            [offered.is_some().into()],
            [outputs[self.sink.valid]],
        )?;
        let Some(owed) = offered else { return Ok(()) };
        if let Some(decision) = owed.decision {
            self.judge
                .check_decision(decision, outputs)
                .map_err(|it| place.mismatch(self.judge.clock, it))?;
        }
        let beat = self.sink.read(outputs);
        if beat != owed.beat && !owed.is_caught {
            return self.explain(place, &owed.beat, &beat);
        }
        if inputs[self.sink.ready] == 1 {
            self.owed.pop_front();
            self.earliest_end = self.judge.clock + 3;
        }
        Ok(())
    }

    /// Names the first field in which two beats differ.
    #[cold]
    fn explain(&self, place: Place, expected: &Beat, actual: &Beat) -> Result<(), Mismatch> {
        for lane in 0..self.packing.lanes {
            let pixel = |beat: &Beat| self.panel_packing.get(&beat.data, lane).map(u32::from);
            let place = Place { x: place.x + lane as u32, ..place };
            self.compare(place, &CHANNELS, pixel(expected), pixel(actual))?;
        }
        let marks = |beat: &Beat| [beat.user, beat.last].map(u32::from);
        self.compare(place, &["m_axis_video_tuser", "m_axis_video_tlast"], marks(expected), marks(actual))?;
        let stray = expected.data.iter().zip(actual.data).fold(0, |bits, (a, b)| bits | (a ^ b));
        self.compare(place, &["m_axis_video_tdata.padding"], [0], [stray])
    }

    #[inline]
    fn compare<const N: usize>(
        &self,
        place: Place,
        signals: &[&'static str; N],
        expected: [u32; N],
        actual: [u32; N],
    ) -> Result<(), Mismatch> {
        compare(signals, expected, actual).map_err(|it| place.mismatch(self.judge.clock, it))
    }
}
