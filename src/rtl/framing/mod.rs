//! The way into every core. `intake` and `syncs` register the video, `frames` finds its frames, and `watchdog` notices
//! when they come to nothing.

mod frames;
mod front;
mod intake;
mod syncs;
pub(crate) mod watchdog;

pub(super) use front::Front;
