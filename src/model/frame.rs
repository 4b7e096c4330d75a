//! Pictures, and the width of their codes.

/// One picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Pixels in a line.
    pub width: u32,
    /// Lines.
    pub height: u32,
    /// Red, green and blue, line by line, in the color format's own codes: up to 31, 63 and 31 for RGB565.
    /// A larger code counts as the top one.
    pub pixels: Vec<[u16; 3]>,
}

impl Frame {
    /// A frame of the same size with `change` applied to every pixel.
    pub(crate) fn map(&self, change: impl Fn([u16; 3]) -> [u16; 3]) -> Self {
        let pixels = self.pixels.iter().map(|&pixel| change(pixel)).collect();
        Self { width: self.width, height: self.height, pixels }
    }
}

/// Takes a code of `from` bits to `to` bits: narrower by keeping its top bits, wider by repeating them.
pub(crate) fn rescale(code: u32, from: u32, to: u32) -> u32 {
    let (mut repeated, mut bits) = (code, from);
    while bits < to {
        repeated = repeated << from | code;
        bits += from;
    }
    repeated >> (bits - to)
}

/// The codes of the widest color format. Tables of this one length need no bounds checks.
const CODES: usize = 1 << 12;

/// A function of each channel's code, as lookup tables.
pub(super) struct Tables(Box<[[u16; CODES]; 3]>);

impl Tables {
    /// Tabulates `entry(code widened to the widest channel, the channel's own width)`.
    pub fn new(color: crate::config::Color, entry: impl Fn(u32, u32) -> u32) -> Self {
        let mut tables = Box::new([[0; CODES]; 3]);
        for (table, width) in tables.iter_mut().zip(color.widths()) {
            let (codes, beyond) = table.split_at_mut(1 << width);
            for (slot, code) in codes.iter_mut().zip(0..) {
                *slot = entry(rescale(code, width, color.bits()), width) as u16;
            }
            beyond.fill(codes[codes.len() - 1]);
        }
        Self(tables)
    }

    #[inline]
    pub fn look_up(&self, [r, g, b]: [u16; 3]) -> [u16; 3] {
        let entry = |c: usize, code: u16| self.0[c][usize::from(code).min(CODES - 1)];
        [entry(0, r), entry(1, g), entry(2, b)]
    }
}
