//! The parallel-video core and its parts.

use anyhow::Result;

use super::prover::Proof;
use crate::rtl::Timing;

const BLOCK: &str = "memory='block';smoothing='off'";
const LUT: &str = "memory='distributed';smoothing='off'";

/// The modules that say what the window is, and how long finding and loading it takes.
pub const DECIDERS: &[&str] = &["histogram", "window_search", "gain_limit", "smoother", "curve", "gain"];

/// A proof about one module, which is told the width of a count and the clocks of a histogram read.
fn part(name: &'static str, options: &str) -> Result<Proof> {
    let proof = Proof::new(name, options)?;
    let bits = proof.config.count_bits();
    let read = Timing::read_clocks(&proof.config);
    Ok(proof.define("COUNT_BITS", bits).define("READ_CLOCKS", read))
}

fn pixels(options: &str) -> Result<Proof> {
    let proof = Proof::new("pixels", &format!("d=1;resolution='2x1';{options}"))?;
    let watchdog = proof.config.timeout_clocks().is_some();
    let proof = if watchdog { proof.define("STALLS", 1).with_timeout(8)? } else { proof };
    Ok(proof.define("WATCHDOG", watchdog.into()).freeing(DECIDERS))
}

fn search(options: &str) -> Result<Proof> {
    let proof = part("search", options)?;
    let clocks = Timing::search_clocks(&proof.config);
    Ok(proof.define("SEARCH_CLOCKS", clocks).bounded(clocks + 8))
}

fn decision(options: &str) -> Result<Proof> {
    let proof = part("decision", options)?;
    let (Timing { latency, decision_clocks, reset_clocks, .. }, pixels) =
        (proof.core.timing, proof.config.resolution.pixels());
    Ok(proof.define("PIXELS", pixels).bounded(reset_clocks + pixels + decision_clocks + latency + 2))
}

#[test]
fn pixels_pass_once_under_steady_settings_with_tables() -> Result<()> {
    pixels("memory='block';transform='table'")?.holds()
}

#[test]
fn pixels_pass_once_under_steady_settings_with_multipliers() -> Result<()> {
    let proof = pixels(&format!("{LUT};transform='multiplier';timeout-ms=0"))?;
    proof.holds()?;
    proof.catches(["sequencer", "!late", "1'b1"], "settings_hold")
}

#[test]
fn the_histogram_in_block_ram_is_exact() -> Result<()> {
    let proof = part("histogram", &format!("{BLOCK};d=1;resolution='1x1'"))?.bounded(28);
    proof.holds()?;
    proof.catches(["histogram", " == ", " != "], "bin_is_exact")
}

#[test]
fn the_histogram_in_lut_ram_is_exact() -> Result<()> {
    let proof = part("histogram", &format!("{LUT};d=2;resolution='2x1'"))?;
    proof.holds()?;
    proof.catches(["histogram", " + ", " - "], "bin_is_exact")
}

#[test]
fn the_pipelined_search_is_on_time_and_on_budget() -> Result<()> {
    search(&format!("{BLOCK};d=2;resolution='5x1'"))?.holds()
}

#[test]
fn the_small_search_is_on_time_and_on_budget() -> Result<()> {
    let proof = search(&format!("{LUT};d=2;resolution='3x2'"))?;
    proof.holds()?;
    proof.catches(["window_search", "saturation", "(saturation | 10'd1)"], "within_budget")
}

#[test]
fn a_proof_that_stops_short_of_a_cover_is_noticed() -> Result<()> {
    let proof = search(&format!("{LUT};d=2;resolution='3x2'"))?;
    let clocks = Timing::search_clocks(&proof.config);
    proof.bounded(clocks + 4).misses_a_cover()
}

#[test]
fn a_frame_is_decided_on_time_and_on_budget() -> Result<()> {
    decision(&format!("{LUT};transform='multiplier';d=1;resolution='3x1'"))?.holds()
}

fn listed(options: &str) -> Result<Proof> {
    Ok(decision(&format!("control='wishbone';timeout-ms=0;{options}"))?.define("LISTS", 1))
}

#[test]
fn the_bins_in_block_ram_add_up_to_the_frame() -> Result<()> {
    listed(&format!("{BLOCK};d=1;resolution='3x1'"))?.holds()
}

#[test]
fn the_bins_in_lut_ram_add_up_to_the_frame() -> Result<()> {
    listed(&format!("{LUT};d=1;resolution='3x1'"))?.holds()
}

#[test]
#[ignore = "slow"]
fn a_search_of_eight_bins_is_on_time_and_on_budget() -> Result<()> {
    search(&format!("{LUT};d=3;resolution='2x1'"))?.holds()
}

#[test]
#[ignore = "slow"]
fn a_frame_of_four_bins_is_decided_and_adds_up() -> Result<()> {
    listed(&format!("{BLOCK};d=2;resolution='3x1'"))?.holds()
}
