//! The dimmer of a grid of LED zones. `docs/guides/zones.md` gives the arithmetic.
//!
//! ```text
//! pixels ──────────────────┬──────────────────► lane ×N ─►
//!   │                      │ level                  ▲
//! position ─────────────► gather                    │ boost
//!                          │ needs                  │
//! sequencer ────────────► solver ─ light at nodes ─► gains
//!                          │ levels
//!                          ▼
//! ```
//!
//! One multiplier, the `filter`'s, does all the sums of light. In the blanking it solves for the levels. During the
//! frame it works out the gain map a row ahead of the pixels, so the map is never stored whole.

mod curve;
mod dimmer;
mod fade;
mod filter;
mod follower;
mod gains;
mod gather;
mod lane;
mod peak;
mod position;
mod raise;
mod sequencer;
mod sizes;
mod solver;
mod splitter;

pub(super) use dimmer::{Zoned, timing};
