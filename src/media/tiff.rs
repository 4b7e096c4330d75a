//! The kinds of TIFF that the `image` crate refuses or misreads: palette, grey with alpha or with 2 or 4 bits,
//! YCbCr, and premultiplied alpha.

use std::io::{Cursor, Read, Seek};

use anyhow::{Context, Result, bail, ensure};
use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use crate::model::rescale;

/// Values of the tag PhotometricInterpretation.
const GREY: u16 = 1;
const PALETTE: u16 = 3;
const YCBCR: u16 = 6;

pub(super) struct Tiff {
    pub size: (u32, u32),
    pub orientation: Orientation,
    kind: u16,
    bits: usize,
    samples: usize,
    /// The sample that is opacity, unless color is multiplied by it already.
    alpha: Option<usize>,
    /// Every red, then every green, then every blue.
    palette: Vec<u16>,
}

impl Tiff {
    /// Reads the header. None for the other kinds.
    pub fn open(file: impl Read + Seek) -> Result<Option<Self>> {
        let mut decoder = Decoder::new(file)?;
        let size = decoder.dimensions()?;
        super::check_size(size.0, size.1)?;
        let palette = decoder.find_tag_unsigned_vec(Tag::ColorMap)?.unwrap_or_default();
        let mut tag = |tag| decoder.find_tag_unsigned_vec::<u16>(tag).ok().flatten()?.first().copied();
        let kind = tag(Tag::PhotometricInterpretation).unwrap_or(GREY);
        let [bits, samples] =
            [Tag::BitsPerSample, Tag::SamplesPerPixel].map(|name| tag(name).unwrap_or(1).into());
        let premultiplied = tag(Tag::ExtraSamples) == Some(1);
        let special = match kind {
            ..=GREY => samples == 2 || matches!(bits, 2 | 4),
            PALETTE | YCBCR => true,
            _ => premultiplied && kind < PALETTE && bits <= 16,
        };
        if !special {
            return Ok(None);
        }
        let planar = samples > 1 && tag(Tag::PlanarConfiguration) == Some(2);
        let fits = if kind == YCBCR { samples == 3 } else { samples <= 4 };
        ensure!(fits && !planar && matches!(bits, 1 | 2 | 4 | 8 | 16), "this kind of TIFF is not supported");
        ensure!(kind != PALETTE || palette.len() == 3 << bits, "its palette is damaged");
        let orientation =
            tag(Tag::Orientation).and_then(|code| Orientation::from_exif(code.try_into().ok()?));
        let orientation = orientation.unwrap_or(Orientation::NoTransforms);
        let alpha = (samples == 2 && !premultiplied).then_some(1);
        Ok(Some(Self { size, orientation, kind, bits, samples, alpha, palette }))
    }

    /// `file` is the whole file.
    pub fn decode(&self, mut file: Vec<u8>) -> Result<DynamicImage> {
        if self.kind == PALETTE {
            relabel_as_grey(&mut file).context("this kind of TIFF is not supported")?;
        }
        let (width, height) = self.size;
        let mut limits = Limits::default();
        limits.decoding_buffer_size = 1 << 29;
        let (across, bits) = (width as usize * self.samples, self.bits);
        let samples: Vec<u16> = match Decoder::new(Cursor::new(file))?.with_limits(limits).read_image()? {
            DecodingResult::U16(samples) => samples,
            DecodingResult::U8(bytes) if bits <= 8 => {
                let sample = |line: &[u8], at: usize| u16::from(line[at / 8] << (at % 8) >> (8 - bits));
                let lines = bytes.chunks_exact((across * bits).div_ceil(8));
                lines.flat_map(|line| (0..across).map(move |x| sample(line, x * bits))).collect()
            }
            _ => bail!("this kind of TIFF is not supported"),
        };
        let rgba = samples.chunks_exact(self.samples).flat_map(|pixel| self.rgba(pixel)).collect();
        ImageBuffer::from_raw(width, height, rgba).map(DynamicImage::ImageRgba16).context("it is truncated")
    }

    fn rgba(&self, pixel: &[u16]) -> [u16; 4] {
        let wide = |at: usize| rescale(pixel[at].into(), self.bits as u32, 16) as u16;
        let [r, g, b] = match self.kind {
            PALETTE => [0, 1, 2].map(|c| self.palette[c << self.bits | usize::from(pixel[0])]),
            YCBCR => {
                let [cb, cr] = [1, 2].map(|at| f32::from(wide(at)) - f32::from(0x8080_u16));
                [1.402 * cr, -0.344 * cb - 0.714 * cr, 1.772 * cb]
                    .map(|tint| (f32::from(wide(0)) + tint) as u16)
            }
            _ if self.samples < 3 => [wide(0); 3],
            _ => [0, 1, 2].map(wide),
        };
        [r, g, b, self.alpha.map_or(u16::MAX, wide)]
    }
}

/// The `tiff` crate refuses a palette picture, but unpacks its indices once they are labelled as grey.
fn relabel_as_grey(file: &mut [u8]) -> Option<()> {
    let little = file.starts_with(b"II");
    let number = |at: usize, length: usize| {
        let (bytes, append) =
            (file.get(at..)?.get(..length)?.iter(), |sum, &byte| sum << 8 | usize::from(byte));
        Some(if little { bytes.rev().fold(0, append) } else { bytes.fold(0, append) })
    };
    let directory = number(4, 4).filter(|_| number(2, 2) == Some(42))?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + 12 * index);
    let entry = entries.find(|&at| number(at, 2) == Some(Tag::PhotometricInterpretation.to_u16().into()))?;
    let value = file.get_mut(entry + 8..entry + 12)?;
    *value.iter_mut().find(|byte| u16::from(**byte) == PALETTE)? = GREY as u8;
    Some(())
}
