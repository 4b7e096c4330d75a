//! Proofs about the emitted Verilog. `docs/proofs.md` describes them.

mod bus;
mod core;
mod prover;
mod stream;
