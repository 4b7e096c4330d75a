//! The dimming methods, one a file.

mod cbcs;
mod dce;
mod dls;
mod equalize;
mod hebs;
mod quality;
#[cfg(test)]
mod quality_tests;

use super::{Histogram, Settings, Window};
use crate::config::{Config, Mode};

/// Picks the window for a frame of at least one pixel. The gain limit is applied afterwards.
type Method = fn(&Config, &Histogram, &Settings) -> Window;

/// The method of `mode`; `off` has none.
pub(super) fn method(mode: Mode) -> Option<Method> {
    match mode {
        Mode::Off => None,
        Mode::Dls => Some(dls::window),
        Mode::Dce => Some(dce::window),
        Mode::Quality => Some(quality::window),
        Mode::Cbcs => Some(cbcs::window),
        Mode::Hebs => Some(hebs::window),
        Mode::Equalize => Some(equalize::window),
    }
}
