//! Keeps the backlight steady from frame to frame. `docs/smoothing.md` gives the rule.

use crate::config::Config;
use crate::hdl::prelude::*;

/// The registers between `Smoother`'s inputs and its last output.
pub(super) const CLOCKS: u32 = 6;

block! {
    /// One edge of the window, as a height: it goes up at once, and comes down late and slowly.
    ///
    /// If it goes back to where it last started down, the content is blinking, and the next wait is long.
    Edge(c: &Config) as "edge"
    where n = c.color.bits(), timer_bits = width_of(c.hold.max(c.long_hold));
    {
        /// No decision is under way, so the registers rest.
        idle: Bit = input(1),
        /// Where this frame wants the edge.
        wanted: Bus = input(n),
        /// Where it is.
        now: Bus = input(n),
        /// This edge or another goes up.
        widens: Bit = input(1),
        /// Another edge takes this frame's step.
        yields: Bit = input(1),
        /// The edge goes straight to where it is wanted.
        jumps: Bit = input(1),
        /// `moved` is applied.
        commit: Bit = input(1),
        /// The window returns to full.
        restore: Bit = input(1),
        /// The edge goes up.
        rises: Bit = output(1),
        /// The edge may come down.
        due: Bit = reg(1).output(),
        /// Where the edge goes.
        moved: Bus = reg(n).output(),
        /// `now` less `wanted`. The top bit is the sign.
        gap: Bus = reg(n + 1),
        /// A step below `now`.
        lowered: Bus = stage(c.pipelined(), n),
        /// The frame needs the edge where it is, or higher.
        needed: Bit = reg(1),
        /// More than a step remains.
        far: Bit = reg(1),
        /// The edge comes down.
        falls: Bit = reg(1),
        /// It came down in the last frame.
        falling: Bit = reg(1),
        /// The frames since it was needed.
        waited: Bus = reg(timer_bits),
        /// The wait is over.
        expired: Bit = reg(1),
        /// The wait is the long one.
        patient: Bit = reg(1),
        /// The bin from which it last started down.
        origin: Bus = reg(c.d),
        /// `wanted` is in that bin.
        returns: Bit = reg(1),
        /// The most levels a frame.
        step: Bus = constant(n, c.dim_levels()),
        /// The wait, in frames.
        hold: Bus = constant(timer_bits, c.hold),
        /// The wait for content that blinks.
        long_hold: Bus = constant(timer_bits, c.long_hold),
        n: u32 = n,
        rests: bool = c.pipelined(),
        dropped: u32 = n - c.d,
        top_bin: u32 = (1 << c.d) - 1,
    }
}

impl Logic for Edge {
    #[hdl_gen]
    fn update(&mut self) {
        self.rises.next = self.gap.val().get_bit(self.n);
        if !self.rests || !self.idle.val() {
            self.gap.next = self.now.val() - self.wanted.val();
            self.lowered.next = self.now.val() - self.step.val();
            self.needed.next = self.rises.val() || !self.gap.val().any();
            self.far.next = self.gap.val() > self.step.val();
            self.returns.next = (self.wanted.val() >> self.dropped) == self.origin.val();
            if self.patient.val() {
                self.expired.next = self.waited.val() == self.long_hold.val();
            } else {
                self.expired.next = self.waited.val() == self.hold.val();
            }
            self.due.next =
                !self.needed.val() && !self.widens.val() && (self.falling.val() || self.expired.val());
            self.falls.next = self.due.val() && !self.yields.val();
            if self.rises.val() || self.jumps.val() || (self.falls.val() && !self.far.val()) {
                self.moved.next = self.wanted.val();
            } else if self.falls.val() {
                self.moved.next = self.lowered.val();
            } else {
                self.moved.next = self.now.val();
            }
        }

        if self.rst.val() || self.restore.val() {
            self.waited.next = 0.into();
            self.falling.next = false;
            self.patient.next = false;
            self.origin.next = self.top_bin.into();
        } else if self.commit.val() {
            if self.needed.val() || self.widens.val() {
                self.waited.next = 0.into();
                self.falling.next = false;
            } else if !self.expired.val() && !self.falling.val() {
                self.waited.next = self.waited.val() + 1;
            }
            if self.rises.val() {
                self.patient.next = self.returns.val();
            }
            if self.falls.val() {
                self.falling.next = true;
                self.patient.next = false;
                if !self.falling.val() {
                    self.origin.next = self.now.val() >> self.dropped;
                }
            }
        }
    }
}

block! {
    /// Moves the window in force toward the one that the last frame wants.
    Smoother(c: &Config) as "smoother"
    where n = c.color.bits();
    {
        /// No decision is under way, so the registers rest.
        idle: Bit = input(1),
        /// The lowest level of the wanted window.
        wanted_low: Bus = input(n),
        /// Its highest level.
        wanted_high: Bus = input(n),
        /// How far its white level is below its span.
        wanted_squeeze: Bus = input(n),
        /// The lowest level of the window in force.
        threshold_low: Bus = input(n),
        /// Its highest level.
        threshold_high: Bus = input(n),
        /// The slider has moved toward cool.
        cooler: Bit = input(1),
        /// The new window is applied.
        commit: Bit = input(1),
        /// The window returns to full.
        restore: Bit = input(1),
        /// The new window's lowest level.
        low: Bus = output(n),
        /// The new window's highest level.
        high: Bus = output(n),
        /// `high` less `low`.
        span: Bus = reg(n).output(),
        /// How far the new white level is below `span`.
        squeeze: Bus = output(n),
        /// The squeeze in force, upside down.
        unsqueezed: Bus = reg(n),
        /// An edge moves outward.
        widens: Bit = reg(1),
        /// The slider has shifted the window. Covering the old one too would take more light.
        jumps: Bit = wire(1),
        /// The high edge.
        upper: Edge = Edge::new(c),
        /// The low edge, upside down.
        lower: Edge = Edge::new(c),
        /// The squeeze, upside down. It moves as an edge does.
        contrast: Edge = Edge::new(c),
        squeezes: bool = c.squeezes(),
        top: u32 = c.color.top(),
        two_edges: bool = c.modes.iter().any(|mode| mode.moves_low_edge()),
    }
}

impl Logic for Smoother {
    #[hdl_gen]
    fn update(&mut self) {
        self.upper.wanted.next = self.wanted_high.val();
        self.upper.now.next = self.threshold_high.val();
        self.upper.yields.next = false;
        self.lower.wanted.next = !self.wanted_low.val();
        self.lower.now.next = !self.threshold_low.val();
        self.lower.yields.next = self.upper.due.val();
        self.contrast.wanted.next = !self.wanted_squeeze.val();
        self.contrast.now.next = self.unsqueezed.val();
        self.contrast.yields.next = self.upper.due.val() || (self.two_edges && self.lower.due.val());
        self.widens.next = self.upper.rises.val()
            || (self.two_edges && self.lower.rises.val())
            || (self.squeezes && self.contrast.rises.val());
        self.jumps.next = self.cooler.val() && self.widens.val();

        self.high.next = self.upper.moved.val();
        if self.two_edges {
            self.low.next = !self.lower.moved.val();
        } else {
            self.low.next = 0.into();
        }
        self.span.next = self.high.val() - self.low.val();
        self.squeeze.next = !self.contrast.moved.val();
        if self.rst.val() || self.restore.val() {
            self.unsqueezed.next = self.top.into();
        } else if self.commit.val() {
            self.unsqueezed.next = self.contrast.moved.val();
        }
    }
}
