//! Results as pictures.

pub(crate) mod plot;
