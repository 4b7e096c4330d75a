//! The fields that a wrapper joins to a part of its own. Any other is joined to the core's port of its name.

pub(crate) const HOLD: &str = "hold";
pub(crate) const PENDING: &str = "pending";
pub(crate) const VIDEO: &str = "video";
pub(crate) const CLOCK_STOPPED: &str = "clock_stopped";
pub(crate) const CLOCK_STOP: &str = "clock_stop";
pub(crate) const LATE_FRAME: &str = "late_frame";
pub(crate) const OVERSIZE_FRAME: &str = "oversize_frame";
pub(crate) const FRAME_COUNT: &str = "frame_count";
pub(crate) const CAPTURE_REQUEST: &str = "capture_request";
pub(crate) const CAPTURE_READY: &str = "capture_ready";
pub(crate) const UNDERFLOW: &str = "underflow";
pub(crate) const READ_ERROR: &str = "read_error";
pub(crate) const NEXT_BASE: &str = "next_base";
pub(crate) const CURRENT_BASE: &str = "current_base";
pub(crate) const SCANOUT_ENABLE: &str = "scanout_enable";
pub(crate) const SCANOUT_STOPPED: &str = "scanout_stopped";
