//! The words that `#[logic]` adds to rust-hdl. These types only check the Rust; `translate` gives the meaning.
//!
//! | Word | Verilog |
//! |---|---|
//! | `cat(a, b, ...)` | `{a, b, ...}`, each part at its own width |
//! | `packed(self.parts)` | The signals of a `Vec` side by side, the first lowest |
//! | `slice(a, low, width)` | `a[low +: width]`, zero beyond the top |
//! | `msb(a)` | The top bit: a sign, a carry or a borrow |
//! | `select(c, a, b)` | `c ? a : b` |
//! | `repeat(a, times)` | `{times{a}}` |
//! | `zeros(width)`, `ones(width)` | A literal of that width, which may be none |
//! | `sign_extend(a, width)` | `a`, widened by copies of its top bit |
#![allow(non_camel_case_types)]

use super::word::Word;

/// A call's arguments after the first: `More<A, More<B, u32>>`.
pub(crate) struct More<A, Rest>(pub A, pub Rest);
type Last<A> = More<A, u32>;

pub(crate) struct more;

impl more {
    pub(crate) fn replace_bit<A, Rest>(self, first: A, rest: Rest) -> More<A, Rest> {
        More(first, rest)
    }
}

macro_rules! word {
    ($name:ident <$($generic:ident $(: $bound:path)?),*> ($first:ty, $rest:ty) -> $result:ty) => {
        pub(crate) struct $name;

        impl $name {
            pub(crate) fn replace_bit<$($generic $(: $bound)?),*>(self, _: $first, _: $rest) -> $result {
                Default::default()
            }
        }
    };
}

/// What `select` gives for two arms: a bit for two bits, and else a word.
pub(crate) trait Arm<Other> {
    type Chosen: Default;
}

impl Arm<bool> for bool {
    type Chosen = bool;
}

macro_rules! word_arms {
    ($($type:ty),*) => {$(
        impl<T: Into<Word>> Arm<T> for $type {
            type Chosen = Word;
        }
    )*};
}
word_arms!(Word, u32, i32);

word!(cat<A: Into<Word>, B: Into<Word>, Rest>(A, More<B, Rest>) -> Word);
word!(slice<L: Into<Word>, W: Into<Word>>(Word, More<L, Last<W>>) -> Word);
word!(msb<>(Word, u32) -> bool);
word!(select<A: Arm<B>, B>(bool, More<A, Last<B>>) -> A::Chosen);
word!(repeat<A: Into<Word>, N: Into<Word>>(A, Last<N>) -> Word);
word!(zeros<N: Into<Word>>(N, u32) -> Word);
word!(ones<N: Into<Word>>(N, u32) -> Word);
word!(sign_extend<N: Into<Word>>(Word, Last<N>) -> Word);

/// What `#[logic]` makes of a `///` comment on a statement.
macro_rules! comment {
    ($text:literal) => {};
}
pub(crate) use comment;
