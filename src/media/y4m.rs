//! YUV4MPEG2: a line of text, then raw frames.

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};

use anyhow::{Context, Result, bail, ensure};

use super::yuv::{Decoder, Layout};
use crate::config::{Color, Resolution};
use crate::model::Frame;

pub(super) const MAGIC: &[u8] = b"YUV4MPEG2";

/// The longest line of text that is read.
const LINE: u64 = 4096;

/// What the first line says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub layout: Layout,
    /// Frames a second, and a pixel's width to its height, as fractions.
    pub rate: (u32, u32),
    pub aspect: (u32, u32),
}

impl Header {
    /// 8-bit 4:2:0 in limited range at 25 frames a second, which holds wherever a file is silent.
    pub fn new(size: Resolution) -> Self {
        let layout = Layout { size, chroma: Some((2, 2)), alpha: false, depth: 8, full_range: false };
        Self { layout, rate: (25, 1), aspect: (1, 1) }
    }

    pub fn read(reader: &mut impl BufRead) -> Result<Self> {
        let line = line(reader)?;
        let fields = line.strip_prefix(MAGIC).context("it does not start with YUV4MPEG2")?;
        ensure!(line.ends_with(b"\n"), "its Y4M header has no end");
        let mut header = Self::new(Resolution { width: 0, height: 0 });
        for field in String::from_utf8_lossy(fields).split_ascii_whitespace() {
            header.set(field).with_context(|| format!("its Y4M header has {field:?}, which is not valid"))?;
        }
        super::check_size(header.layout.size.width, header.layout.size.height)?;
        Ok(header)
    }

    fn set(&mut self, field: &str) -> Option<()> {
        // A zero stands for "unknown".
        let fraction = |text: &str, unknown| {
            let (over, under) = text.split_once(':').unwrap_or((text, "1"));
            let (over, under): (u32, u32) = (over.parse().ok()?, under.parse().ok()?);
            Some(if over == 0 || under == 0 { unknown } else { (over, under) })
        };
        match field.split_at_checked(1)? {
            ("W", text) => self.layout.size.width = text.parse().ok()?,
            ("H", text) => self.layout.size.height = text.parse().ok()?,
            ("F", text) => self.rate = fraction(text, self.rate)?,
            ("A", text) => self.aspect = fraction(text, self.aspect)?,
            ("C", text) => self.set_sampling(text)?,
            ("X", text) if text.eq_ignore_ascii_case("COLORRANGE=FULL") => self.layout.full_range = true,
            _ => {}
        }
        Some(())
    }

    fn set_sampling(&mut self, text: &str) -> Option<()> {
        let kinds = [("420", (2, 2)), ("422", (2, 1)), ("444", (1, 1)), ("411", (4, 1)), ("440", (1, 2))];
        let mut kinds = kinds.into_iter().map(|(name, chroma)| (name, Some(chroma))).chain([("mono", None)]);
        let (rest, chroma) = kinds.find_map(|(name, chroma)| Some((text.strip_prefix(name)?, chroma)))?;
        let depth = match rest {
            "" | "jpeg" | "mpeg2" | "paldv" | "alpha" => 8,
            _ => rest.trim_start_matches('p').parse().ok().filter(|depth| (8..=16).contains(depth))?,
        };
        self.layout = Layout { chroma, depth, alpha: rest == "alpha", ..self.layout };
        Some(())
    }
}

/// The first line of a 4:4:4 file.
impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { layout: Layout { size, depth, full_range, .. }, rate, aspect } = *self;
        let depth = if depth > 8 { format!("p{depth}") } else { String::new() };
        let range = if full_range { "FULL" } else { "LIMITED" };
        write!(f, "YUV4MPEG2 W{} H{} F{}:{} Ip ", size.width, size.height, rate.0, rate.1)?;
        writeln!(f, "A{}:{} C444{depth} XCOLORRANGE={range}", aspect.0, aspect.1)
    }
}

fn line(reader: &mut impl BufRead) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    reader.take(LINE).read_until(b'\n', &mut line)?;
    Ok(line)
}

/// Reads the line before frame `index`. False at the end of the file.
fn starts_frame(reader: &mut impl BufRead, index: u64) -> Result<bool> {
    match line(reader)?.as_slice() {
        [] if index == 0 => bail!("it has no frames"),
        [] => Ok(false),
        line if line.starts_with(b"FRAME") && line.ends_with(b"\n") => Ok(true),
        line if b"FRAME".starts_with(line) => bail!(truncated(index)),
        _ => bail!("frame {index} does not start with FRAME, so the file is damaged or its header is wrong"),
    }
}

pub(super) fn truncated(index: u64) -> String {
    format!("it is truncated in frame {index}")
}

/// Counts the frames after the header without reading their pixels, and so finds a truncated file at once.
pub(super) fn count(mut reader: BufReader<File>, header: &Header) -> Result<u64> {
    let length = reader.get_ref().metadata()?.len();
    let mut count = 0;
    while starts_frame(&mut reader, count)? {
        reader.seek_relative(header.layout.bytes() as i64)?;
        ensure!(reader.stream_position()? <= length, truncated(count));
        count += 1;
    }
    Ok(count)
}

/// Reads a pipe's first frame. Gives the bytes that were taken, and whether nothing follows them.
pub(super) fn peek(reader: &mut impl BufRead, header: &Header) -> Result<(Vec<u8>, bool)> {
    let mut bytes = line(reader)?;
    reader.take(header.layout.bytes() as u64).read_to_end(&mut bytes)?;
    Ok((bytes, reader.fill_buf()?.is_empty()))
}

/// The frames after the header.
pub(super) fn frames(
    mut reader: impl BufRead,
    header: Header,
    color: Color,
) -> impl Iterator<Item = Result<Frame>> {
    let (decoder, length) = (Decoder::new(header.layout, color), header.layout.bytes());
    let mut bytes = Vec::with_capacity(length);
    let mut read = move |index| {
        if !starts_frame(&mut reader, index)? {
            return Ok(None);
        }
        bytes.clear();
        ensure!(reader.by_ref().take(length as u64).read_to_end(&mut bytes)? == length, truncated(index));
        Ok(Some(decoder.decode(&bytes)))
    };
    (0..).map_while(move |index| read(index).transpose())
}
