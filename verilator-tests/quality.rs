//! Mode quality. `src/model/modes/quality_tests.rs` holds the model to the floor.

use anyhow::{Context, Result, ensure};

use super::rig::{Rig, config, frame, show, window};
use super::{frames, smoothing, timing};
use crate::config::Mode;
use crate::emit;

const CORES: [&str; 4] = [
    "modes='dls,quality'; resolution='73x14'; max-gain=8",
    "mode='quality'; control='fixed'; resolution='32x32'; color='rgb565'; memory='distributed'; psnr=25",
    "mode='quality'; modes='quality'; resolution='32x32'; color='rgb121212'; d=1; transform='multiplier'",
    "modes='dce,quality'; resolution='32x32'; d=3; psnr=30; smoothing='on'; hold=1; long-hold=4; dim-step=0.1",
];

#[test]
fn quality_follows_the_model() -> Result<()> {
    for options in CORES {
        let rig = Rig::new(options)?;
        let (usual, rounding) = (rig.config.squared_error_code(), rig.config.rounding_error_code());
        let budgets = [usual, 0, rounding - 1, rounding, (1 << 24) - 1, 9 * usual, 200 * usual, 1 << 23];
        rig.run(|bench, mode| {
            for seed in 0..if mode == Mode::Quality { 48 } else { 2 } {
                if rig.has_ports() {
                    bench.set("squared_error", budgets[seed as usize % 8] % (1 << 24))?;
                }
                show(bench, &rig.noise([32, 1, 5][seed as usize % 3], 31, seed))?;
                // The largest counts and sums, and the smallest.
                let pixels = [rig.config.resolution.pixels(), 1][seed as usize / 8 % 2];
                show(bench, &frame(pixels, 1, |_| rig.white()))?;
            }
            Ok(())
        })
        .and_then(|()| match rig.config.smoothing {
            true => smoothing::restless_video(&rig),
            false => timing::reset_during_a_decision(&rig)
                .and_then(|()| timing::off_needs_no_decision(&rig))
                .and_then(|()| timing::short_blanking(&rig))
                .and_then(|()| frames::oversize_frames(&rig)),
        })
        .context(options)?;
    }
    Ok(())
}

#[test]
fn a_budget_that_is_exactly_enough_takes_the_step() -> Result<()> {
    let rig = Rig::new(CORES[0])?;
    let mut bench = rig.power_up(Default::default(), 1)?;
    bench.set("mode", Mode::Quality as u32)?;
    bench.start()?;
    // Ten levels above the window, a sample is charged 10 times 11, in 256ths.
    let enough = rig.config.rounding_error_code() + 110 * 256;
    for pixel in [[200, 0, 0], [0, 200, 0], [0, 0, 200]] {
        for (budget, high) in [(enough, 190), (enough - 1, 191)] {
            bench.set("squared_error", budget)?;
            show(&mut bench, &frame(1, 1, |_| pixel))?;
            assert_eq!(window(&mut bench)?, [0, high]);
        }
    }
    Ok(())
}

#[test]
fn only_the_histograms_that_are_read_are_built() -> Result<()> {
    for (options, has_level, has_channels) in [("d=5", true, false), (CORES[1], false, true)] {
        let files = emit::render(&config(options)?)?.files;
        let has = |name: &str| files.iter().any(|file| file.text.contains(&format!("module edls_{name}")));
        ensure!(
            (has("level"), has("channels"), has("quality")) == (has_level, has_channels, has_channels),
            "{options}"
        );
    }
    Ok(())
}
