//! The presets exactly as they ship: at their own resolution, with their smoothing and their timeout.

use anyhow::{Context, Result, ensure};

use super::rig::{Rig, SIDE, frame, settle, show, window};
use super::{cores, frames, smoothing};
use crate::config::PRESETS;

/// Each preset, as options.
pub fn presets() -> impl Iterator<Item = String> {
    PRESETS.iter().map(|preset| format!("preset='{}'", preset.0))
}

/// A dark scene until the light has dimmed, every code under that window, and a blink. It is short enough for Icarus
/// and for a netlist.
pub fn short_film(rig: &Rig, bench: &mut crate::sim::Bench) -> Result<()> {
    let top = rig.config.color.top();
    let dark = frame(4, 2, |i| rig.green(top / 4 + i * top / 32));
    let ramp = frame(top + 1, 1, |code| rig.white().map(|top| code as u16 & top));
    let frames = if rig.config.smoothing { rig.config.hold + 3 } else { 1 };
    (0..frames).try_for_each(|_| show(bench, &dark))?;
    ensure!(window(bench)? != rig.full(), "the film never dimmed");
    [&ramp, &dark, &dark].into_iter().try_for_each(|frame| show(bench, frame))
}

/// The fail safe at its real length: the light stays for half of the timeout, and is full before its end.
pub fn the_whole_timeout(rig: &Rig) -> Result<()> {
    let clocks = (rig.config.clock_mhz * 1000.0 * f64::from(rig.config.timeout_ms)) as u32;
    if clocks == 0 {
        return Ok(());
    }
    let mut bench = rig.power_up(Default::default(), 1)?;
    bench.start()?;
    settle(&mut bench, &rig.flat([0; 3]))?;
    bench.idle(clocks / 2 - 2 * rig.core.timing.decision_clocks)?;
    ensure!(window(&mut bench)? == rig.darkest());
    bench.idle(clocks / 2)?;
    ensure!(window(&mut bench)? == rig.full());
    settle(&mut bench, &rig.noise(SIDE, SIDE, 1))
}

#[test]
fn the_presets_follow_the_model_at_a_glance() -> Result<()> {
    presets().try_for_each(|options| {
        let rig = Rig::new(&options)?;
        rig.run(|bench, _| short_film(&rig, bench))
            .and_then(|()| frames::changing_resolution(&rig))
            .context(options)
    })
}

#[test]
fn the_presets_take_their_largest_frame() -> Result<()> {
    presets().try_for_each(|options| frames::full_size_frames(&Rig::new(&options)?).context(options))
}

#[test]
#[ignore = "plays many full-size frames"]
fn the_presets_pass_every_bench() -> Result<()> {
    presets().try_for_each(|options| {
        let rig = Rig::new(&options)?;
        // Most benches know the answers of DLS and DCE.
        let linear = rig.config.modes.iter().all(|mode| ["dls", "dce"].contains(&mode.to_string().as_str()));
        let all = if linear { cores::all_benches(&rig) } else { Ok(()) };
        all.and_then(|()| smoothing::restless_video(&rig))
            .and_then(|()| the_whole_timeout(&rig))
            .context(options)
    })
}
