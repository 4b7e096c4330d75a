//! A file that frames go to: a picture or a clip, as its name says.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use image::ImageFormat;

use super::ffmpeg::Encoder;
use super::y4m::Header;
use super::yuv::Layout;
use super::{Inputs, extension, still};
use crate::config::{Color, Resolution, UsageError};
use crate::host::atomic::{self, Staged};
use crate::model::Frame;

const VIDEO: [&str; 11] = ["y4m", "mkv", "mp4", "m4v", "mov", "webm", "avi", "nut", "ts", "ogv", "gif"];

/// Nothing reaches the file's own name before [`finish`](Self::finish).
pub(crate) struct Output {
    path: PathBuf,
    color: Color,
    /// What a clip takes over from the input.
    header: Header,
    state: State,
}

enum State {
    Picture(ImageFormat, Vec<u8>),
    /// A clip whose size the first frame will give.
    Waiting,
    /// With a buffer for one frame.
    Y4m(Staged, Vec<u8>),
    Ffmpeg(Encoder, Staged),
}

impl Output {
    /// Checks that `path` can hold the frames of `inputs`, before work is spent on them.
    pub fn new(path: &Path, inputs: &Inputs, color: Color) -> Result<Self> {
        let (name, sizes): (_, Vec<_>) = (path.display(), inputs.sizes().collect());
        let state = if VIDEO.contains(&extension(path).as_str()) {
            if let Some(other) = sizes.iter().find(|size| **size != sizes[0]) {
                bail!(UsageError(format!(
                    "{name} holds frames of one size, but has {} and {other}",
                    sizes[0]
                )));
            }
            State::Waiting
        } else {
            let Some(format) = ImageFormat::from_path(path).ok().filter(ImageFormat::writing_enabled) else {
                bail!(UsageError(format!(
                    "cannot tell a format from the name {name}; allowed: .png, .jpg, .bmp, .tiff, .ppm, .webp, .{}",
                    VIDEO.join(", .")
                )));
            };
            let excess = match sizes.len() {
                1 => inputs.rate().map(|_| "the input is a clip".into()),
                count => Some(format!("there are {count} inputs")),
            };
            if let Some(excess) = excess {
                bail!(UsageError(format!(
                    "{name} holds one picture, but {excess}; name a video, such as .y4m"
                )));
            }
            State::Picture(format, Vec::new())
        };
        Ok(Self { path: path.into(), color, header: inputs.header(), state })
    }

    pub fn push(&mut self, frame: &Frame) -> Result<()> {
        self.write(frame).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn write(&mut self, frame: &Frame) -> Result<()> {
        match &mut self.state {
            State::Picture(format, bytes) => *bytes = still::encode(frame, self.color, *format)?,
            State::Waiting => {
                self.state = self.start(Resolution { width: frame.width, height: frame.height })?;
                self.write(frame)?;
            }
            State::Y4m(staged, bytes) => {
                self.header.layout.encode(frame, self.color, bytes);
                staged.file().write_all(b"FRAME\n")?;
                staged.file().write_all(bytes)?;
            }
            State::Ffmpeg(encoder, _) => encoder.push(frame)?,
        }
        Ok(())
    }

    fn start(&mut self, size: Resolution) -> Result<State> {
        let depth = self.color.bits().max(8);
        self.header.layout = Layout { size, chroma: Some((1, 1)), alpha: false, depth, ..self.header.layout };
        let staged = Staged::new(&self.path)?;
        Ok(match extension(&self.path).as_str() {
            "y4m" => {
                staged.file().write_all(self.header.to_string().as_bytes())?;
                State::Y4m(staged, Vec::new())
            }
            other => State::Ffmpeg(Encoder::new(staged.path(), other, &self.header, self.color)?, staged),
        })
    }

    pub fn finish(self) -> Result<()> {
        match self.state {
            State::Picture(_, bytes) => return atomic::write(&self.path, &bytes),
            State::Waiting => Err(anyhow::anyhow!("there are no frames")),
            State::Y4m(staged, _) => staged.commit(),
            State::Ffmpeg(encoder, staged) => encoder.finish().and_then(|()| staged.commit()),
        }
        .with_context(|| format!("cannot write {}", self.path.display()))
    }
}
