//! Testbenches for the emitted Verilog. `docs/verification.md` describes them.

mod cores;
mod device;
mod frames;
mod mutants;
mod rig;
mod slider;
mod smoothing;
mod timing;
mod tools;
