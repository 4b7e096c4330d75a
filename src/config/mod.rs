//! The resolved, validated options that every other part reads.

mod kinds;

pub use kinds::{Color, Control, Memory, Mode, Resolution, Transform};

/// One core's options, resolved and checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    pub(crate) name: String,
    pub(crate) d: u32,
    pub(crate) color: Color,
    pub(crate) resolution: Resolution,
    /// The modes that are built, in code order, without `Off`.
    pub(crate) modes: Vec<Mode>,
    pub(crate) mode: Mode,
    pub(crate) saturation: f64,
    pub(crate) gamma: f64,
    pub(crate) max_gain: f64,
    pub(crate) transform: Transform,
    pub(crate) memory: Memory,
    pub(crate) control: Control,
}

impl Config {
    /// Whether the hardware for `mode` is built.
    pub(crate) fn has(&self, mode: Mode) -> bool {
        self.modes.contains(&mode)
    }

    /// The share of pixels that may clip, in 1024ths.
    pub(crate) fn saturation_code(&self) -> u32 {
        (self.saturation * 1024.0) as u32
    }

    /// The narrowest window that the gain limit allows.
    pub(crate) fn min_span(&self) -> u32 {
        (f64::from(self.color.top()) / self.max_gain).ceil() as u32
    }
}
