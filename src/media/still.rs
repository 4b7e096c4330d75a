//! Image files, to and from a color format's own codes.

use std::fs::File;
use std::io::{BufReader, Cursor};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader};

use crate::config::{Color, Resolution};
use crate::model::{Frame, rescale};

/// Reads a file's header. Its content, and not its name, says what format it has.
fn open(path: &Path) -> Result<(impl ImageDecoder, Orientation)> {
    let reader = ImageReader::new(BufReader::new(File::open(path)?)).with_guessed_format()?;
    ensure!(reader.format().is_some(), "it is not a PNG, JPEG, BMP, TIFF, PPM or WebP image");
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    super::check_size(width, height)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Ok((decoder, orientation))
}

/// The size of the picture when it is upright, from its header alone.
pub(super) fn size(path: &Path) -> Result<Resolution> {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    let (decoder, orientation) = open(path)?;
    let (width, height) = decoder.dimensions();
    Ok(match orientation {
        Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH => Resolution { width: height, height: width },
        _ => Resolution { width, height },
    })
}

/// The upright picture over black, with the top bits of each channel.
pub(super) fn read_image(path: &Path, color: Color) -> Result<Frame> {
    let (decoder, orientation) = open(path)?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    let image = image.into_rgba16();
    let over_black = |value: u16, alpha: u16| (u32::from(value) * u32::from(alpha) + 32767) / 65535;
    let widths = color.widths();
    let pixels = image
        .pixels()
        .map(|pixel| std::array::from_fn(|c| rescale(over_black(pixel[c], pixel[3]), 16, widths[c]) as u16))
        .collect();
    Ok(Frame { width: image.width(), height: image.height(), pixels })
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
    let image = if color.bits() > 8 && matches!(format, ImageFormat::Png | ImageFormat::Tiff) {
        ImageBuffer::from_raw(width, height, samples(16).map(|v| v as u16).collect())
            .map(DynamicImage::ImageRgb16)
    } else {
        ImageBuffer::from_raw(width, height, samples(8).map(|v| v as u8).collect())
            .map(DynamicImage::ImageRgb8)
    };
    let image = image.context("the frame has fewer pixels than its size")?;
    let mut bytes = Cursor::new(Vec::new());
    if format == ImageFormat::Pnm {
        let pixmap = PnmSubtype::Pixmap(SampleEncoding::Binary);
        image.write_with_encoder(PnmEncoder::new(&mut bytes).with_subtype(pixmap))?;
    } else {
        image.write_to(&mut bytes, format)?;
    }
    Ok(bytes.into_inner())
}
