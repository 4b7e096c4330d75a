//! The light of a TLC5947, counted here tick by tick of its own oscillator.

use anyhow::{Context, Result, ensure};

use super::chip_rig::{MHZ, greys, rig, start};
use super::rig::config;
use crate::emit::Timing;
use crate::sim::Bench;

const CORE: &str = "zones='2x1'; drive='tlc5947'; brightness='on'";
const FRAME: u32 = MHZ * 1_000_000 / 60;

/// BLANK, and channel 0's level, on each clock of `script`.
fn record(script: impl Fn(&mut Bench) -> Result<()>) -> Result<Vec<(bool, u32)>> {
    let rig = rig(CORE)?;
    let mut bench = start(&rig, 1)?;
    bench.set("mode", 0)?;
    bench.relay.history = Some(Default::default());
    script(&mut bench).and_then(|()| bench.drain())?;
    let [sclk, sin, xlat, blank] = rig.pins().offsets(["tlc_sclk", "tlc_sin", "tlc_xlat", "tlc_blank"])?;
    let (rows, mut was) = (bench.relay.history.take().context("a history")?.outputs, [0; 2]);
    let (mut shifter, mut level) = (0, 0);
    let each = |row: &[u32]| {
        shifter = if row[sclk] > was[0] { (shifter << 1 | row[sin]) & 4095 } else { shifter };
        level = if row[xlat] > was[1] { shifter } else { level };
        was = [row[sclk], row[xlat]];
        (row[blank] == 1, level)
    };
    Ok(rows.chunks(rig.pins().output_words).skip(1).map(each).skip_while(|it| it.0).collect())
}

/// The time that the LED is lit over the time that its levels ask for, after `skipped` clocks.
fn light(clocks: &[(bool, u32)], oscillator_mhz: f64, skipped: usize) -> f64 {
    let (mut count, mut phase, mut lit, mut due) = (0, 0.0, 0.0, 0.0);
    for (clock, &(blank, level)) in clocks.iter().enumerate() {
        phase += oscillator_mhz / f64::from(MHZ);
        while phase >= 1.0 {
            (phase, count) = (phase - 1.0, if blank { 0 } else { count + 1 });
            if clock >= skipped {
                lit += f64::from(u8::from(count >= 5 && (count - 5) % 4096 < level));
                due += f64::from(level) / 4096.0;
            }
        }
    }
    lit / due
}

fn latches(clocks: &[(bool, u32)]) -> usize {
    clocks.windows(2).filter(|pair| pair[1].0 && !pair[0].0).count()
}

/// A frame at 60 Hz, with the brightness that `level` gives for each tenth of a millisecond.
fn frame(bench: &mut Bench, level: impl Fn(u32) -> u32) -> Result<()> {
    greys(bench, 255, 1)?;
    (0..FRAME / 400 - 4)
        .try_for_each(|step| bench.set("brightness", level(step)).and_then(|()| bench.idle(400)))
}

#[test]
fn a_wavering_brightness_leaves_the_mean_light_right_whatever_the_oscillator() -> Result<()> {
    let clocks = record(|bench| {
        (0..4500).try_for_each(|step| bench.set("brightness", 20 + step % 3).and_then(|()| bench.idle(400)))
    })?;
    // Oscillators that are up to 40% off. One that is just too fast is the worst.
    for mhz in [2.4, 4.0, 4.01, 4.4, 5.6] {
        let light = light(&clocks, mhz, FRAME as usize);
        ensure!((light - 1.0).abs() < 0.02, "{light} at {mhz} MHz");
    }
    Ok(())
}

#[test]
fn a_latch_in_every_frame_adds_no_light() -> Result<()> {
    let clocks = record(|bench| (0..20).try_for_each(|at| frame(bench, |step| 20 + (at + step) % 5)))?;
    ensure!((12..28).contains(&latches(&clocks)), "{} latches", latches(&clocks));
    let lights = [2.4, 4.0, 4.1, 5.6].map(|mhz| light(&clocks, mhz, FRAME as usize));
    println!("the light at 2.4, 4, 4.1 and 5.6 MHz: {lights:.3?}");
    // An oscillator that is off can fit one more pulse between two latches, and no more.
    ensure!(
        (lights[1] - 1.0).abs() < 0.005 && lights.iter().all(|&it| (0.99..1.11).contains(&it)),
        "{lights:?}"
    );
    Ok(())
}

#[test]
fn levels_that_stand_still_are_not_latched_again() -> Result<()> {
    let clocks = record(|bench| (0..6).try_for_each(|_| frame(bench, |_| 40)))?;
    ensure!(latches(&clocks[FRAME as usize..]) == 0 && clocks[FRAME as usize].1 == 4095 * 40 / 255);
    Ok(())
}

#[test]
fn no_link_needs_more_blanking_than_the_led_port() -> Result<()> {
    let clocks =
        |drive| config(&format!("zones='24x16'; drive='{drive}'")).map(|it| Timing::of(&it).decision_clocks);
    for drive in ["tlc5947", "as3820", "lp5860"] {
        // 1080p60 with reduced blanking has 14 lines of 2000 clocks.
        ensure!(clocks(drive)? == clocks("none")? && clocks(drive)? < 28_000, "{drive}");
    }
    Ok(())
}
