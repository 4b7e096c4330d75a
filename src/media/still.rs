//! Image files, to and from a color format's own codes.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Limits};

use super::jpeg;
use super::tiff::Tiff;
use super::whole::{self, Extras};
use crate::config::{Color, Resolution};
use crate::model::{Frame, rescale};

pub(super) const FORMATS: &str = "PNG, JPEG, BMP, TIFF, PPM or WebP";

/// The format of a file that starts with these bytes.
pub(super) fn format(start: &[u8]) -> Option<ImageFormat> {
    image::guess_format(start).ok().filter(ImageFormat::reading_enabled)
}

/// Whether the extension is a picture's.
pub(super) fn is_named(path: &Path) -> bool {
    ImageFormat::from_path(path).is_ok_and(|format| format.reading_enabled())
}

/// Whether the content is a picture's. BMP and PPM start with two letters, as a note may, so theirs must parse.
pub(super) fn is_recognized(path: &Path) -> bool {
    match File::open(path).ok().and_then(|file| format(BufReader::new(file).fill_buf().ok()?)) {
        Some(ImageFormat::Bmp | ImageFormat::Pnm) => Picture::open(path).is_ok(),
        other => other.is_some(),
    }
}

/// A picture whose header has been read.
pub(super) struct Picture {
    /// As it is stored, before it is turned upright.
    size: (u32, u32),
    orientation: Orientation,
    pub format: ImageFormat,
    pub extras: Extras,
    /// It has further pages or frames, which cannot be played.
    pub more: bool,
    decode: Box<dyn FnOnce() -> Result<DynamicImage>>,
}

impl Picture {
    /// The file's content, and not its name, says what format it has.
    pub fn open(path: &Path) -> Result<Self> {
        open(path).map_err(whole::explain)
    }

    /// The size when it is upright.
    pub fn size(&self) -> Resolution {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        let (width, height) = self.size;
        match self.orientation {
            Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => {
                Resolution { width: height, height: width }
            }
            _ => Resolution { width, height },
        }
    }

    pub fn read(self, color: Color) -> Result<Frame> {
        Ok(to_frame((self.decode)().map_err(whole::explain)?, self.orientation, color))
    }

    pub fn orientation(&self) -> Orientation {
        self.orientation
    }
}

fn open(path: &Path) -> Result<Picture> {
    let mut file = BufReader::new(File::open(path)?);
    let start = file.fill_buf()?;
    ensure!(!start.is_empty(), "it is empty");
    let format = format(start).with_context(|| format!("it is damaged, or is not a {FORMATS} image"))?;
    let mut extras = whole::check(&mut file, format)?;
    file.rewind()?;
    let mut more = format == ImageFormat::Tiff && tiff::decoder::Decoder::new(&mut file)?.more_images();
    file.rewind()?;
    if format == ImageFormat::Tiff
        && let Some(tiff) = Tiff::open(&mut file)?
    {
        let (size, orientation, path) = (tiff.size, tiff.orientation, path.to_owned());
        let decode = Box::new(move || tiff.decode(fs::read(path)?));
        return Ok(Picture { size, orientation, format, extras, more, decode });
    }
    file.rewind()?;
    let mut decoder = match format {
        ImageFormat::Jpeg => decoder(Cursor::new(jpeg::mended(path)?), format)?,
        _ => decoder(file, format)?,
    };
    let size = decoder.dimensions();
    super::check_size(size.0, size.1)?;
    // The `image` crate plays no animation of 16 bits.
    if decoder.color_type().bytes_per_pixel() > decoder.color_type().channel_count() {
        more |= std::mem::take(&mut extras.delays).len() > 1;
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let decode = Box::new(|| Ok(DynamicImage::from_decoder(decoder)?));
    Ok(Picture { size, orientation, format, extras, more, decode })
}

fn decoder(file: impl BufRead + Seek + 'static, format: ImageFormat) -> Result<Box<dyn ImageDecoder>> {
    let (mut reader, mut limits) = (ImageReader::with_format(file, format), Limits::default());
    limits.max_alloc = Some(1 << 31);
    reader.limits(limits);
    Ok(Box::new(reader.into_decoder()?))
}

/// The upright picture over black, with the top bits of each channel.
pub(super) fn to_frame(mut image: DynamicImage, orientation: Orientation, color: Color) -> Frame {
    image.apply_orientation(orientation);
    let (width, height, kind) = (image.width(), image.height(), image.color());
    let pixels = match kind.bytes_per_pixel() / kind.channel_count() {
        1 => over_black::<_, 8>(&image.into_rgba8(), color),
        _ => over_black::<_, 16>(&image.into_rgba16(), color),
    };
    Frame { width, height, pixels }
}

fn over_black<S: Copy + Into<u32>, const BITS: u32>(rgba: &[S], color: Color) -> Vec<[u16; 3]> {
    let (top, drop) = ((1 << BITS) - 1, color.widths().map(|width| 16 - width));
    let code = |value: u32, alpha: u32| rescale((value * alpha + top / 2) / top, BITS, 16) as u16;
    let pixel = |pixel: &[S; 4]| [0, 1, 2].map(|c| code(pixel[c].into(), pixel[3].into()) >> drop[c]);
    rgba.as_chunks().0.iter().map(pixel).collect()
}

/// A file's bytes. Deep color goes into 16-bit samples where the format has them.
pub(super) fn encode(frame: &Frame, color: Color, format: ImageFormat) -> Result<Vec<u8>> {
    let widths = color.widths();
    let samples = |bits| {
        frame
            .pixels
            .iter()
            .flat_map(move |pixel| [0, 1, 2].map(|c| rescale(pixel[c].into(), widths[c], bits)))
    };
    let (width, height) = (frame.width, frame.height);
    let deep = color.bits() > 8;
    if format == ImageFormat::Pnm {
        let mut bytes = format!("P6\n{width} {height}\n{}\n", if deep { 65535 } else { 255 }).into_bytes();
        match deep {
            true => bytes.extend(samples(16).flat_map(|sample| (sample as u16).to_be_bytes())),
            false => bytes.extend(samples(8).map(|sample| sample as u8)),
        }
        return Ok(bytes);
    }
    let image = if deep && matches!(format, ImageFormat::Png | ImageFormat::Tiff) {
        ImageBuffer::from_raw(width, height, samples(16).map(|v| v as u16).collect())
            .map(DynamicImage::ImageRgb16)
    } else {
        ImageBuffer::from_raw(width, height, samples(8).map(|v| v as u8).collect())
            .map(DynamicImage::ImageRgb8)
    };
    let image = image.context("the frame has fewer pixels than its size")?;
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format)?;
    Ok(bytes.into_inner())
}
