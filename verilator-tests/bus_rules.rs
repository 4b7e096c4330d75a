//! The rules for the light with two clocks, for one backlight and for zones,
//! from the pins and the registers, and without the model.

use anyhow::{Context, Result, ensure};

use super::bus_rig::{CROSSING, RATIOS, STOPPED, Screen, ramp, same};
use super::panel_rig::{brightest, lag_and_rounding};
use super::rig::{Rig, frame};
use crate::config::Policy;
use crate::model::Frame;
use crate::sim::{Device, DriveCheck, Host, Peer};

const OPTIONS: &str = "clock-mhz=1; timeout-ms=17; brightness-level=200; ambient='on'";
/// One backlight, zones on the plain port, and zones on a chip. The ramp is a frame for each.
const CORES: [&str; 3] = [
    "d=3; color='rgb565'; resolution='8x4'; slider='auto'; drive='pwm'; pwm-hz=5000",
    "zones='2x1'; resolution='32x1'",
    "zones='2x1'; resolution='32x1'; drive='tlc5947'",
];
const AXI: &str = "control='axi-lite'";
const TIMEOUT: u32 = 1 << 14;

/// Video, and the values that the light has taken. With zones, that is the brightest that their drive has lit.
struct Eye {
    screen: Screen,
    zones: Option<DriveCheck>,
    light: u32,
    lights: Vec<u32>,
}

impl Peer for Eye {
    fn clock(&mut self, device: &mut Device) -> Result<()> {
        if let Some(drive) = &mut self.zones {
            let [inputs, outputs] = [true, false].map(|inputs| device.row(inputs));
            drive.clock(&inputs?, &outputs?).map_err(|it| anyhow::anyhow!("the drive: {it:?}"))?;
            // A chip is dark in reset.
            self.light = drive.leds.shown.as_deref().map_or(self.light, brightest);
        } else {
            self.light = device.get("light")?[0];
        }
        self.lights.extend((self.lights.last() != Some(&self.light)).then_some(self.light));
        self.screen.clock(device)
    }
}

struct Desk<'a> {
    rig: &'a Rig,
    host: Host<Eye>,
}

impl<'a> Desk<'a> {
    /// A core in a bright room and on external power, which has counted a frame.
    fn new(rig: &'a Rig, periods: [u64; 2], seed: u32) -> Result<Self> {
        let zones = rig.config.has_zones().then(|| DriveCheck::new(&rig.config, rig.pins())).transpose()?;
        let eye = Eye { screen: Screen::default(), zones, light: 0, lights: Vec::new() };
        let mut host = Host::new(rig.device(seed)?, &rig.config, eye, periods, seed.into());
        host.set("ambient", 255)?;
        if rig.config.policy.has_auto() {
            host.set("external_power", 1)?;
        }
        host.reset()?;
        let mut desk = Self { rig, host };
        desk.frames(3)?;
        desk.host.peer.lights.clear();
        Ok(desk)
    }

    fn play(&mut self) -> Result<()> {
        while !self.host.peer.screen.is_done() {
            self.host.pixel_clocks(16)?;
        }
        self.host.wait(CROSSING)
    }

    fn frames(&mut self, frames: u32) -> Result<()> {
        self.show(&ramp(self.rig), frames)
    }

    fn show(&mut self, frame: &Frame, times: u32) -> Result<()> {
        for _ in 0..times {
            self.host.peer.screen.pixels(frame);
            self.host.peer.screen.vsync(self.rig.core.timing.decision_clocks + Policy::LIGHT_CLOCKS);
        }
        self.play()
    }

    /// Pixels without any sync, for longer than the fail safe waits.
    fn lose_sync(&mut self) -> Result<()> {
        for _ in 0..TIMEOUT / 32 {
            self.host.peer.screen.pixels(&ramp(self.rig));
            self.host.peer.screen.idle(8);
        }
        self.play()
    }

    fn write(&mut self, writes: &[(&str, u32)]) -> Result<()> {
        writes.iter().try_for_each(|&(register, value)| self.host.write(register, value))?;
        self.host.wait(2 * CROSSING)
    }

    fn faults(&mut self) -> Result<[u32; 3]> {
        Ok([
            self.host.read("status.stopped")?,
            self.host.read("status.stalled")?,
            self.host.read("status.no_sync")?,
        ])
    }

