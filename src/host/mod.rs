//! What edls asks of the machine that it runs on: files, other programs, and standard error.

pub(crate) mod atomic;
pub(crate) mod folder;
pub(crate) mod text;
pub(crate) mod tools;
pub(crate) mod warn;
