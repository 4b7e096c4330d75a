//! The pictures in a folder.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{extension, still};

/// The extensions of pictures that only ffmpeg may be able to read.
const FOREIGN: [&str; 15] = [
    "avif", "heic", "heif", "hif", "gif", "apng", "jxl", "jp2", "j2k", "tga", "qoi", "exr", "dpx", "pcx",
    "psd",
];
/// The extensions of what a user may take for a picture, though it is not read from a folder.
const UNREAD: [&str; 25] = [
    "svg", "pdf", "ico", "dng", "cr2", "cr3", "nef", "arw", "raf", "orf", "rw2", "jxr", "y4m", "mkv", "mp4",
    "m4v", "mov", "webm", "avi", "ts", "mts", "mpg", "wmv", "3gp", "ogv",
];

/// What lies directly in a folder, in natural order. Hidden files, notes and the like are in neither list.
#[derive(Default)]
pub(super) struct Listing {
    /// A file that is named as a picture counts even if it is damaged, so that no frame is dropped in silence.
    pub pictures: Vec<PathBuf>,
    /// Videos, drawings, cameras' raw files, and folders that hold pictures.
    pub unread: Vec<PathBuf>,
}

impl Listing {
    pub fn new(folder: &Path) -> Result<Self> {
        let mut listing = Self::default();
        for path in entries(folder)? {
            if path.is_dir() {
                let holds_pictures =
                    entries(&path).is_ok_and(|inner| inner.iter().any(|path| is_named(path)));
                listing.unread.extend(holds_pictures.then_some(path));
            } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
                // To open a pipe or a device could block.
            } else if UNREAD.contains(&extension(&path).as_str()) {
                listing.unread.push(path);
            } else if is_named(&path) || still::is_recognized(&path) {
                listing.pictures.push(path);
            }
        }
        Ok(listing)
    }
}

/// The pictures directly in `folder`; none if it is no folder.
pub(crate) fn pictures_in(folder: &Path) -> Vec<PathBuf> {
    Listing::new(folder).unwrap_or_default().pictures
}

/// Whether the extension is that of a picture that needs ffmpeg.
pub(super) fn is_foreign(path: &Path) -> bool {
    FOREIGN.contains(&extension(path).as_str())
}

fn is_named(path: &Path) -> bool {
    still::is_named(path) || is_foreign(path)
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
    paths.sort_by_cached_key(|path| (natural_key(path), path.clone()));
    Ok(paths)
}

/// A name without its extension and case, as runs of digits and other bytes. Of two numbers, the longer is the larger.
fn natural_key(path: &Path) -> Vec<(u8, usize, Vec<u8>)> {
    let name = if is_named(path) { path.file_stem() } else { path.file_name() };
    let name = name.unwrap_or_default().as_encoded_bytes();
    let piece = |run: &[u8]| {
        if !run[0].is_ascii_digit() {
            return (run[0].to_ascii_lowercase(), 0, Vec::new());
        }
        let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
        (b'0', digits.len(), digits)
    };
    name.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(piece).collect()
}
