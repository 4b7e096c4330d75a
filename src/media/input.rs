//! A command's inputs, as one sequence of frames.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::cannot_read;
use super::source::Source;
use super::y4m::Header;
use crate::config::{Color, Resolution};
use crate::model::Frame;

/// One frame of the input.
pub(crate) struct Shot {
    /// The file that it came from, for reports.
    pub name: String,
    pub frame: Frame,
    /// A still is shown until the core has settled; any other frame is shown once.
    pub still: bool,
    /// Its place in its file, from 0, and the frames there if that is known.
    pub index: u64,
    pub count: Option<u64>,
}

/// Inputs whose headers have been read. Pixels are decoded one frame at a time.
pub(crate) struct Inputs(Vec<Source>);

impl Inputs {
    /// Opens `paths`; without any, the built-in scene at `scene_size`.
    pub fn open(paths: &[PathBuf], scene_size: Resolution) -> Result<Self> {
        if paths.is_empty() {
            return Ok(Self(vec![Source::scene(scene_size)]));
        }
        let mut sources = Vec::new();
        for path in paths {
            if path.is_dir() {
                let pictures = super::pictures_in(path).with_context(|| cannot_read(path))?;
                let stills =
                    pictures.iter().map(|path| Source::still(path).with_context(|| cannot_read(path)));
                sources.extend(Source::join(path, stills.collect::<Result<_>>()?));
            } else {
                sources.push(Source::open(path).with_context(|| cannot_read(path))?);
            }
        }
        Ok(Self(sources))
    }

    /// The size of each input's frames.
    pub fn sizes(&self) -> impl Iterator<Item = Resolution> {
        self.0.iter().map(|source| source.header.layout.size)
    }

    /// A valid `--resolution` that holds every frame.
    pub fn resolution(&self) -> Resolution {
        let max = Resolution::MAX;
        match self.sizes().max_by_key(|size| size.pixels()).unwrap_or(max) {
            size if size.width <= max.width && size.height <= max.height => size,
            // A core counts pixels and not lines, so a very tall or wide picture fits another shape.
            size => Resolution { width: max.width, height: size.pixels().div_ceil(max.width) },
        }
    }

    /// The frames a second of the first clip, if there is a clip.
    pub fn rate(&self) -> Option<f64> {
        let (frames, seconds) = self.clip()?.header.rate;
        Some(f64::from(frames) / f64::from(seconds))
    }

    /// The rate, pixel shape and range that a written clip takes over.
    pub(super) fn header(&self) -> Header {
        self.clip().unwrap_or(&self.0[0]).header
    }

    fn clip(&self) -> Option<&Source> {
        self.0.iter().find(|source| !source.is_still())
    }

    /// Every frame, in the codes of `color`. Stop at the first error.
    pub fn shots(&self, color: Color) -> impl Iterator<Item = Result<Shot>> {
        self.0.iter().flat_map(move |source| {
            let frames = source.frames(color).unwrap_or_else(|error| Box::new(std::iter::once(Err(error))));
            frames.zip(0..).map(|(frame, index)| {
                let frame = frame.with_context(|| cannot_read(source.file(index)))?;
                Ok(Shot { name: source.name(), frame, still: source.is_still(), index, count: source.count })
            })
        })
    }
}
