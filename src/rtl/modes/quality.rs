//! The search of mode `quality`. `docs/quality.md` gives the rule.

use super::quality_histogram::read_clocks;
use crate::config::{Config, ERROR_BITS};
use crate::hdl::prelude::*;

/// The last bin that is worth trying as the window's top. The gain limit undoes any step below it.
fn lowest_bin(c: &Config) -> u32 {
    ((c.min_span() + 1) >> (c.color.bits() - c.fine_digits())) - 1
}

/// The bits of the budget, with its sign, and the three registers on their way.
fn scale_clocks(c: &Config) -> u32 {
    c.count_bits() + ERROR_BITS + 1 + 3
}

/// A read, three clocks for the first sum and two for each of the others, and the verdict.
fn step_clocks(c: &Config) -> u32 {
    read_clocks(c) + 8
}

pub(super) fn clocks(c: &Config) -> u32 {
    scale_clocks(c) + ((1 << c.fine_digits()) - lowest_bin(c)) * step_clocks(c) + 2
}

block! {
    /// A wide sum with a short carry chain: the upper half adds a clock after the lower.
    RunningSum(width: u32, addend_bits: u32) as "running_sum"
    where half = width / 2;
    {
        /// Adds `addend`, which must hold for this clock and the next.
        add: Bit = input(1),
        /// What is added.
        addend: Bus = input(addend_bits),
        /// Shifts the sum right instead.
        shift: Bit = input(1),
        /// The bit that then enters at the top.
        entering: Bit = input(1),
        /// Sets the sum to zero instead.
        empty: Bit = input(1),
        /// The sum, two clocks after `add`.
        total: Bus = output(width),
        lower: Bus = reg(half),
        upper: Bus = reg(width - half),
        /// `add`, a clock later.
        finish: Bit = reg(1),
        carry: Bit = reg(1),
        lower_sum: Bus = wire(half + 1),
        /// Above a bit that brings the carry in.
        upper_sum: Bus = wire(width - half + 1),
        half: u32 = half,
        mask: u32 = (1 << half) - 1,
        upper_top: u32 = width - half - 1,
    }
}

impl Logic for RunningSum {
    #[hdl_gen]
    fn update(&mut self) {
        self.total.next = (self.upper.val() << self.half) | self.lower.val();
        self.lower_sum.next = self.lower.val() + (self.addend.val() & self.mask);
        self.upper_sum.next =
            ((self.upper.val() << 1) | 1) + (((self.addend.val() >> self.half) << 1) | self.carry.val());
        self.finish.next = self.add.val();
        self.carry.next = self.lower_sum.val().get_bit(self.half);
        if self.empty.val() {
            self.lower.next = 0.into();
            self.upper.next = 0.into();
        } else if self.shift.val() {
            self.lower.next = self.total.val() >> 1;
            self.upper.next = (self.entering.val().to_bits() << self.upper_top) | (self.upper.val() >> 1);
        } else {
            if self.add.val() {
                self.lower.next = self.lower_sum.val();
            }
            if self.finish.val() {
                self.upper.next = self.upper_sum.val() >> 1;
            }
        }
    }
}

