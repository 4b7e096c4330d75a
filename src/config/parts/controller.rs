//! The options of the LCD controller.

use toml::Value;

use crate::config::timing::VideoMode;
use crate::config::values::{Kind, choices, with_defaults};

choices! {
    /// The bus on which the controller reads its frame buffer.
    pub(crate) enum MemoryBus {
        Off => "off",
        Axi => "axi",
        Wishbone => "wishbone",
    }

    /// How a pixel lies in the frame buffer. The discriminant is its code in the registers.
    pub(crate) enum BufferFormat {
        Rgb565 = 0 => "rgb565",
        Xrgb8888 = 1 => "xrgb8888",
    }
}

impl BufferFormat {
    pub fn bytes(self) -> u32 {
        if self == Self::Rgb565 { 2 } else { 4 }
    }
}

with_defaults! {
    pub(crate) struct Controller {
        pub bus: MemoryBus = MemoryBus::Off,
        pub timing: VideoMode = VideoMode::NAMED[0].1,
        pub format: BufferFormat = BufferFormat::Xrgb8888,
        pub base: u32 = 0,
        pub fifo_words: u32 = 512,
    }
}

impl Controller {
    /// The address bits within a burst. A frame buffer starts on a whole burst, so none crosses 4 KiB.
    pub const ALIGN_BITS: u32 = 6;

    /// The bytes in a line.
    pub fn stride(&self) -> u32 {
        self.timing.h.active * self.format.bytes()
    }

    /// The 32-bit words in a frame.
    pub fn words(&self) -> u32 {
        (self.stride() * self.timing.v.active).div_ceil(4)
    }
}

/// Where a frame buffer may start.
pub(in crate::config) struct Address;

impl Kind for Address {
    type Value = u32;

    fn parse(&self, text: &str) -> Result<u32, String> {
        let text = text.to_lowercase().replace('_', "");
        let number = text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u32::from_str_radix(hex, 16));
        number.ok().filter(|it| it.trailing_zeros() >= Controller::ALIGN_BITS).ok_or_else(String::new)
    }

    fn allowed(&self) -> String {
        format!("a 32-bit address that is a multiple of {}, such as 0x40000000", 1 << Controller::ALIGN_BITS)
    }

    fn write(&self, value: &u32) -> Value {
        format!("{value:#010x}").into()
    }
}
