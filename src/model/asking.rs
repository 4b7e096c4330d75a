//! Whether a core has asked for a frame, on a panel that keeps its last one. `docs/reference/redraw.md` gives the rule.
//!
//! The model has no clock, so it knows only the reasons that follow from frames and settings. A simulation tells it
//! what the pins `redraw` and `unheld` did instead.

use crate::config::Config;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Asking {
    /// The core asks for a picture that is to end any hold.
    pub owed: bool,
    /// A whole picture has been decided since reset, or the source sends no other kind.
    primed: bool,
}

impl Asking {
    pub fn new(config: &Config) -> Option<Self> {
        config.keeps_frames().then(|| Self { owed: true, primed: !config.takes_patches() })
    }

    /// Whether a frame that ends now was asked for, and whether it ends any hold. `pins` are `redraw` and `unheld`, and
    /// `is_moving` says that the window is short of its aim.
    pub fn asked(self, pins: Option<[bool; 2]>, is_moving: bool) -> [bool; 2] {
        let [redraw, unheld] = pins.unwrap_or([self.owed || is_moving, self.owed]);
        [self.primed && redraw, self.primed && redraw && unheld]
    }

    /// After a frame. `whole` is whether it was a whole picture and was decided, and `restless` whether a share of the
    /// light is still on its way.
    pub fn next(self, pins: Option<[bool; 2]>, whole: bool, restless: bool) -> Self {
        let owed = pins.map_or(self.owed, |[_, unheld]| unheld) && !(whole && self.primed);
        Self { owed: owed || restless, primed: self.primed || whole }
    }
}
