//! The CCFL drive, closed around the model's lamp. Light is a share of full, and time is in milliseconds.

use anyhow::Result;

use super::drive_rig::DriveRig;
use super::rig::{Rig, show};
use crate::drive::pid::circuit::Pid;
use crate::drive::pid::lamp_model::Lamp;

const GAINS: [&str; 3] = ["pid_kp", "pid_ki", "pid_kd"];
/// The whole periods in a 60 Hz frame, less the one that a step may wait to be read.
const FRAME: usize = 15;

struct Loop {
    rig: DriveRig,
    lamp: Lamp,
    /// What the sensor reads, if it is dead.
    stuck: Option<u32>,
    /// The most that the sensor is off by, in codes.
    noise: i32,
    random: fastrand::Rng,
}

/// The end of a period.
#[derive(Debug)]
struct Moment {
    light: f64,
    command: u32,
    fault: bool,
}

fn code(light: f64) -> u32 {
    (light * 65535.0) as u32
}

impl Loop {
    /// A loop with the default gains that has long stood at `light`.
    fn at(light: f64, mut lamp: Lamp) -> Result<Self> {
        lamp.run((4095.0 * (light / lamp.efficiency).min(1.0)) as u32, f64::INFINITY);
        let rig = DriveRig::new("drive='pid';clock-mhz=1", |c| Pid::new(c.pid_period()))?;
        let mut this = Self { rig, lamp, stuck: None, noise: 0, random: fastrand::Rng::with_seed(1) };
        this.tune(this.rig.config.pid.codes())?;
        this.run(light, 40)?;
        Ok(this)
    }

    fn tune(&mut self, gains: [u32; 3]) -> Result<()> {
        GAINS.iter().zip(gains).try_for_each(|(port, gain)| self.rig.set(port, gain))
    }

    fn run(&mut self, light: f64, periods: usize) -> Result<Vec<Moment>> {
        self.rig.set("light", code(light))?;
        (0..periods).map(|_| self.period()).collect()
    }

    fn period(&mut self) -> Result<Moment> {
        let noise = self.random.i32(-self.noise..=self.noise);
        let sample = self.stuck.unwrap_or(self.lamp.photodiode()).saturating_add_signed(noise);
        self.rig.set("photodiode", sample.min(4095))?;
        let pins = self.rig.run(1000, ["lamp", "sensor_fault"])?;
        for run in pins.chunk_by(|a, b| a == b) {
            self.lamp.run(run[0][0], run.len() as f64 / 1000.0);
        }
        Ok(Moment { light: self.lamp.light(), command: pins[999][0], fault: pins[999][1] == 1 })
    }

    /// The time from which the light stays within 2% of a step.
    fn settling(&mut self, from: f64, to: f64) -> Result<usize> {
        let moments = self.run(to, 100)?;
        assert!(moments.iter().all(|moment| !moment.fault), "a false alarm from {from} to {to}");
        Ok(moments
            .iter()
            .rposition(|it| (it.light - to).abs() > 0.02 * (to - from).abs())
            .map_or(1, |i| i + 2))
    }
}

/// The same for a lamp that is simply given the level it needs.
fn open_loop_settling(mut lamp: Lamp) -> usize {
    lamp.efficiency = 1.0;
    let settled = |_: &usize| {
        lamp.run(0, 1.0);
        lamp.light() <= 0.02
    };
    (1..).find(settled).unwrap()
}

fn lamp(efficiency: f64) -> Lamp {
    let mut lamp = Lamp::default();
    lamp.efficiency = efficiency;
    lamp
}

#[test]
fn a_step_with_headroom_settles_within_a_frame() -> Result<()> {
    let open = open_loop_settling(Lamp::default());
    for (from, to) in [(0.5, 0.7), (0.7, 0.5), (0.22, 0.6), (1.0, 0.5), (0.85, 0.4), (0.4, 0.45), (0.1, 0.05)]
    {
        for efficiency in [0.9, 1.0, 1.2] {
            let time = Loop::at(from, lamp(efficiency))?.settling(from, to)?;
            println!("{from} to {to} at efficiency {efficiency}: {time} ms, open loop {open} ms");
            assert!(time <= FRAME && 10 * (time + 1) <= open, "{from} to {to} at {efficiency}: {time} ms");
        }
    }
    Ok(())
}

#[test]
fn other_gains_suit_a_lamp_with_no_quick_part() -> Result<()> {
    let mut slow = Lamp::default();
    slow.lags = [(1.0, 50.0), (0.0, 1.0)];
    let open = open_loop_settling(slow.clone());
    for (from, to) in [(0.5, 0.6), (0.6, 0.5)] {
        let mut closed = Loop::at(from, slow.clone())?;
        closed.tune([1000, 4, 0])?;
        let time = closed.settling(from, to)?;
        println!("{from} to {to}: {time} ms, open loop {open} ms");
        assert!(time <= FRAME && 10 * (time + 1) <= open, "{from} to {to}: {time} ms");
    }
    Ok(())
}

