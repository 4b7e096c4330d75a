//! What follows from the way that frames reach the panel.

use super::error::Refusal;
use super::parts::framing::{PwmLock, Sync};
use super::{Config, Video};

/// The numbers of a PWM that is locked to the frame, in clocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FrameLock {
    /// The nominal period.
    pub period: u32,
    /// From a frame's end, or with scan timing from the light's turn, until the new light stands.
    pub delay: u32,
    /// A frame of 2 to this power of clocks, or more, is not locked to.
    pub frame_bits: u32,
}

/// The fewest clocks in a nominal period that is locked. Half of that still leaves time to work out a pulse.
const LEAST_LOCKED_PERIOD: u32 = 64;

impl Config {
    /// With `--sync de`, the clocks of the widest line. `in_de` is low for longer only between frames.
    pub(crate) fn frame_gap(&self) -> Option<u32> {
        (self.framing.sync == Sync::De).then(|| self.resolution.width.div_ceil(self.pixels_per_clock))
    }

    /// The clocks without a pixel after which the video counts as stopped.
    pub(crate) fn stop_clocks(&self) -> Option<u64> {
        self.timeout_clocks().filter(|_| !self.keeps_frames())
    }

    /// For a PWM that is locked to the frame, in a core whose decision takes so many clocks.
    pub(crate) fn frame_lock(&self, decision_clocks: u32) -> Option<FrameLock> {
        // The two divisions that fit the period take up to 128 clocks.
        let deciding = if self.follows_scan() { 0 } else { decision_clocks };
        let delay = (deciding + super::Policy::LIGHT_CLOCKS).max(160);
        let longest = ((self.clock_mhz * 1e5) as u32).max(4 * self.pwm_period()).max(4 * delay);
        let lock = FrameLock { period: self.pwm_period(), delay, frame_bits: longest.ilog2() + 1 };
        (self.drive == super::Drive::Pwm && self.framing.pwm_lock == PwmLock::Frame).then_some(lock)
    }

    /// The option here that does not fit the others: its key, and what is allowed.
    pub(super) fn framing_conflict(&self) -> Option<Refusal> {
        let (by_gap, locks) = (self.frame_gap().is_some(), self.frame_lock(0).is_some());
        Some(if by_gap && self.video == Video::Axis {
            ("sync", "vsync with --video axis, where tuser marks the frames".into())
        } else if by_gap && self.has_controller() {
            ("sync", "vsync with --controller, which marks its own frames; leave out_vsync open".into())
        } else if self.keeps_frames() && self.has_controller() {
            ("refresh", "continuous with --controller, which scans all the time".into())
        } else if self.takes_patches() && self.shapes() {
            ("refresh", "continuous and on-change with modes hebs and equalize, whose curve cannot be kept for a patch".into())
        } else if locks && self.keeps_frames() {
            (
                "pwm-lock",
                format!("free with --refresh {}, whose frames have no steady rate", self.framing.refresh),
            )
        } else if locks && self.pwm_period() < LEAST_LOCKED_PERIOD {
            (
                "pwm-lock",
                format!(
                    "free for a period of under {LEAST_LOCKED_PERIOD} clocks, which ends too soon to need a lock"
                ),
            )
        } else {
            return None;
        })
    }
}
