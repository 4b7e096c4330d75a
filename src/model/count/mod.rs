//! What is counted of a frame.

mod histogram;

pub(super) use histogram::Histogram;
pub(crate) use histogram::level;
