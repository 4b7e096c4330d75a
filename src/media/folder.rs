//! The pictures in a folder.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::still;

/// The pictures directly in `folder`, in natural order. Having none is an error.
///
/// A file that is named as a picture counts even if it is damaged, so that no frame is dropped in silence.
pub(crate) fn pictures_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut pictures = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let (path, hidden) = (entry.path(), entry.file_name().as_encoded_bytes().starts_with(b"."));
        let special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
        if !hidden && !special && (still::is_named(&path) || still::is_recognized(&path)) {
            pictures.push(path);
        }
    }
    ensure!(!pictures.is_empty(), "the folder has no {} picture", still::FORMATS);
    pictures.sort_by_cached_key(|path| (natural_key(path), path.clone()));
    Ok(pictures)
}

/// A name without its extension and case, as runs of digits and other bytes. Of two numbers, the longer is the larger.
fn natural_key(path: &Path) -> Vec<(u8, usize, Vec<u8>)> {
    let name = if still::is_named(path) { path.file_stem() } else { path.file_name() };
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
