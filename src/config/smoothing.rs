//! The kinds of smoothing, and the numbers that its hardware and its model share.

use super::Config;
use super::values::{Kind, Switch};

/// The bits of the mean level by which a scene is known.
pub(crate) const MEAN_BITS: u32 = 6;

/// The frames that a scene must last before the window is held for something in it.
pub(crate) const SCENE_AGE: u32 = 32;

/// The default of `--long-hold` with scenes: seven and a half seconds at 60 Hz, which outlasts a subtitle.
pub(super) const SCENE_HOLD: u32 = 450;

/// Whether there is smoothing, and whether it tells scenes apart.
pub(super) struct Smoothing;

impl Kind for Smoothing {
    type Value = [bool; 2];

    fn parse(&self, text: &str) -> Result<[bool; 2], String> {
        if text.eq_ignore_ascii_case("scene") {
            Ok([true; 2])
        } else {
            Switch.parse(text).map(|on| [on, false])
        }
    }

    fn allowed(&self) -> String {
        Switch.allowed() + ", scene"
    }

    fn write(&self, [on, scenes]: &[bool; 2]) -> toml::Value {
        if *on && *scenes { "scene".into() } else { Switch.write(on) }
    }
}

impl Config {
    pub(crate) fn tells_scenes(&self) -> bool {
        self.smoothing && self.scenes
    }

    /// The frames that an edge waits once the content has blinked. With scenes the long hold has another use, and
    /// this is a second's worth for each time that it is as long as its default. On a panel that keeps its frame
    /// it is never shorter than the plain hold.
    pub(crate) fn blink_hold(&self) -> u32 {
        let wait = if self.scenes {
            self.long_hold.min((63 * self.long_hold / SCENE_HOLD).max(63))
        } else {
            self.long_hold
        };
        if self.keeps_frames() { wait.max(self.hold) } else { wait }
    }

    /// The digits by which an edge knows that it is back where it was.
    pub(crate) fn origin_digits(&self) -> u32 {
        if self.scenes { self.d.min(5) } else { self.d }
    }

    /// The most levels that take no more than `dim_step` off the light anywhere on a panel's own curve.
    pub(super) fn dim_levels_on_curve(&self) -> u32 {
        let lights: Vec<_> = (self.min_span()..=self.color.top()).map(|span| self.light_at(span)).collect();
        let gentle = |levels: &usize| {
            lights.windows(levels + 1).all(|run| run[*levels] - run[0] <= self.dim_step - 1.0 / 65535.0)
        };
        (1..lights.len()).collect::<Vec<_>>().partition_point(gentle).max(1) as u32
    }
}
