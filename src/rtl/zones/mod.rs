//! The core with a grid of LED zones. `docs/guides/zones.md` gives the arithmetic.
//!
//! ```text
//! in_* ─► intake ─────────────────────────────► lane ×N ─► out_*
//!           │                                    │   ▲
//!        position ─► gather ◄──── level ─────────┘   │ boost
//!                      │ needs                       │
//!        sequencer ─► solver ─── light at nodes ─► gains
//!                      │ levels
//!                    sender ─► led_*, or tlc5947 ─► tlc_*
//! ```
//!
//! One multiplier, the `filter`'s, does all the sums of light. In the blanking it solves for the levels. During the
//! frame it works out the gain map a row ahead of the pixels, so the map is never stored whole.

mod core;
mod delay;
mod fade;
mod filter;
mod gains;
mod gather;
mod intake;
mod lane;
mod peak;
mod position;
mod sender;
mod sequencer;
mod silence;
mod sizes;
mod solver;
mod splitter;
mod tlc5947;
mod weigher;

pub(super) use self::core::{build, timing};
