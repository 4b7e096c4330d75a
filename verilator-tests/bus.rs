//! The registers, as software sees them.

use anyhow::{Result, ensure};

use super::bus_rig::*;
use super::rig::frame;
use crate::config::registers::{self, Access};
use crate::{Frame, Mode, Settings};

/// Released addresses never change. A new register is added here; none is ever moved.
#[test]
fn addresses_are_the_same_in_every_build() -> Result<()> {
    let released = "id 0 version 4 build 8 features c resolution 10 scratch 14 control 20 status 24 flags 28 \
        irq_enable 2c capture 30 mode 40 saturation 44 fidelity 48 distortion 4c squared_error 50 slider_enable 80 \
        slider 84 auto_enable 88 brightness 8c soft_supply 90 soft_battery 94 soft_external_power 98 \
        pid_kp a0 pid_ki a4 pid_kd a8 soft_room b0 soft_ambient b4 window c0 backlight c4 light c8 \
        frame_count cc frame_pixels d0 clipped_pixels d4 slider_position d8 histogram 400";
    for options in ["d=1", "d=8;slider='auto';drive='pid';video='axis'"] {
        let map = registers::map(&super::rig::config(options)?);
        let listed: Vec<_> = map.iter().map(|it| format!("{} {:x}", it.name, it.address)).collect();
        assert_eq!(listed.join(" "), released);
    }
    Ok(())
}

#[test]
fn every_address_answers_as_the_map_says_though_the_pixel_clock_has_never_ticked() -> Result<()> {
    for rig in &rigs()? {
        let map = registers::map(&rig.config);
        let mut host = power_up(rig, [1000, 10], 1)?;
        host.pixel_clock_runs = false;
        host.reset()?;
        same!([host.read_at(0)?, host.read_at(8)?, host.read_at(0x10)?], [0x4544_4c53, 0x1_5653, 0x10_0010]);
        let (mut words, mut writable) = ([0; 1024], [0; 1024]);
        for (register, field) in map.iter().flat_map(|it| it.fields.iter().map(move |field| (it, field))) {
            let index = register.address as usize / 4;
            words[index] |= field.reset << field.lsb;
            if field.built && field.access == Access::ReadWrite {
                writable[index] |= u32::MAX >> (32 - field.width) << field.lsb;
            }
        }
        // By now the bus has noticed.
        host.bus_clocks(STOPPED + 8)?;
        words[0x24 / 4] = 0x10;
        host.write("flags.clock_stopped", 1)?;
        let mut random = fastrand::Rng::with_seed(2);
        for round in 0..2 {
            for (address, word) in (0..).step_by(4).zip(words) {
                same!((address, host.read_at(address)?), (address, word));
            }
            for index in (0..1024).chain(0..64).chain(0..64).filter(|_| round == 0) {
                let (value, bytes) = (random.u32(..), random.u32(..16));
                host.write_at(4 * index as u32, value, bytes)?;
                let mask = u32::from_le_bytes([0, 1, 2, 3].map(|byte| 255 * (bytes >> byte & 1) as u8));
                words[index] ^= (words[index] ^ value) & mask & writable[index];
            }
            // These two wait for the pixel clock.
            host.write("capture.request", 1)?;
            (words[0x24 / 4], words[0x30 / 4]) = (0x11, 1);
        }
    }
    Ok(())
}

#[test]
fn a_wishbone_cycle_that_is_given_up_writes_nothing() -> Result<()> {
    let mut host = power_up(&rigs()?[1], RATIOS[2], 0)?;
    host.reset()?;
    host.write("scratch", 1)?;
    host.set("wb_dat_i", 2)?;
    for (cycle, strobe) in [(1, 1), (0, 0), (0, 1), (0, 1), (1, 0), (1, 0)] {
        host.set("wb_cyc_i", cycle)?;
        host.set("wb_stb_i", strobe)?;
        host.device.eval()?;
        same!(host.pin("wb_ack_o")?, 0);
        host.bus_clocks(1)?;
    }
    same!(host.read("scratch")?, 1);
    Ok(())
}

#[test]
fn a_plain_write_decides_at_the_next_frames_end_and_the_results_read_back() -> Result<()> {
    everywhere(|rig, host, model| {
        for (count, (mode, saturation)) in (1..).zip([(Mode::Dce, 600), (Mode::Dls, 200), (Mode::Off, 0)]) {
            let (picture, before) = (rig.noise(16, 3 + count, count.into()), model.decision());
            host.write("mode", mode as u32)?;
            host.write("saturation", saturation)?;
            host.wait(CROSSING)?;
            same!(host.read("status")?, if count == 1 { 0b00 } else { 0b11 });
            show(rig, host, &picture)?;
            model.set_settings(Settings { mode, saturation, ..model.settings() });
            model.observe(&picture);

            same!(shown(host)?, expected(model));
            same!(
                [host.read("window.low")?, host.read("window.high")?, host.read("light")?],
                expected(model)
            );
            same!(host.read("backlight")?, u32::from(model.decision().backlight));
            let window = before.threshold_low..=before.threshold_high;
            let clipped = levels(&picture).filter(|level| !window.contains(level)).count() as u32;
            let counts =
                [host.read("frame_count")?, host.read("frame_pixels")?, host.read("clipped_pixels")?];
            same!(counts, [count, 16 * (3 + count), clipped]);
            same!([host.read("status")?, host.read("brightness")?], [0b10, 200]);
        }
        Ok(())
    })
}

