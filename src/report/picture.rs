//! Pictures for a page.

use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::codecs::jpeg::JpegEncoder;
use image::{ImageFormat, Rgb, RgbImage};

use crate::model::Frame;

/// A picture with no more bytes than this is kept exact.
const SMALL: usize = 80_000;

/// Draws something of the size of `frame`, shrunk to fit `side` by averaging squares. `pixel` gives shares of full
/// scale, by place in the frame.
pub(super) fn shrunk(frame: &Frame, side: u32, pixel: impl Fn(usize) -> [f64; 3]) -> RgbImage {
    let Frame { width, height, .. } = *frame;
    let step = width.max(height).div_ceil(side);
    RgbImage::from_fn(width.div_ceil(step), height.div_ceil(step), |x, y| {
        let (columns, lines) = (x * step..width.min((x + 1) * step), y * step..height.min((y + 1) * step));
        let count = (columns.len() * lines.len()) as f64;
        let places = lines.flat_map(|y| columns.clone().map(move |x| (y * width + x) as usize));
        let sum = places.map(&pixel).fold([0.0; 3], |sum, it| [0, 1, 2].map(|c| sum[c] + it[c]));
        code(sum.map(|sum| sum / count))
    })
}

pub(super) fn code(shares: [f64; 3]) -> Rgb<u8> {
    Rgb(shares.map(|share| (255.0 * share).round() as u8))
}

/// The picture as a `data:` address.
pub(super) fn address(picture: &RgbImage) -> askama::Result<String> {
    let (mut bytes, small) = (Cursor::new(Vec::new()), picture.len() <= SMALL);
    if small {
        picture.write_to(&mut bytes, ImageFormat::Png)
    } else {
        picture.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 88))
    }
    .map_err(askama::Error::custom)?;
    let kind = if small { "png" } else { "jpeg" };
    Ok(format!("data:image/{kind};base64,{}", BASE64_STANDARD.encode(bytes.get_ref())))
}
