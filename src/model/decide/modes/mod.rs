//! The dimming methods, one a file.

mod cbcs;
mod dce;
mod dls;
mod equalize;
mod hebs;
mod knee;
#[cfg(test)]
mod knee_tests;
mod quality;
#[cfg(test)]
mod quality_tests;

use crate::config::settings::Settings;
use crate::config::{Config, Mode};
use crate::model::count::Histogram;
use crate::model::window::Window;

/// Picks the window for a frame of at least one pixel. The gain limit is applied afterwards.
type Method = fn(&Config, &Histogram, &Settings) -> Window;

/// Every mode but `off`.
const METHODS: &[(Mode, Method)] = &[
    (Mode::Dls, dls::window),
    (Mode::Dce, dce::window),
    (Mode::Cbcs, cbcs::window),
    (Mode::Hebs, hebs::window),
    (Mode::Equalize, equalize::window),
    (Mode::Quality, quality::window),
];

/// The method of `mode`; `off` has none.
pub fn method(mode: Mode) -> Option<Method> {
    METHODS.iter().find(|entry| entry.0 == mode).map(|entry| entry.1)
}
