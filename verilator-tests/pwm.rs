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

/// The width of the one pulse of each of so many periods, from a reset.
fn widths(rig: &mut DriveRig, [period, on]: [u32; 2], light: u32, periods: u32) -> Result<Vec<u32>> {
    rig.set("light", light)?;
    rig.reset()?;
    rig.run(DELAY, [])?;
    let width = |pin: &[[u32; 1]]| {
        let width = pin.iter().take_while(|&&[level]| level == on).count();
        assert!(!pin[width..].contains(&[on]), "a second pulse at light {light}");
        width as u32
    };
    Ok(rig.run(periods * period, ["pwm"])?.chunks(period as usize).map(width).collect())
}

/// The light given is never further from the light due than two shortest pulses and a thousandth, so it has no slow swell.
#[test]
fn the_mean_is_the_light_however_coarse_the_period() -> Result<()> {
    for (options, period, shortest, on) in CASES {
        let mut rig = drive(options)?;
        let skips = rig.config.pwm_most_skips();
        let least = f64::from(shortest) / f64::from(skips + 1);
        for light in (1..=65535).filter(|light| light % 997 == 0 || !(4..65532).contains(light)) {
            let widths = widths(&mut rig, [period, on], light, 120)?;
            let (each, mut given) = ((f64::from(light * period) / 65535.0).max(least), 0.0);
            for (&width, periods) in widths.iter().zip(1..) {
                let due = each * f64::from(periods);
                given += f64::from(width);
                assert!(
                    (given - due).abs() <= f64::from(2 * shortest) + due / 1000.0,
                    "{options}: light {light}"
                );
                assert!([0, period].contains(&width) || (shortest..=period - shortest).contains(&width));
            }
            let longest_pause = widths.split(|&width| width > 0).map(<[u32]>::len).max();
            assert!(longest_pause <= Some(skips as usize), "{options}: a slow flicker at light {light}");
        }
    }
    Ok(())
}

#[test]
fn a_long_period_is_right_to_a_thousandth() -> Result<()> {
    let mut rig = drive("clock-mhz=148.5;pwm-hz=1000")?;
    assert_eq!(widths(&mut rig, [148_500, 1], 1, 2)?, [30, 30], "at this rate no pulse may be left out");
    for light in [777, 32768, 65000, 65535] {
        let ideal = 148_500.0 * f64::from(light) / 65535.0;
        assert!(
            (f64::from(widths(&mut rig, [148_500, 1], light, 1)?[0]) - ideal).abs() < 1.0 + ideal / 1000.0
        );
    }
    Ok(())
}

/// A locked drive alone, under frames of 3000 clocks and up to `spread` more. Returns its pin, once that has locked.
fn locked(rig: &mut DriveRig, light: u32, spread: u32, random: &mut fastrand::Rng) -> Result<Vec<[u32; 1]>> {
    let mut pin = Vec::new();
    rig.set("light", light)?;
    for frame in 0..42 {
        pin.truncate(if frame < 3 { 0 } else { usize::MAX });
        for (ends, clocks) in [(1, 1), (0, 3000 + random.u32(..=spread))] {
            rig.set("frame_end", ends)?;
            pin.extend(rig.run(clocks, ["pwm"])?);
        }
    }
    Ok(pin)
}

#[test]
fn a_locked_pwm_keeps_its_mean_and_its_least_pulse_while_the_blanking_varies() -> Result<()> {
    let options = "drive='pwm';pwm-lock='frame';clock-mhz=2;pwm-hz=10000;pwm-min-pulse-ns=5000";
    let mut rig = DriveRig::new(options, |c| {
        pwm::locked(c, c.frame_lock(crate::rtl::Timing::of(c).decision_clocks).expect("a lock"))
    })?;
    let mut random = fastrand::Rng::with_seed(2);
    for light in [700, 3000, 20_000, 50_000, 64_000, 65_400] {
        for spread in [0, 7, 3000] {
            let pin = locked(&mut rig, light, spread, &mut random)?;
            let mean = f64::from(pin.as_flattened().iter().sum::<u32>()) / pin.len() as f64 * 65535.0;
            assert!((mean / f64::from(light) - 1.0).abs() < 0.015, "{mean} for {light}, spread {spread}");
            let runs: Vec<_> = pin.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
            assert!(runs[1..runs.len() - 1].iter().all(|&run| run >= 10), "{light}, spread {spread}");
        }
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
        assert_eq!(pin.iter().position(|&pin| pin != [on]), Some((DELAY + period.div_ceil(2)) as usize));
    }
    Ok(())
}

const CORE: &str = "drive='pwm';clock-mhz=1;timeout-ms=20;resolution='32x16';control='fixed'";

/// The clocks for which a core's pin is high in a period of 50, as a mean over `periods`.
fn lit(rig: &Rig, bench: &mut Bench, periods: u32) -> Result<f64> {
    bench.drain()?;
    bench.relay.history = Some(Default::default());
    bench.idle(50 * periods)?;
    bench.drain()?;
    let (outputs, pin) = (bench.relay.history.take().unwrap().outputs, rig.pins().find("pwm")?.offset);
    let rows = outputs.chunks(rig.pins().output_words).take(50 * periods as usize);
    Ok(f64::from(rows.map(|row| row[pin]).sum::<u32>()) / f64::from(periods))
}

#[test]
fn a_dimmed_core_returns_to_full_after_a_reset_and_when_video_stops() -> Result<()> {
    let rig = Rig::new(CORE)?;
    rig.run(|bench, _| {
        for resets in [true, false] {
            bench.start()?;
            show(bench, &rig.flat(rig.green(0)))?;
            bench.idle(50 + DELAY)?;
            assert!((lit(&rig, bench, 50)? - 10.98).abs() < 0.03, "a gain of two needs 22% of the light");
            if resets {
                bench.reset()?;
            } else {
                bench.idle(20_000)?;
            }
            assert_eq!(lit(&rig, bench, 1)?, 50.0);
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
        assert_eq!(
            (bench.output("light")?, lit(&rig, bench, 64)?),
            (257, 0.25),
            "the shortest pulse, at 1250 Hz"
        );
        bench.set("rst", 1)?;
        assert_eq!(lit(&rig, bench, 1)?, 0.0, "a steady pin would be a flash");
        for (brightness, width) in [(102, 20.0), (0, 0.0)] {
            bench.set("brightness", brightness)?;
            bench.reset()?;
            bench.idle(DELAY)?;
            assert!((lit(&rig, bench, 50)? - width).abs() < 0.03);
        }
        assert_eq!(bench.reset().and_then(|()| bench.output("pwm"))?, 0);
        Ok(())
    })
}

#[test]
fn the_checker_notices_a_wrong_pin() -> Result<()> {
    let rig = Rig::altered(CORE, |design| {
        let file = design.files.iter_mut().find(|file| file.path.ends_with("_pwm.v")).unwrap();
        assert!(file.text.contains("was_lit <= lit"));
        file.text = file.text.replace("was_lit <= lit", "was_lit <= 1'b0");
        Ok(())
    })?;
    let mut bench = rig.power_up(Raster::default(), 1)?;
    let played = bench.start().and_then(|()| show(&mut bench, &rig.flat(rig.green(0))));
    let error = played.and_then(|()| bench.idle(200)).and_then(|()| bench.drain()).unwrap_err();
    assert_eq!(error.downcast::<Mismatch>()?.signal, "pwm");
    Ok(())
}
