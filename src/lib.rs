//! Generates synthesizable Verilog for content-adaptive LCD backlight dimming.

mod atomic;
mod cli;
mod config;
mod emit;
#[cfg(test)]
#[path = "../formal/mod.rs"]
mod formal;
mod hdl;
mod measure;
mod media;
mod model;
mod output;
mod registers;
mod report;
mod rtl;
mod sim;
mod synth;
mod text;
mod tools;
#[cfg(test)]
#[path = "../verilator-tests/mod.rs"]
mod verilator_tests;

pub use cli::run;
pub use config::{Config, Mode};
pub use model::{Decision, Frame, Model, Settings};
