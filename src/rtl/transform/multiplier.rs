//! The `multiplier` transform: the paper's subtract, multiply and clamp.
//!
//! The gain has n + 1 fraction bits, the fewest that keep every result within one code.

use super::product::Product;
use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::divider::Divider;

fn fraction_bits(c: &Config) -> u32 {
    c.color.bits() + 1
}

pub(super) fn dividend_bits(c: &Config) -> u32 {
    c.color.bits() + fraction_bits(c)
}

pub(in crate::rtl) fn gain_bits(c: &Config) -> u32 {
    fraction_bits(c) + width_of(c.color.top() / c.min_span())
}

block! {
    /// Works out the pixel gain: the top code over the window's span.
    Gain(c: &Config) as "gain"
    where n = c.color.bits();
    {
        /// Starts the division. One clock.
        load: Bit = input(1),
        /// The window's highest level less its lowest.
        span: Bus = input(n),
        /// Puts the new gain in force.
        commit: Bit = input(1),
        /// Returns to a gain of one.
        restore: Bit = input(1),
        /// The division is under way.
        loading: Bit = output(1),
        /// The gain in force, in units of 1 / ONE.
        gain: Bus = reg(gain_bits(c)).output(),
        one: Bus = constant(gain_bits(c), 1u32 << fraction_bits(c)),
        divider: Divider = Divider::new(c, dividend_bits(c), n),
        scaled_top: u32 = c.color.top() << fraction_bits(c),
    }
}

impl Logic for Gain {
    #[hdl_gen]
    fn update(&mut self) {
        self.divider.start.next = self.load.val();
        self.divider.dividend.next = self.scaled_top.into();
        self.divider.divisor.next = self.span.val();
        self.loading.next = self.divider.dividing.val();
        if self.rst.val() || self.restore.val() {
            self.gain.next = self.one.val();
        } else if self.commit.val() {
            self.gain.next = self.divider.quotient.val();
        }
    }
}

block! {
    /// Stretches one channel: subtract, multiply, round and clamp.
    Scale(c: &Config) as "scale"
    where n = c.color.bits(), product_bits = n + gain_bits(c), split = n / 4 * 2;
    {
        /// The incoming level.
        wide: Bus = input(n),
        /// Levels up to this one come out black.
        threshold_low: Bus = input(n),
        /// The gain in force.
        gain: Bus = input(gain_bits(c)),
        /// The stretched level.
        scaled: Bus = output(n),
        /// The top bit is the borrow.
        difference: Bus = wire(n + 1),
        /// How far the level is above the threshold.
        above: Bus = reg(n),
        /// That times the gain. A pipeline of adders has added the half for rounding.
        product: Bus = stage(!c.pipelined(), product_bits),
        /// The product of the low bits, plus a half, and that of the high bits.
        lower: Product = Product::new(c, split, 1 << n),
        upper: Product = Product::new(c, n - split, 0),
        pipelined: bool = c.pipelined(),
        split: u32 = split,
        /// The product in half codes, plus a half.
        rounded: Bus = wire(product_bits - n + 1),
        n: u32 = n,
        top: u32 = c.color.top(),
    }
}

impl Logic for Scale {
    #[hdl_gen]
    fn update(&mut self) {
        self.difference.next = self.wide.val() - self.threshold_low.val();
        if self.difference.val().get_bit(self.n) {
            self.above.next = 0.into();
        } else {
            self.above.next = self.difference.val();
        }
        self.lower.digits.next = self.above.val();
        self.upper.digits.next = self.above.val() >> self.split;
        if self.pipelined {
            self.product.next = self.lower.sum.val() + (self.upper.sum.val() << self.split);
            self.rounded.next = self.product.val() >> self.n;
        } else {
            self.product.next = self.above.val() * self.gain.val();
            self.rounded.next = (self.product.val() >> self.n) + 1;
        }
        if (self.rounded.val() >> (self.n + 1)).any() {
            self.scaled.next = self.top.into();
        } else {
            self.scaled.next = self.rounded.val() >> 1;
        }
    }
}
