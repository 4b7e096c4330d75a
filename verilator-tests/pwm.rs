//! The LED drive. Its promises are measured on the pin, apart from the check against the model.

use anyhow::Result;

use super::drive_rig::DriveRig;
use super::rig::{Rig, show};
use crate::drive::pwm;
use crate::sim::{Bench, Mismatch, Raster};

/// Options, and what they come to: the period, the shortest pulse, and the pin's level for "on".
const CASES: [(&str, u32, u32, u32); 3] = [
    ("clock-mhz=1;pwm-hz=62500", 16, 2, 1),
    ("clock-mhz=4;pwm-hz=12000;pwm-min-pulse-ns=2100;pwm-polarity='low'", 333, 9, 0),
    ("clock-mhz=1;pwm-min-pulse-ns=25000", 50, 25, 1),
];

/// The clocks from reading the light to the start of its period on the pin.
const DELAY: u32 = 3;

fn drive(options: &str) -> Result<DriveRig> {
    DriveRig::new(&format!("drive='pwm';{options}"), pwm::free)
}

/// One period, with `light` on the clock that reads it and `other` after. Returns the width of its one pulse.
fn width(rig: &mut DriveRig, period: u32, on: u32, light: u32, other: u32) -> Result<u32> {
    // The period before ends on the pin during these clocks.
    rig.set("light", light)?;
    rig.run(1, [])?;
    rig.set("light", other)?;
    rig.run(DELAY - 1, [])?;
    let pin = rig.run(period, ["pwm"])?;
    rig.run(period - DELAY, [])?;
    let width = pin.iter().take_while(|&&[level]| level == on).count();
    assert!(!pin[width..].contains(&[on]), "a second pulse at light {light}");
    Ok(width as u32)
}

#[test]
fn duty_follows_the_light_and_never_falls_as_it_rises() -> Result<()> {
    for (options, period, shortest, on) in CASES {
        let (mut rig, mut last) = (drive(options)?, 0);
        let stride = if period == 16 { 1 } else { 61 };
        for light in (0..=65535).filter(|light| light % stride == 0 || !(4..65532).contains(light)) {
            let width = width(&mut rig, period, on, light, 65535 - light)?;
            let ideal = f64::from(light * period) / 65535.0;
            assert!(width >= last, "{options}: {width} after {last} at light {light}");
            match light {
                0 => assert_eq!(width, 0),
                _ if ideal < f64::from(shortest) => assert_eq!(width, shortest),
                _ if width == period => assert!(ideal > f64::from(period - shortest)),
                _ => assert!((f64::from(width) - ideal).abs() < 1.0 && width + shortest <= period),
            }
            last = width;
        }
        assert_eq!(last, period);
    }
    Ok(())
}

#[test]
fn a_long_period_is_right_to_a_thousandth() -> Result<()> {
    let mut rig = drive("clock-mhz=148.5;pwm-hz=1000")?;
    assert_eq!(width(&mut rig, 148_500, 1, 1, 0)?, 30);
    for light in [777, 32768, 65000, 65535] {
        let ideal = 148_500.0 * f64::from(light) / 65535.0;
        assert!((f64::from(width(&mut rig, 148_500, 1, light, 0)?) - ideal).abs() < ideal / 1000.0);
    }
    Ok(())
}

#[test]
fn off_and_full_are_constant() -> Result<()> {
    for (options, period, _, on) in CASES {
        let mut rig = drive(options)?;
        for (light, level) in [(0, 1 - on), (65535, on), (0, 1 - on)] {
            rig.set("light", light)?;
            rig.run(period + DELAY, [])?;
            assert!(rig.run(20 * period, ["pwm"])?.iter().all(|&pin| pin == [level]), "{options}: {light}");
        }
    }
    Ok(())
}

