//! Modes `hebs` and `equalize`: a weight for each bin, and the range. `transform::tone` makes the curve of them.

use crate::config::{Config, Control, Mode};
use crate::hdl::prelude::*;
use crate::rtl::lanes::read_clocks;
use crate::rtl::sizes::SHARE_BITS;

/// The bits of a bin's weight.
pub(in crate::rtl) const WEIGHT_BITS: u32 = 11;
/// A bin of average population has a share of 2 to this power.
const FRACTION_BITS: u32 = 8;
/// A share is cut off at this many bits.
const SHARE_LIMIT_BITS: u32 = 10;
/// The table of ranges is indexed by this many of the distortion's top bits.
const INDEX_BITS: u32 = 8;
/// The clocks that a frame's last pixels take to reach the histogram.
const SETTLE: u32 = 8;
/// The clocks for which a weight stands before it is stored.
const STAND: u32 = 6;

/// The clocks of a division. A pipelined core takes two for each bit.
fn divide_clocks(c: &Config) -> u32 {
    (FRACTION_BITS + c.d + 1) << u32::from(c.pipelined())
}

/// The most clocks from `start` to `found`.
pub(super) fn clocks(c: &Config) -> u32 {
    SETTLE + 2 + ((read_clocks(c) + 1 + divide_clocks(c) + STAND) << (c.d + 1))
}

/// The range for an entry of the table.
fn range(c: &Config, index: u32) -> u32 {
    let distortion = f64::from(index) / f64::from(1 << INDEX_BITS);
    (f64::from(c.color.top()) * (-c.hebs_scale * distortion.powf(c.hebs_exponent)).exp()).ceil() as u32
}

states! {
    Step {
        /// Wait for a frame's end.
        Idle,
        /// Wait for its last pixels.
        Settle,
        /// Read a bin.
        Fetch,
        /// Divide it by the frame's pixels.
        Divide,
        /// Hand its weight over.
        Stand,
    }
}

block! {
    /// Weighs each bin by its population. It walks them twice, the first time to find the last one in use.
    Weigher(c: &Config) as "weigher"
    where n = c.color.bits(), unindexed = SHARE_BITS - INDEX_BITS,
        longest = divide_clocks(c).max(read_clocks(c)).max(SETTLE);
    {
        /// Starts the walk. One clock.
        start: Bit = input(1),
        /// While high, the settings are sampled.
        idle: Bit = input(1),
        /// The distortion that is allowed, in 1024ths.
        distortion: Bus = input(SHARE_BITS),
        /// The mode is equalize.
        equalizes: Bit = input(1),
        /// The pixels in the frame.
        pixels: Bus = input(c.count_bits()),
        /// The pixels in bin `probe`.
        count: Bus = input(c.count_bits()),
        /// The bin to read.
        probe: Bus = reg(c.d).output(),
        /// The weight of bin `probe`.
        weight: Bus = reg(WEIGHT_BITS).output(),
        /// `weight` has stood for three clocks. One clock.
        weighed: Bit = output(1),
        /// Every bin is weighed. One clock.
        found: Bit = reg(1).reset(0u32).output(),
        /// The level at which the viewer is to see the top code.
        white: Bus = reg(n).output(),
        step: Signal<Step> = state(),
        /// The clocks that this step has left.
        left: Bus = reg(width_of(longest)),
        /// This is the second walk.
        second: Bit = reg(1),
        remainder: Bus = reg(c.count_bits() + 1),
        /// `remainder` less `pixels`. The top bit is the borrow.
        trial: Bus = stage(c.pipelined(), c.count_bits() + 2),
        /// The bin's population, where the average is 256. The top bit stays set once it overflows.
        share: Bus = reg(SHARE_LIMIT_BITS + 1),
        /// The bin holds more than a few stray pixels.
        used: Bit = wire(1),
        /// The last such bin.
        last_used: Bus = reg(c.d),
        /// The bin lies from the first such bin to the last.
        between: Bit = reg(1),
        /// The table's entry for this decision.
        asked: Bus = reg(INDEX_BITS),
        /// The range for each distortion.
        ranges: Rom = Rom::new("ranges", INDEX_BITS, n, 0, (0..1 << INDEX_BITS).map(|i| range(c, i)).collect()),
        pipelined: bool = c.pipelined(),
        by_table: bool = c.control != Control::Fixed && c.has(Mode::Hebs),
        fixed_range: u32 = range(c, c.distortion_code() >> unindexed),
        unindexed: u32 = unindexed,
        top: u32 = c.color.top(),
        borrow: u32 = c.count_bits() + 1,
        limit_bits: u32 = SHARE_LIMIT_BITS,
        limit: u32 = (1 << SHARE_LIMIT_BITS) - 1,
        overflow: u32 = 1 << SHARE_LIMIT_BITS,
        fraction_bits: u32 = FRACTION_BITS,
        settle: u32 = SETTLE - 1,
        fetch: u32 = read_clocks(c),
        divide: u32 = divide_clocks(c) - 1,
        stand: u32 = STAND - 1,
    }
}

