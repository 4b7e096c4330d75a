//! Smoothing for a panel that keeps its frame: where the window is to go, and when. `docs/reference/redraw.md` gives
//! the rule.

use crate::config::Config;
use crate::model::count::Histogram;
use crate::model::window::Window;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pacer {
    /// The frames in a row that have wanted less light.
    waited: u32,
    /// The mean level of the last frame that did not. Zero unless scenes are told apart.
    mean: u32,
    /// The white level from which the light last fell.
    origin: u32,
    /// The light has gone back there.
    blinks: bool,
}

impl Pacer {
    /// The aim that follows `aim` when a frame wants `wanted`. A frame that `hurries` gets that as it is.
    pub fn follow(
        &mut self,
        config: &Config,
        [aim, wanted]: [Window; 2],
        histogram: &Histogram,
        hurries: bool,
    ) -> Window {
        let mean = if config.scenes { histogram.mean() } else { 0 };
        let both = Window {
            low: aim.low.min(wanted.low),
            high: aim.high.max(wanted.high),
            squeeze: aim.squeeze.min(wanted.squeeze),
        };
        let (rises, is_less) = (both != aim, wanted.white() + config.slack() < aim.white());
        let hold = match self.blinks {
            _ if config.scenes && mean.abs_diff(self.mean) <= 3 => config.long_hold,
            true => config.blink_hold(),
            false => config.hold,
        };
        // A window that has to move anyway does not cover its old place too, or it would have to move again.
        let inward = [wanted.low - both.low, both.high - wanted.high, wanted.squeeze - both.squeeze];
        let shifts = rises && inward.iter().any(|&levels| levels > config.slack());
        let takes = hurries || shifts || (is_less && !rises && self.waited >= hold);
        if takes && is_less {
            (self.origin, self.blinks) = (aim.white(), false);
        } else if rises {
            self.blinks = wanted.white() + config.slack() >= self.origin;
        }
        if is_less && !rises && !takes {
            self.waited += 1;
        } else {
            (self.waited, self.mean) = (0, mean);
        }
        if takes { wanted } else { both }
    }
}
