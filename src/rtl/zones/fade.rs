use crate::config::zones::{FULL, LEVEL_BITS};
use crate::rtl::prelude::*;

/// The clocks from `wanted` and `old` to `new`.
pub(super) const CLOCKS: u32 = 3;

/// The top bits of a wanted level, by which a zone is known to stand still.
const BAND_BITS: u32 = 4;

/// How levels move over time.
#[derive(Clone, Copy)]
pub(super) struct Fading {
    pub smooth: bool,
    /// The frames that a zone waits before it dims, and those once it has blinked.
    pub holds: [u32; 2],
    /// The most that a level falls in a frame.
    pub step: u32,
    /// The least light can ask for more than a zone does.
    pub bounded: bool,
}

impl Fading {
    fn wait_bits(self) -> u32 {
        width_of(self.holds[0].max(self.holds[1]) + 1)
    }

    /// The bits of a zone's history. Its level is the lowest.
    pub fn history_bits(self) -> u32 {
        if self.smooth { 2 * LEVEL_BITS + self.wait_bits() + BAND_BITS + 1 } else { LEVEL_BITS }
    }
}

block! {
    /// Moves one zone a clock toward the level that it wants: up at once, and down late and gently.
    Fade(fading: Fading) as "fade"
    where wait_bits = fading.wait_bits();
    {
        /// The level that the frame asks for.
        wanted: Bus = input(LEVEL_BITS),
        /// The lowest that the least light allows.
        least: Bus = input(LEVEL_BITS),
        /// The zone's history: whether it blinks, its band, its wait, the level that it last left, and its level.
        old: Bus = input(fading.history_bits()).ignored(),
        /// There is no history, and the zone is fully on.
        fresh: Bit = input(1).ignored(),
        /// The history after this frame, three clocks later.
        updated: Bus = reg(fading.history_bits()).output(),
        /// The history, taken apart. Suffixes count the clocks.
        level: Vec<Bus> = vec![reg(LEVEL_BITS); 2],
        /// The level from which the zone last began to dim.
        left: Vec<Bus> = vec![reg(LEVEL_BITS); 2],
        /// The frames on end for which a lower level was wanted.
        waited: Vec<Bus> = vec![reg(wait_bits); 2],
        /// The last rise went exactly back to the level that was left, and no gap has moved since.
        blinks: Vec<Bit> = vec![reg(1); 2],
        /// The top bits of the level that the last frame wanted.
        band: Bus = reg(BAND_BITS),
        /// The zone wants another band than it did in this gap's last frame, as film does.
        moves: Bit = reg(1),
        goal: Vec<Bus> = vec![reg(LEVEL_BITS); 2],
        hold: Bus = wire(wait_bits),
        /// How far the goal is below the level. The top bit sets if it is above.
        drop: Bus = wire(LEVEL_BITS + 1),
        rises: Bit = reg(1),
        stays: Bit = reg(1),
        returns: Bit = reg(1),
        waits: Bit = reg(1),
        leaves: Bit = reg(1),
        /// The goal is more than a step down.
        far: Bit = reg(1),
        stepped: Bus = reg(LEVEL_BITS),
        new_level: Bus = wire(LEVEL_BITS),
        new_left: Bus = wire(LEVEL_BITS),
        new_wait: Bus = wire(wait_bits),
        full: Bus = constant(LEVEL_BITS, FULL),
        step: Bus = constant(LEVEL_BITS, fading.step),
        short_hold: Bus = constant(wait_bits, fading.holds[0]),
        long_hold: Bus = constant(wait_bits, fading.holds[1]),
        level_bits: u32 = LEVEL_BITS,
        wait_bits: u32 = wait_bits,
        band_bits: u32 = BAND_BITS,
        smooth: bool = fading.smooth,
        bounded: bool = fading.bounded,
    }
}

#[logic(Fade)]
fn update(&mut self) {
    self.goal[0].next =
        select(self.bounded && self.wanted.val() < self.least.val(), self.least.val(), self.wanted.val());
    if self.smooth {
        self.band.next = slice(self.old.val(), 2 * self.level_bits + self.wait_bits, self.band_bits);
    }
    if self.fresh.val() {
        self.level[0].next = self.full.val();
        self.left[0].next = 0.into();
        self.waited[0].next = 0.into();
        self.blinks[0].next = false;
    } else {
        self.level[0].next = slice(self.old.val(), 0, self.level_bits);
        self.left[0].next = slice(self.old.val(), self.level_bits, self.level_bits);
        self.waited[0].next = slice(self.old.val(), 2 * self.level_bits, self.wait_bits);
        self.blinks[0].next = msb(self.old.val());
    }

    self.hold.next = select(self.blinks[0].val(), self.long_hold.val(), self.short_hold.val());
    self.drop.next = self.level[0].val() - self.goal[0].val();
    self.rises.next = msb(self.drop.val());
    self.far.next = slice(self.drop.val(), 0, self.level_bits) > self.step.val();
    self.stays.next = self.goal[0].val() == self.level[0].val();
    self.returns.next = self.goal[0].val() == self.left[0].val();
    self.waits.next = self.waited[0].val() < self.hold.val();
    self.leaves.next = self.waited[0].val() == self.hold.val();
    self.moves.next = self.waited[0].val().any()
        && self.band.val() != self.goal[0].val() >> (self.level_bits - self.band_bits);
    self.stepped.next = self.level[0].val() - self.step.val();
    self.goal[1].next = self.goal[0].val();
    self.level[1].next = self.level[0].val();
    self.left[1].next = self.left[0].val();
    self.waited[1].next = self.waited[0].val();
    self.blinks[1].next = self.blinks[0].val();

    if self.rises.val() || self.stays.val() {
        self.new_level.next = self.goal[1].val();
        self.new_left.next = self.left[1].val();
        self.new_wait.next = 0.into();
    } else {
        self.new_level.next = select(
            self.waits.val(),
            self.level[1].val(),
            select(self.far.val(), self.stepped.val(), self.goal[1].val()),
        );
        self.new_left.next = select(self.leaves.val(), self.level[1].val(), self.left[1].val());
        self.new_wait.next = self.waited[1].val() + (self.waits.val() || self.leaves.val());
    }
    if self.smooth {
        self.updated.next = cat(
            select(
                self.rises.val(),
                self.returns.val(),
                self.blinks[1].val() && (self.stays.val() || !self.moves.val()),
            ),
            slice(self.goal[1].val(), self.level_bits - self.band_bits, self.band_bits),
            self.new_wait.val(),
            self.new_left.val(),
            self.new_level.val(),
        );
    } else {
        self.updated.next = self.goal[1].val();
    }
}
