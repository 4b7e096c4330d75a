//! Multiplication as a pipeline of adders. Open tools put no register into a DSP block, which leaves it too slow
//! for 1080p, and the iCE40 HX has none.

use crate::config::Config;
use crate::hdl::prelude::*;

use super::gain_bits;

block! {
    /// Multiplies the gain by two, four or six bits of a level, and adds a constant.
    Product(c: &Config, bits: u32, addend: u32) as "product"
    where width = gain_bits(c) + u32::from(addend > 0);
    {
        /// Those bits.
        digits: Bus = input(bits),
        /// The gain in force. It must stand a clock before `digits`.
        gain: Bus = input(gain_bits(c)),
        /// The result, two clocks later.
        sum: Bus = reg(width + bits).output(),
        /// The gain plus the constant, which thus needs no adder among the rows.
        biased: Bus = stage(addend > 0, width),
        /// What each bit adds.
        row: Vec<Bus> = vec![wire(width); bits as usize],
        /// Two rows each.
        pair: Vec<Bus> = vec![reg(width + 2); bits as usize / 2],
        rows: usize = bits as usize,
        pairs: usize = bits as usize / 2,
        addend: u32 = addend,
    }
}

impl Logic for Product {
    #[hdl_gen]
    fn update(&mut self) {
        self.biased.next = self.gain.val() + self.addend;
        if self.digits.val().get_bit(0) {
            self.row[0].next = self.biased.val();
        } else {
            self.row[0].next = self.addend.into();
        }
        for i in 1..self.rows {
            if self.digits.val().get_bit(i) {
                self.row[i].next = self.gain.val();
            } else {
                self.row[i].next = 0.into();
            }
        }
        for i in 0..self.pairs {
            self.pair[i].next = self.row[2 * i].val() + (self.row[2 * i + 1].val() << 1);
        }
        if self.pairs == 1 {
            self.sum.next = self.pair[0].val();
        } else if self.pairs == 2 {
            self.sum.next = self.pair[0].val() + (self.pair[1].val() << 2);
        } else {
            self.sum.next = self.pair[0].val() + (self.pair[1].val() << 2) + (self.pair[2].val() << 4);
        }
    }
}
