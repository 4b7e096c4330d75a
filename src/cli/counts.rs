//! Flags that take a count.

use std::num::NonZeroU64;

/// `--frames`
#[derive(clap::Args)]
pub(super) struct Limit {
    /// Stop after this many frames
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    frames: Option<NonZeroU64>,
}

impl Limit {
    pub fn get(&self) -> usize {
        self.frames.and_then(|frames| frames.get().try_into().ok()).unwrap_or(usize::MAX)
    }
}

pub(super) fn positive(text: &str) -> Result<NonZeroU64, &'static str> {
    text.parse().map_err(|_| "allowed: a whole number from 1 up")
}

pub(super) fn up_to<const MOST: u32>(text: &str) -> Result<u32, String> {
    let count = text.parse().ok().filter(|count| *count <= MOST);
    count.ok_or_else(|| format!("allowed: a whole number from 0 to {MOST}"))
}
