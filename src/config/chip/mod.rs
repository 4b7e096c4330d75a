//! An LED chip, as a chip file describes it. `docs/reference/chips.md` gives the format.
//!
//! `file` reads one, and `write` the messages in it. `script` turns them into the steps that a link plays.

mod file;
mod script;
#[cfg(test)]
mod tests;
mod write;

use std::path::Path;
use std::sync::{Arc, LazyLock};

use toml::Value;

use super::values::Kind;
pub(crate) use script::{Op, Pass, Pins, Script, Slot};
pub(super) use write::ExtraWrites;
pub(crate) use write::{Byte, Field, Message, Part, Write};

/// The chip files that are built in, by the name of their drive.
pub(crate) const BUILT_IN: [(&str, &str); 4] = [
    ("as3820", include_str!("../../../templates/chips/as3820.toml")),
    ("lp5860", include_str!("../../../templates/chips/lp5860.toml")),
    ("lp8556", include_str!("../../../templates/chips/lp8556.toml")),
    ("ktz8866", include_str!("../../../templates/chips/ktz8866.toml")),
];

#[derive(Debug, PartialEq)]
pub(crate) struct Chip {
    /// The file itself, which a saved configuration holds.
    text: String,
    pub name: String,
    pub enable: Enable,
    pub wake_us: f64,
    pub refresh_ms: f64,
    pub bus: Bus,
    /// The highest rate of the serial clock.
    pub mhz: f64,
    pub most_chips: u32,
    pub once: Vec<Write>,
    pub start: Vec<Write>,
    pub levels: Vec<Write>,
    pub on: Vec<Write>,
    pub off: Vec<Write>,
    /// The zones of one chip. `None` if it lights one backlight.
    pub channels: Option<u32>,
    pub bits: u32,
    pub vsync: Option<Vsync>,
}

/// What `led_enable` is wired to.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Enable {
    /// The chip, which listens only while it is high.
    Chip,
    /// The LEDs' supply.
    Leds,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Bus {
    Spi { mode: u32, chain: Chain },
    I2c { addresses: Vec<u8> },
}

/// How several chips share SPI.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Chain {
    /// Each has a select of its own.
    #[default]
    None,
    /// A message goes out once, with the levels of every chip, and each chip delays it by a byte.
    Addressed,
    /// They are one shift register.
    Shift,
}

/// A pin at whose rise the levels take effect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vsync {
    pub pulse_us: f64,
    /// The lowest and the highest rate, for a chip that needs a steady one.
    pub steady_hz: Option<[f64; 2]>,
    /// The pulses that the chip needs before its light is right.
    pub settle: u32,
}

impl Chip {
    pub fn built_in(drive: &str) -> Option<&'static Self> {
        static CHIPS: LazyLock<Vec<(&str, Option<Chip>)>> =
            LazyLock::new(|| BUILT_IN.map(|(drive, text)| (drive, file::parse(text).ok())).into());
        CHIPS.iter().find(|chip| chip.0 == drive)?.1.as_ref()
    }

    /// The level that is full light.
    pub fn top(&self) -> u32 {
        (1 << self.bits) - 1
    }

    pub fn is_i2c(&self) -> bool {
        matches!(self.bus, Bus::I2c { .. })
    }

    /// The ways in which its bytes take bits of a level.
    pub fn fields(&self) -> Vec<Field> {
        write::fields(&self.levels)
    }
}

/// A chip file's path, or its text.
pub(super) struct ChipFile;

impl ChipFile {
    /// Whether `text` is to be taken as a file's path.
    pub fn names_file(text: &str) -> bool {
        !text.contains('\n') && !text.eq_ignore_ascii_case("none")
    }
}

impl Kind for ChipFile {
    type Value = Option<Arc<Chip>>;

    fn parse(&self, text: &str) -> Result<Self::Value, String> {
        let chip = if Self::names_file(text) {
            crate::host::text::read(Path::new(text)).and_then(|text| file::parse(&text))
        } else if text.contains('\n') {
            file::parse(text)
        } else {
            return Ok(None);
        };
        chip.map(|chip| Some(chip.into())).map_err(|why| format!("; {why}"))
    }

    fn allowed(&self) -> String {
        "a TOML file like those that 'edls chip' prints".into()
    }

    fn write(&self, value: &Self::Value) -> Value {
        value.as_ref().map_or("none".into(), |chip| format!("{}\n", chip.text)).into()
    }
}
