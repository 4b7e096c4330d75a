//! Groups of settings, resets of one side, and clocks that stop.

use anyhow::{Result, ensure};

use super::bus_rig::*;
use super::rig::Rig;
use crate::config::Policy;
use crate::{Mode, Model, Settings};

/// Two groups that differ in everything. Any mixture of them gives a third result.
fn groups(model: &Model) -> [Settings; 2] {
    let base = Settings { auto_enable: false, ..model.settings() };
    [
        Settings {
            slider_enable: true,
            slider: 100,
            mode: Mode::Off,
            saturation: 0,
            brightness: 255,
            ..base
        },
        Settings {
            slider_enable: false,
            slider: 0,
            mode: Mode::Dce,
            saturation: 300,
            brightness: 90,
            ..base
        },
    ]
}

fn write(host: &mut System, settings: Settings) -> Result<()> {
    host.write("auto_enable", settings.auto_enable.into())?;
    host.write("slider_enable", settings.slider_enable.into())?;
    host.write("slider", settings.slider.into())?;
    host.write("mode", settings.mode as u32)?;
    host.write("saturation", settings.saturation)?;
    host.write("brightness", settings.brightness.into())
}

/// Moves a frame's end, a clock at a time, across the arrival of a group.
fn race(rig: &Rig, periods: [u64; 2], [from, to]: [usize; 2]) -> Result<()> {
    let mut model = Model::new(&rig.config);
    let groups = groups(&model);
    let results = groups.map(|settings| {
        model.set_settings(settings);
        model.observe(&ramp(rig));
        expected(&model)
    });
    let mut seen = [false; 2];
    for delay in 0..CROSSING {
        let mut host = power_up(rig, periods, 3)?;
        host.reset()?;
        write(&mut host, groups[from])?;
        lock(rig, &mut host)?;
        show(rig, &mut host, &ramp(rig))?;
        host.write("control.hold", 1)?;
        write(&mut host, groups[to])?;
        host.peer.pixels(&ramp(rig));
        play(&mut host)?;
        host.write("control.hold", 0)?;
        host.peer.idle(delay);
        host.peer.vsync(rig.core.timing.decision_clocks + Policy::LIGHT_CLOCKS);
        play(&mut host)?;
        let (result, pending) = (shown(&host)?, host.read("status.pending")? == 1);
        ensure!(result == results[if pending { from } else { to }], "a split group, at delay {delay}");
        seen[usize::from(pending)] = true;
        if !pending {
            break;
        }
    }
    same!(seen, [true; 2]);
    Ok(())
}

#[test]
fn a_group_is_never_split_wherever_the_frame_ends() -> Result<()> {
    let rig = &rigs()?[0];
    race(rig, RATIOS[1], [0, 1])?;
    race(rig, RATIOS[3], [1, 0])
}

#[test]
fn that_race_finds_a_slider_that_arrives_out_of_step() -> Result<()> {
    let rig = Rig::altered(&format!("{SHARED};{AXI}"), |design| {
        let shadow = design.files.iter_mut().filter(|file| file.path.ends_with("_shadow.v"));
        shadow.for_each(|file| file.text = file.text.replace("if (take_early)", "if (take)"));
        Ok(())
    })?;
    let error = race(&rig, RATIOS[3], [1, 0]).expect_err("the fault went unseen");
    ensure!(error.to_string().contains("split"), error);
    Ok(())
}

#[test]
fn hold_keeps_back_what_follows_it_and_nothing_before() -> Result<()> {
    everywhere(|rig, host, model| {
        host.write("mode", Mode::Dce as u32)?;
        host.write("control.hold", 1)?;
        host.write("saturation", 600)?;
        host.write("brightness", 50)?;
        host.wait(CROSSING)?;
        show(rig, host, &ramp(rig))?;
        model.set_settings(Settings { mode: Mode::Dce, ..model.settings() });
        model.observe(&ramp(rig));
        same!(
            (shown(host)?, host.read("brightness")?, host.read("status.pending")?),
            (expected(model), 50, 1)
        );

        host.write("control.hold", 0)?;
        host.wait(CROSSING + Policy::LIGHT_CLOCKS)?;
        same!((shown(host)?, host.read("status.pending")?), (expected(model), 1));
        show(rig, host, &ramp(rig))?;
        model.set_settings(Settings { saturation: 600, brightness: 50, ..model.settings() });
        model.observe(&ramp(rig));
        same!((shown(host)?, host.read("status.pending")?), (expected(model), 0));
        Ok(())
    })
}

