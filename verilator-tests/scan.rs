//! `--light-timing scan`: what is seen on a panel that scans and lags, and the checker under random mishaps.

use anyhow::{Context, Result, ensure};

use super::rig::Rig;
use super::scan_rig::{FRAME, HEIGHT, Picture, Screen, WIDTH, real_rig, rig};
use super::{frames, stream_rig, timing};

const DISPLAY: &str = "preset='display'";

/// Holds that are over in a few frames.
const SOON: &str = "hold=2; long-hold=2";

/// A popup, a subtitle, a cursor and a window: their columns and their lines, as hundredths of the panel.
const BOXES: [[u32; 4]; 4] = [[35, 65, 35, 65], [20, 80, 88, 94], [0, 4, 0, 6], [50, 100, 0, 100]];

struct Seen {
    flash: f64,
    dip: f64,
    /// The frames that the middle of the box takes to 60% of white.
    rise: f64,
}

/// A white box comes into a still picture, and goes again. `longer` is the most blanking that is added to a frame.
fn popup(
    rig: &Rig,
    hz: u32,
    ground: Picture,
    [left, right, top, bottom]: [u32; 4],
    longer: u32,
) -> Result<Seen> {
    let inside = |x: u32, y: u32| {
        (left..right).contains(&(100 * x / WIDTH)) && (top..bottom).contains(&(100 * y / HEIGHT))
    };
    let with_box: Picture = &|x, y| if inside(x, y) { 255 } else { ground(x, y) };
    let (mut screen, mut random, mut starts) = (Screen::new(rig)?, fastrand::Rng::with_seed(1), Vec::new());
    for (picture, frames) in [(ground, 28), (with_box, 12), (ground, 10)] {
        starts.push(screen.clock);
        (0..frames).try_for_each(|_| screen.show(picture, random.u32(..=longer)))?;
    }
    ensure!(screen.light_at(starts[1]) < 0.25, "the core has not dimmed");
    let response = 0.007 * f64::from(hz * FRAME);
    let [flash, dip] = screen.flash_and_dip(&[ground, with_box], 4 * FRAME as usize..screen.clock, response);
    let middle = [(left + right) * WIDTH / 200, (top + bottom) * HEIGHT / 200];
    let white = screen.seen(middle, starts[1]..starts[2], response);
    let rise = white.iter().position(|&seen| seen >= 0.6).context("the box stays grey")?;
    Ok(Seen { flash, dip, rise: 12.0 * rise as f64 / white.len() as f64 })
}

fn night(_: u32, _: u32) -> u32 {
    60
}

/// Every dark grey that counts.
fn dusk(x: u32, y: u32) -> u32 {
    32 + (x / 8 + 8 * y) % 89
}

/// A core that dims within a dozen frames, as far as its limit lets it.
fn brisk(options: &str, hz: u32) -> Result<Rig> {
    rig(&format!("{DISPLAY}; {SOON}; dim-step=0.08; {options}"), hz)
}

#[test]
#[ignore = "slow"]
fn a_popup_does_not_flash_behind_led_chips() -> Result<()> {
    for options in ["drive='ktz8866'", "zones='4x12'; drive='as3820'", "zones='4x6'; drive='tlc5947'"] {
        let rig = real_rig(&format!("{DISPLAY}; {SOON}; dim-step=0.08; {options}"))?;
        // The longer blanking lets a chip's own beat drift through the frames.
        let Seen { flash, dip, rise } = popup(&rig, 60, &dusk, BOXES[0], 400)?;
        println!("{options}: flash {flash:.3}, dip {dip:.3}, {rise:.1} frames");
        ensure!(flash <= 1.12 && dip >= 0.88 && rise <= 8.5, "{options}");
    }
    Ok(())
}

