//! The flags that say how inputs are read.

use std::num::NonZeroU64;

use super::counts;
use crate::config::Resolution;
use crate::media::{Folders, Reading, Scale};

#[derive(Clone, clap::Args)]
pub(super) struct InputFlags {
    /// Stop after this many frames
    #[arg(long, value_name = "N", value_parser = counts::positive, allow_negative_numbers = true)]
    frames: Option<NonZeroU64>,
    /// Scale every input to --resolution, as the panel would show it; alone, it means fit
    #[arg(long, value_name = "HOW", num_args = 0..=1, require_equals = true, default_missing_value = "fit")]
    #[arg(ignore_case = true)]
    scale: Option<Scale>,
    /// What a folder's pictures are [default: for apply and simulate a clip, if they have one size; else stills]
    #[arg(long, value_name = "KIND", ignore_case = true, hide_short_help = true)]
    folders: Option<Folders>,
}

impl InputFlags {
    /// These flags, for a command that takes a folder's pictures as stills unless it is told otherwise.
    pub fn of_stills(&self) -> Self {
        Self { folders: self.folders.or(Some(Folders::Stills)), ..self.clone() }
    }

    pub fn reading(&self, panel: Resolution) -> Reading {
        let limit = self.frames.and_then(|frames| frames.get().try_into().ok());
        Reading { panel: self.scale.map(|scale| (scale, panel)), folders: self.folders, limit }
    }
}