fn levels(frame: &Frame) -> impl Iterator<Item = u16> {
    let wide = |code: u16| code << 1 | code >> 4;
    frame.pixels.iter().map(move |&[red, green, blue]| wide(red).max(green).max(wide(blue)))
}

#[test]
fn flags_stick_until_a_one_clears_them_and_raise_irq_if_enabled() -> Result<()> {
    everywhere(|rig, host, _| {
        let state = |host: &mut System| anyhow::Ok([host.read("flags")? & 7, host.pin("irq")?]);
        same!(state(host)?, [0, 0]);
        show(rig, host, &ramp(rig))?;
        same!(state(host)?, [0b001, 0]);
        host.write("irq_enable.frame", 1)?;
        host.write("flags", !1)?;
        host.write_at(0x28, !0, 0b1110)?;
        same!(state(host)?, [0b001, 1]);
        host.write("flags.frame", 1)?;
        host.wait(CROSSING)?;
        same!(state(host)?, [0, 0]);

        // Events wait for a bus clock that has stopped.
        host.write("irq_enable.late", 1)?;
        host.bus_clock_runs = false;
        host.peer.pixels(&ramp(rig));
        host.peer.vsync(2);
        show(rig, host, &ramp(rig))?;
        show(rig, host, &ramp(rig))?;
        host.bus_clock_runs = true;
        host.wait(CROSSING)?;
        same!((state(host)?, host.read("frame_count")?), ([0b011, 1], 3));
        host.write("flags", 0b011)?;

        show(rig, host, &frame(257, 1, |_| rig.white()))?;
        same!(state(host)?, [0b101, 0]);
        host.write("flags", 0b101)?;
        show(rig, host, &ramp(rig))?;
        same!(state(host)?, [0b001, 0]);
        Ok(())
    })
}

#[test]
fn a_dead_photodiode_sets_its_flag() -> Result<()> {
    let rig = &rigs()?[0];
    let mut host = power_up(rig, RATIOS[2], 0)?;
    host.reset()?;
    host.write("irq_enable.sensor_fault", 1)?;
    for (periods, fault) in [(2, 0), (12, 1)] {
        host.pixel_clocks(periods * rig.config.pid_period())?;
        same!([host.pin("sensor_fault")?, host.read("flags.sensor_fault")?, host.pin("irq")?], [fault; 3]);
    }
    Ok(())
}

#[test]
fn a_captured_histogram_is_that_of_one_frame_however_slowly_it_is_read() -> Result<()> {
    everywhere(|rig, host, _| {
        // Each has a size of its own, and pixels in every bin.
        let film: Vec<_> = (1..=12).map(|lines| frame(8, lines, |index| rig.green(index % 8 * 8))).collect();
        for picture in &film {
            host.peer.pixels(picture);
            host.peer.vsync(rig.core.timing.decision_clocks);
        }
        let mut copied = Vec::new();
        while !host.peer.is_done() {
            let done = host.read("frame_count")?;
            host.write("capture.request", 1)?;
            while host.read("capture")? != 0b10 && !host.peer.is_done() {}
            if host.read("capture.ready")? == 1 {
                let mut bins = Vec::new();
                for bin in 0..8 {
                    bins.push(host.read_at(0x400 + 4 * bin)?);
                    host.pixel_clocks(37)?;
                }
                same!(&bins, &[bins[0]; 8]);
                same!(host.read_at(0x420)?, 0);
                ensure!(bins[0] > done, "a stale copy");
                copied.push(bins[0]);
            }
        }
        ensure!(!copied.is_empty(), "no copy");

        host.write("capture.request", 1)?;
        host.wait(2 * CROSSING)?;
        let picture = rig.noise(16, 16, 5);
        host.write("capture.request", 1)?;
        host.wait(2 * CROSSING)?;
        same!([host.read("capture")?, host.read("histogram")?], [0b01, 0]);
        show(rig, host, &picture)?;
        for bin in 0..8 {
            let pixels = levels(&picture).filter(|level| u32::from(level / 8) == bin).count();
            same!(host.read_at(0x400 + 4 * bin)?, pixels as u32);
        }
        Ok(())
    })
}
