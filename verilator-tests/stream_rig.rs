//! The stream cores under test, and what their benches share.

use anyhow::{Context, Result};

use super::rig::{Rig, SIDE};
use crate::model::{Frame, Model};
use crate::sim::{Beat, StreamBench};

/// The options that every core shares.
pub const COMMON: &str = "video='axis';resolution='32x16'";

/// Both latencies, both memories, each lane count, padded and wide `tdata`, both drives and a short timeout.
pub const CORES: [&str; 4] = [
    "d=4;timeout-ms=0",
    "d=3;color='rgb565';transform='multiplier';memory='distributed';pixels-per-clock=2;timeout-ms=0",
    "d=3;color='rgb121212';transform='multiplier';pixels-per-clock=4;drive='pwm';timeout-ms=0",
    "d=3;color='rgb666';drive='pid';slider='on';slider-position=200;brightness='on';clock-mhz=1;timeout-ms=4",
];

pub fn rig(core: usize) -> Result<Rig> {
    Rig::new(&format!("{COMMON};{}", CORES[core]))
}

/// Runs `script` on each core, just after reset.
pub fn on_each_core(script: impl Fn(&Rig, &mut StreamBench) -> Result<()>) -> Result<()> {
    (0..CORES.len()).try_for_each(|core| on_core(&rig(core)?, &script).context(CORES[core]))
}

pub fn on_core<F: Fn(&Rig, &mut StreamBench) -> Result<()>>(rig: &Rig, script: F) -> Result<()> {
    let mut bench = rig.power_up_stream(std::any::type_name::<F>().bytes().map(u32::from).sum())?;
    bench.reset()?;
    script(rig, &mut bench)?;
    bench.finish().map(drop)
}

pub fn beats(bench: &StreamBench, frame: &Frame) -> Vec<Beat> {
    let lines = frame.pixels.chunks(frame.width as usize).enumerate();
    lines.flat_map(|(y, line)| bench.beats(line, y == 0)).collect()
}

/// Sends `frames` through `send`, and requires just what the model makes of them.
pub fn expect_frames(
    rig: &Rig,
    bench: &mut StreamBench,
    frames: &[Frame],
    mut send: impl FnMut(&mut StreamBench, &[Beat]) -> Result<()>,
) -> Result<()> {
    let (mut model, mut expected) = (Model::new(&rig.config), Vec::new());
    bench.received().clear();
    for frame in frames {
        send(bench, &beats(bench, frame))?;
        expected.extend(beats(bench, &model.transform(frame)));
        model.observe(frame);
    }
    bench.drain()?;
    assert!(bench.received().iter().map(|(beat, _)| beat).eq(&expected));
    Ok(())
}

pub fn film(rig: &Rig) -> Vec<Frame> {
    (0..5).map(|seed| rig.noise(SIDE, SIDE / 2, seed)).collect()
}

pub fn lanes(rig: &Rig) -> u32 {
    rig.config.pixels_per_clock
}
