//! Modes hebs and equalize. `src/model/tone_tests.rs` holds the model against their promises.

use anyhow::{Context, Result};

use super::rig::{Rig, frame, show, show_with_gap};
use crate::model::Frame;
use crate::sim::Bench;

const CORES: [&str; 5] = [
    "modes='dls,hebs,equalize'; resolution='33x31'; max-gain=8; gamma=1",
    "mode='hebs'; control='fixed'; resolution='32x32'; color='rgb565'; d=6; memory='distributed'; distortion=0.2",
    "modes='equalize'; resolution='32x32'; color='rgb121212'; d=1; max-gain=1.7",
    "modes='dce,cbcs,hebs,equalize'; resolution='32x32'; d=3; smoothing='on'; hold=1; long-hold=4; dim-step=0.1",
    "modes='hebs'; resolution='32x32'; color='rgb444'; d=4; memory='distributed'; smoothing='on'; timeout-ms=1",
];

/// Shows `content`, and then every level, so that each entry of the table is checked.
fn show_and_check(rig: &Rig, bench: &mut Bench, content: &Frame) -> Result<()> {
    let top = rig.config.color.top();
    show_with_gap(bench, content, rig.core.timing.decision_clocks)?;
    show(bench, &frame(top + 1, 1, |level| rig.white().map(|white| level as u16 & white)))
}

#[test]
fn shaped_curves_follow_the_model() -> Result<()> {
    for options in CORES {
        let rig = Rig::new(options)?;
        rig.run(|bench, mode| {
            for seed in 0..if mode.shapes() { 24 } else { 2 } {
                if rig.pins().find("distortion").is_ok() {
                    bench.set("distortion", [51, 0, 1023, 4, 205, 512, 102][seed as usize % 7])?;
                }
                show_and_check(&rig, bench, &rig.noise([32, 1, 5][seed as usize % 3], 31, seed))?;
            }
            for pixel in [[0; 3], rig.white()] {
                show_and_check(&rig, bench, &frame(1, 1, |_| pixel))?;
                show_and_check(&rig, bench, &frame(rig.config.resolution.pixels(), 1, |_| pixel))?;
            }
            Ok(())
        })
        .and_then(|()| interruptions(&rig))
        .context(options)?;
    }
    Ok(())
}

/// Late and oversize frames, resets, stops and changes of mode must leave nothing behind in the smoothed weights.
fn interruptions(rig: &Rig) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bench = rig.power_up(Default::default(), 2)?;
    bench.start()?;
    for _ in 0..300 {
        let content = rig.noise(8, 8, random.u64(..4));
        let gap = random.u32(8..rig.core.timing.decision_clocks);
        match random.u32(..24) {
            0..4 => show_with_gap(&mut bench, &content, gap)?,
            4 => show_with_gap(&mut bench, &content, gap).and_then(|()| bench.start())?,
            5 => show(&mut bench, &rig.noise(40, 40, 0))?,
            6 if rig.has_ports() => bench.set("mode", random.u32(..8))?,
            7..10 if rig.has_ports() => {
                bench.set("mode", rig.config.modes[random.usize(..rig.config.modes.len())] as u32)?;
            }
            10 if rig.config.timeout_ms == 1 => bench.idle(30_000)?,
            _ => show(&mut bench, &content)?,
        }
    }
    bench.finish().map(drop)
}
