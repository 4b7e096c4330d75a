//! The fail safe. `docs/reference/light.md` gives the rule.

use super::sequencer::Sequencer;
use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::count::frames::Frames;
use crate::rtl::ports::STATUS;

/// A fail safe that is due waits for a gap between lines, but for no more than 2 to this power of clocks.
const PATIENCE_BITS: u32 = 13;

/// Adds the fail safe and its flags, if there is a timeout, and tells `sequencer` of it. `pixel` is an active one, and
/// `quiet` says that none is in the core. Returns `stopped` and `stalled`.
pub(crate) fn add(
    core: &mut Assembly,
    c: &Config,
    frames: &Frames,
    sequencer: &Sequencer,
    [pixel, quiet]: [&Bit; 2],
) -> [Term; 2] {
    let Some(timeout) = c.timeout_clocks() else {
        connect!(core, sequencer { stopped: false, cut: false });
        return [false.term(), false.term()];
    };
    let it = core.add("watchdog", Watchdog::new(timeout, c.keeps_frames()));
    connect!(core, it { pixel: pixel, locks: frames.locks, frame_end: frames.frame_end });
    // A frame that is only just too large has ended before that is known.
    connect!(core, it { missed: frames.missed.term() | (pixel.term() & &sequencer.oversize) });
    connect!(core, it { applies: sequencer.applies, abandons: sequencer.abandons, idle: sequencer.idle });
    connect!(core, it { unseen: quiet.term() & !(frames.active.term() & c.keeps_frames()) });
    connect!(core, sequencer { stopped: it.stopped, cut: it.cut });
    if !c.keeps_frames() {
        core.show(
            STATUS,
            "stopped",
            &it.stopped,
            "High once no pixel has come for the timeout. The dimming is undone.",
        );
    }
    core.show(
        STATUS,
        "stalled",
        &it.stalled,
        "High once pixels have come for the timeout with no decision applied. The dimming is undone.",
    );
    core.show(STATUS, "no_sync", &it.no_sync, "High while `stalled` is, if that is because no frame ends.");
    [it.stopped.term(), it.stalled.term()]
}

block! {
    /// Notices that no decision is being applied.
    ///
    /// Pixels that are counted restart the timer, so a slow frame is no fault. After a pixel that is not counted,
    /// only a decision that is applied restarts it.
    Watchdog(timeout: u64, keeps_frames: bool) as "watchdog"
    where bits = timeout.ilog2();
    {
        /// An active pixel.
        pixel: Bit = input(1),
        /// It is not counted.
        missed: Bit = input(1),
        /// The first frame since reset is about to start.
        locks: Bit = input(1),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// A frame's decision is applied.
        applies: Bit = input(1),
        /// The window has just been given up.
        abandons: Bit = input(1),
        /// No decision is under way.
        idle: Bit = input(1),
        /// A change of the window would not show now.
        unseen: Bit = input(1),
        /// No pixel has come for the whole timeout.
        stopped: Bit = output(1),
        /// The window in force is to be given up.
        cut: Bit = output(1),
        /// Pixels come, but no decision has been applied for the whole timeout.
        stalled: Bit = reg(1).reset(0u32).output(),
        /// That is because no frame ends.
        no_sync: Bit = output(1),
        /// Its top bit sets at the timeout.
        timer: Bus = reg(bits + 1),
        /// A pixel was missed, and no decision has been applied since.
        troubled: Bit = reg(1).reset(0u32),
        /// A frame has ended since then.
        ended: Bit = reg(1).reset(0u32),
        /// The window is given up even while pixels pass.
        overdue: Bit = reg(1).reset(0u32),
        /// That has happened because of missed pixels.
        gave_up: Bit = wire(1),
        /// The timer runs. It stops a clock late, which leaves its top bits as they are.
        runs: Bit = reg(1).reset(true),
        patience: u32 = if keeps_frames { bits - 1 } else { PATIENCE_BITS.min(bits - 1) },
        keeps_frames: bool = keeps_frames,
    }
}

impl Logic for Watchdog {
    #[logic]
    fn update(&mut self) {
        self.stopped.next = !self.keeps_frames && msb(self.timer.val()) && !self.troubled.val();
        self.overdue.next =
            self.troubled.val() && msb(self.timer.val()) && self.timer.val().get_bit(self.patience);
        self.cut.next = self.troubled.val()
            && msb(self.timer.val())
            && self.idle.val()
            && (self.unseen.val() || self.overdue.val());
        self.gave_up.next = self.abandons.val() && self.troubled.val();
        self.no_sync.next = self.stalled.val() && !self.ended.val();

        if self.keeps_frames {
            /// The panel keeps its picture for any time, so only pixels that are missed count.
            self.runs.next = self.missed.val() && self.troubled.val() && !self.overdue.val();
        } else {
            self.runs.next =
                self.pixel.val() && !self.troubled.val() || !self.stopped.val() && !self.overdue.val();
        }
        if self.rst.val()
            || self.gave_up.val()
            || select(self.troubled.val(), self.applies.val() || self.locks.val(), self.pixel.val())
        {
            self.timer.next = 0.into();
        } else {
            self.timer.next = self.timer.val() + self.runs.val();
        }
        self.troubled.next = (self.troubled.val() || (self.missed.val() && !self.stalled.val()))
            && !self.applies.val()
            && !self.locks.val()
            && !self.gave_up.val();
        self.stalled.next =
            (self.stalled.val() || self.gave_up.val()) && !self.applies.val() && !self.stopped.val();
        self.ended.next =
            (self.troubled.val() || self.stalled.val()) && (self.ended.val() || self.frame_end.val());
    }
}
