//! The picture that says what is foreground.

use std::path::Path;

use anyhow::{Context, Result, bail};

use super::cannot_read;
use super::input::Inputs;
use super::still::Picture;
use crate::config::{Color, UsageError};
use crate::model::Mask;

/// Reads a mask that fits every frame of `inputs`.
pub(crate) fn read_mask(path: &Path, inputs: &Inputs) -> Result<Mask> {
    let picture = Picture::open(path).with_context(|| cannot_read(path))?;
    let size = picture.size();
    if let Some(other) = inputs.own_sizes().find(|other| *other != size) {
        let name = path.display();
        bail!(UsageError(format!(
            "the mask {name} is {size}, but an input is {other}; the sizes must match"
        )));
    }
    let picture = inputs.as_shown(picture.read(Color::Rgb121212).with_context(|| cannot_read(path))?);
    let advice = "it must be white on the foreground, and black or transparent elsewhere";
    Ok(Mask::new(&picture)
        .ok_or_else(|| UsageError(format!("the mask {} is plain; {advice}", path.display())))?)
}
