//! Checks the files that a command is to write, before it does any work.

use std::fs;
use std::path::{self, Path, PathBuf};

use crate::config::UsageError;
use crate::media;

/// Refuses an output that no file can be at, or that would replace another output or something that is `read`.
/// Each output comes with its flag. A folder that is read stands for its pictures.
pub(super) fn check<'a>(
    outputs: &[(&str, &Option<PathBuf>)],
    read: impl IntoIterator<Item = &'a Path>,
) -> Result<(), UsageError> {
    let given: Vec<_> = outputs.iter().filter_map(|(flag, path)| Some((flag, path.as_ref()?))).collect();
    if given.is_empty() {
        return Ok(());
    }
    let place = |path: &Path| fs::canonicalize(path).or_else(|_| path::absolute(path)).ok();
    let mut taken = Vec::new();
    for path in read {
        taken.push(place(path));
        taken.extend(media::pictures_in(path).iter().map(|picture| place(picture)));
    }
    for (flag, path) in given {
        let refuse = |why: &str| Err(UsageError(format!("cannot write {flag} {}: {why}", path.display())));
        if path.is_dir() {
            return refuse("it is a folder; name a file");
        } else if let Some(file) = path.ancestors().skip(1).find(|above| above.is_file()) {
            return refuse(&format!("{} is not a folder", file.display()));
        } else if taken.contains(&place(path)) {
            return refuse("it is named twice; give each output a file of its own");
        }
        taken.push(place(path));
    }
    Ok(())
}
