//! How frames reach the panel. `docs/guides/panel.md` describes the options.

use crate::config::values::choices;

choices! {
    /// What ends a frame of parallel video.
    #[derive(Default)]
    pub(crate) enum Sync {
        #[default]
        Vsync => "vsync",
        De => "de",
    }

    /// Whether the panel is sent frames all the time, or keeps its last one.
    #[derive(Default)]
    pub(crate) enum Refresh {
        #[default]
        Continuous => "continuous",
        OnChange => "on-change",
    }

    /// What a PWM period starts with.
    #[derive(Default)]
    pub(crate) enum PwmLock {
        #[default]
        Free => "free",
        Frame => "frame",
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Framing {
    pub sync: Sync,
    pub refresh: Refresh,
    pub pwm_lock: PwmLock,
}
