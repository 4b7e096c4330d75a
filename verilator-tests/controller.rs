//! The LCD controller against a memory with random latency. The bench checks every clock of the panel's pins.

use anyhow::{Context, Result, ensure};

use super::bus_rig::same;
use super::rig::{Rig, frame};
use crate::config::VideoMode;
use crate::media::scene;
use crate::model::Frame;
use crate::sim::ControllerBench as Bench;

/// An odd number of pixels, a short last burst, and a frame buffer across a 4 KiB boundary.
const SMALL: &str = "d=3;timing='41x27,h=3/4/5,v=2/2/18,+vsync';framebuffer-base='0x40000fc0'";
const TIGHT: &str = "d=3;timing='41x27,h=1/1/1,v=1/1/14,+hsync';framebuffer-base='0x40000fc0'";
const PIXELS: usize = 41 * 27;
const BASE: u32 = 0x4000_0fc0;
const OTHER: u32 = 0xffff_0040;

/// The periods of the pixel clock and the memory's.
const RATIOS: [[u64; 2]; 3] = [[100, 37], [101, 50], [131, 10]];

fn rigs() -> Result<[Rig; 2]> {
    Ok([
        Rig::new(&format!("{SMALL};controller='axi';fifo-words=64;drive='pwm'"))?,
        Rig::new(&format!(
            "{TIGHT};controller='wishbone';fifo-words=32;framebuffer-format='rgb565';color='rgb666'"
        ))?,
    ])
}

/// Noise without black, so that an underflow cannot hide. Each seed has another brightness.
fn picture(rig: &Rig, seed: u64) -> Frame {
    let mut random = fastrand::Rng::with_seed(seed);
    frame(41, 27, |_| rig.white().map(|top| random.u16(top / 8..top / 8 * (4 + seed as u16 % 5))))
}

/// A controller that is at its first vertical sync, with a picture at `BASE`.
fn power_up(rig: &Rig, periods: [u64; 2], seed: u32) -> Result<Bench> {
    let mut bench = Bench::new(rig.device(seed)?, &rig.config, rig.core.timing, periods, seed.into())?;
    bench.picture = bench.store(BASE, &picture(rig, seed.into()));
    bench.run_to_vsync()?;
    Ok(bench)
}

fn everywhere(script: impl Fn(&Rig, &mut Bench) -> Result<()>) -> Result<()> {
    for rig in &rigs()? {
        for (seed, periods) in (0..).zip(RATIOS) {
            let played = power_up(rig, periods, seed).and_then(|mut bench| script(rig, &mut bench));
            played.with_context(|| format!("{} at {periods:?}", rig.config.controller.bus))?;
        }
    }
    Ok(())
}

/// Runs to the next vertical sync, and returns how many pixels were black.
fn lose(bench: &mut Bench) -> Result<usize> {
    bench.may_underflow = true;
    bench.run_to_vsync()?;
    bench.may_underflow = false;
    Ok(std::mem::take(&mut bench.lost))
}

/// Runs from vertical sync to about a third of the picture.
fn into_picture(rig: &Rig, bench: &mut Bench) -> Result<()> {
    bench.run(u64::from(rig.config.controller.timing.decision_room()) + 400)
}

fn show_photo(options: &str) -> Result<()> {
    let rig = Rig::new(options)?;
    let photo = scene(rig.config.resolution.width, rig.config.resolution.height, rig.config.color);
    let mut bench = Bench::start(rig.device(1)?, &rig.config, rig.core.timing)?;
    (0..2).try_for_each(|_| bench.show(&photo, || ()))?;
    bench.finish()?;
    ensure!(bench.pin("backlight")? < 65535, "{options} did not dim");
    Ok(())
}

#[test]
fn a_photo_reaches_the_panel_as_the_model_says() -> Result<()> {
    show_photo("controller='axi';timing='480x272';framebuffer-format='rgb565';mode='dce';control='fixed'")?;
    show_photo(&format!("{SMALL};controller='wishbone';control='axi-lite';color='rgb101010';saturation=0.2"))
}

