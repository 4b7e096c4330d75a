//! Generates synthesizable Verilog for content-adaptive LCD backlight dimming.

mod config;
#[doc(hidden)]
pub mod tools;
