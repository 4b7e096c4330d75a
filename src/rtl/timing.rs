//! The clock counts that the datasheet promises.

use super::{modes, report, stream, transform};
use crate::config::{Config, Mode};

/// The sequencer's own states and the hand-overs between blocks, with a few clocks to spare.
const OVERHEAD: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timing {
    /// From a pixel on the inputs to that pixel on the outputs.
    pub latency: u32,
    /// Idle clocks after a frame's end that always suffice for the decision.
    pub decision_clocks: u32,
    /// Clocks after reset before a frame can be counted.
    pub reset_clocks: u32,
}

impl Timing {
    pub(crate) fn of(config: &Config) -> Self {
        let clear = 1 << config.most_digits();
        let searches = config.modes.iter().map(|&mode| modes::clocks(config, mode));
        let search = searches.max().unwrap_or(modes::clocks(config, Mode::Off));
        Self {
            latency: transform::latency(config),
            decision_clocks: report::clocks(config)
                + search
                + transform::load_clocks(config).max(clear)
                + OVERHEAD,
            reset_clocks: clear + OVERHEAD,
        }
    }

    /// From a beat that a stream core takes to that beat on offer, if none is queued before it.
    pub(crate) fn stream_latency(&self) -> u32 {
        self.latency + stream::LATENCY
    }

    /// The most clocks for which a stream core is not ready after a start of frame, if its sink always is.
    pub(crate) fn stream_stall(&self) -> u32 {
        self.latency + self.decision_clocks + stream::HAND_OVER
    }
}

/// What the proofs hold single modules to.
#[cfg(test)]
impl Timing {
    pub(crate) fn read_clocks(config: &Config) -> u32 {
        super::histogram::read_clocks(config)
    }

    pub(crate) fn search_clocks(config: &Config) -> u32 {
        modes::clocks(config, Mode::Dce)
    }
}