    /// Stops the pixel clock until that is noticed. The LEDs must then be off.
    fn stop_the_clock(&mut self) -> Result<()> {
        let host = &mut self.host;
        host.pixel_clock_runs = false;
        host.bus_clocks(STOPPED + 16)?;
        let off = [("pwm", 0), ("light", 0), ("led_enable", 0), ("tlc_blank", 1)];
        let pins: Vec<_> = off.iter().filter_map(|&(port, off)| Some(host.pin(port).ok()? == off)).collect();
        ensure!(!pins.is_empty() && !pins.contains(&false), "the light is on without a clock");
        same!(host.read("status.clock_stopped")?, 1);
        host.pixel_clock_runs = true;
        host.wait(CROSSING)?;
        same!([host.read("status.clock_stopped")?, host.read("flags.clock_stopped")?], [0, 1]);
        Ok(())
    }
}

fn rig(core: usize, options: &str) -> Result<Rig> {
    Rig::new(&format!("{OPTIONS}; {}; {options}", CORES[core]))
}

#[test]
fn a_held_group_reaches_the_light_in_one_step() -> Result<()> {
    for (seed, periods) in (0..).zip(RATIOS.repeat(2)) {
        let (rig, switch) = if seed < 6 { (rig(0, AXI)?, "slider_enable") } else { (rig(1, AXI)?, "mode") };
        let mut desk = Desk::new(&rig, periods, seed)?;
        // Zones take several decisions to dim, so they do that in the dark.
        let (dim, frames) = if seed < 6 { (60, 2) } else { (0, 4) };
        for (on, brightness) in [(0, 255), (1, dim), (0, 130), (1, 0)] {
            let group = [(switch, on), ("brightness", brightness)];
            desk.write(&[("control.hold", 1), group[0], group[1], ("control.hold", 0)])?;
            desk.frames(frames)?;
            let lights = std::mem::take(&mut desk.host.peer.lights);
            ensure!(lights.len() == 2, "{periods:?}: {lights:?}");
        }
    }
    Ok(())
}

#[test]
fn software_can_stand_in_for_the_sensors_and_read_the_sliders_position() -> Result<()> {
    let rig = rig(0, AXI)?;
    let mut desk = Desk::new(&rig, RATIOS[2], 1)?;
    let mut after = |writes: &[(&str, u32)]| {
        desk.write(writes)?;
        desk.frames(2)?;
        anyhow::Ok([desk.host.read("slider_position")?, desk.host.pin("light")? / 257])
    };
    same!(after(&[("soft_battery", 215), ("soft_ambient", 0)])?, [0, 200]);
    same!(after(&[("soft_supply", 1)])?, [40, 160]);
    same!(
        after(&[("soft_external_power", 1), ("soft_room", 1)])?,
        [0, 200 * rig.config.policy.ambient_floor / 255]
    );
    same!(after(&[("soft_room", 0), ("auto_enable", 0), ("slider", 33)])?, [33, 160]);
    Ok(())
}

#[test]
fn software_is_asked_for_a_redraw() -> Result<()> {
    let rig = rig(0, "control='wishbone'; refresh='on-change'")?;
    let mut desk = Desk::new(&rig, RATIOS[3], 2)?;
    desk.frames(3)?;
    desk.write(&[("flags", !0), ("irq_enable.redraw", 1)])?;
    same!([desk.host.read("status.redraw")?, desk.host.pin("irq")?], [0, 0]);
    desk.write(&[("slider_enable", 0)])?;
    same!([desk.host.read("status.redraw")?, desk.host.pin("irq")?], [1, 1]);
    desk.frames(4)?;
    same!([desk.host.read("status.redraw")?, (desk.host.pin("backlight")? < 65535).into()], [0, 1]);
    Ok(())
}

#[test]
#[ignore = "slow"]
fn a_held_group_does_not_wait_for_a_whole_picture() -> Result<()> {
    let rig = rig(0, "control='wishbone'; refresh='partial'")?;
    let mut desk = Desk::new(&rig, RATIOS[3], 2)?;
    desk.frames(4)?;
    desk.write(&[("control.hold", 1), ("brightness", 0), ("control.hold", 0)])?;
    desk.show(&super::rig::frame(2, 2, |_| [0; 3]), 3)?;
    same!(desk.host.pin("light")?, 0);
    Ok(())
}

