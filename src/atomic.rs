//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};

/// Replaces `path` by renaming a finished file onto it. A link is followed, and a pipe or device is written to.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    // `create_new` gives the file ordinary permissions, where a temporary file's are private.
    let mut staged =
        tempfile::Builder::new().prefix(".edls-").make_in(folder, |path| File::create_new(path))?;
    staged.write_all(bytes)?;
    staged.persist(path)?;
    Ok(())
}
