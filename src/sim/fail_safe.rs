//! When a core's fail safe may act, and when it must. The core's own flags tell the very clock.

use anyhow::Result;

use super::pins::Pins;
use super::reference::Reference;
use crate::config::Config;
use crate::drive::Difference;
use crate::emit::Timing;

/// The most clocks by which waiting for a gap between lines, and the core's own registers, delay it.
const PATIENCE: u64 = (1 << 13) + SLACK;
const SLACK: u64 = 8;

pub struct FailSafe {
    stalled: usize,
    /// Absent where the panel keeps its frame.
    stopped: Option<usize>,
    timeout: u64,
    decision_clocks: u64,
    /// The clock on which the video counts as stopped, if no pixel comes first.
    deadline: u64,
    /// That is only the earliest clock, since the timer may have restarted up to this one.
    restarted: Option<u64>,
    /// The clocks that count toward a stall, once a pixel was missed.
    trouble: Option<u64>,
    is_stalled: bool,
    /// `reference` already knows of the stall that is about to show.
    foreseen: bool,
}

impl FailSafe {
    /// `None` for a core without one.
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Option<Self>> {
        let Some(timeout) = config.timeout_clocks() else { return Ok(None) };
        Ok(Some(Self {
            stalled: pins.find("stalled")?.offset,
            stopped: pins.offset("stopped"),
            timeout,
            decision_clocks: timing.decision_clocks.into(),
            deadline: u64::MAX,
            restarted: None,
            trouble: None,
            is_stalled: false,
            foreseen: false,
        }))
    }

    pub fn reset(&mut self) {
        (self.deadline, self.restarted, self.trouble, self.is_stalled) = (u64::MAX, None, None, false);
        self.foreseen = false;
    }

    /// A pixel enters the core. `counted` is whether it goes into a decision.
    #[inline]
    pub fn pixel(&mut self, clock: u64, counted: bool) {
        if self.stopped.is_some() {
            self.deadline = clock + self.timeout + 2;
        }
        match &mut self.trouble {
            Some(clocks) => *clocks += u64::from(!counted && self.stopped.is_none()),
            None if counted || self.is_stalled => self.restarted = None,
            None => self.trouble = Some(0),
        }
    }

    /// A decision is applied by clock `due`, or the core has found its first frame.
    fn recover(&mut self, due: u64) {
        if self.trouble.take().is_some() {
            self.restarted = Some(due);
        }
    }

    /// Whether `stalled` is high in `outputs`, and was not on the last clock that `step` took.
    #[inline]
    pub fn stalls_in(&self, outputs: &[u32]) -> bool {
        !self.is_stalled && outputs[self.stalled] == 1
    }

    /// A frame is about to end, and `outputs` are those of three clocks later. A stall that shows by then came first.
    pub fn foresee(&mut self, clock: u64, outputs: &[u32], reference: &mut Reference) {
        if self.stalls_in(outputs) && !self.foreseen {
            reference.give_up(clock + 3);
            self.foreseen = true;
        }
    }

    /// Takes a clock without a pixel. Returns whether the video counts as stopped from it on.
    #[inline]
    pub fn stops(&mut self, clock: u64, outputs: &[u32]) -> bool {
        if clock < self.deadline {
            return false;
        }
        let stops = self.stopped.is_some_and(|pin| outputs[pin] == 1)
            || (self.trouble.is_none()
                && self.restarted.is_none_or(|last| clock > last + self.timeout + SLACK));
        if stops {
            (self.deadline, self.trouble) = (u64::MAX, None);
        }
        stops
    }

    /// Takes every clock's outputs. If the core has stalled on it, tells `reference` and returns true.
    #[inline]
    pub fn step(
        &mut self,
        clock: u64,
        outputs: &[u32],
        reference: &mut Reference,
    ) -> Result<bool, Difference> {
        let stalls = self.stalls_in(outputs);
        self.is_stalled = outputs[self.stalled] == 1;
        if stalls && !std::mem::take(&mut self.foreseen) {
            reference.give_up(clock);
        }
        if let Some(due) = reference.take_recovery(clock).filter(|_| !stalls) {
            self.recover(due);
        }
        let Some(clocks) = &mut self.trouble else {
            return if stalls { Err(("stalled", 0, 1)) } else { Ok(false) };
        };
        *clocks += u64::from(self.stopped.is_some());
        let patience = if self.stopped.is_some() { PATIENCE + self.decision_clocks } else { self.timeout };
        if stalls {
            self.recover(clock);
        } else if *clocks > self.timeout + patience {
            return Err(("stalled", 1, 0));
        }
        Ok(stalls)
    }
}
