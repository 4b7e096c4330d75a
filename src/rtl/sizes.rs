//! Widths and switches that many blocks derive from the configuration.

use crate::config::{Config, Memory};
use crate::hdl::prelude::width_of;

/// The bits of a setting that is a share, such as `saturation`.
pub(super) const SHARE_BITS: u32 = 10;
pub(super) const MODE_BITS: u32 = 3;

impl Config {
    /// The most clocks with pixels in a frame.
    pub(super) fn beats(&self) -> u32 {
        self.resolution.pixels() / self.pixels_per_clock
    }

    /// The width of a count of those. Counting stops one past the limit, or two in a pipeline.
    pub(super) fn beat_bits(&self) -> u32 {
        width_of(self.beats() + 1 + u32::from(self.pipelined()))
    }

    /// The width of a pixel count.
    pub(crate) fn count_bits(&self) -> u32 {
        self.beat_bits() + self.lane_bits()
    }

    pub(super) fn lanes(&self) -> usize {
        self.pixels_per_clock as usize
    }

    pub(super) fn lane_bits(&self) -> u32 {
        self.pixels_per_clock.ilog2()
    }

    /// Block RAM comes with deep pipelines, for parts where a flip-flop behind a LUT is free. Distributed
    /// RAM comes with as few flip-flops as possible.
    pub(super) fn pipelined(&self) -> bool {
        self.memory == Memory::Block
    }
}
