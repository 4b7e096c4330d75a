//! Where each port's value lies in a row: one clock's inputs, or its outputs, as 32-bit words.

use std::ops::Range;

use anyhow::{Context, Result};

use crate::config::Config;
use crate::emit::Port;

/// A port and its place in a row.
#[derive(Clone, Debug)]
pub struct Pin {
    pub name: String,
    pub is_input: bool,
    pub width: u32,
    /// Its place in the port list.
    pub index: u32,
    /// Its lowest word in a row of its direction.
    pub offset: usize,
}

impl Pin {
    /// Its words in a row, lowest first.
    pub fn words(&self) -> Range<usize> {
        self.offset..self.offset + self.width.div_ceil(32) as usize
    }
}

/// Three words of a row. `array::map` is not inlined, and would take a sixth of a simulation's time.
#[inline]
pub fn pick(row: &[u32], [a, b, c]: [usize; 3]) -> [u32; 3] {
    [row[a], row[b], row[c]]
}

/// The ports that carry red, green and blue, with one code for each lane.
#[derive(Clone, Copy, Debug)]
pub struct PixelPins {
    offsets: [usize; 3],
    widths: [u32; 3],
    pub lanes: usize,
    /// The ports take two words each.
    wide: bool,
}

impl PixelPins {
    pub fn new(config: &Config, pins: &Pins, ports: [&str; 3]) -> Result<Self> {
        let lanes = config.pixels_per_clock;
        let widths =
            [pins.find(ports[0])?, pins.find(ports[1])?, pins.find(ports[2])?].map(|pin| pin.width / lanes);
        Ok(Self {
            offsets: pins.offsets(ports)?,
            widths,
            lanes: lanes as usize,
            wide: widths[1] * lanes > 32,
        })
    }

    #[inline(always)]
    pub fn get(&self, row: &[u32], lane: usize) -> [u16; 3] {
        if self.lanes == 1 {
            let [r, g, b] = pick(row, self.offsets);
            let code = |word: u32, channel: usize| word as u16 & ((1 << self.widths[channel]) - 1);
            return [code(r, 0), code(g, 1), code(b, 2)];
        }
        let code = |channel: usize| {
            let (at, width) = (self.offsets[channel], self.widths[channel]);
            let codes = u64::from(row[at]) | if self.wide { u64::from(row[at + 1]) << 32 } else { 0 };
            (codes >> (lane as u32 * width)) as u16 & ((1 << width) - 1)
        };
        [code(0), code(1), code(2)]
    }

    /// Writes a clock's pixels. A code's bits beyond its channel's width are dropped.
    #[inline(always)]
    pub fn set(&self, row: &mut [u32], pixels: &[[u16; 3]]) {
        for channel in 0..3 {
            let (at, width) = (self.offsets[channel], self.widths[channel]);
            if let ([pixel], false) = (pixels, self.wide) {
                row[at] = u32::from(pixel[channel]) & ((1 << width) - 1);
                continue;
            }
            let codes = pixels
                .iter()
                .rfold(0, |codes, pixel| codes << width | u64::from(pixel[channel] & ((1 << width) - 1)));
            row[at] = codes as u32;
            if self.wide {
                row[at + 1] = (codes >> 32) as u32;
            }
        }
    }
}

/// All of a design's ports.
#[derive(Clone, Debug, Default)]
pub struct Pins {
    pub all: Vec<Pin>,
    pub input_words: usize,
    pub output_words: usize,
}

impl Pins {
    pub fn new(ports: &[Port]) -> Self {
        let mut pins = Self::default();
        ports.iter().for_each(|port| pins.add(&port.name, port.is_input, port.width));
        pins
    }

    /// Puts another port at the end of its row.
    pub fn add(&mut self, name: &str, is_input: bool, width: u32) {
        let words = if is_input { &mut self.input_words } else { &mut self.output_words };
        let pin = Pin { name: name.into(), is_input, width, index: self.all.len() as u32, offset: *words };
        *words = pin.words().end;
        self.all.push(pin);
    }

    pub fn find(&self, name: &str) -> Result<&Pin> {
        self.all.iter().find(|pin| pin.name == name).with_context(|| format!("the core has no port `{name}`"))
    }

    /// The lowest word of a port that the core may lack.
    pub fn offset(&self, name: &str) -> Option<usize> {
        self.all.iter().find(|pin| pin.name == name).map(|pin| pin.offset)
    }

    /// The lowest word of each named port.
    pub fn offsets<const N: usize>(&self, names: [&str; N]) -> Result<[usize; N]> {
        let mut offsets = [0; N];
        for (offset, name) in offsets.iter_mut().zip(names) {
            *offset = self.find(name)?.offset;
        }
        Ok(offsets)
    }
}
