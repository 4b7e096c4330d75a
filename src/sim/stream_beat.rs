//! One transfer of AXI4-Stream video, and where its pixels lie in `tdata`.

use anyhow::Result;

use super::pins::Pins;
use crate::config::{Color, Config};

/// `tdata`, lowest word first. Four pixels of 36 bits take five words; the sixth lets a pixel be read as two.
/// In no format does a pixel touch three.
pub type Data = [u32; 6];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Beat {
    pub data: Data,
    pub user: bool,
    pub last: bool,
}

/// UG934's packing: {R, B, G} with G lowest, and the leftmost pixel lowest.
#[derive(Clone, Copy)]
pub struct Packing {
    pub lanes: usize,
    pitch: usize,
    /// The lowest bit and the mask of red, green and blue.
    fields: [(usize, u64); 3],
}

impl Packing {
    /// Of the stream into the core.
    pub fn new(config: &Config) -> Self {
        Self::of(config, config.color)
    }

    pub fn of(config: &Config, color: Color) -> Self {
        let [r, g, b] = color.widths().map(|width| width as usize);
        let fields = [(g + b, r), (0, g), (g, b)].map(|(low, width)| (low, (1 << width) - 1));
        Self { lanes: config.pixels_per_clock as usize, pitch: r + g + b, fields }
    }

    #[inline(always)]
    pub fn get(&self, data: &Data, lane: usize) -> [u16; 3] {
        let bit = lane * self.pitch;
        let pixel = (u64::from(data[bit / 32 + 1]) << 32 | u64::from(data[bit / 32])) >> (bit % 32);
        let code = |(low, mask): (usize, u64)| (pixel >> low & mask) as u16;
        [code(self.fields[0]), code(self.fields[1]), code(self.fields[2])]
    }

    /// Lanes without a pixel are black.
    #[inline(always)]
    pub fn pack(&self, pixels: impl Iterator<Item = [u16; 3]>) -> Data {
        let mut data = Data::default();
        for (lane, pixel) in pixels.enumerate() {
            let field = |channel: usize| {
                (u64::from(pixel[channel]) & self.fields[channel].1) << self.fields[channel].0
            };
            let bit = lane * self.pitch;
            let pair = (field(0) | field(1) | field(2)) << (bit % 32);
            data[bit / 32] |= pair as u32;
            data[bit / 32 + 1] |= (pair >> 32) as u32;
        }
        data
    }
}

/// The places of one stream's ports in their rows.
#[derive(Clone, Copy)]
pub struct Side {
    pub valid: usize,
    pub ready: usize,
    user: usize,
    last: usize,
    data: usize,
    words: usize,
}

impl Side {
    /// `side` is `s` for the stream into the core, and `m` for the one out of it.
    pub fn new(pins: &Pins, side: char) -> Result<Self> {
        let find = |signal| pins.find(&format!("{side}_axis_video_{signal}"));
        Ok(Self {
            valid: find("tvalid")?.offset,
            ready: find("tready")?.offset,
            user: find("tuser")?.offset,
            last: find("tlast")?.offset,
            data: find("tdata")?.offset,
            words: find("tdata")?.words().len(),
        })
    }

    #[inline(always)]
    pub fn read(&self, row: &[u32]) -> Beat {
        let data = std::array::from_fn(|word| if word < self.words { row[self.data + word] } else { 0 });
        Beat { data, user: row[self.user] == 1, last: row[self.last] == 1 }
    }

    #[inline(always)]
    pub fn write(&self, row: &mut [u32], beat: &Beat, valid: bool) {
        (0..self.words).for_each(|word| row[self.data + word] = beat.data[word]);
        (row[self.user], row[self.last], row[self.valid]) =
            (beat.user.into(), beat.last.into(), valid.into());
    }
}
