//! Proofs about the emitted Verilog. `docs/internals/verification.md` describes them.

mod bus;
mod core;
mod drive;
mod light;
mod prover;
mod stream;
