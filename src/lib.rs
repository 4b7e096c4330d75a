//! Generates synthesizable Verilog for content-adaptive LCD backlight dimming.

mod atomic;
mod cli;
mod config;
mod emit;
#[cfg(test)]
#[path = "../formal/mod.rs"]
mod formal;
mod hdl;
mod library;
mod measure;
mod media;
mod model;
mod output;
mod report;
mod reserved;
mod review;
mod rtl;
mod sheet;
mod sim;
mod synth;
mod text;
mod tools;
#[cfg(test)]
#[path = "../verilator-tests/mod.rs"]
mod verilator_tests;
mod warn;

pub use cli::run;
pub use config::{Config, ConfigBuilder, Error, Mode};
pub use library::{Generated, generate};
pub use model::{Decision, Frame, Model, Settings};
