//! Holds all of a core's outputs but its video to the reference, whichever way the video comes.

use std::fmt;

use anyhow::Result;

use super::drive::DriveCheck;
use super::fail_safe::FailSafe;
use super::light::LightCheck;
use super::pins::{Pins, pick};
use super::reference::{DECISION_PORTS, DecisionValues, Reference};
use super::scan::Schedule;
use super::settings;
use crate::config::Config;
use crate::config::settings::Setting;
use crate::drive::Difference;
use crate::emit::Timing;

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

/// A beat's frame, and its leftmost pixel.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub frame: u64,
    pub x: u32,
    pub y: u32,
}

impl Place {
    /// The mismatch that `difference` is, here and at `clock`.
    #[cold]
    pub fn mismatch(self, clock: u64, (signal, expected, actual): Difference) -> Mismatch {
        Mismatch { frame: self.frame, x: self.x, y: self.y, signal, expected, actual, clock }
    }
}

/// The first of some outputs that is not as expected.
#[inline]
pub fn compare<const N: usize>(
    signals: &[&'static str; N],
    expected: [u32; N],
    actual: [u32; N],
) -> Result<(), Difference> {
    if expected == actual {
        return Ok(());
    }
    let at = (0..N).take_while(|&at| expected[at] == actual[at]).count();
    Err((signals[at], expected[at], actual[at]))
}

const FLAGS: [&str; 3] = ["busy", "late", "oversize"];

pub struct Judge {
    pub config: Config,
    pub timing: Timing,
    pub reference: Reference,
    pub fail_safe: Option<FailSafe>,
    /// The clocks since power-up, and the latest with `rst` high.
    pub clock: u64,
    pub reset: Option<u64>,
    /// The latest beat that went in.
    pub place: Place,
    /// The places of the ports in their rows. Zones have no window to show.
    pub rst: usize,
    pub flags: [usize; FLAGS.len()],
    decision: Option<[usize; DECISION_PORTS.len()]>,
    led_fault: Option<usize>,
    asking: Option<[usize; 2]>,
    settings: Vec<(usize, &'static Setting)>,
    pins: Pins,
    schedule: Option<Schedule>,
    light: Option<LightCheck>,
    pub drive: DriveCheck,
}

impl Judge {
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Self> {
        Ok(Self {
            config: config.clone(),
            timing,
            reference: Reference::new(config, timing, 0),
            fail_safe: FailSafe::new(config, timing, pins)?,
            clock: 0,
            reset: None,
            place: Place::default(),
            rst: pins.find("rst")?.offset,
            flags: pins.offsets(FLAGS)?,
            decision: (!config.has_zones()).then(|| pins.offsets(DECISION_PORTS)).transpose()?,
            led_fault: pins.offset("led_fault"),
            asking: pins.offsets(["redraw", "unheld"]).ok(),
            settings: settings::built(pins).collect(),
            pins: pins.clone(),
            schedule: None,
            light: LightCheck::new(config, timing, pins)?,
            drive: DriveCheck::new(config, pins)?,
        })
    }

    /// Checks a clock's outputs, which mean something once there has been a reset. Returns whether the core stalls on it.
    #[inline]
    pub fn check(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<bool, Difference> {
        let mut turns = false;
        if let Some(schedule) = &mut self.schedule {
            turns = schedule.step(self.clock, outputs, &self.reference);
            self.drive.frame_end = schedule.turns_at(self.clock + 1);
        }
        self.drive.clock(inputs, outputs)?;
        if self.reset.is_none() {
            return Ok(false);
        }
        let (clock, reference) = (self.clock, &mut self.reference);
        if let Some(pins) = self.asking {
            reference.asking = pins.map(|pin| outputs[pin] == 1);
        }
        let stalls = self.fail_safe.as_mut().map_or(Ok(false), |it| it.step(clock, outputs, reference))?;
        if let Some(decision) = self.decision.map(|pins| pick(outputs, pins)) {
            compare(&DECISION_PORTS, reference.decision.step(decision, clock), decision)?;
        }
        let flags @ [busy, late, oversize] = pick(outputs, self.flags);
        let busy = reference.busy(clock).map_or(busy, u32::from);
        compare(
            &FLAGS,
            [busy, reference.late.step(late, clock), reference.oversize.step(oversize, clock)],
            flags,
        )?;
        if let Some(light) = &mut self.light {
            let scheduled = self.schedule.as_ref().map(|it| (&it.shown, turns));
            light.step(clock, reference, scheduled, [inputs, outputs], &mut self.drive)?;
        }
        Ok(stalls)
    }

    /// A pixel that leaves must find the decision that it was changed for. With patches, only a picture's last one does.
    #[inline]
    pub fn check_decision(&self, expected: DecisionValues, outputs: &[u32]) -> Result<(), Difference> {
        let pins = self.decision.filter(|_| !self.config.takes_patches());
        pins.map_or(Ok(()), |pins| compare(&DECISION_PORTS, expected, pick(outputs, pins)))
    }

    /// This clock has `rst` high.
    pub fn reset(&mut self, inputs: &[u32]) {
        (self.reference, self.reset) =
            (Reference::new(&self.config, self.timing, self.clock), Some(self.clock));
        self.schedule = Schedule::new(&self.config, self.timing, &self.pins, &self.reference);
        self.fail_safe.iter_mut().for_each(FailSafe::reset);
        self.light.iter_mut().for_each(|light| light.reset(self.clock, &self.reference, inputs));
    }

    /// Two frames part on this clock. `outputs` are those that the core has as it sees that.
    pub fn vsync_edge(&mut self, inputs: &[u32], outputs: &[u32]) {
        let sample =
            |settings: &mut _| self.settings.iter().for_each(|(pin, it)| (it.store)(settings, inputs[*pin]));
        let flags = [Some(self.flags[0]), self.led_fault].map(|pin| pin.is_some_and(|pin| outputs[pin] == 1));
        let ends = self.reference.vsync_edge(self.clock, flags, sample);
        self.schedule.iter_mut().filter(|_| ends).for_each(|it| it.end_frame(self.clock));
        self.drive.frame_end = ends;
        self.place = Place { frame: self.place.frame + u64::from(ends), x: 0, y: 0 };
    }

    pub fn start_frame(&mut self, seems_late: bool) {
        let late = self.reference.start_frame(self.clock, seems_late);
        self.schedule.iter_mut().for_each(|it| it.start_frame(&self.reference, late));
        if !late && (self.schedule.is_none() || !self.reference.raises()) {
            self.light.iter_mut().for_each(|light| light.start_frame(&self.reference));
        }
    }

    /// A beat enters the core. Its pixels go to the reference after this.
    #[inline]
    pub fn enter(&mut self) {
        self.reference.draw(self.clock);
        self.schedule.iter_mut().for_each(|it| it.enter(self.clock));
        self.fail_safe.iter_mut().for_each(|it| it.pixel(self.clock, self.reference.counts()));
    }

    /// Takes a clock on which no beat need have entered. Returns whether the video counts as stopped from it on.
    #[inline]
    pub fn stops(&mut self, outputs: &[u32]) -> bool {
        let stops = self.fail_safe.as_mut().is_some_and(|it| it.stops(self.clock, outputs));
        if stops {
            self.reference.time_out(self.clock);
        }
        stops
    }
}
