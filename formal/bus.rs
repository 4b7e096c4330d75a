//! The register buses.

use anyhow::{Context, Result};

use super::prover::Proof;
use crate::config::registers::{self, ADDRESS_BITS};

/// The video core's outputs are left free, so no video can upset the bus.
fn bus(name: &'static str, control: &str) -> Result<Proof> {
    let proof = Proof::new(name, &format!("control='{control}';d=1;resolution='2x1'"))?;
    let map = registers::map(&proof.config);
    let scratch = map.iter().find(|it| it.name.eq_ignore_ascii_case("scratch")).context("no scratch")?;
    Ok(proof.define("ADDRESS_BITS", ADDRESS_BITS).define("SCRATCH", scratch.address).freeing(&["core"]))
}

#[test]
fn axi_lite_answers_each_request_once() -> Result<()> {
    bus("axi_lite", "axi-lite")?.holds()
}

#[test]
fn wishbone_acknowledges_each_transfer_once() -> Result<()> {
    bus("wishbone", "wishbone")?.holds()
}

#[test]
#[ignore = "slow"]
fn a_fault_breaks_each_of_these_proofs() -> Result<()> {
    bus("axi_lite", "axi-lite")?.catches(["axi_lite", "!s_axi_rready", "1'b0"], "data_holds")?;
    bus("wishbone", "wishbone")?.catches(["wishbone", "wb_sel_i", "4'hf"], "reads_back")
}
