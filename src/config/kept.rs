//! What follows for a panel that keeps its frame. `docs/reference/redraw.md` gives the rules.

use super::parts::framing::Refresh;
use super::{Config, Video};

/// The most frames in which the window goes the whole way up, and the whole way down.
pub(super) const MOST_RISES: u32 = 8;
pub(super) const MOST_FALLS: u32 = 20;

/// A stream's frame of full size ends once the core has been empty for 2 to this power of clocks.
pub(crate) const CLOSING_BITS: u32 = 9;

/// Holds are counted in frames of this rate.
const TICK_HZ: u64 = 60;

impl Config {
    /// Whether the panel keeps its last frame.
    pub(crate) fn keeps_frames(&self) -> bool {
        self.framing.refresh != Refresh::Continuous
    }

    /// Whether a smaller frame is a patch. A core that never dims has no need to know.
    pub(crate) fn takes_patches(&self) -> bool {
        self.framing.refresh == Refresh::Partial && !self.modes.is_empty()
    }

    /// Whether a frame may be a stream's last for a long time, and so must end without a next one.
    pub(crate) fn closes_frames(&self) -> bool {
        self.keeps_frames() && self.video == Video::Axis
    }

    /// Whether smoothing is the kind that spends few frames.
    pub(crate) fn paces(&self) -> bool {
        self.keeps_frames() && self.smoothing
    }

    /// Whether the window moves toward its aim by strides.
    pub(crate) fn has_strides(&self) -> bool {
        self.is_gentle() || self.paces()
    }

    /// Whether a cut lifts those. Between patches, no two whole pictures are sure to follow each other.
    pub(crate) fn knows_cuts(&self) -> bool {
        self.is_gentle() && !self.takes_patches()
    }

    /// The levels by which the light may be too high without that being worth a redraw.
    pub(crate) fn slack(&self) -> u32 {
        (self.color.top() + 1) / 32
    }

    /// The clocks in one frame of a hold.
    pub(crate) fn tick_clocks(&self) -> u32 {
        (self.clock_hz() / TICK_HZ) as u32
    }

    /// The seconds of a hold of so many frames.
    pub(crate) fn hold_seconds(&self, frames: u32) -> f64 {
        f64::from(frames) / TICK_HZ as f64
    }

    /// The decisions for which the slider's share waits before it falls.
    pub(crate) fn share_hold(&self) -> u32 {
        if self.keeps_frames() { 0 } else { self.hold }
    }
}
