//! Finds truncated pictures. The decoders stop at the last pixel, or make up the missing ones.

use std::io::{self, BufRead, ErrorKind, Seek};

use anyhow::Result;
use image::ImageFormat;

use super::check_size;

/// Walks a file from its start to its end mark, without decoding. Bytes after the mark are allowed.
pub(super) fn check(file: &mut (impl BufRead + Seek), format: ImageFormat) -> Result<()> {
    match format {
        ImageFormat::Png => png(file),
        ImageFormat::Jpeg => jpeg(file),
        ImageFormat::WebP => webp(file),
        _ => Ok(()),
    }
}

/// Puts an early end of the file into plain words. A decoder's message has its causes in it already.
pub(super) fn explain(error: anyhow::Error) -> anyhow::Error {
    let cause = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(image::ImageError::IoError(cause)), _) | (_, Some(tiff::TiffError::IoError(cause))) => {
            Some(cause)
        }
        _ => error.downcast_ref::<io::Error>(),
    };
    match cause.map(io::Error::kind) {
        Some(ErrorKind::UnexpectedEof) => anyhow::anyhow!("it is truncated"),
        _ => anyhow::anyhow!("{error}"),
    }
}

fn bytes<const N: usize>(file: &mut impl BufRead) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes).map(|()| bytes)
}

fn png(file: &mut (impl BufRead + Seek)) -> Result<()> {
    bytes::<8>(file)?;
    loop {
        let (mut length, kind) = (u32::from_be_bytes(bytes(file)?), bytes(file)?);
        if &kind == b"IHDR" && length >= 8 {
            check_size(u32::from_be_bytes(bytes(file)?), u32::from_be_bytes(bytes(file)?))?;
            length -= 8;
        }
        file.seek_relative(length.into())?;
        let _checksum = bytes::<4>(file)?;
        if &kind == b"IEND" {
            return Ok(());
        }
    }
}

/// Segments are stepped over whole, since a thumbnail in one has an end mark of its own.
fn jpeg(file: &mut (impl BufRead + Seek)) -> Result<()> {
    loop {
        file.skip_until(0xff)?;
        let mut marker = 0xff;
        while marker == 0xff {
            [marker] = bytes(file)?;
        }
        match marker {
            0xd9 => return Ok(()),
            // A stuffed byte, a restart or the start: these have no length.
            0x00 | 0x01 | 0xd0..=0xd8 => {}
            0xc0..=0xc2 => {
                let [l1, l0, _depth, h1, h0, w1, w0] = bytes(file)?.map(u32::from);
                check_size(w1 << 8 | w0, h1 << 8 | h0)?;
                file.seek_relative((l1 << 8 | l0).saturating_sub(7).into())?;
            }
            _ => {
                let length = u16::from_be_bytes(bytes(file)?);
                file.seek_relative(length.saturating_sub(2).into())?;
            }
        }
    }
}

fn webp(file: &mut (impl BufRead + Seek)) -> Result<()> {
    bytes::<4>(file)?;
    let length = u32::from_le_bytes(bytes(file)?);
    file.seek_relative(i64::from(length) - 1)?;
    bytes::<1>(file)?;
    Ok(())
}
