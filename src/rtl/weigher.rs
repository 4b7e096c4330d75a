//! Multiplication and interpolation as a chain of adders. Open tools put no register into a DSP block, which leaves it
//! too slow for 1080p.

use crate::rtl::prelude::*;

/// The clocks from the inputs to `sum`.
pub(crate) const fn latency(digits: u32) -> u32 {
    digits + 1
}

block! {
    /// A weighted sum, with one adder and one clock for each bit of the weight. It takes new inputs on every clock.
    Weigher(width: u32, digits: u32) as "weigher" {
        /// What the sum starts from.
        start: Bus = input(width),
        /// Bit k of this adds 2^k times one of the two values.
        weight: Bus = input(digits),
        /// The value for a bit that is set.
        if_set: Bus = input(width),
        /// The value for a bit that is clear.
        if_clear: Bus = input(width),
        /// The result.
        sum: Bus = output(width + digits),
        /// The inputs, on their way down the chain. The weight is inverted, since a flip-flop's reset is active high:
        /// a row that is zero for a clear bit then takes no logic.
        rest: Vec<Bus> = (0..digits).map(|k| stage(k > 0, digits - k)).collect(),
        set: Vec<Bus> = (0..digits).map(|k| stage(k > 0, width)).collect(),
        clear: Vec<Bus> = (0..digits).map(|k| stage(k > 0, width)).collect(),
        /// What one bit adds.
        row: Vec<Bus> = vec![reg(width); digits as usize],
        /// The sum so far. Each step settles one more low bit.
        partial: Vec<Bus> = (0..=digits).map(|k| reg(width + k)).collect(),
        upper: Vec<Bus> = vec![wire(width + 1); digits as usize],
        width: usize = width as usize,
        digits: usize = digits as usize,
    }
}

#[logic(Weigher)]
fn update(&mut self) {
    self.rest[0].next = !self.weight.val();
    self.set[0].next = self.if_set.val();
    self.clear[0].next = self.if_clear.val();
    self.partial[0].next = self.start.val();
    for k in 1..self.digits {
        self.rest[k].next = self.rest[k - 1].val() >> 1;
        self.set[k].next = self.set[k - 1].val();
        self.clear[k].next = self.clear[k - 1].val();
    }
    for k in 0..self.digits {
        self.row[k].next = select(self.rest[k].val().get_bit(0), self.clear[k].val(), self.set[k].val());
        self.upper[k].next = slice(self.partial[k].val(), k, self.width) + self.row[k].val();
        self.partial[k + 1].next = cat(self.upper[k].val(), slice(self.partial[k].val(), 0, k));
    }
    self.sum.next = self.partial[self.digits].val();
}
