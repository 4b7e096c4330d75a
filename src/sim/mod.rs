//! Runs emitted Verilog under Verilator, in lock step with the golden model.
//!
//! `build` and `device` serve any design. `bench` drives parallel video into a device and hands every clock's
//! pins to `check`. `stream` and `stream_check` do the same for AXI4-Stream video, and `player` picks between the two.
//! Either check tells the `judge` of the video, who holds the other outputs to what `reference` works out from that.
//! With scan timing, `scan` says when the LEDs must show it.

mod bench;
mod build;
#[cfg(test)]
mod bus;
mod cache;
mod check;
mod controller;
mod controller_memory;
mod device;
mod drive;
mod fail_safe;
mod follow;
mod judge;
mod light;
mod link;
pub(crate) mod pins;
mod player;
mod recent;
mod reference;
mod relay;
mod scan;
mod settings;
mod stand_in;
mod stream;
mod stream_beat;
mod stream_check;

pub(crate) use build::{Build, Design, Options};
#[cfg(test)]
pub(crate) use bus::{Host, Peer};
pub(crate) use cache::Cache;
#[cfg(test)]
pub(crate) use controller::ControllerBench;
pub(crate) use device::Device;
pub(crate) use judge::Mismatch;
pub(crate) use player::Player;
pub(crate) use stand_in::stand_in;
#[cfg(test)]
pub(crate) use {bench::Bench, stream::StreamBench, stream_beat::Beat};
#[cfg(test)]
pub(crate) use {bench::Raster, drive::DriveCheck, pins::Pin, pins::Pins, settings::initial_row};
