//! Compares a stream core's outputs, clock by clock, with what its inputs call for.

use std::collections::VecDeque;

use anyhow::Result;

use super::check::Mismatch;
use super::drive::DriveCheck;
use super::fail_safe::FailSafe;
use super::light::LightCheck;
use super::pins::{Pins, pick};
use super::reference::{DECISION_PORTS, DecisionValues, Reference};
use super::settings::{self, Setting};
use super::stream_beat::{Beat, Packing, Side};
use crate::config::Config;
use crate::emit::Timing;
use crate::model::Model;

const CHANNELS: [&str; 3] = ["m_axis_video_tdata.r", "m_axis_video_tdata.g", "m_axis_video_tdata.b"];

/// A beat's frame, and its leftmost pixel.
#[derive(Clone, Copy, Default)]
struct Place {
    frame: u64,
    x: u32,
    y: u32,
}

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
    config: Config,
    timing: Timing,
    packing: Packing,
    panel_packing: Packing,
    source: Side,
    sink: Side,
    rst: usize,
    settings: Vec<(usize, &'static Setting)>,
    decision: [usize; DECISION_PORTS.len()],
    flags: [usize; 3],
    reference: Reference,
    light: Option<LightCheck>,
    drive: Option<DriveCheck>,
    clock: u64,
    /// The latest clock with `rst` high.
    reset: Option<u64>,
    /// A start of frame has come since then.
    locked: bool,
    inlet: Inlet,
    taken: Beat,
    owed: VecDeque<Owed>,
    /// On the clock before, no more beats were owed than at full rate.
    had_room: bool,
    /// The first clock at which the frame can end.
    earliest_end: u64,
    fail_safe: Option<FailSafe>,
    /// The latest beat that went in.
    place: Place,
    line_ended: bool,
}

impl StreamCheck {
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Self> {
        let settings = settings::built(pins).map(|setting| Ok((pins.find(setting.name)?.offset, setting)));
        Ok(Self {
            config: config.clone(),
            timing,
            packing: Packing::new(config),
            panel_packing: Packing::of(config, config.panel_color()),
            source: Side::new(pins, 's')?,
            sink: Side::new(pins, 'm')?,
            rst: pins.find("rst")?.offset,
            settings: settings.collect::<Result<_>>()?,
            decision: pins.offsets(DECISION_PORTS)?,
            flags: pins.offsets(["busy", "late", "oversize"])?,
            reference: Reference::new(config, timing, 0),
            light: LightCheck::new(config, pins)?,
            drive: DriveCheck::new(config, pins)?,
            clock: 0,
            reset: None,
            locked: false,
            inlet: Inlet::Empty,
            taken: Beat::default(),
            owed: VecDeque::new(),
            had_room: true,
            earliest_end: 0,
            fail_safe: FailSafe::new(config, timing, pins)?,
            place: Place::default(),
            line_ended: false,
        })
    }

    /// The model as it will stand for the next frame, if the present one has no more pixels.
    pub fn next_model(&self) -> Model {
        self.reference.after_frame()
    }

    /// How many clocks were checked.
    pub fn clocks(&self) -> u64 {
        self.clock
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
        if let Some((port, expected, actual)) = self.drive.as_mut().and_then(|it| it.clock(inputs, outputs)) {
            self.compare(self.place, &[port], [expected], [actual])?;
        }
        if self.reset.is_some() {
            let has_room = self.has_room();
            match self.fail_safe.as_mut().map(|it| it.step(self.clock, outputs, &mut self.reference)) {
                Some(Err((port, expected, actual))) => {
                    self.compare(self.place, &[port], [expected], [actual])?
                }
                Some(Ok(true)) => {
                    self.owed.iter_mut().for_each(|owed| (owed.decision, owed.is_caught) = (None, true))
                }
                _ => {}
            }
            self.check_status(inputs, outputs)?;
            self.check_source(inputs, outputs)?;
            self.check_sink(inputs, outputs)?;
            self.had_room = has_room;
        }
        if inputs[self.rst] == 1 {
            self.reference = Reference::new(&self.config, self.timing, self.clock);
            (self.reset, self.locked, self.inlet) = (Some(self.clock), false, Inlet::Empty);
            self.had_room = true;
            self.fail_safe.iter_mut().for_each(FailSafe::reset);
            self.owed.clear();
            if let Some(light) = &mut self.light {
                light.reset(self.clock, inputs);
            }
        }
        self.clock += 1;
        Ok(())
    }

    fn has_room(&self) -> bool {
        self.owed.len() < self.timing.stream_latency() as usize
    }

