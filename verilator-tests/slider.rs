//! The slider, auto mode, ambient light and user brightness. The checker holds every clock against the model,
//! and `src/model/policy_tests.rs` holds the model against the promises.

use anyhow::{Context, Result};

use super::rig::{Rig, frame, show, show_with_gap, window};
use crate::config::Policy;
use crate::sim::{Bench, Mismatch, Raster};

const EVERYTHING: &str = "slider='auto'; ambient='on'; brightness='on'; panel='transflective'; smoothing='on'; \
    hold=1; max-gain=8; resolution='32x32'; clock-mhz=1; timeout-ms=20";

const INPUTS: [&str; 9] = [
    "mode",
    "saturation",
    "slider_enable",
    "slider",
    "auto_enable",
    "external_power",
    "battery",
    "ambient",
    "brightness",
];

fn started(rig: &Rig, inputs: &[(&str, u32)]) -> Result<Bench> {
    let mut bench = rig.power_up(Raster::default(), 7)?;
    inputs.iter().try_for_each(|&(port, value)| bench.set(port, value))?;
    bench.start()?;
    Ok(bench)
}

fn light(bench: &mut Bench) -> Result<u32> {
    bench.idle(Policy::LIGHT_CLOCKS)?;
    bench.output("light")
}

#[test]
fn no_position_takes_more_light_than_a_warmer_one() -> Result<()> {
    let rig = Rig::new(EVERYTHING)?;
    // DLS cuts this one's bright peak off, and DCE then prefers it to the dark one.
    let peaks = frame(8, 8, |i| rig.green([0, 200, 200, 200, 200, 200, 200, 250][i as usize % 8]));
    for frame in [rig.flat(rig.white()), peaks, rig.noise(8, 8, 1), rig.noise(8, 8, 2)] {
        let mut bench = started(&rig, &[("auto_enable", 0)])?;
        let mut lights = Vec::new();
        for position in 0..256 {
            bench.set("slider", position)?;
            show(&mut bench, &frame)?;
            lights.push(light(&mut bench)?);
        }
        assert!(lights.iter().rev().is_sorted(), "{lights:?}");
        // Each band's share fades in, by 5 of 255 a frame after a frame's wait.
        assert_eq!([lights[32], lights[33], lights[43]], [65535, 250 * 257, 204 * 257]);
        (0..12).try_for_each(|_| show(&mut bench, &frame))?;
        assert!(lights[255] > 0 && light(&mut bench)? == 0);
    }
    Ok(())
}

#[test]
fn restless_inputs_follow_the_model() -> Result<()> {
    for options in [
        EVERYTHING,
        "slider='auto'; control='fixed'; preset='paper'; resolution='32x32'; brightness-level=100; dim-level=99",
        "ambient-floor=9; brightness='on'; resolution='32x32'; d=2",
    ] {
        restless_inputs(&Rig::new(options)?).context(options)?;
    }
    Ok(())
}

/// Inputs that jump and creep, among late frames, oversize frames and resets.
fn restless_inputs(rig: &Rig) -> Result<()> {
    let (mut bench, mut random) = (started(rig, &[])?, fastrand::Rng::with_seed(3));
    let mut inputs: Vec<_> =
        INPUTS.iter().filter_map(|port| Some((rig.pins().find(port).ok()?, 0u32))).collect();
    let mut lights = std::collections::HashSet::new();
    for _ in 0..1500 {
        for (pin, value) in &mut inputs {
            *value = match (random.u32(..16), pin.width) {
                (0, _) => random.u32(..),
                (1..8, 8) => value.wrapping_add_signed(random.i32(-9..10)),
                _ => *value,
            } & ((1 << pin.width) - 1);
            bench.set(&pin.name, *value)?;
        }
        let frame = rig.noise(4, 4, random.u64(..6));
        match random.u32(..100) {
            0 => bench.start()?,
            1 => show(&mut bench, &rig.noise(33, 32, 0))?,
            2..8 => show_with_gap(&mut bench, &frame, 12)?,
            _ => {
                show(&mut bench, &frame)?;
                lights.insert(bench.output("light")?);
            }
        }
    }
    assert!(lights.len() > 4, "the light hardly moved: {lights:?}");
    bench.finish().map(drop)
}

#[test]
fn the_users_level_returns_when_video_stops_and_in_reset() -> Result<()> {
    let rig = Rig::new(EVERYTHING)?;
    let timeout = rig.config.timeout_clocks().context("no timeout")? as u32;
    for position in [40, 100, 200, 255] {
        let inputs = [("auto_enable", 0), ("slider", position), ("brightness", 100), ("ambient", 130)];
        let mut bench = started(&rig, &inputs)?;
        let dim = |bench: &mut Bench| {
            (0..14).try_for_each(|_| show(bench, &rig.flat([0; 3])))?;
            assert!(light(bench)? < 80 * 257);
            anyhow::Ok(())
        };
        dim(&mut bench)?;
        // A frame that ends only after the timeout dims nothing.
        bench.pixels(&[[0; 3]])?;
        bench.idle(timeout + 4)?;
        assert_eq!(light(&mut bench)?, 100 * 257);
        bench.vsync(rig.core.timing.decision_clocks)?;
        assert_eq!((light(&mut bench)?, window(&mut bench)?), (100 * 257, rig.full()));

        dim(&mut bench)?;
        bench.set("rst", 1)?;
        assert_eq!(bench.output("light")?, 100 * 257);
        bench.set("rst", 0)?;
        for brightness in 0..256 {
            bench.set("brightness", brightness)?;
            assert_eq!(light(&mut bench)?, brightness * 257);
        }
    }
    Ok(())
}

#[test]
fn the_checker_notices_a_wrong_light() -> Result<()> {
    let rig = Rig::altered("slider-position=40; control='fixed'; resolution='32x32'; d=1", |design| {
        design.files.iter_mut().for_each(|file| file.text = file.text.replace("8'd204", "8'd205"));
        Ok(())
    })?;
    let mut bench = started(&rig, &[])?;
    let error =
        show(&mut bench, &rig.flat([0; 3])).and_then(|()| light(&mut bench)).err().context("passed")?;
    let Mismatch { signal, expected, actual, .. } = error.downcast()?;
    assert_eq!((signal, expected, actual), ("light", 204 * 257, 205 * 257));
    Ok(())
}