#[test]
#[ignore = "slow: whole frames up to 1080p"]
fn every_named_mode_shows_a_photo() -> Result<()> {
    let show = |name| show_photo(&format!("controller='axi';timing='{name}';saturation=0.2"));
    VideoMode::NAMED.into_iter().try_for_each(|named| show(named.0))
}

#[test]
fn each_frame_shows_what_was_written_and_nothing_can_write() -> Result<()> {
    for rig in &rigs()? {
        let writes = |name: &str| ["m_axi_aw", "m_axi_w", "wbm_dat_o"].iter().any(|it| name.starts_with(it));
        ensure!(!rig.core.ports.iter().any(|port| writes(&port.name)));
        let mut bench = Bench::start(rig.device(2)?, &rig.config, rig.core.timing)?;
        (0..5).try_for_each(|seed| bench.show(&picture(rig, seed), || ()))?;
        bench.finish()?;
    }
    Ok(())
}

#[test]
fn the_frame_buffer_is_read_once_a_frame() -> Result<()> {
    everywhere(|rig, bench| {
        (0..3).try_for_each(|_| bench.run_to_vsync())?;
        let lcd = &rig.config.controller;
        let (words, reads) = (lcd.words() as usize, &bench.memory.reads);
        ensure!((3 * words..=3 * words + lcd.fifo_words as usize).contains(&reads.len()), "{}", reads.len());
        ensure!(reads.iter().enumerate().all(|(index, &at)| at == BASE + 4 * (index % words) as u32));
        same!([bench.pin("underflow")?, bench.pin("read_error")?], [0, 0]);
        Ok(())
    })
}

#[test]
fn the_base_switches_between_frames() -> Result<()> {
    everywhere(|rig, bench| {
        let other = bench.store(OTHER, &picture(rig, 9));
        into_picture(rig, bench)?;
        bench.set("framebuffer_base", OTHER + 63)?;
        bench.run_to_vsync()?;
        bench.picture = other;
        bench.run_to_vsync()
    })
}

#[test]
fn an_underflow_is_black_and_flagged_and_over_by_the_next_frame() -> Result<()> {
    everywhere(|rig, bench| {
        // The memory stops in mid-burst. It wakes in the picture, or only after the next frame should have been asked for.
        for wakes_early in [true, false] {
            into_picture(rig, bench)?;
            (bench.memory.quota, bench.may_underflow) = (bench.memory.reads.len() + 5, true);
            if wakes_early {
                bench.run(300)?;
                bench.memory.quota = usize::MAX;
            }
            let lost = lose(bench)?;
            ensure!((500..PIXELS - 300).contains(&lost), "{lost} pixels were lost");
            bench.memory.quota = usize::MAX;
            bench.run_to_vsync()?;
            same!([bench.pin("underflow")?, bench.pin("read_error")?], [1, 0]);
        }
        // A memory that is silent for whole frames leaves the timing as it is.
        bench.memory.quota = 0;
        lose(bench)?;
        same!(lose(bench)?, PIXELS);
        bench.memory.quota = usize::MAX;
        bench.run_to_vsync()
    })
}

#[test]
fn a_memory_that_is_too_slow_never_shows_a_wrong_pixel() -> Result<()> {
    everywhere(|_, bench| {
        let fast = bench.periods[1];
        for (period, latency) in [(fast, 1500), (310, 0), (2900, 3)] {
            (bench.periods[1], bench.memory.latency) = (period, latency);
            ensure!(lose(bench)? + lose(bench)? > 0);
        }
        (bench.periods[1], bench.memory.latency) = (fast, 8);
        lose(bench)?;
        bench.run_to_vsync()
    })
}

