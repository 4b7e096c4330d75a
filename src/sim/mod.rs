//! Runs emitted Verilog under Verilator, in lock step with the golden model.
//!
//! `build` and `device` serve any design. `bench` drives parallel video into a device and hands every clock's
//! pins to `check`, which compares them with what `reference` works out from the inputs.

mod bench;
mod build;
mod cache;
mod check;
mod device;
mod drive;
mod follow;
mod light;
mod pins;
mod reference;
mod settings;

pub(crate) use bench::Bench;
pub(crate) use build::{Build, Design, Options};
pub(crate) use cache::Cache;
pub(crate) use check::Mismatch;
pub(crate) use device::Device;
#[cfg(test)]
pub(crate) use {bench::Raster, drive::DriveCheck, pins::Pin, pins::Pins};
