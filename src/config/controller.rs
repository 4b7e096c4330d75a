//! What the LCD controller's options mean for the others.

use super::error::Refusal;
use super::{Config, MemoryBus, Resolution, UsageError, Video, VideoMode};

impl Config {
    /// Whether the core is built into an LCD controller.
    pub(crate) fn has_controller(&self) -> bool {
        self.controller.bus != MemoryBus::Off
    }

    /// The controller's frames a second.
    pub(crate) fn frame_rate(&self) -> f64 {
        self.clock_mhz * 1e6 / f64::from(self.controller.timing.clocks())
    }

    /// The megabytes a second that the panel takes during a line.
    pub(crate) fn read_rate(&self) -> f64 {
        self.clock_mhz * f64::from(self.controller.format.bytes())
    }

    /// The size of the built-in scene: the panel's, or else the largest frame's.
    pub(crate) fn scene_size(&self) -> Resolution {
        if self.has_controller() { self.controller.timing.size() } else { self.resolution }
    }

    /// Refuses a picture that does not fill the controller's frame buffer exactly.
    pub(crate) fn check_picture(&self, size: Resolution) -> Result<(), UsageError> {
        let panel = self.controller.timing.size();
        if !self.has_controller() || size == panel {
            return Ok(());
        }
        Err(UsageError::new(format!(
            "an input is {size}, but the controller's frame buffer is {panel}; scale it, or give a --timing of its size"
        )))
    }

    /// Refuses a vertical blanking that is too short for a decision, or so long that the video seems to stop.
    pub(crate) fn check_blanking(&self, decision_clocks: u32) -> Result<(), UsageError> {
        let mode = self.controller.timing;
        let (room, line) = (mode.decision_room(), mode.h.total());
        let pause = u64::from(room + mode.v.front * line + mode.h.front);
        if !self.has_controller() {
            Ok(())
        } else if room <= decision_clocks {
            let back = mode.v.back + (decision_clocks + 1 - room).div_ceil(line);
            Err(UsageError::new(format!(
                "--timing {mode} leaves {room} clocks from vertical sync to the first pixel, but a decision needs {}; \
                 allowed: a vertical back porch of at least {back} lines, or a smaller -d or fewer --modes",
                decision_clocks + 1
            )))
        } else if let Some(clocks) = self.timeout_clocks().filter(|&clocks| clocks <= pause) {
            Err(UsageError::new(format!(
                "invalid value '{}' for --timeout-ms: it ends after {clocks} clocks, but the vertical blanking of \
                 --timing {mode} lasts {pause}; allowed: a longer time, or 0",
                self.timeout_ms
            )))
        } else {
            Ok(())
        }
    }
}

/// Settles the video mode, and what follows from it. The error is the key at fault and what is allowed for it.
pub(super) fn fit(config: &mut Config, rank: impl Fn(&str) -> Option<usize>) -> Result<(), Refusal> {
    if !config.has_controller() {
        return Ok(());
    }
    if config.video != Video::Parallel {
        return Err(("video", "parallel with --controller, which drives the panel's pins itself".into()));
    }
    if config.pixels_per_clock != 1 {
        return Err(("pixels-per-clock", "1 with --controller".into()));
    }
    if rank("timing").is_none() && rank("resolution").is_some() {
        let named = VideoMode::NAMED.into_iter().find(|named| named.1.size() == config.resolution);
        let allowed = "the size of a named video mode with --controller; for another, give --timing";
        config.controller.timing = named.ok_or(("resolution", allowed.into()))?.1;
    }
    let timing = config.controller.timing;
    if rank("resolution") < rank("timing").or(Some(0)) {
        config.resolution = timing.size();
    } else if config.resolution.pixels() < timing.size().pixels() {
        return Err(("resolution", format!("at least the {} of --timing", timing.size())));
    } else if config.has_zones() && config.resolution != timing.size() {
        return Err((
            "resolution",
            format!("the {} of --timing, since zones need frames of one size", timing.size()),
        ));
    }
    if rank("clock-mhz") < rank("timing").or(Some(0)) {
        config.clock_mhz = timing.clock_mhz();
    }
    let bytes = 4 * config.controller.words();
    if config.controller.base.checked_add(bytes - 1).is_none() {
        return Err((
            "framebuffer-base",
            format!("an address that leaves the frame's {bytes} bytes below 4 GiB"),
        ));
    }
    Ok(())
}
