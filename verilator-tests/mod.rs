//! Testbenches for the emitted Verilog. `docs/verification.md` describes them.

mod bus;
mod bus_crossing;
mod bus_handshake;
mod bus_rig;
mod bus_stream;
mod cbcs;
mod controller;
mod controller_options;
mod cores;
mod device;
mod drive_rig;
mod frames;
mod lanes;
mod mutants;
mod netlist;
mod pid;
mod pwm;
mod quality;
mod rig;
mod slider;
mod smoothing;
mod stream;
mod stream_rig;
mod timing;
mod tone;
mod tools;
