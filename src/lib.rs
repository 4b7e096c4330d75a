//! Generates synthesizable Verilog for content-adaptive LCD backlight dimming.

mod config;