block! {
    /// Lowers the window's top, a bin at a time, while the squared error stays within its budget.
    ///
    /// The budget is `pixels` times what rounding leaves of `squared_error`. A sample k bins above the window
    /// costs k (k + 1) / 2, which three nested running sums give without a multiplier.
    QualitySearch(c: &Config) as "quality_search"
    where digits = c.fine_digits(), width = c.count_bits(), cost_bits = width + 2 + digits,
        debt_bits = width + 2 * digits, index_bits = width_of(scale_clocks(c) - 1);
    {
        /// Starts the search. One clock.
        start: Bit = input(1),
        /// While high, the settings are sampled.
        idle: Bit = input(1),
        /// The squared error that the mean pixel may have.
        squared_error: Bus = input(ERROR_BITS),
        /// The pixels in the frame.
        pixels: Bus = input(width),
        /// The samples in bin `fine_probe` of `channel`.
        samples: Bus = input(width),
        /// The histogram to read: 0 red, 1 green, 2 blue.
        channel: Bus = output(2),
        /// The bin to read, which is the window's highest so far.
        fine_probe: Bus = reg(digits).output(),
        /// The answer stands. One clock.
        found: Bit = reg(1).reset(0u32).output(),
        /// The window's highest level.
        span: Bus = output(c.color.bits()),
        /// The budget is being worked out, a bit a clock from the bottom.
        scaling: Bit = reg(1).reset(0u32),
        /// The clocks of that so far.
        index: Bus = reg(index_bits),
        /// The last of them.
        scaled: Bit = reg(1).reset(0u32),
        /// `squared_error` at the frame's end, shifted out from the bottom.
        allowed: Bus = reg(ERROR_BITS),
        /// The most squared error that rounding gives a pixel.
        rounding: Bus = constant(1 << index_bits, c.rounding_error_code()),
        /// Bit `index` of that.
        taken: Bit = wire(1),
        /// A bit of `allowed` less `rounding`. If that is negative, so is the budget.
        spare: Bit = reg(1),
        borrow: Bit = reg(1),
        /// `pixels` times `spare`.
        operand: Bus = reg(width),
        /// The budget's next bit, under what is carried to later ones.
        product: Bus = reg(width + 1),
        /// One bit for each clock of a step.
        phase: Bus = reg(step_clocks(c)).reset(0u32),
        /// The samples that would clip.
        clipped: Bus = reg(width + 2),
        /// `samples` is one of this step's three.
        gathers: Bit = reg(1),
        /// The step is affordable, and the gain limit allows it.
        descends: Bit = wire(1),
        /// `fine_probe` is above the lowest bin that is tried.
        room: Bit = reg(1),
        /// What this step adds to the error.
        cost: RunningSum = RunningSum::new(cost_bits, width + 2),
        /// The error less the budget, less one. The budget's bits below one unit of cost fall off the bottom.
        debt: RunningSum = RunningSum::new(debt_bits, cost_bits),
        lowest: Bus = constant(digits, lowest_bin(c)),
        top_bin: u32 = (1 << digits) - 1,
        before_scaled: u32 = scale_clocks(c) - 2,
        before_read: u32 = read_clocks(c) - 1,
        read: u32 = read_clocks(c),
        sign: u32 = debt_bits - 1,
        dropped: u32 = c.color.bits() - digits,
        in_bin: u32 = (1 << (c.color.bits() - digits)) - 1,
    }
}

impl Logic for QualitySearch {
    #[hdl_gen]
    fn update(&mut self) {
        self.span.next = (self.fine_probe.val() << self.dropped) | self.in_bin;

        self.scaling.next = self.start.val() || (self.scaling.val() && !self.scaled.val());
        self.scaled.next = self.scaling.val() && self.index.val() == self.before_scaled;
        if self.idle.val() {
            self.allowed.next = self.squared_error.val();
        } else if self.scaling.val() {
            self.allowed.next = self.allowed.val() >> 1;
        }
        self.taken.next = self.rounding.val().get_bit(self.index.val());
        if self.scaling.val() {
            self.index.next = self.index.val() + 1;
            self.spare.next = self.allowed.val().get_bit(0) ^ self.taken.val() ^ self.borrow.val();
            if self.allowed.val().get_bit(0) != self.taken.val() {
                self.borrow.next = self.taken.val();
            }
            self.product.next = (self.product.val() >> 1) + self.operand.val();
        } else {
            self.index.next = 0.into();
            self.spare.next = false;
            self.borrow.next = false;
            self.product.next = 0.into();
        }
        if self.spare.val() {
            self.operand.next = self.pixels.val();
        } else {
            self.operand.next = 0.into();
        }

        self.channel.next = self.phase.val() >> 1;
        self.gathers.next = ((self.phase.val() >> self.before_read) & 7).any();
        if self.scaling.val() {
            self.clipped.next = 0.into();
        } else if self.gathers.val() {
            self.clipped.next = self.clipped.val() + self.samples.val();
        }
        self.cost.empty.next = self.scaling.val();
        self.cost.shift.next = false;
        self.cost.entering.next = false;
        self.cost.add.next = self.phase.val().get_bit(self.read + 3);
        self.cost.addend.next = self.clipped.val();
        self.debt.empty.next = false;
        self.debt.shift.next = self.scaling.val();
        self.debt.entering.next = !self.product.val().get_bit(0);
        self.debt.add.next = self.phase.val().get_bit(self.read + 5);
        self.debt.addend.next = self.cost.total.val();

        self.room.next = self.fine_probe.val() != self.lowest.val();
        self.descends.next = self.phase.val().get_bit(self.read + 7)
            && self.debt.total.val().get_bit(self.sign)
            && self.room.val();
        self.found.next = self.phase.val().get_bit(self.read + 7) && !self.descends.val();
        self.phase.next = (self.phase.val() << 1) | (self.scaled.val() || self.descends.val());
        if self.scaling.val() {
            self.fine_probe.next = self.top_bin.into();
        } else if self.descends.val() {
            self.fine_probe.next = self.fine_probe.val() - 1;
        }
    }
}
