//! DLS and DCE (Shim, Chang and Pedram, 2004).

use crate::config::{Config, Mode};
use crate::hdl::prelude::*;
use crate::rtl::histogram;
use crate::rtl::sizes::{MODE_BITS, SHARE_BITS};

/// The clocks of one step: a histogram read, then the registers from `count` to `slack`.
fn step_clocks(c: &Config) -> u32 {
    histogram::read_clocks(c) + if c.pipelined() { 3 } else { 1 }
}

/// One step for the total, one a bit of the ratio, and two a bin.
pub(super) fn clocks(c: &Config) -> u32 {
    (1 + SHARE_BITS + (2 << c.d)) * step_clocks(c)
}

states! {
    Step {
        /// Wait for a frame's end.
        Idle,
        /// Subtract the pixel count.
        Total,
        /// Multiply by the share that must stay inside, a bit a step.
        Scale,
        /// Add bins from the bottom until the budget is met.
        Grow,
        /// Take the lowest bin out.
        Drop,
        /// That broke the budget: take the next higher bin in.
        Slide,
    }
}

block! {
    /// Finds the DLS or DCE window with one adder.
    ///
    /// `slack` is the budget less the pixels outside bins `lo` to `hi`. The run grows from bin 0 until
    /// that is not negative, which is the DLS window. Then it slides to the top. In DCE it sheds a bin
    /// wherever the budget allows, so it ends as narrow as any run can be.
    WindowSearch(c: &Config) as "window_search"
    where n = c.color.bits(), width = c.count_bits() + 2;
    {
        /// Starts the search. One clock.
        start: Bit = input(1),
        /// While low, the settings are sampled.
        busy: Bit = input(1),
        /// The mode of this decision.
        chosen: Bus = input(MODE_BITS),
        /// The share of pixels that may clip, in 1024ths.
        saturation: Bus = input(SHARE_BITS),
        /// The pixels in the frame.
        pixels: Bus = input(c.count_bits()),
        /// The pixels in bin `probe`.
        count: Bus = input(c.count_bits()),
        /// The bin to read.
        probe: Bus = output(c.d),
        /// The window stands. One clock.
        found: Bit = reg(1).reset(0u32).output(),
        /// The window's lowest level.
        low: Bus = output(n),
        /// Its highest level less its lowest.
        span: Bus = output(n),
        step: Signal<Step> = state(),
        /// Counts the clocks of a step.
        timer: Bus = reg(width_of(step_clocks(c) - 1)),
        /// The last clock of a step.
        tick: Bit = reg(1),
        /// `saturation` under a marker bit, shifted out from the bottom.
        ratio: Bus = reg(SHARE_BITS + 1),
        /// The run's lowest bin.
        lo: Bus = reg(c.d),
        /// The run's highest bin.
        hi: Bus = reg(c.d),
        /// `lo` of the narrowest run so far.
        best: Bus = reg(c.d),
        /// The run has just become narrower.
        narrowed: Bit = reg(1),
        /// This step works on the pixel count.
        totals: Bit = stage(c.pipelined(), 1),
        /// This step subtracts.
        subtracts: Bit = stage(c.pipelined(), 1),
        /// What this step adds, less the carry.
        operand: Bus = stage(c.pipelined(), width),
        /// Two's complement.
        slack: Bus = reg(width),
        /// `slack` after this step, above a bit that brings the carry in.
        sum: Bus = stage(c.pipelined(), width + 1),
        /// `sum` is negative.
        over_budget: Bit = wire(1),
        /// The mode is DCE.
        both_edges: Bit = wire(1),
        dce: Bus = constant(MODE_BITS, Mode::Dce as u32),
        has_dce: bool = c.has(Mode::Dce),
        sign: u32 = width,
        marker: u32 = 1 << SHARE_BITS,
        before_tick: u32 = step_clocks(c) - 2,
        dropped: u32 = n - c.d,
        in_bin: u32 = (1 << (n - c.d)) - 1,
        ones: u32 = (1 << width) - 1,
    }
}

impl Logic for WindowSearch {
    #[hdl_gen]
    fn update(&mut self) {
        self.low.next = self.best.val() << self.dropped;
        // The run ends at the top bin, so its width is all in `lo`.
        self.span.next = (!self.lo.val() << self.dropped) | self.in_bin;
        if self.step.val() == Step::Drop {
            self.probe.next = self.lo.val();
        } else {
            self.probe.next = self.hi.val();
        }

        self.totals.next = self.step.val() == Step::Total || self.step.val() == Step::Scale;
        self.subtracts.next = self.step.val() == Step::Total
            || self.step.val() == Step::Drop
            || (self.step.val() == Step::Scale && !self.ratio.val().get_bit(0));
        if self.totals.val() && self.subtracts.val() {
            self.operand.next = self.pixels.val() ^ self.ones;
        } else if self.totals.val() {
            self.operand.next = 0.into();
        } else if self.subtracts.val() {
            self.operand.next = self.count.val() ^ self.ones;
        } else {
            self.operand.next = self.count.val();
        }
        self.sum.next = ((self.slack.val() << 1) | 1) + ((self.operand.val() << 1) | self.subtracts.val());
        self.over_budget.next = self.sum.val().get_bit(self.sign);
        self.both_edges.next = self.has_dce && self.chosen.val() == self.dce.val();

        self.timer.next = self.timer.val() + 1;
        self.tick.next = self.timer.val() == self.before_tick;
        if self.tick.val() {
            self.timer.next = 0.into();
            if self.totals.val() && self.step.val() == Step::Scale {
                self.slack.next =
                    (self.over_budget.val().to_bits() << (self.sign - 1)) | (self.sum.val() >> 2);
            } else {
                self.slack.next = self.sum.val() >> 1;
            }
        }
        if self.narrowed.val() {
            self.best.next = self.lo.val();
        }
        if !self.busy.val() {
            self.ratio.next = self.saturation.val() | self.marker;
            self.slack.next = 0.into();
            self.lo.next = 0.into();
            self.hi.next = 0.into();
            self.best.next = 0.into();
        }

        self.found.next = false;
        self.narrowed.next = false;
        match self.step.val() {
            Step::Idle => {
                self.timer.next = 0.into();
                self.tick.next = false;
                if self.start.val() {
                    self.step.next = Step::Total;
                }
            }
            Step::Total => {
                if self.tick.val() {
                    self.step.next = Step::Scale;
                }
            }
            Step::Scale => {
                if self.tick.val() {
                    self.ratio.next = self.ratio.val() >> 1;
                    if !(self.ratio.val() >> 2).any() {
                        self.step.next = Step::Grow;
                    }
                }
            }
            Step::Grow => {
                if self.tick.val() {
                    if self.over_budget.val() && !self.hi.val().all() {
                        self.hi.next = self.hi.val() + 1;
                    } else {
                        self.step.next = Step::Drop;
                    }
                }
            }
            Step::Drop => {
                if self.tick.val() {
                    if self.both_edges.val() && !self.over_budget.val() {
                        self.lo.next = self.lo.val() + 1;
                        self.narrowed.next = true;
                    } else if self.hi.val().all() {
                        self.found.next = true;
                        self.step.next = Step::Idle;
                    } else {
                        self.lo.next = self.lo.val() + 1;
                        self.hi.next = self.hi.val() + 1;
                        self.step.next = Step::Slide;
                    }
                }
            }
            Step::Slide => {
                if self.tick.val() {
                    self.step.next = Step::Drop;
                }
            }
        }
    }
}