#[test]
fn a_restless_light_makes_no_runt_and_no_extra_pulse() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    for (options, period, shortest, on) in CASES {
        let (mut rig, mut pin) = (drive(options)?, Vec::new());
        for _ in 0..1500 {
            let edge = random.u32(..65536) >> random.u32(..17);
            rig.set("light", if random.bool() { edge } else { 65535 - edge })?;
            pin.extend(rig.run(random.u32(1..period), ["pwm"])?);
        }
        let runs: Vec<_> = pin[DELAY as usize..].chunk_by(|a, b| a == b).collect();
        let mut start = 0;
        assert!(runs.len() > 200);
        for run in &runs[..runs.len() - 1] {
            assert!(run.len() as u32 >= shortest, "{options}: {} clocks at {start}", run.len());
            assert!(run[0] != [on] || start % period == 0, "{options}: a pulse starts at {start}");
            start += run.len() as u32;
        }
    }
    Ok(())
}

#[test]
fn a_reset_on_any_clock_lights_the_leds_and_starts_a_period() -> Result<()> {
    let (options, period, _, on) = CASES[1];
    let mut rig = drive(options)?;
    rig.set("light", 32768)?;
    for clocks in 0..=period {
        rig.run(clocks, [])?;
        rig.reset()?;
        let pin = rig.run(period, ["pwm"])?;
        assert_eq!(pin.iter().position(|&pin| pin != [on]), Some((DELAY + period / 2) as usize));
    }
    Ok(())
}

const CORE: &str = "drive='pwm';clock-mhz=1;timeout-ms=20;resolution='32x16';control='fixed'";

/// The clocks for which a core's pin is high, of the next 50.
fn lit(rig: &Rig, bench: &mut Bench) -> Result<u32> {
    bench.drain()?;
    bench.relay.history = Some(Default::default());
    bench.idle(50)?;
    bench.drain()?;
    let (outputs, pin) = (bench.relay.history.take().unwrap().outputs, rig.pins().find("pwm")?.offset);
    Ok(outputs.chunks(rig.pins().output_words).take(50).map(|row| row[pin]).sum())
}

#[test]
fn a_dimmed_core_returns_to_full_after_a_reset_and_when_video_stops() -> Result<()> {
    let rig = Rig::new(CORE)?;
    rig.run(|bench, _| {
        for resets in [true, false] {
            bench.start()?;
            show(bench, &rig.flat(rig.green(0)))?;
            bench.idle(50 + DELAY)?;
            assert_eq!(lit(&rig, bench)?, 10, "a gain of two needs 22% of the light");
            if resets {
                bench.reset()?;
            } else {
                bench.idle(20_000)?;
            }
            assert_eq!(lit(&rig, bench)?, 50);
        }
        Ok(())
    })
}

#[test]
fn the_users_level_holds_from_the_dimmest_to_a_reset() -> Result<()> {
    let rig = Rig::new(
        "drive='pwm';clock-mhz=1;pwm-min-pulse-ns=4000;resolution='32x16';modes='dls';max-gain=8;gamma=3;brightness='on'",
    )?;
    rig.run(|bench, _| {
        bench.set("brightness", 1)?;
        show(bench, &rig.flat(rig.green(0)))?;
        bench.idle(300)?;
        assert_eq!((bench.output("light")?, lit(&rig, bench)?), (257, 4), "no gain under the shortest pulse");
        bench.set("rst", 1)?;
        assert_eq!(lit(&rig, bench)?, 0, "a steady pin would be a flash");
        for (brightness, width) in [(102, 20), (0, 0)] {
            bench.set("brightness", brightness)?;
            bench.reset()?;
            bench.idle(DELAY)?;
            assert_eq!(lit(&rig, bench)?, width);
        }
        assert_eq!(bench.reset().and_then(|()| bench.output("pwm"))?, 0);
        Ok(())
    })
}

#[test]
fn the_checker_notices_a_wrong_pin() -> Result<()> {
    let rig = Rig::altered(CORE, |design| {
        let file = design.files.iter_mut().find(|file| file.path.ends_with("_pwm.v")).unwrap();
        file.text = file.text.replace("third <= second", "third <= first | second");
        Ok(())
    })?;
    let mut bench = rig.power_up(Raster::default(), 1)?;
    let played = bench.start().and_then(|()| show(&mut bench, &rig.flat(rig.green(0))));
    let error = played.and_then(|()| bench.idle(200)).and_then(|()| bench.drain()).unwrap_err();
    assert_eq!(error.downcast::<Mismatch>()?.signal, "pwm");
    Ok(())
}
