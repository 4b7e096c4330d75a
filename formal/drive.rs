//! What a PWM pin promises to an LED driver.

use anyhow::Result;

use super::prover::Proof;
use crate::drive::pwm;

/// A least pulse of 5 clocks.
const CORE: &str = "d=1;resolution='2x1';drive='pwm';clock-mhz=1;pwm-min-pulse-ns=5000";

#[test]
fn a_free_pwm_makes_no_runt() -> Result<()> {
    let proof = Proof::new("pwm", &format!("{CORE};pwm-hz=62500"))?.define("SHORTEST", 5).define("LOCKED", 0);
    let led = pwm::free(&proof.config);
    let proof = proof.with("led", &led)?;
    proof.holds()?;
    proof.catches(["led", "may_end && ", ""], "least_pulse")
}

#[test]
fn a_locked_pwm_makes_no_runt_whatever_the_frames() -> Result<()> {
    let options = format!("{CORE};pwm-lock='frame';pwm-hz=10000");
    let proof = Proof::new("pwm", &options)?.define("SHORTEST", 5).define("LOCKED", 1);
    let lock = proof.config.frame_lock(proof.core.timing.decision_clocks).expect("a lock");
    let led = pwm::locked(&proof.config, lock);
    let proof = proof.with("led", &led)?.freeing(&["led_fitter", "led_account"]);
    proof.holds()?;
    proof.catches(["led", "rest <= 4'd3", "rest <= 4'd2"], "least_pulse")
}
