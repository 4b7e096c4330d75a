//! One backlight turns as the panel's crystal does: half a response time after the middle of the frame has been written.

use super::lag::{self, Lag};
use crate::config::sizes::LEVEL_BITS;
use crate::rtl::prelude::*;

/// The clocks from the middle pixel on the inputs to `Middle`'s turn, if that waits for nothing.
const MIDDLE_CLOCKS: u32 = 4;

/// The clocks from the middle pixel on the inputs until the light has turned.
pub(crate) fn clocks(c: &Config) -> u32 {
    let least = MIDDLE_CLOCKS + if c.queued_turns() > 0 { lag::LEAST_CLOCKS } else { 1 };
    if c.follows_scan() { c.wait_clocks().max(least) } else { 0 }
}

/// A backlight, and the slider's and the room's share.
pub(super) type Factors = [Term; 3];

/// Adds the wait of a decision's `factors` for their `turn`. Returns those to show, and the clock before they change.
pub(super) fn add(
    core: &mut Assembly,
    c: &Config,
    factors: Factors,
    turn: &Term,
    abandons: &Term,
) -> (Factors, Term) {
    let widths =
        [16, LEVEL_BITS * u32::from(c.policy.has_slider()), LEVEL_BITS * u32::from(c.policy.ambient)];
    let built = factors.iter().zip(widths).filter(|it| it.1 > 0);
    let (early, width) = (Term::packed(built.map(|(it, width)| it.slice(0, width))), widths.iter().sum());
    let (late, turns) = if c.queued_turns() > 0 {
        let it = core.add("lag", Lag::new(width, clocks(c) - MIDDLE_CLOCKS, c.queued_turns()));
        let abandoned = core.signal("abandoned", reg(1).reset(0u32), "The fail safe acted a clock ago.");
        core.connect(&abandoned, abandons);
        connect!(core, it { turn, early, flush: !abandoned & abandons, rest: u32::MAX >> (32 - width) });
        (it.late, it.turns.term())
    } else {
        let it = core.add("lit", Lit::new(width));
        connect!(core, it { turn, early, abandons });
        (it.late, turn.clone())
    };
    let shown = |at: usize| match widths[at] {
        0 => factors[at].clone(),
        width => late.slice(widths[..at].iter().sum(), width),
    };
    ([0, 1, 2].map(shown), turns)
}

impl Middle {
    /// Where no turns are queued, it also does the waiting.
    pub(crate) fn of(c: &Config, beat_bits: u32) -> Self {
        Self::new(beat_bits, if c.queued_turns() > 0 { 0 } else { clocks(c) - MIDDLE_CLOCKS - 1 })
    }
}

block! {
    /// Finds the middle of a frame from the size of the last, and says when the light is to turn.
    ///
    /// That is at the frame's end at the latest, so no decision is skipped.
    Middle(beat_bits: u32, wait: u32) as "middle"
    where bits = (beat_bits - 1).max(width_of(wait)) + 1;
    {
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// It was not counted.
        late: Bit = input(1),
        /// The last counted frame was too large to know its size.
        oversize: Bit = input(1),
        /// The size of the frame that has ended stands, or is about to.
        searching: Bit = input(1),
        /// That size, in clocks with pixels.
        beats: Bus = input(beat_bits).ignored(),
        /// A clock with pixels.
        counts: Bit = input(1),
        /// The light is to take up the decision in force. One clock.
        turn: Bit = reg(1).reset(0u32).output(),
        /// Counts down: pixels as far as the middle, and below zero the clocks of the wait.
        left: Bus = reg(bits),
        /// Low while `left` is loaded.
        running: Bit = reg(1),
        mask: Bus = wire(bits),
        lowered: Bus = wire(bits),
        half: Bus = wire(bits),
        /// The wait is over.
        waited: Bit = wire(1),
        /// A frame has ended since the last turn. Even a late one can bring mode off, or new shares.
        owed: Bit = reg(1).reset(0u32),
        /// It was counted, and its turn may come before the next one's end.
        timed: Bit = reg(1),
        wait: Bus = constant(bits, wait),
        bits: u32 = bits,
    }
}

#[logic(Middle)]
fn update(&mut self) {
    self.running.next = !self.frame_end.val() && !self.searching.val();
    /// Adding `running` in every place subtracts one. With gates for a choice, the load then shares the adder's cells.
    self.mask.next = repeat(self.running.val(), self.bits);
    self.lowered.next = self.left.val() + self.mask.val();
    self.half.next = self.beats.val() >> 1;
    if !self.running.val() || self.counts.val() || msb(self.left.val()) {
        self.left.next = (self.lowered.val() & self.mask.val()) | (self.half.val() & !self.mask.val());
    }
    /// The count only goes down, so it first lacks all of the wait's one bits as the wait ends.
    self.waited.next = self.running.val()
        && self.timed.val()
        && !self.oversize.val()
        && msb(self.left.val())
        && !(self.left.val() & self.wait.val()).any();
    self.turn.next = self.owed.val() && (self.waited.val() || self.frame_end.val());
    self.owed.next = self.frame_end.val() || (self.owed.val() && !self.waited.val());
    if self.frame_end.val() {
        self.timed.next = !self.late.val();
    }
}

block! {
    /// The light of the last turn. The fail safe does not wait for one.
    Lit(width: u32) as "lit" {
        /// Takes `early` up.
        turn: Bit = input(1),
        /// The backlight in force, below any shares.
        early: Bus = input(width),
        /// The dimming is given up.
        abandons: Bit = input(1),
        /// What the LEDs are to show.
        late: Bus = reg(width).output(),
        width: u32 = width,
    }
}

#[logic(Lit)]
fn update(&mut self) {
    if self.rst.val() || self.abandons.val() {
        self.late.next = ones(self.width);
    } else if self.turn.val() {
        self.late.next = self.early.val();
    }
}