impl Logic for Weigher {
    #[hdl_gen]
    fn update(&mut self) {
        if self.idle.val() {
            self.asked.next = self.distortion.val() >> self.unindexed;
        }
        self.ranges.address.next = self.asked.val();
        if self.equalizes.val() {
            self.white.next = self.top.into();
        } else if self.by_table {
            self.white.next = self.ranges.data.val();
        } else {
            self.white.next = self.fixed_range.into();
        }

        self.trial.next = self.remainder.val() - self.pixels.val();
        self.used.next = (self.share.val() >> 1).any();
        if self.share.val().get_bit(self.limit_bits) {
            self.weight.next = (self.between.val().to_bits() << self.fraction_bits) + self.limit;
        } else {
            self.weight.next = (self.between.val().to_bits() << self.fraction_bits) + self.share.val();
        }
        self.weighed.next = self.step.val() == Step::Stand && !self.left.val().any();
        self.found.next = false;
        self.left.next = self.left.val() - 1;

        match self.step.val() {
            Step::Idle => {
                self.left.next = self.settle.into();
                self.probe.next = 0.into();
                self.second.next = false;
                self.between.next = false;
                if self.start.val() {
                    self.step.next = Step::Settle;
                }
            }
            Step::Settle => {
                if !self.left.val().any() {
                    self.left.next = self.fetch.into();
                    self.step.next = Step::Fetch;
                }
            }
            Step::Fetch => {
                self.remainder.next = self.count.val();
                self.share.next = 0.into();
                if !self.left.val().any() {
                    self.left.next = self.divide.into();
                    self.step.next = Step::Divide;
                }
            }
            Step::Divide => {
                if !self.pipelined || !self.left.val().get_bit(0) {
                    self.share.next = (self.share.val() & self.overflow)
                        | (self.share.val() << 1)
                        | !self.trial.val().get_bit(self.borrow);
                    if self.trial.val().get_bit(self.borrow) {
                        self.remainder.next = self.remainder.val() << 1;
                    } else {
                        self.remainder.next = self.trial.val() << 1;
                    }
                }
                if !self.left.val().any() {
                    self.left.next = self.stand.into();
                    self.step.next = Step::Stand;
                }
            }
            Step::Stand => {
                if self.used.val() {
                    if self.second.val() {
                        self.between.next = true;
                    } else {
                        self.last_used.next = self.probe.val();
                    }
                }
                if !self.left.val().any() {
                    self.left.next = self.fetch.into();
                    self.probe.next = self.probe.val() + 1;
                    self.step.next = Step::Fetch;
                    if self.probe.val() == self.last_used.val() {
                        self.between.next = false;
                    }
                    if self.probe.val().all() {
                        self.second.next = true;
                        if self.second.val() {
                            self.found.next = true;
                            self.step.next = Step::Idle;
                        }
                    }
                }
            }
        }
    }
}
