//! The value of a multi-bit signal. Its operators type-check the blocks and define what the printed
//! Verilog must compute.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Not, Shl, Shr, Sub};

/// The bits needed to hold `value`, at least one.
pub(crate) fn width_of(value: impl Into<u128>) -> u32 {
    (u128::BITS - value.into().leading_zeros()).max(1)
}

/// `width` ones.
pub(super) fn mask(width: u32) -> u128 {
    u128::MAX.checked_shr(128 - width.min(128)).unwrap_or(0)
}

/// An exact integer, and the width that `!` and `all` work at.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word {
    pub(super) value: i128,
    pub(super) width: u32,
}

impl Word {
    pub(crate) fn get_bit(self, index: impl Into<Word>) -> bool {
        (self >> index).value & 1 == 1
    }

    pub(crate) fn any(self) -> bool {
        self.value != 0
    }

    pub(crate) fn all(self) -> bool {
        !(!self).any()
    }
}

/// Lets a single bit stand on the left of an arithmetic operator.
pub(crate) trait ToBits {
    fn to_bits(self) -> Word;
}

impl<T: Into<Word>> ToBits for T {
    fn to_bits(self) -> Word {
        self.into()
    }
}

macro_rules! from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Word {
            fn from(value: $integer) -> Self {
                Word { value: value as i128, width: width_of(value as u128) }
            }
        }
    )*};
}
from_integer!(bool, i32, u32, u64, usize);

macro_rules! operator {
    ($name:ident, $method:ident, $op:tt, $width:expr) => {
        impl<T: Into<Word>> $name<T> for Word {
            type Output = Word;
            // The width's formula is not the value's.
            #[allow(clippy::suspicious_arithmetic_impl)]
            fn $method(self, other: T) -> Word {
                let (other, width): (Word, fn(Word, Word) -> u32) = (other.into(), $width);
                Word { value: self.value $op other.value, width: width(self, other) }
            }
        }
    };
}
operator!(Add, add, +, |a, b| a.width.max(b.width) + 1);
operator!(Sub, sub, -, |a, b| a.width.max(b.width) + 1);
operator!(Mul, mul, *, |a, b| a.width + b.width);
operator!(BitAnd, bitand, &, |a, b| a.width.min(b.width));
operator!(BitOr, bitor, |, |a, b| a.width.max(b.width));
operator!(BitXor, bitxor, ^, |a, b| a.width.max(b.width));
operator!(Shl, shl, <<, |a, b| a.width + b.value as u32);
operator!(Shr, shr, >>, |a, b| a.width.saturating_sub(b.value as u32).max(1));

impl Not for Word {
    type Output = Word;
    fn not(self) -> Word {
        Word { value: !self.value & mask(self.width) as i128, ..self }
    }
}

impl<T: Into<Word> + Copy> PartialEq<T> for Word {
    fn eq(&self, other: &T) -> bool {
        self.value == (*other).into().value
    }
}

impl<T: Into<Word> + Copy> PartialOrd<T> for Word {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        self.value.partial_cmp(&(*other).into().value)
    }
}

/// The bits that number `count` things.
pub(crate) fn index_bits(count: u32) -> u32 {
    width_of(count.saturating_sub(1))
}
