//! The values of each part's options. They know nothing of each other; the files above say what follows from them.

pub(super) mod controller;
pub(super) mod drive;
pub(super) mod fpga;
pub(super) mod framing;
pub(super) mod picture;
pub(super) mod policy;
