//! What smoothing promises, on made-up content.

use crate::config::{Config, Mode};
use crate::model::{Decision, Frame, Model};

/// A frame of 100 grey pixels: `count` of each `level`, and the rest at the first level.
fn frame(levels: &[(u16, usize)]) -> Frame {
    let mut pixels: Vec<_> = levels.iter().flat_map(|&(level, count)| vec![[level; 3]; count]).collect();
    pixels.resize(100, pixels[0]);
    Frame { width: 10, height: 10, pixels }
}

/// Each of these options with each kind of smoothing.
fn both<const N: usize>(options: [&str; N]) -> impl Iterator<Item = String> {
    options
        .into_iter()
        .flat_map(|options| ["on", "scene"].map(|kind| format!("{options}\nsmoothing='{kind}'")))
}

fn play(options: &str, frames: impl IntoIterator<Item = Frame>) -> Vec<Decision> {
    let mut model = Model::new(&Config::from_toml(options).unwrap());
    let show = |frame: Frame| {
        model.observe(&frame);
        model.decision()
    };
    frames.into_iter().map(show).collect()
}

fn assert_steady(decisions: &[Decision], what: &str) {
    assert!(decisions.iter().all(|decision| *decision == decisions[0]), "{what} flickers");
    assert!(decisions[0].backlight < 65535, "{what} saves nothing");
}

#[test]
fn it_brightens_at_once_and_dims_late_and_gently() {
    for (color, top) in [("rgb888", 255), ("rgb101010", 1023), ("rgb121212", 4095)] {
        for (mode, gamma) in [("dls", 2.2), ("dce", 2.2), ("dls", 1.0), ("dce", 3.0)] {
            let mut random = fastrand::Rng::with_seed(3);
            let mut video = Vec::new();
            for _ in 0..100 {
                let shot = frame(&[(random.u16(..=top), 50), (random.u16(..=top), 50)]);
                video.extend(vec![shot; random.usize(1..40)]);
            }
            let options = format!("color='{color}'\nmode='{mode}'\ngamma={gamma}\n");
            let raw = play(&format!("{options}smoothing='off'"), video.clone());
            for options in both([&options]) {
                let smooth = play(&options, video.clone());
                let mut last_rise = None;
                for (index, (now, wanted)) in smooth.iter().zip(&raw).enumerate().skip(1) {
                    assert!(
                        now.threshold_low <= wanted.threshold_low
                            && now.threshold_high >= wanted.threshold_high
                    );
                    let fall = i32::from(smooth[index - 1].backlight) - i32::from(now.backlight);
                    assert!(fall <= 65535 / 50, "{color} {mode}: fell by {fall}");
                    assert!(fall <= 0 || last_rise.is_none_or(|rise| index > rise + 8));
                    last_rise = if fall < 0 { Some(index) } else { last_rise };
                }
            }
        }
    }
}

#[test]
fn blinking_settles_within_four_seconds() {
    blinking_settles(11);
}

#[test]
#[ignore = "slow"]
fn it_does_so_from_every_phase() {
    blinking_settles(1);
}

fn blinking_settles(phase_step: usize) {
    let cursor = |on| frame(&[(100, 90), (200, if on { 2 } else { 1 })]);
    let peaks = |dark| if dark { frame(&[(40, 99), (200, 1)]) } else { frame(&[(200, 99), (40, 1)]) };
    for mode in both(["mode='dls'", "mode='dce'"]) {
        let mode = mode.as_str();
        for (on, off) in [(1, 1), (12, 12), (15, 15), (30, 30), (5, 55), (55, 5), (60, 60)] {
            for phase in (0..on + off).step_by(phase_step) {
                let lit = (0..720).map(|index| (index + phase) % (on + off) < on);
                let what = format!("{mode}, {on} on and {off} off from {phase}");
                assert_steady(&play(mode, lit.clone().map(cursor))[240..], &what);
                if on + off <= 60 {
                    assert_steady(&play(mode, lit.map(peaks))[240..], &(what + ", two peaks"));
                }
            }
        }
    }
}

#[test]
fn a_still_settles_to_the_unsmoothed_decision() {
    let mut random = fastrand::Rng::with_seed(4);
    for scenes in [false, true] {
        let config =
            |smoothing| Config { smoothing, scenes, mode: Mode::Dce, max_gain: 8.0, ..Config::default() };
        let (mut smooth, mut raw) = (Model::new(&config(true)), Model::new(&config(false)));
        for _ in 0..200 {
            let still = frame(&[(random.u16(..256), 50), (random.u16(..256), 50)]);
            smooth.settle(&still);
            raw.observe(&still);
            assert_eq!(smooth.decision(), raw.decision());
        }
    }
}

#[test]
fn dark_screens_stay_steady_and_readable() {
    let mut random = fastrand::Rng::with_seed(5);
    for mode in both(["mode='dls'", "mode='dce'"]) {
        let mode = mode.as_str();
        for (noise, text) in [(0, 0), (24, 0), (0, 1), (24, 1)] {
            let dark = |_| frame(&[(random.u16(..=noise), 40), (0, 40), (255, text)]);
            let decisions = play(mode, (0..300).map(dark));
            assert_steady(&decisions[80..], mode);
            // White stays at the top code, under no less light than the gain limit allows.
            assert_eq!((decisions[299].threshold_low, decisions[299].threshold_high), (0, 128));
        }
    }
}
