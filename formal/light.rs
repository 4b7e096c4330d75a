//! The rules for the light.

use anyhow::Result;

use super::core::DECIDERS;
use super::prover::{Proof, SHORT_TIMEOUT};
use crate::config::registers::ADDRESS_BITS;

const SMALL: &str = "d=1;resolution='2x1';smoothing='off';memory='distributed';slider='on'";
/// The most clocks for which the core is taken to be busy.
const DECIDING: u32 = 12;

fn never_dim(is_timed: bool) -> Result<Proof> {
    Proof::new("never_dim", &format!("{SMALL};ambient='on';control='wishbone'"))?
        .define("TIMED", is_timed.into())
        .define("DECIDING", DECIDING)
        .define("DIM_CLOCKS", 2 * SHORT_TIMEOUT + DECIDING + 4)
        // The core needs a few pixels to learn that a frame is too large.
        .define("EXCUSED", 6)
        .freeing(DECIDERS)
        .freeing(&["statistics", "ambient", "slider"])
        .replacing("scaler")
        .with_short_timeout()
}

#[test]
fn the_core_is_never_left_dim() -> Result<()> {
    let proof = never_dim(true)?.bounded(100);
    proof.holds()?;
    proof.catches(["watchdog", "missed", "1'b0"], "never_left_dim")
}

#[test]
fn window_and_shares_change_all_at_once() -> Result<()> {
    let proof = never_dim(false)?;
    proof.holds()?;
    proof.catches(["sequencer", "applies = commit ||", "applies = start ||"], "together")
}

#[test]
fn the_light_goes_from_old_to_new_in_one_step() -> Result<()> {
    let proof = Proof::new("scaler", &format!("{SMALL};ambient='on';brightness='on'"))?.bounded(170);
    proof.holds()?;
    proof.catches(["scaler", "<= user_taken", "<= brightness"], "old_or_new")
}

#[test]
#[ignore = "slow"]
fn the_light_never_exceeds_the_users_level() -> Result<()> {
    let proof = Proof::new("flash", &format!("{SMALL};brightness='on'"))?.freeing(DECIDERS).bounded(112);
    proof.holds()?;
    proof.catches(["scaler", "{{2{brightness}}}", "16'hffff"], "never_a_flash")
}

#[test]
fn a_panel_that_software_has_blanked_stays_dark() -> Result<()> {
    let proof = Proof::new("blanked", "d=1;resolution='2x1';control='wishbone';brightness='on'")?
        .define("ADDRESS_BITS", ADDRESS_BITS)
        .freeing(DECIDERS)
        .freeing(&["watchdog", "tally"])
        .replacing("scaler");
    proof.holds()?;
    // Yosys replays no power-up state of a second clock, so the one assertion goes unnamed.
    proof.catches(["shadow", "bus_was_reset", "1'b0"], "")
}
