//! Proofs about the emitted Verilog. `docs/proofs.md` describes them.

mod core;
mod prover;
