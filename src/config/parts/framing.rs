//! How frames reach the panel. `docs/guides/panel.md` describes the options.

use crate::config::values::spellings;

/// What ends a frame of parallel video.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sync {
    #[default]
    Vsync,
    De,
}

/// Whether the panel is sent frames all the time, or keeps its last one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Refresh {
    #[default]
    Continuous,
    OnChange,
}

/// What a PWM period starts with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum PwmLock {
    #[default]
    Free,
    Frame,
}

spellings!(Sync { Vsync = "vsync", De = "de" });
spellings!(Refresh { Continuous = "continuous", OnChange = "on-change" });
spellings!(PwmLock { Free = "free", Frame = "frame" });

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Framing {
    pub sync: Sync,
    pub refresh: Refresh,
    pub pwm_lock: PwmLock,
}
