//! Flags that take a count.

use std::num::NonZeroU64;

pub(super) fn positive(text: &str) -> Result<NonZeroU64, &'static str> {
    text.parse().map_err(|_| "allowed: a whole number from 1 up")
}

pub(super) fn up_to<const MOST: u32>(text: &str) -> Result<u32, String> {
    let count = text.parse().ok().filter(|count| *count <= MOST);
    count.ok_or_else(|| format!("allowed: a whole number from 0 to {MOST}"))
}