    /// The outputs that do not belong to a beat.
    fn check_status(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let (clock, reference) = (self.clock, &mut self.reference);
        let decision = pick(outputs, self.decision);
        let flags @ [busy, _, oversize] = pick(outputs, self.flags);
        let expected_decision = reference.decision.step(decision, clock);
        let expected_flags =
            [reference.busy(clock).map_or(busy, u32::from), 0, reference.oversize.step(oversize, clock)];
        self.compare(self.place, &DECISION_PORTS, expected_decision, decision)?;
        self.compare(self.place, &["busy", "late", "oversize"], expected_flags, flags)?;
        let Some(light) = &mut self.light else { return Ok(()) };
        let [expected, actual] = light.step(clock, &self.reference, inputs, outputs);
        self.compare(self.place, &["light"], [expected], [actual])
    }

    /// Checks `tready`, and follows the beat that was taken last.
    fn check_source(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let ready = outputs[self.source.ready];
        let expected = match self.inlet {
            _ if self.reset == Some(self.clock - 1) => 0,
            Inlet::Draining => 0,
            Inlet::Deciding(due) => ready | u32::from(self.clock >= due),
            Inlet::Empty | Inlet::Passing => ready | u32::from(self.had_room),
        };
        self.compare(self.place, &["s_axis_video_tready"], [expected], [ready])?;
        match self.inlet {
            Inlet::Draining if self.owed.is_empty() && self.clock >= self.earliest_end => {
                self.end_frame(inputs)
            }
            Inlet::Deciding(_) if ready == 1 => {
                self.reference.start_frame(self.clock, false);
                self.enter();
            }
            Inlet::Passing => self.enter(),
            _ => {}
        }
        if self.fail_safe.as_mut().is_some_and(|it| it.stops(self.clock, outputs)) {
            self.reference.time_out(self.clock);
            self.owed.iter_mut().for_each(|owed| owed.decision = None);
        }
        if ready == 1 && inputs[self.source.valid] == 1 {
            self.taken = self.source.read(inputs);
            if self.taken.user {
                (self.locked, self.inlet) = (true, Inlet::Draining);
                self.earliest_end = self.earliest_end.max(self.clock + 2);
            } else if self.locked {
                self.inlet = Inlet::Passing;
            }
        }
        Ok(())
    }

    fn end_frame(&mut self, inputs: &[u32]) {
        let ended = self.reference.vsync_edge(self.clock, |settings| {
            for (pin, setting) in &self.settings {
                (setting.store)(settings, inputs[*pin]);
            }
        });
        self.drive.iter_mut().filter(|_| ended).for_each(DriveCheck::end_frame);
        self.place = Place { frame: self.place.frame + u64::from(ended), x: 0, y: 0 };
        self.inlet = Inlet::Deciding(self.clock + 2 + u64::from(self.timing.decision_clocks));
    }

    /// Hands the beat to the model.
    fn enter(&mut self) {
        self.reference.draw(self.clock);
        self.fail_safe.iter_mut().for_each(|it| it.pixel(self.clock, self.reference.counts()));
        let (packing, taken, place) = (&self.packing, &self.taken, &mut self.place);
        (place.x, place.y) = match (taken.user, self.line_ended) {
            (true, _) => (0, 0),
            (_, true) => (0, place.y + 1),
            _ => (place.x + packing.lanes as u32, place.y),
        };
        let pixels = (0..packing.lanes).map(|lane| self.reference.pixel(packing.get(&taken.data, lane)));
        let beat = Beat { data: self.panel_packing.pack(pixels), ..*taken };
        if taken.last {
            self.reference.scan.end_line();
        }
        let due = self.clock + u64::from(self.timing.stream_latency()) - 1;
        self.owed.push_back(Owed {
            beat,
            place: *place,
            due,
            decision: Some(self.reference.applied),
            is_caught: false,
        });
        (self.inlet, self.line_ended) = (Inlet::Empty, taken.last);
    }

    /// The oldest beat must be on offer, unchanged, from when it is due until the sink takes it.
    fn check_sink(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Mismatch> {
        let offered = self.owed.front().filter(|owed| owed.due <= self.clock);
        let place = offered.map_or(self.place, |owed| owed.place);
        self.compare(
            place,
            &["m_axis_video_tvalid"],
            [offered.is_some().into()],
            [outputs[self.sink.valid]],
        )?;
        let Some(owed) = offered else { return Ok(()) };
        if let Some(decision) = owed.decision {
            self.compare(place, &DECISION_PORTS, decision, pick(outputs, self.decision))?;
        }
        let beat = self.sink.read(outputs);
        if beat != owed.beat && !owed.is_caught {
            return self.explain(place, &owed.beat, &beat);
        }
        if inputs[self.sink.ready] == 1 {
            self.owed.pop_front();
            self.earliest_end = self.clock + 3;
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
        Place { frame, x, y }: Place,
        signals: &[&'static str; N],
        expected: [u32; N],
        actual: [u32; N],
    ) -> Result<(), Mismatch> {
        let Some(i) = (0..N).find(|&i| expected[i] != actual[i]) else { return Ok(()) };
        let (signal, expected, actual) = (signals[i], expected[i], actual[i]);
        Err(Mismatch { frame, x, y, signal, expected, actual, clock: self.clock })
    }
}
