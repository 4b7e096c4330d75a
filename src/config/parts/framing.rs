//! How frames reach the panel. `docs/guides/panel.md` describes the options.

use crate::config::values::{choices, with_defaults};

choices! {
    /// What ends a frame of parallel video.
    pub(crate) enum Sync {
        Vsync => "vsync",
        De => "de",
    }

    /// Whether the panel is sent frames all the time, or keeps its last one and is sent whole pictures or patches.
    pub(crate) enum Refresh {
        Continuous => "continuous",
        OnChange => "on-change",
        Partial => "partial",
    }

    /// What a PWM period starts with.
    pub(crate) enum PwmLock {
        Free => "free",
        Frame => "frame",
    }

    /// When the LEDs take up a frame's decision.
    pub(crate) enum LightTiming {
        Blanking => "blanking",
        Scan => "scan",
    }
}

with_defaults! {
    pub(crate) struct Framing {
        pub sync: Sync = Sync::Vsync,
        pub refresh: Refresh = Refresh::Continuous,
        pub pwm_lock: PwmLock = PwmLock::Free,
        pub light_timing: LightTiming = LightTiming::Blanking,
        /// From 10% to 90%.
        pub response_ms: f64 = 7.0,
    }
}