/// Checks the bounds for each box, and returns the slowest rise.
fn holds_still(options: &str, hz: u32, boxes: &[[u32; 4]], longer: u32) -> Result<f64> {
    let (rig, mut slowest) = (brisk(options, hz)?, 0.0);
    for (&place, ground) in boxes.iter().zip([night, dusk].iter().cycle()) {
        let Seen { flash, dip, rise } = popup(&rig, hz, ground, place, longer)?;
        println!("{options} at {hz} Hz, {place:?}: flash {flash:.3}, dip {dip:.3}, {rise:.1} frames");
        ensure!(
            flash <= 1.12 && dip >= 0.88 && rise <= if hz > 60 { 9.0 } else { 8.0 },
            "{options} at {hz} Hz, {place:?}"
        );
        slowest = rise.max(slowest);
    }
    Ok(slowest)
}

#[test]
fn a_light_that_turns_in_the_blanking_flashes() -> Result<()> {
    let Seen { flash, rise, .. } = popup(&brisk("light-timing='blanking'", 60)?, 60, &night, BOXES[0], 0)?;
    assert!((4.0..4.5).contains(&flash) && rise < 2.0, "{flash}, {rise} frames");
    Ok(())
}

#[test]
fn one_backlight_holds_the_background_still_with_any_blanking() -> Result<()> {
    holds_still("", 60, &BOXES, 0)?;
    holds_still("", 60, &BOXES[..1], FRAME).map(drop)
}

#[test]
fn rows_of_zones_hold_it_still_and_rise_sooner() -> Result<()> {
    assert!(holds_still("zones='6x8'", 60, &BOXES[..2], 0)? < 4.5);
    Ok(())
}

#[test]
#[ignore = "slow"]
fn so_do_other_grids_rates_and_videos() -> Result<()> {
    for options in
        ["", "video='axis'", "brightness='on'", "zones='8x1'", "zones='1x6'", "zones='8x4'; video='axis'"]
    {
        for hz in [24, 60, 144] {
            holds_still(options, hz, &BOXES, 0)?;
        }
        holds_still(options, 60, &BOXES[..2], FRAME)?;
    }
    Ok(())
}

#[test]
fn a_cut_gets_its_light_at_once() -> Result<()> {
    let Seen { rise, .. } = popup(&brisk("", 60)?, 60, &night, [0, 100, 0, 100], 0)?;
    assert!(rise < 2.6, "{rise} frames");
    Ok(())
}

/// The light waits within its frame, in a queue, and in a queue that overflows.
const WAITS: [&str; 3] =
    ["response-ms=0.2", "response-ms=1.5; slider='on'; slider-position=100", "response-ms=50"];

fn checked(wait: &str, options: &str) -> Result<Rig> {
    Rig::new(&format!("light-timing='scan'; d=3; clock-mhz=1; timeout-ms=17; {wait}; {options}"))
}

#[test]
fn the_light_turns_on_its_clock_whatever_the_video_does() -> Result<()> {
    for wait in [WAITS[0], WAITS[2]] {
        let rig = checked(wait, "resolution='32x32'")?;
        for bench in [
            frames::changing_resolution,
            timing::pixels_before_the_first_vsync,
            timing::reset_in_mid_line,
            timing::reset_during_a_decision,
            timing::any_blanking,
            timing::settings_changed_in_mid_frame,
            timing::off_needs_no_decision,
        ] {
            bench(&rig).context(wait)?;
        }
    }
    Ok(())
}

#[test]
fn so_it_does_on_a_stream_that_pauses() -> Result<()> {
    stream_rig::on_core(&checked(WAITS[1], stream_rig::COMMON)?, |rig, bench| {
        let mut random = fastrand::Rng::with_seed(5);
        for seed in 0..150 {
            for beat in stream_rig::beats(bench, &rig.noise(16, random.u32(1..40), seed / 4)) {
                bench.send(&[beat])?;
                bench.idle(if random.u32(..4000) == 0 { 20_000 } else { random.u32(..3) })?;
            }
        }
        Ok(())
    })
}