#[test]
fn settings_take_effect_without_video() -> Result<()> {
    let rig = &rigs()?[1];
    let mut host = power_up(rig, RATIOS[2], 0)?;
    let set = |host: &mut System, hold, brightness| {
        host.write("control.hold", hold)?;
        host.write("brightness", brightness)?;
        host.write("control.hold", 0)?;
        host.wait(CROSSING + Policy::LIGHT_CLOCKS)?;
        anyhow::Ok([host.pin("light")?, host.read("status")?])
    };
    host.reset()?;
    host.write("mode", Mode::Off as u32)?;
    same!(set(&mut host, 1, 10)?, [257 * 10, 0b00]);
    // The video stops in mid-frame. A plain write acts at once, and a group when the wait is over.
    lock(rig, &mut host)?;
    show(rig, &mut host, &ramp(rig))?;
    host.peer.pixels(&ramp(rig));
    same!(set(&mut host, 0, 20)?[0], 257 * 20);
    same!(set(&mut host, 1, 30)?, [257 * 20, 0b11]);
    host.pixel_clocks(rig.config.no_video_clocks() as u32)?;
    same!([host.pin("light")?, host.read("status")?], [257 * 30, 0b00]);
    Ok(())
}

#[test]
fn either_reset_alone_leaves_both_sides_agreeing() -> Result<()> {
    everywhere(|rig, host, model| {
        let written = Settings { mode: Mode::Dce, saturation: 600, brightness: 77, ..model.settings() };
        write(host, written)?;
        host.write("capture.request", 1)?;
        // Short resets, at every phase of the handshake.
        for gap in 0..24 {
            host.pixel_clocks(gap + 8)?;
            host.set("rst", 1)?;
            host.pixel_clocks(1)?;
            host.set("rst", 0)?;
        }
        host.set("rst", 1)?;
        same!(host.read("saturation")?, 600);
        host.pixel_clocks(1)?;
        host.set("rst", 0)?;
        lock(rig, host)?;
        show(rig, host, &ramp(rig))?;
        model.set_settings(written);
        model.observe(&ramp(rig));
        same!((shown(host)?, host.read("frame_count")?), (expected(model), 1));
        same!([host.read("capture")?, host.read_at(0x408)?, host.read("flags")? & 7], [0b10, 8, 0b001]);

        for gap in 0..24 {
            host.set_bus_reset(false)?;
            host.bus_clocks(gap)?;
            host.set_bus_reset(true)?;
            host.bus_clocks(1)?;
        }
        // The bus is still in reset.
        host.wait(CROSSING)?;
        show(rig, host, &ramp(rig))?;
        model.set_settings(Settings { external_power: false, battery: 0, ..(&rig.config).into() });
        model.observe(&ramp(rig));
        same!(shown(host)?, expected(model));
        host.set_bus_reset(false)?;
        host.wait(CROSSING)?;
        let read = [host.read("saturation")?, host.read("frame_count")?, host.read("light")?];
        same!(read, [rig.config.saturation_code(), 2, expected(model)[2]]);
        Ok(())
    })
}

#[test]
fn a_stopped_pixel_clock_only_delays_a_write() -> Result<()> {
    everywhere(|_, host, _| {
        host.pixel_clock_runs = false;
        host.write("brightness", 3)?;
        host.wait(CROSSING)?;
        same!(
            [host.read("brightness")?, host.read("status.pending")?, host.pin("light")?],
            [3, 1, 257 * 200]
        );
        host.pixel_clock_runs = true;
        host.pixel_clocks(Policy::LIGHT_CLOCKS)?;
        host.wait(2 * CROSSING)?;
        same!([host.read("status.pending")?, host.read("light")?], [0, 257 * 3]);
        Ok(())
    })
}

#[test]
fn a_clock_that_never_ticks_sends_nothing_from_any_power_up_state() -> Result<()> {
    for rig in &rigs()? {
        for seed in 0..16 {
            // Every clock of this is checked against the model with the configured settings.
            let mut bench = rig.power_up(Default::default(), seed)?;
            bench.start()?;
            (0..2).try_for_each(|_| super::rig::show(&mut bench, &ramp(rig)))?;
            bench.finish()?;

            let mut host = power_up(rig, [1000, 10], seed)?;
            host.pixel_clock_runs = false;
            host.reset()?;
            host.bus_clocks(8)?;
            same!([host.read("flags")?, host.read("frame_count")?, host.read("backlight")?], [0, 0, 65535]);
        }
    }
    Ok(())
}

/// A register that is renamed must not drop out of the constraints.
#[test]
fn the_constraints_name_every_register_that_the_other_clock_reads() -> Result<()> {
    for rig in &rigs()? {
        let text = |path: &str| rig.core.files.iter().find(|it| it.path == path).map_or("", |it| &it.text);
        let (xdc, mut crossings) = (text("edls.xdc"), 0);
        // The top calls a child's output `child_port`.
        let wires = text("edls.v").lines().filter(|line| line.trim_start().starts_with("wire "));
        for net in wires.filter_map(|line| line.split(';').next()?.rsplit(' ').next()) {
            let (Some((child, _)), Some((_, port))) = (net.split_once('_'), net.rsplit_once('_')) else {
                continue;
            };
            let pattern = match port {
                "sent" | "shown" => format!("u_{child}/*_{port}_reg*"),
                "ask" | "answer" => format!("u_{child}/{port}_reg"),
                _ => continue,
            };
            ensure!(xdc.contains(&pattern), "`{net}` is not constrained");
            crossings += 1;
        }
        ensure!(crossings > 12 && text("edls.sdc").contains(rig.config.bus_clock()));
    }
    Ok(())
}
