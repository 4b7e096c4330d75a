//! Widths and switches that many blocks derive from the configuration.

use crate::config::{Config, Memory};
use crate::hdl::prelude::width_of;

/// The bits of a setting that is a share, such as `saturation`.
pub(super) const SHARE_BITS: u32 = 10;
pub(super) const MODE_BITS: u32 = 3;

impl Config {
    /// The width of a pixel count. One pixel past the limit is counted before counting stops.
    pub(super) fn count_bits(&self) -> u32 {
        width_of(self.resolution.pixels() + 1)
    }

    /// Block RAM comes with deep pipelines, for parts where a flip-flop behind a LUT is free. Distributed
    /// RAM comes with as few flip-flops as possible.
    pub(super) fn pipelined(&self) -> bool {
        self.memory == Memory::Block
    }
}
