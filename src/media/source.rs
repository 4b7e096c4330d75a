//! One input: what kind it is, and its frames.

use std::cell::Cell;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::y4m::{self, Header};
use super::{ffmpeg, scene, still};
use crate::config::{Color, Resolution};
use crate::model::Frame;

pub(super) struct Source {
    kind: Kind,
    path: PathBuf,
    /// Of a still, only the size means anything.
    pub header: Header,
    /// The frames in a clip, where that is known beforehand.
    pub count: Option<u64>,
}

enum Kind {
    Scene,
    Still,
    /// Pictures of one size, a frame each.
    Folder(Vec<PathBuf>),
    Y4m,
    /// Y4M that can be read only once, after its header.
    Pipe(Cell<Option<BufReader<File>>>),
    Ffmpeg,
}

impl Source {
    pub fn scene(size: Resolution) -> Self {
        Self { kind: Kind::Scene, path: "built-in scene".into(), header: Header::new(size), count: None }
    }

    pub fn still(path: &Path) -> Result<Self> {
        Ok(Self {
            kind: Kind::Still,
            path: path.into(),
            header: Header::new(still::size(path)?),
            count: None,
        })
    }

    /// A folder's pictures as one clip. If their sizes differ they are no clip, and stay stills.
    pub fn join(folder: &Path, stills: Vec<Self>) -> Vec<Self> {
        let header = stills[0].header;
        if stills.iter().any(|still| still.header.layout.size != header.layout.size) {
            return stills;
        }
        let count = Some(stills.len() as u64);
        let kind = Kind::Folder(stills.into_iter().map(|still| still.path).collect());
        vec![Self { kind, path: folder.into(), header, count }]
    }

    /// Reads a file's header. Its content says what it is.
    pub fn open(path: &Path) -> Result<Self> {
        let source = |kind, header, count| Ok(Self { kind, path: path.into(), header, count });
        let mut reader = BufReader::new(File::open(path)?);
        let regular = reader.get_ref().metadata()?.is_file();
        let start = reader.fill_buf()?;
        ensure!(!start.is_empty(), "it is empty");
        if !regular {
            let header = Header::read(&mut reader).context("only Y4M can come through a pipe")?;
            return source(Kind::Pipe(Some(reader).into()), header, None);
        }
        // A file that is no known video is reported as a damaged one of the kind that its name says.
        let named = |claimed: bool| claimed && !is_container(start);
        let picture = still::format(start).is_some();
        if start.starts_with(y4m::MAGIC) || !picture && named(super::extension(path) == "y4m") {
            let header = Header::read(&mut reader)?;
            source(Kind::Y4m, header, Some(y4m::count(reader, &header)?))
        } else if picture || named(still::is_named(path)) {
            Self::still(path)
        } else if start.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace()) {
            // ffmpeg would draw the text, or follow it as a playlist.
            bail!("it is text, and not a picture or a video")
        } else {
            source(Kind::Ffmpeg, ffmpeg::probe(path)?, None)
        }
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The file that holds frame `index`.
    pub fn file(&self, index: u64) -> &Path {
        match &self.kind {
            Kind::Folder(files) => &files[index as usize],
            _ => &self.path,
        }
    }

    pub fn is_still(&self) -> bool {
        matches!(self.kind, Kind::Scene | Kind::Still)
    }

    pub fn frames(&self, color: Color) -> Result<Box<dyn Iterator<Item = Result<Frame>>>> {
        let size = self.header.layout.size;
        let picture = move |path: &Path| {
            let frame = still::read_image(path, color)?;
            ensure!((frame.width, frame.height) == (size.width, size.height), "its size is no longer {size}");
            Ok(frame)
        };
        Ok(match &self.kind {
            Kind::Scene => Box::new(iter::once(Ok(scene(size.width, size.height, color)))),
            Kind::Still => Box::new(iter::once(picture(&self.path))),
            Kind::Folder(files) => Box::new(files.clone().into_iter().map(move |file| picture(&file))),
            Kind::Y4m => {
                let mut reader = BufReader::new(File::open(&self.path)?);
                Header::read(&mut reader)?;
                Box::new(y4m::frames(reader, self.header, color))
            }
            Kind::Pipe(reader) => Box::new(y4m::frames(
                reader.take().context("a pipe can be read only once")?,
                self.header,
                color,
            )),
            Kind::Ffmpeg => Box::new(ffmpeg::frames(&self.path, size, color)?),
        })
    }
}

/// Whether a file starts as MP4, Matroska, AVI or GIF does.
fn is_container(start: &[u8]) -> bool {
    let marks: [(usize, &[u8]); 4] = [(4, b"ftyp"), (0, b"\x1a\x45\xdf\xa3"), (8, b"AVI "), (0, b"GIF8")];
    marks.iter().any(|(at, mark)| start.get(*at..).is_some_and(|rest| rest.starts_with(mark)))
}