/// One random event, which leaves the user's brightness alone.
fn disturb(desk: &mut Desk, random: &mut fastrand::Rng) -> Result<()> {
    match random.u32(..10) {
        0 => {
            desk.host.set("rst", 1)?;
            desk.host.pixel_clocks(random.u32(1..300))?;
            desk.host.set("rst", 0)
        }
        1 => desk.stop_the_clock(),
        2 => {
            desk.host.bus_clock_runs = false;
            desk.frames(2)?;
            desk.host.bus_clock_runs = true;
            Ok(())
        }
        3 => {
            (0..random.u32(..4)).for_each(|_| desk.host.peer.screen.pixels(&ramp(desk.rig)));
            desk.host.peer.screen.vsync(random.u32(1..300));
            desk.host.pixel_clocks(random.u32(..200))
        }
        4..8 => {
            let registers = ["mode", "slider", "slider_enable", "auto_enable", "soft_room", "soft_ambient"];
            desk.host.write(registers[random.usize(..registers.len())], random.u32(..))
        }
        _ => desk.frames(random.u32(1..4)),
    }
}

fn random_faults(rig: &Rig, seed: u32) -> Result<()> {
    let mut desk = Desk::new(rig, RATIOS[seed as usize % RATIOS.len()], seed)?;
    let (mut random, mut user) = (fastrand::Rng::with_seed(seed.into()), 200);
    let [lag, rounding] = lag_and_rounding(rig);
    for round in 0..4 {
        let (old, held) =
            (std::mem::replace(&mut user, random.u32(..300).saturating_sub(45)), random.u32(..2));
        desk.write(&[("control.hold", held), ("brightness", user), ("control.hold", 0)])?;
        // While the new level is on its way, the old one may still show.
        for most in [old.max(user), user] {
            (0..10).try_for_each(|_| disturb(&mut desk, &mut random))?;
            desk.frames(4)?;
            let lights = std::mem::take(&mut desk.host.peer.lights);
            ensure!(
                lights.iter().all(|&light| light <= 257 * most + rounding / 16),
                "round {round}: a flash in {lights:?}"
            );
        }
        desk.write(&[("flags", !0)])?;
        same!(desk.faults()?, [0; 3]);
        let silent = random.bool();
        if silent {
            desk.host.pixel_clocks(TIMEOUT + 200)?
        } else {
            desk.lose_sync()?
        }
        desk.host.wait(2 * CROSSING)?;
        desk.host.pixel_clocks(lag)?;
        ensure!(desk.host.peer.light.abs_diff(257 * user) <= rounding, "round {round}: left dim");
        same!(desk.faults()?, [silent, !silent, !silent].map(u32::from));
        same!(desk.host.read("flags.stalled")?, u32::from(!silent));
    }
    Ok(())
}

#[test]
fn random_faults_on_two_clocks_break_no_rule() -> Result<()> {
    let run = |(core, seed)| random_faults(&rig(core, AXI)?, seed).with_context(|| format!("seed {seed}"));
    [(0, 0), (0, 1), (0, 2), (0, 3), (1, 2), (2, 1)].into_iter().try_for_each(run)
}

#[test]
#[ignore = "slow"]
fn nor_do_they_with_scan_timing() -> Result<()> {
    let rig = |seed: u32| rig(seed as usize % 3, &format!("{AXI}; light-timing='scan'; response-ms=0.1"));
    (0..18).try_for_each(|seed| random_faults(&rig(seed)?, seed).with_context(|| format!("seed {seed}")))
}

#[test]
#[ignore = "slow"]
fn many_random_faults_on_two_clocks_break_no_rule() -> Result<()> {
    let rig = |seed: u32| rig(seed as usize / 32, "control='wishbone'; smoothing='on'; hold=1");
    (4..96).try_for_each(|seed| random_faults(&rig(seed)?, seed).with_context(|| format!("seed {seed}")))
}

#[test]
fn registers_steer_the_zones() -> Result<()> {
    let rig = rig(1, AXI)?;
    let mut desk = Desk::new(&rig, [10, 7], 1)?;
    same!([desk.host.read("zones")?, desk.host.read("features.zones")?], [0x1_0002, 1]);
    ensure!(desk.host.read("frame_count")? > 0);
    // 892 is the light that a gain of 2 makes up for. The last frames lack a pixel.
    for (write, width, level) in [
        (("brightness", 255), 32, 892),
        (("brightness", 51), 32, 892 / 5),
        (("mode", 0), 32, 4095 / 5),
        (("mode", 1), 31, 4095 / 5),
    ] {
        desk.write(&[write])?;
        desk.show(&frame(width, 1, |_| [0; 3]), 3)?;
        same!(desk.host.peer.light, brightest(&[level]));
        same!(desk.host.read("flags.oversize")?, u32::from(width < 32));
    }
    Ok(())
}
