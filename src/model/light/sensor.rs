//! Steadying a sensor's reading.

/// The least rise of a reading that counts.
const HYSTERESIS: u8 = 8;
/// With smoothing: the frames that a change must last, less one, and the most that it is then followed in a frame.
const PATIENCE: u8 = 15;
const STRIDE: u8 = 4;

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

    /// A frame ends. `filters` is whether smoothing is on.
    pub fn next(self, reading: u8, filters: bool) -> Self {
        let (below, moving) = (reading < self.held, self.lasted == PATIENCE);
        let differs = below || reading - self.held >= if moving { 1 } else { HYSTERESIS };
        let persists = filters && differs && below == self.below;
        let held = match differs && !(filters && self.primed) {
            true => reading,
            false if persists && moving => {
                reading.clamp(self.held.saturating_sub(STRIDE), self.held.saturating_add(STRIDE))
            }
            false => self.held,
        };
        Self { held, primed: true, lasted: if persists { PATIENCE.min(self.lasted + 1) } else { 0 }, below }
    }
}
