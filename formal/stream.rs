//! The AXI4-Stream video ports.

use anyhow::Result;

use super::core::DECIDERS;
use super::prover::Proof;

fn stream(name: &'static str, options: &str) -> Result<Proof> {
    let small = "d=1;resolution='2x1';memory='distributed';smoothing='off';timeout-ms=0";
    let proof = Proof::new(name, &format!("video='axis';{small};{options}"))?;
    let latency = proof.core.timing.stream_latency();
    Ok(proof.define("STREAM_LATENCY", latency))
}

#[test]
fn offers_and_settings_hold() -> Result<()> {
    let proof =
        stream("stream", "control='ports'")?.freeing(DECIDERS).freeing(&["intake", "level", "lookup"]);
    proof.holds()?;
    proof.catches(["inlet", "drained", "1'b1"], "settings_hold_for_frame")
}

#[test]
fn each_beat_leaves_once_and_in_order() -> Result<()> {
    let proof = stream("beats", "control='fixed'")?.replacing("core").bounded(30);
    proof.holds()?;
    proof.catches(["outlet", "m_axis_video_tready", "1'b1"], "once_and_in_order")
}

#[test]
fn no_beat_is_ever_lost_or_doubled() -> Result<()> {
    let proof = stream("queue", "control='fixed'")?;
    let bits = proof.port_width("outlet_ram", "address")?;
    let proof = proof.define("QUEUE_BITS", bits).replacing("core").replacing("outlet_ram");
    proof.holds()?;
    proof.catches(["inlet", "has_room", "1'b1"], "never_overflows")?;
    proof.catches(["inlet", "&& locked", ""], "enters_in_turn")
}

#[test]
#[ignore = "slow"]
fn each_beat_leaves_once_in_a_longer_run() -> Result<()> {
    stream("beats", "control='fixed'")?.replacing("core").bounded(38).holds()
}
