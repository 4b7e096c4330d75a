//! Tells a JPEG that was cut short from a whole one that lacks its end mark. The decoder would make up what is missing.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use image::ImageFormat;

use super::check_size;
use crate::host::warn::warn;

const END: [u8; 2] = [0xff, 0xd9];

/// The file's bytes, with an end mark after its last pixel.
pub(super) fn mended(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = fs::read(path)?;
    let Some(end) = unmarked_end(&bytes)? else { return Ok(bytes) };
    bytes.truncate(end);
    // If every pixel is there, what follows them changes none.
    let [one, other] = [0x00, 0xb6].map(|filler| {
        image::load_from_memory_with_format(&[&bytes[..], &[filler; 64], &END].concat(), ImageFormat::Jpeg)
            .ok()
    });
    ensure!(one.is_some() && one == other, "it is truncated");
    warn(format!("{} lacks a JPEG's end mark; it seems whole, and is read as it is", path.display()));
    Ok([&bytes[..], &[0; 64], &END].concat())
}

/// Where the picture's data stops, if not at an end mark.
///
/// Segments are stepped over whole, since a thumbnail in one has an end mark of its own.
fn unmarked_end(bytes: &[u8]) -> Result<Option<usize>> {
    let (mut at, mut scanned) = (0, false);
    let word = |at: usize| Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    while let Some(skipped) = bytes[at..].iter().position(|&byte| byte == 0xff) {
        at += skipped;
        let Some(&marker) = bytes.get(at + 1) else { break };
        match marker {
            0xd9 => return Ok(None),
            // Padding, a stuffed byte or a restart: these have no length.
            0xff | 0x00 | 0xd0..=0xd7 => at += 1,
            0x01 | 0xd8 if !scanned => at += 2,
            // Only tables, notes and further scans may follow a scan. Anything else is a trailer.
            _ if scanned && !matches!(marker, 0xc4 | 0xda..=0xdd | 0xe0..=0xef | 0xfe) => {
                return Ok(Some(at));
            }
            _ => {
                if let (0xc0..=0xc2, Some(height), Some(width)) = (marker, word(at + 5), word(at + 7)) {
                    check_size(width.into(), height.into())?;
                }
                match word(at + 2).map(|length| at + 2 + usize::from(length)) {
                    Some(next) if next <= bytes.len() => at = next,
                    _ if scanned && marker >= 0xe0 => return Ok(Some(at)),
                    _ => bail!("it is truncated"),
                }
                scanned |= marker == 0xda;
            }
        }
    }
    ensure!(scanned, "it is truncated");
    Ok(Some(bytes.len()))
}
