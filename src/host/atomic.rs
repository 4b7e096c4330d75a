//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

/// Replaces `path` by renaming a finished file onto it. A link is followed, and a pipe or device is written to.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = || {
        let staged = Staged::new(path)?;
        staged.file().write_all(bytes)?;
        staged.commit()
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}

/// [`write`], a piece at a time. Dropped without a commit, it leaves no file.
pub(crate) struct Staged {
    file: File,
    /// None for a pipe or device.
    temporary: Option<TempPath>,
    target: PathBuf,
}

impl Staged {
    pub fn new(path: &Path) -> Result<Self> {
        if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            return Ok(Self { file: File::create(path)?, temporary: None, target: path.into() });
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        fs::create_dir_all(folder)?;
        let suffix = path.extension().map(|end| format!(".{}", end.display())).unwrap_or_default();
        // `create_new` gives the file ordinary permissions, where a temporary file's are private.
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".edls-")
            .suffix(&suffix)
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        Ok(Self { file, temporary: Some(temporary), target })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Where another program can write. It has the target's extension.
    pub fn path(&self) -> &Path {
        self.temporary.as_deref().unwrap_or(&self.target)
    }

    pub fn commit(self) -> Result<()> {
        Ok(self.temporary.map_or(Ok(()), |temporary| temporary.persist(&self.target))?)
    }
}
