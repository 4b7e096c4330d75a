//! Mode cbcs. `src/model/modes/cbcs.rs` holds the model against exhaustive search.

use anyhow::{Context, Result};

use super::rig::{Rig, SIDE, frame, show, window};
use super::{smoothing, timing};
use crate::config::Mode;

const CORES: [&str; 4] = [
    "modes='dls,cbcs'; resolution='33x31'; max-gain=8; gamma=1",
    "mode='cbcs'; control='fixed'; resolution='32x32'; color='rgb565'; d=6; memory='distributed'; max-gain=8",
    "mode='cbcs'; modes='cbcs'; resolution='32x32'; color='rgb121212'; d=1; fidelity=0.6",
    "modes='dls,dce,cbcs'; resolution='32x32'; d=3; smoothing='on'; hold=1; long-hold=4; dim-step=0.1",
];

#[test]
fn cbcs_follows_the_model() -> Result<()> {
    for options in CORES {
        let rig = Rig::new(options)?;
        rig.run(|bench, mode| {
            for seed in 0..if mode == Mode::Cbcs { 40 } else { 2 } {
                if rig.has_ports() {
                    bench.set("fidelity", [922, 0, 1024, 1, 2047, 512, 1023, 700][seed as usize % 8])?;
                }
                show(bench, &rig.noise([32, 1, 5][seed as usize % 3], 31, seed))?;
            }
            Ok(())
        })
        .and_then(|()| match rig.config.smoothing {
            true => smoothing::restless_video(&rig),
            false => timing::reset_during_a_decision(&rig).and_then(|()| timing::off_needs_no_decision(&rig)),
        })
        .context(options)?;
    }
    Ok(())
}

#[test]
fn two_far_peaks_get_a_slope_below_one() -> Result<()> {
    let rig = Rig::new(CORES[0])?;
    let mut bench = rig.power_up(Default::default(), 1)?;
    bench.set("mode", Mode::Cbcs as u32)?;
    bench.start()?;
    show(&mut bench, &frame(SIDE, SIDE, |i| rig.green([40, 200][i as usize % 2])))?;
    assert_eq!(window(&mut bench)?, [40, 207]);
    // Nine tenths of the span of 167, rounded up.
    assert_eq!(bench.output("backlight")?, 151 * 257);
    Ok(())
}
