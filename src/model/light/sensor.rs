//! Steadying a sensor's reading.

use crate::config::Config;

/// The least rise of a reading that counts.
const HYSTERESIS: u8 = 8;
/// With smoothing: the frames that a change must last, less one, and the most that it is then followed in a frame.
const PATIENCE: u8 = 15;
const STRIDE: u8 = 4;
/// That patience where each frame is a redraw.
const KEPT_PATIENCE: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sensor {
    pub held: u8,
    /// A frame has ended since reset.
    primed: bool,
    /// The frames for which the reading has been on one side of `held`, and whether that is below.
    lasted: u8,
    below: bool,
}

impl Sensor {
    pub const RESET: Self = Self { held: 255, primed: false, lasted: 0, below: false };

    /// A frame ends.
    pub fn next(self, config: &Config, reading: u8) -> Self {
        let (filters, leaps) = (config.smoothing, config.paces());
        let (patience, stride) = if leaps { (KEPT_PATIENCE, u8::MAX) } else { (PATIENCE, STRIDE) };
        let (below, moving) = (reading < self.held, self.lasted == patience);
        let differs = match leaps {
            true => reading.abs_diff(self.held) >= HYSTERESIS + u8::from(below),
            false => below || reading - self.held >= if moving { 1 } else { HYSTERESIS },
        };
        let persists = filters && differs && below == self.below;
        let held = match differs && !(filters && self.primed) {
            true => reading,
            false if persists && moving => {
                reading.clamp(self.held.saturating_sub(stride), self.held.saturating_add(stride))
            }
            false => self.held,
        };
        Self { held, primed: true, lasted: if persists { patience.min(self.lasted + 1) } else { 0 }, below }
    }
}
