//! What a core shows of its decision.

/// The window and backlight that a frame is shown with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The code that becomes black.
    pub threshold_low: u16,
    /// The code that becomes full scale.
    pub threshold_high: u16,
    /// Linear light; 65535 is full.
    pub backlight: u16,
    /// The light to drive: `backlight`, scaled by the slider's zone, the room and the user's brightness.
    pub light: u16,
}
