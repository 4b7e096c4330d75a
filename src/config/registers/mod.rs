//! The register map, described once. The register file's RTL, the C header, the SystemRDL file and the
//! datasheet's table are all made from [`map`].
//!
//! Registers are 32 bits wide. Addresses and bit positions are the same in every build, and never change.

mod field;
mod map;
pub(crate) mod signals;

pub(crate) use field::{ADDRESS_BITS, Access, Field, Link, Pace, Register, crossing};
pub(crate) use map::map;
