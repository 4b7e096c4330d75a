//! The option values that are more than a number.

/// A pixel format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Rgb444,
    Rgb565,
    Rgb666,
    Rgb888,
    Rgb101010,
    Rgb121212,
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

impl Resolution {
    pub fn pixels(self) -> u32 {
        self.width * self.height
    }
}

/// A dimming method. The discriminant is its code on the `mode` port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Off = 0,
    Dls = 1,
    Dce = 2,
}

/// How the tone curve is applied to pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    Multiplier,
    Table,
}

/// The kind of RAM that the histogram and the tone table are written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    Block,
    Distributed,
}

/// Where the run-time settings come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Fixed,
    Ports,
}
