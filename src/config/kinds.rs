//! The option values that are more than a number.

use std::fmt;

use toml::Value;

use super::values::{Kind, Whole, choice, choices};

choices! {
    /// A pixel format.
    pub enum Color {
        Rgb444 => "rgb444",
        Rgb565 => "rgb565",
        Rgb666 => "rgb666",
        Rgb888 => "rgb888",
        Rgb101010 => "rgb101010",
        Rgb121212 => "rgb121212",
    }

    /// A dimming method. The discriminant is its code on the `mode` port.
    #[derive(PartialOrd, Ord)]
    #[non_exhaustive]
    pub enum Mode {
        /// Pixels pass unchanged under full backlight.
        Off = 0 => "off",
        /// Dynamic luminance scaling: clips the brightest pixels.
        Dls = 1 => "dls",
        /// Dynamic contrast enhancement: clips at both ends.
        Dce = 2 => "dce",
        /// Concurrent brightness and contrast scaling: clips at both ends, and may lower the contrast.
        Cbcs = 3 => "cbcs",
        /// Histogram equalization for backlight scaling: takes the dimming out of the levels that few pixels have.
        Hebs = 4 => "hebs",
        /// Histogram equalization under full backlight, for readability.
        Equalize = 5 => "equalize",
        /// The dimmest backlight that is sure to keep the frame above a PSNR floor.
        Quality = 6 => "quality",
    }

    /// How the tone curve is applied to pixels.
    pub enum Transform {
        Multiplier => "multiplier",
        Table => "table",
    }

    /// The kind of RAM that the histogram and the tone table are written for.
    pub enum Memory {
        Block => "block",
        Distributed => "distributed",
    }

    /// Where the run-time settings come from.
    pub enum Control {
        Fixed => "fixed",
        Ports => "ports",
        AxiLite => "axi-lite",
        Wishbone => "wishbone",
    }

    /// The interface that pixels arrive and leave on.
    pub enum Video {
        Parallel => "parallel",
        Axis => "axis",
    }
}

impl Color {
    /// The widths of red, green and blue.
    pub fn widths(self) -> [u32; 3] {
        match self {
            Self::Rgb444 => [4; 3],
            Self::Rgb565 => [5, 6, 5],
            Self::Rgb666 => [6; 3],
            Self::Rgb888 => [8; 3],
            Self::Rgb101010 => [10; 3],
            Self::Rgb121212 => [12; 3],
        }
    }

    /// n: the width of the widest channel.
    pub fn bits(self) -> u32 {
        self.widths()[1]
    }

    /// M: the top code of the widest channel.
    pub fn top(self) -> u32 {
        (1 << self.bits()) - 1
    }
}

/// A frame size in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub width: u32,
    pub height: u32,
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl Resolution {
    /// The largest frame that a core can be built for.
    pub const MAX: Self = Self { width: 7680, height: 4320 };

    pub fn pixels(self) -> u32 {
        self.width * self.height
    }
}

impl Mode {
    /// Every mode, in code order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        <Self as super::values::Spelled>::ALL.iter().map(|entry| entry.0)
    }

    /// Bit k is set if the mode with code k is among `modes`.
    pub(crate) fn mask<'a>(modes: impl IntoIterator<Item = &'a Self>) -> u32 {
        modes.into_iter().fold(0, |mask, &mode| mask | 1 << mode as u32)
    }

    /// Whether the mode's window can start above black.
    pub(crate) fn moves_low_edge(self) -> bool {
        matches!(self, Self::Dce | Self::Cbcs)
    }

    /// Whether the mode's curve follows the histogram, which only the table transform can do.
    pub(crate) fn shapes(self) -> bool {
        matches!(self, Self::Hebs | Self::Equalize)
    }

    /// Whether the mode can ask for less light than its window's span.
    pub(crate) fn squeezes(self) -> bool {
        matches!(self, Self::Hebs | Self::Cbcs)
    }
}

/// A frame size.
pub(super) struct Size;

impl Kind for Size {
    type Value = Resolution;

    fn parse(&self, text: &str) -> Result<Resolution, String> {
        let (width, height) = text.split_once(['x', 'X', '×']).ok_or_else(String::new)?;
        Ok(Resolution {
            width: Whole(1, Resolution::MAX.width).parse(width.trim())?,
            height: Whole(1, Resolution::MAX.height).parse(height.trim())?,
        })
    }

    fn allowed(&self) -> String {
        format!("WIDTHxHEIGHT, from 1x1 to {}", Resolution::MAX)
    }

    fn write(&self, value: &Resolution) -> Value {
        value.to_string().into()
    }
}

/// A set of modes, kept in code order and without `off`.
pub(super) struct Modes;

impl Kind for Modes {
    type Value = Vec<Mode>;

    fn parse(&self, text: &str) -> Result<Vec<Mode>, String> {
        let mut modes: Vec<Mode> =
            text.split(',').map(|word| choice().parse(word.trim())).collect::<Result<_, _>>()?;
        modes.retain(|&mode| mode != Mode::Off);
        modes.sort();
        modes.dedup();
        Ok(modes)
    }

    fn allowed(&self) -> String {
        format!("a comma-separated list of {}", choice::<Mode>().allowed())
    }

    fn write(&self, value: &Vec<Mode>) -> Value {
        let modes = if value.is_empty() { &[Mode::Off][..] } else { value };
        Value::Array(modes.iter().map(|mode| choice().write(mode)).collect())
    }
}
