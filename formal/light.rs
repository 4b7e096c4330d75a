//! The rules for the light, on a core with one backlight and on one with zones.

use anyhow::Result;

use super::core::DECIDERS;
use super::prover::Proof;
use crate::config::registers::ADDRESS_BITS;
use crate::rtl::{Sender, Sending};

const SMALL: &str = "d=1;resolution='2x1';smoothing='off';memory='distributed';slider='on'";
const ZONED: &str = "zones='1x1';resolution='8x1';smoothing='off'";

/// A proof that holds whatever either dimmer makes of the picture.
fn proof(name: &'static str, core: &str, options: &str) -> Result<Proof> {
    Ok(Proof::new(name, &format!("{core};{options}"))?
        .freeing(DECIDERS)
        .freeing(&["gather", "demands", "root", "gains", "level"]))
}

/// The same, with stand-ins that show the shares in the place of the multipliers. Zones' rounds are then shorter.
fn of_shares(name: &'static str, core: &str, options: &str) -> Result<Proof> {
    let proof = proof(name, core, options)?
        .replacing("scaler")
        .replacing("portion")
        .replacing("solver")
        .replacing("lane");
    let sender = Sender::new(Sending {
        zones: 1,
        shares: 1,
        scaling: 0,
        has_user: true,
        lead: 2,
        waves: false,
        pause: None,
    });
    if core == ZONED { proof.with("sender", &sender) } else { Ok(proof) }
}

fn never_dim(core: &str, is_timed: bool) -> Result<Proof> {
    // The timeout, the most clocks for which the core is taken to be busy, and the pixels within which it learns that a
    // frame is too large. Zones may then be busy once more before a round carries the full share.
    let [timeout, deciding, excused, waits] = if core == ZONED { [32, 24, 10, 2] } else { [8, 12, 6, 1] };
    of_shares("never_dim", core, "ambient='on';control='wishbone'")?
        .define("TIMED", is_timed.into())
        .define("DECIDING", deciding)
        .define("DIM_CLOCKS", 2 * timeout + waits * deciding + 4)
        .define("EXCUSED", excused)
        .freeing(&["statistics", "ambient", "slider"])
        .with_timeout(timeout)
}

fn is_never_left_dim(core: &str, clocks: u32) -> Result<()> {
    let proof = never_dim(core, true)?.bounded(clocks);
    proof.holds()?;
    proof.catches(["watchdog", "missed", "1'b0"], "never_left_dim")
}

#[test]
fn the_core_is_never_left_dim() -> Result<()> {
    is_never_left_dim(SMALL, 100)
}

#[test]
#[ignore = "slow"]
fn zones_are_never_left_dim() -> Result<()> {
    is_never_left_dim(ZONED, 170)
}

fn changes_all_at_once(core: &str, fault: [&str; 3]) -> Result<()> {
    let proof = never_dim(core, false)?;
    proof.holds()?;
    proof.catches(fault, "together")
}

#[test]
fn levels_and_shares_change_all_at_once() -> Result<()> {
    changes_all_at_once(SMALL, ["sequencer", "applies = commit ||", "applies = start ||"])
}

#[test]
#[ignore = "slow"]
fn zones_change_all_at_once() -> Result<()> {
    changes_all_at_once(ZONED, ["share", "previews", "1'b0"])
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
    let faults = [["scaler", "{{2{brightness}}}", "16'hffff"], ["sender", "<= shares", "<= 8'hff"]];
    [SMALL, ZONED].into_iter().zip(faults).try_for_each(|(core, fault)| {
        let proof = proof("flash", core, "brightness='on'")?.freeing(&["solver", "lane"]).bounded(112);
        proof.holds().and_then(|()| proof.catches(fault, "never_a_flash"))
    })
}

fn stays_blanked(core: &str) -> Result<()> {
    let proof = of_shares("blanked", core, "control='wishbone';brightness='on'")?
        .define("ADDRESS_BITS", ADDRESS_BITS)
        .freeing(&["watchdog", "tally"]);
    proof.holds()?;
    // Yosys replays no power-up state of a second clock, so the one assertion goes unnamed.
    proof.catches(["shadow", "bus_was_reset", "1'b0"], "")
}

#[test]
fn a_panel_that_software_has_blanked_stays_dark() -> Result<()> {
    stays_blanked("d=1;resolution='2x1'")
}

#[test]
#[ignore = "slow"]
fn zones_that_software_has_blanked_stay_dark() -> Result<()> {
    stays_blanked(ZONED)
}
