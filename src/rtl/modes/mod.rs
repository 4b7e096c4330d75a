//! The searches. Each reads the histogram after `start`, and pulses `found` once its window stands.

mod window;

pub(super) use window::WindowSearch;

use crate::config::Config;

/// Bit k is set if the mode with code k is built.
pub(super) fn built(c: &Config) -> u32 {
    c.modes.iter().map(|mode| 1 << *mode as u32).sum()
}

/// The most clocks from `start` to `found`.
pub(super) fn clocks(c: &Config) -> u32 {
    window::clocks(c)
}
