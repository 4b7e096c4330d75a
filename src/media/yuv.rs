//! Planes of Y, Cb and Cr, to and from a color format's own codes.

use crate::config::{Color, Resolution};
use crate::model::Frame;

/// The fraction bits of the conversion to RGB.
const FRACTION: u32 = 16;

/// How a frame's samples are stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub size: Resolution,
    /// The pixels that share a chroma sample, across and down; none for grey.
    pub chroma: Option<(usize, usize)>,
    /// A fourth plane holds opacity.
    pub alpha: bool,
    /// Bits in a sample. Over 8, a sample takes two bytes, the low one first.
    pub depth: u32,
    pub full_range: bool,
}

/// Whether video of this size is taken as BT.709 and not BT.601, as players do when a file does not say.
pub(super) fn is_hd(size: Resolution) -> bool {
    size.width >= 1280 || size.height > 576
}

impl Layout {
    /// The bytes in one frame.
    pub fn bytes(&self) -> usize {
        let (across, down) = self.chroma_size();
        (self.size.pixels() as usize * (1 + usize::from(self.alpha)) + 2 * across * down) * self.stride()
    }

    fn stride(&self) -> usize {
        self.depth.div_ceil(8) as usize
    }

    fn chroma_size(&self) -> (usize, usize) {
        let (width, height) = (self.size.width as usize, self.size.height as usize);
        self.chroma.map_or((0, 0), |(across, down)| (width.div_ceil(across), height.div_ceil(down)))
    }

    /// The shares of red, green and blue in luma.
    fn weights(&self) -> [f64; 3] {
        if is_hd(self.size) { [0.2126, 0.7152, 0.0722] } else { [0.299, 0.587, 0.114] }
    }

    /// The code of black, the codes from there to white, the code of no color, and the codes that color spans.
    fn levels(&self) -> [f64; 4] {
        let (unit, top) = (f64::from(1 << (self.depth - 8)), f64::from((1 << self.depth) - 1));
        if self.full_range {
            [0.0, top, 128.0 * unit, top]
        } else {
            [16.0, 219.0, 128.0, 224.0].map(|x| x * unit)
        }
    }

    /// `frame`, as three planes of full size.
    pub fn encode(&self, frame: &Frame, color: Color) -> Vec<u8> {
        let [black, luma, grey, chroma] = self.levels().map(|level| level as f32);
        let [kr, kg, kb] = self.weights().map(|weight| weight as f32);
        let (blue, red) = (chroma / (2.0 - 2.0 * kb), chroma / (2.0 - 2.0 * kr));
        let planes = [
            (black, [kr, kg, kb].map(|k| k * luma)),
            (grey, [-kr, -kg, 1.0 - kb].map(|k| k * blue)),
            (grey, [1.0 - kr, -kg, -kb].map(|k| k * red)),
        ];
        let (tops, top) = (color.widths().map(|bits| ((1 << bits) - 1) as f32), (1_u32 << self.depth) - 1);
        let mut bytes = Vec::with_capacity(self.bytes());
        for (offset, weights) in planes {
            let [kr, kg, kb] = [0, 1, 2].map(|c| weights[c] / tops[c]);
            let samples = frame.pixels.iter().map(|&[r, g, b]| {
                let sample = offset + 0.5 + kr * f32::from(r) + kg * f32::from(g) + kb * f32::from(b);
                (sample as u16).min(top as u16)
            });
            match self.stride() {
                1 => bytes.extend(samples.map(|sample| sample as u8)),
                _ => bytes.extend(samples.flat_map(u16::to_le_bytes)),
            }
        }
        bytes
    }
}

/// Turns planes into pixels. A chroma sample is repeated over the pixels that share it.
pub(super) struct Decoder {
    layout: Layout,
    /// What each code of Y adds to every channel.
    luma: Vec<i32>,
    /// What each code of Cb adds to green and blue, and each code of Cr to red and green.
    chroma: Vec<[i32; 4]>,
    /// The top code of the conversion, which has 8 bits at least, and the bits that each channel then drops.
    top: i32,
    drop: [u32; 3],
}

impl Decoder {
    pub fn new(layout: Layout, color: Color) -> Self {
        let bits = color.bits().max(8);
        let top = (1 << bits) - 1;
        let fixed = |share: f64| (share * f64::from(top << FRACTION)).round() as i32;
        let ([black, luma, grey, chroma], [kr, kg, kb]) = (layout.levels(), layout.weights());
        let (blue, red) = (2.0 - 2.0 * kb, 2.0 - 2.0 * kr);
        // Every value that a sample's bytes can hold has an entry, so a stray high bit counts as the top code.
        let codes =
            (0..1 << (8 * layout.stride())).map(|code: u32| f64::from(code.min((1 << layout.depth) - 1)));
        let terms = [-blue * kb / kg, blue, red, -red * kr / kg];
        Self {
            layout,
            luma: codes.clone().map(|code| fixed((code - black) / luma) + (1 << (FRACTION - 1))).collect(),
            chroma: codes.map(|code| terms.map(|term| fixed(term * (code - grey) / chroma))).collect(),
            top,
            drop: color.widths().map(|width| bits - width),
        }
    }

    /// `bytes` holds one frame.
    pub fn decode(&self, bytes: &[u8]) -> Frame {
        match self.layout.stride() {
            1 => self.convert(bytes, usize::from),
            _ => self.convert(bytes.as_chunks().0, |pair| u16::from_le_bytes(pair).into()),
        }
    }

    fn convert<S: Copy>(&self, samples: &[S], code: impl Fn(S) -> usize) -> Frame {
        let Resolution { width, height } = self.layout.size;
        let (count, (across, down)) = (self.layout.size.pixels() as usize, self.layout.chroma_size());
        let (luma, rest) = samples.split_at(count);
        let (cb, rest) = rest.split_at(across * down);
        let (cr, alpha) = rest.split_at(across * down);
        let (top, [drop_r, drop_g, drop_b]) = (self.top, self.drop);
        let channel = |sum: i32, drop: u32| ((sum >> FRACTION).max(0).min(top) >> drop) as u16;
        let mut pixels = Vec::with_capacity(count);
        // What chroma adds to each pixel of this line.
        let mut tints = vec![[0; 3]; width as usize];
        for (y, line) in luma.chunks_exact(width as usize).enumerate() {
            if let Some((wide, tall)) = self.layout.chroma
                && y % tall == 0
            {
                let start = y / tall * across;
                for ((run, &cb), &cr) in tints.chunks_mut(wide).zip(&cb[start..]).zip(&cr[start..]) {
                    let (cb, cr) = (self.chroma[code(cb)], self.chroma[code(cr)]);
                    run.fill([cr[2], cb[0] + cr[3], cb[1]]);
                }
            }
            pixels.extend(line.iter().zip(&tints).map(|(&y, &[r, g, b])| {
                let y = self.luma[code(y)];
                [channel(y + r, drop_r), channel(y + g, drop_g), channel(y + b, drop_b)]
            }));
        }
        for (pixel, &alpha) in pixels.iter_mut().zip(alpha) {
            *pixel = pixel.map(|value| ((usize::from(value) * code(alpha) + 127) / 255) as u16);
        }
        Frame { width, height, pixels }
    }
}
