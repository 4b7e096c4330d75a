//! One zone over time: it brightens at once, and dims late and gently.

use crate::config::Config;
use crate::config::zones::FULL;

/// A zone stands still while the level that it wants stays in one of so many equal bands.
const BANDS: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fade {
    pub level: u32,
    /// The frames on end for which a lower level was wanted, up to one more than the hold.
    waited: u32,
    /// The level from which the zone last began to dim.
    left: u32,
    /// The last rise went exactly back to `left`, and the picture has stood still in the gaps since.
    blinks: bool,
    /// The level that the last frame wanted.
    wanted: u32,
}

impl Fade {
    pub const RESET: Self = Self { level: FULL, waited: 0, left: 0, blinks: false, wanted: 0 };

    pub fn toward(self, wanted: u32, config: &Config) -> Self {
        let hold = if self.blinks { config.long_hold } else { config.hold };
        let lower = wanted.max(self.level.saturating_sub(config.zone_step()));
        // Film that comes back to a level, as it often does to the full one, moves in between.
        let moves = self.waited > 0 && wanted * BANDS / (FULL + 1) != self.wanted * BANDS / (FULL + 1);
        let kept = Self { wanted, ..self };
        let gap = Self { blinks: self.blinks && !moves, ..kept };
        if !config.smoothing {
            Self { level: wanted, ..kept }
        } else if wanted > self.level {
            Self { level: wanted, waited: 0, blinks: wanted == self.left, ..kept }
        } else if wanted == self.level {
            Self { waited: 0, ..kept }
        } else if self.waited < hold {
            Self { waited: self.waited + 1, ..gap }
        } else if self.waited == hold {
            Self { level: lower, waited: hold + 1, left: self.level, ..gap }
        } else {
            Self { level: lower, ..gap }
        }
    }
}