#[test]
fn an_error_response_is_flagged_and_its_data_is_not_shown() -> Result<()> {
    everywhere(|rig, bench| {
        let lcd = &rig.config.controller;
        for word in [160, 167, 175, lcd.words() - 1] {
            bench.memory.faulty = Some(BASE + 4 * word);
            same!(lose(bench)?, PIXELS - (4 * word / lcd.format.bytes()) as usize);
            bench.memory.faulty = None;
            bench.run_to_vsync()?;
            same!(bench.pin("read_error")?, 1);
        }
        Ok(())
    })
}

#[test]
fn a_reset_of_either_side_costs_no_more_than_a_frame() -> Result<()> {
    everywhere(|rig, bench| {
        let clocks = u64::from(rig.config.controller.timing.clocks());
        let mut random = fastrand::Rng::with_seed(bench.periods[0]);
        for round in 0..12 {
            // Half of them fall about the start of blanking, where the two sides hand over.
            let mode = rig.config.controller.timing;
            let blanking = clocks - u64::from(mode.v.front * mode.h.total()) - 20;
            bench.run(if round % 4 < 2 { random.u64(..clocks) } else { blanking + random.u64(..30) })?;
            bench.may_underflow = true;
            if round % 2 == 0 {
                bench.set("rst", 1)?;
                bench.run(random.u64(1..4))?;
                bench.set("rst", 0)?;
            } else {
                bench.set_bus_reset(true);
                (0..random.u8(1..4)).try_for_each(|_| bench.memory_clock())?;
                bench.set_bus_reset(false);
            }
            let lost = lose(bench)? + lose(bench)?;
            ensure!(lost <= PIXELS, "round {round} lost {lost} pixels");
            bench.run_to_vsync().with_context(|| format!("round {round}"))?;
        }
        Ok(())
    })
}

/// A Wishbone cycle on the register bus. Returns what was read.
fn access(bench: &mut Bench, address: u32, write: Option<u32>) -> Result<u32> {
    let request =
        [("wb_adr_i", address), ("wb_we_i", write.is_some().into()), ("wb_dat_i", write.unwrap_or(0))];
    let start = [("wb_sel_i", 15), ("wb_stb_i", 1), ("wb_cyc_i", 1)];
    request.into_iter().chain(start).try_for_each(|(port, value)| bench.set(port, value))?;
    (0..2).try_for_each(|_| bench.memory_clock())?;
    same!(bench.pin("wb_ack_o")?, 1);
    bench.set("wb_cyc_i", 0)?;
    bench.pin("wb_dat_o")
}

#[test]
fn the_registers_flip_pages_and_report_faults() -> Result<()> {
    const FAULTS: u32 = 0x300;
    let rig = Rig::new(&format!("{SMALL};controller='axi';control='wishbone';color='rgb565'"))?;
    let bench = &mut power_up(&rig, RATIOS[0], 3)?;
    same!(access(bench, 0x00c, None)? >> 24, 1);
    for (address, value) in [(0x100, BASE), (0x104, BASE), (0x108, 27 << 16 | 41), (0x10c, 1 << 16 | 164)] {
        same!(access(bench, address, None)?, value);
    }
    let other = bench.store(OTHER, &picture(&rig, 9));
    access(bench, 0x02c, Some(FAULTS))?;
    access(bench, 0x100, Some(OTHER + 63))?;
    same!([access(bench, 0x100, None)?, access(bench, 0x104, None)?], [OTHER, BASE]);
    bench.run_to_vsync()?;
    same!(
        [access(bench, 0x104, None)?, access(bench, 0x028, None)? & FAULTS, bench.pin("irq")?],
        [OTHER, 0, 0]
    );
    bench.picture = other;

    bench.memory.faulty = Some(OTHER + 4 * 1000);
    same!(lose(bench)?, PIXELS - 1000);
    bench.memory.faulty = None;
    bench.run_to_vsync()?;
    for (clear, left) in [(0, FAULTS), (0x100, 0x200), (0x200, 0)] {
        access(bench, 0x028, Some(clear))?;
        same!([access(bench, 0x028, None)? & FAULTS, bench.pin("irq")?], [left, u32::from(left > 0)]);
    }
    Ok(())
}