#[test]
fn a_long_time_at_a_limit_winds_nothing_up() -> Result<()> {
    for (efficiency, from, limit, command) in
        [(0.8, 0.8, 1.0, 4095), (0.8, 0.8, 0.85, 4095), (1.0, 1.0, 0.05, 0)]
    {
        let mut closed = Loop::at(from, lamp(efficiency))?;
        let pinned = closed.run(limit, 200)?;
        assert!(pinned[20..].iter().all(|moment| moment.command == command && !moment.fault));
        let from = closed.lamp.light();
        assert!(closed.settling(from, 0.5)? <= FRAME);
    }
    Ok(())
}

#[test]
fn noise_raises_no_alarm() -> Result<()> {
    let mut closed = Loop::at(0.5, lamp(0.8))?;
    closed.noise = 4;
    assert!(closed.run(0.5, 300)?.iter().all(|moment| !moment.fault && (moment.light - 0.5).abs() < 0.005));
    Ok(())
}

#[test]
fn a_dead_sensor_opens_the_loop_until_it_recovers() -> Result<()> {
    for (stuck, noise) in [(0, 0), (4095, 0), (4, 4), (4091, 4), (1500, 0), (2500, 0)] {
        let mut closed = Loop::at(0.5, lamp(0.9))?;
        (closed.stuck, closed.noise) = (Some(stuck), noise);
        closed.run(0.5, 9)?;
        for light in [0.5, 0.1, f64::from(stuck) / 4095.0, 1.0, 0.5] {
            for moment in closed.run(light, 20)? {
                assert!(moment.fault && moment.command == code(light) / 16, "{stuck}, {light}: {moment:?}");
            }
        }
        (closed.stuck, closed.noise) = (None, 0);
        assert!(closed.settling(0.0, 0.5)? <= FRAME);
    }
    Ok(())
}

#[test]
fn a_sensor_frozen_at_the_target_does_no_harm_and_shows_at_the_next_step() -> Result<()> {
    for offset in [-15, -1, 0, 1, 16] {
        let mut closed = Loop::at(0.5, Lamp::default())?;
        closed.stuck = 2047u32.checked_add_signed(offset);
        assert!(closed.run(0.5, 200)?.iter().all(|moment| moment.command.abs_diff(2047) < 164));
        assert!(closed.run(0.3, 20)?[9..].iter().all(|moment| moment.fault && moment.command == 1228));
    }
    Ok(())
}

#[test]
fn any_inputs_on_any_clock_match_the_model() -> Result<()> {
    let mut rig = DriveRig::new("drive='pid';clock-mhz=1.007", |c| Pid::new(c.pid_period()))?;
    let (mut random, mut commands) = (fastrand::Rng::with_seed(2), std::collections::BTreeSet::new());
    for _ in 0..20_000 {
        let (port, bits) =
            [("light", 16), ("photodiode", 12), (GAINS[random.usize(..3)], 10)][random.usize(..3)];
        let small = random.u32(..1 << bits) >> random.u32(..=bits);
        rig.set(port, if random.u8(..3) == 0 { (1 << bits) - 1 - small } else { small })?;
        let longest = 1 << random.u32(1..11);
        commands.extend(rig.run(random.u32(1..longest), ["lamp"])?.pop());
        if random.u8(..200) == 0 {
            rig.set("brightness", random.u32(..256))?;
            rig.reset()?;
        }
    }
    assert!(commands.len() > 200);
    Ok(())
}

#[test]
fn a_dimmed_core_returns_to_full_drive_after_a_reset_and_when_video_stops() -> Result<()> {
    for control in ["fixed", "ports"] {
        let options = "drive='pid';clock-mhz=1;timeout-ms=20;resolution='32x16';modes='dls'";
        let rig = Rig::new(&format!("{options};control='{control}'"))?;
        assert_eq!(rig.pins().find("pid_kp").is_ok(), rig.has_ports());
        rig.run(|bench, _| {
            for resets in [true, false] {
                bench.start()?;
                show(bench, &rig.flat(rig.green(0)))?;
                bench.idle(8000)?;
                assert!(bench.output("lamp")? < 1000);
                if resets { bench.reset() } else { bench.idle(11_000) }?;
                for _ in 0..5 {
                    assert_eq!((bench.output("lamp")?, bench.output("sensor_fault")?), (4095, 0));
                    bench.idle(400)?;
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_weak_lamp_is_held_at_its_rated_drive() -> Result<()> {
    for (efficiency, light, noise) in [(0.5, 0.6, 0), (0.5, 0.6, 1), (0.2, 0.3, 0), (0.7, 1.0, 0)] {
        let mut closed = Loop::at(0.1, lamp(efficiency))?;
        closed.noise = noise;
        closed.run(light, 100)?;
        // A lamp that has warmed as far as it will leaves the sample standing still.
        closed.lamp.run(4095, f64::INFINITY);
        closed.run(light, 2)?;
        let held = closed.run(light, 150)?;
        assert!(held.iter().all(|moment| moment.command == 4095 && !moment.fault), "{efficiency}: {held:?}");
        closed.stuck = Some(0);
        assert!(closed.run(light, 12)?[11].fault, "a sensor that dies then is still found");
    }
    Ok(())
}
