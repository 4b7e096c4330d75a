//! A command's inputs, as one sequence of frames.

use std::path::PathBuf;

use anyhow::Result;

use super::{scene, still};
use crate::config::{Color, Resolution};
use crate::model::Frame;

/// One frame of the input.
pub(crate) struct Shot {
    /// The file that it came from, for reports.
    pub name: String,
    pub frame: Frame,
    /// A still is shown until the core has settled; any other frame is shown once.
    pub still: bool,
}

enum Source {
    Scene,
    Still(PathBuf),
}

/// Inputs whose headers have been read. Pixels are decoded one frame at a time.
pub(crate) struct Inputs(Vec<(Source, Resolution)>);

impl Inputs {
    /// Opens `paths`; without any, the built-in scene at `scene_size`.
    pub fn open(paths: &[PathBuf], scene_size: Resolution) -> Result<Self> {
        if paths.is_empty() {
            return Ok(Self(vec![(Source::Scene, scene_size)]));
        }
        let open = |path: &PathBuf| Ok((Source::Still(path.clone()), still::size(path)?));
        paths.iter().map(open).collect::<Result<_>>().map(Self)
    }

    /// The size of each input's frames.
    pub fn sizes(&self) -> impl Iterator<Item = Resolution> {
        self.0.iter().map(|entry| entry.1)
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

    /// Every frame, in the codes of `color`.
    pub fn shots(&self, color: Color) -> impl Iterator<Item = Result<Shot>> {
        self.0.iter().map(move |(source, size)| {
            let (name, frame) = match source {
                Source::Scene => ("built-in scene".into(), scene(size.width, size.height, color)),
                Source::Still(path) => (path.display().to_string(), still::read_image(path, color)?),
            };
            Ok(Shot { name, frame, still: true })
        })
    }
}
