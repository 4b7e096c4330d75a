//! Widths and counts that hardware, registers and datasheet all take from the configuration.

use super::{Config, Control, Memory, MemoryBus};

pub(crate) const MODE_BITS: u32 = 3;
/// The bits of a setting that is a share, such as `saturation`.
pub(crate) const SHARE_BITS: u32 = 10;
/// One more than a share's, so that a fidelity of 1 fits.
pub(crate) const FIDELITY_BITS: u32 = SHARE_BITS + 1;
/// A squared error counts in steps of (2ⁿ)² / 2^`ERROR_BITS`, and has this many bits.
pub(crate) const ERROR_BITS: u32 = 24;
/// The bits of the slider's position, of a sensor's reading and of a share of the light.
pub(crate) const LEVEL_BITS: u32 = 8;
pub(crate) const FULL_LEVEL: u32 = (1 << LEVEL_BITS) - 1;
/// The width of the photodiode's sample and of the lamp's command.
pub(crate) const SAMPLE_BITS: u32 = 12;
pub(crate) const PID_GAIN_BITS: u32 = 10;

impl Config {
    /// The most clocks with pixels in a frame.
    pub(crate) fn beats(&self) -> u32 {
        self.resolution.pixels() / self.pixels_per_clock
    }

    /// The width of a pixel count. Counting stops one clock past the limit, or two in a pipeline.
    pub(crate) fn count_bits(&self) -> u32 {
        (self.beats() + 1 + u32::from(self.pipelined())).ilog2() + 1 + self.pixels_per_clock.ilog2()
    }

    /// Block RAM comes with deep pipelines, for parts where a flip-flop behind a LUT is free. Distributed
    /// RAM comes with as few flip-flops as possible.
    pub(crate) fn pipelined(&self) -> bool {
        self.memory == Memory::Block
    }

    /// Whether there is a bus's clock, from which a stop of `clk` is noticed.
    pub(crate) fn watches_clock(&self) -> bool {
        self.has_bus() || self.has_controller()
    }

    /// The port of the register bus's clock.
    pub(crate) fn bus_clock(&self) -> &'static str {
        if self.control == Control::Wishbone { "wb_clk_i" } else { "s_axi_aclk" }
    }

    /// The port of the memory bus's clock.
    pub(crate) fn memory_clock(&self) -> &'static str {
        match self.controller.bus {
            _ if self.has_bus() => self.bus_clock(),
            MemoryBus::Wishbone => "wbm_clk_i",
            _ => "m_axi_aclk",
        }
    }

    /// The clocks without a frame's end after which settings stop waiting for one: the power of two within a
    /// tenth of a second, or within a longer timeout, but more than the largest frame takes.
    pub(crate) fn no_video_clocks(&self) -> u64 {
        let clocks = (self.clock_mhz * 1000.0 * f64::from(self.timeout_ms.max(100))) as u64;
        1 << clocks.max(4 * u64::from(self.beats())).max(1 << 14).ilog2()
    }
}
