//! The hardware, as rust-hdl blocks. `core` wires them together, and `system` adds the adapters.
//!
//! At pixel rate: `sync` and `frame` find the frames, in each of the `lanes`, `level` and `histogram` count
//! them and `transform` brightens them.
//!
//! Between frames, `sequencer` runs a search from `modes`, then `adjuster` (`limit` and
//! `smoother`), then loads the transform, and `applied` switches window and backlight together.

mod adjuster;
mod applied;
mod bus;
mod controller;
mod core;
mod divider;
pub(crate) mod drive;
mod frame;
mod histogram;
mod lanes;
mod level;
mod limit;
mod modes;
mod policy;
mod report;
mod sequencer;
mod sizes;
mod smoother;
mod stream;
mod sync;
mod system;
mod timing;
mod transform;
mod watchdog;

pub(crate) use system::top;
pub(crate) use timing::Timing;
