//! What the viewer gets from zones, measured against the exact light.

mod dark;
mod motion;
mod stills;

use crate::config::Config;
use crate::config::zones::FULL;
use crate::measure::View;
use crate::model::{Frame, Model, driven};

const SIZE: [u32; 2] = [320, 192];

fn config(options: &str) -> Config {
    sized("8x6", SIZE, options)
}

fn sized(grid: &str, [width, height]: [u32; 2], options: &str) -> Config {
    let options = format!("zones='{grid}';resolution='{width}x{height}';{options}");
    Config::from_toml(&options.replace(';', "\n")).unwrap()
}

/// A grey picture of the panel's size, from 8-bit codes.
fn greys(config: &Config, code: impl Fn(u32, u32) -> u32) -> Frame {
    let ((width, height), bits) = (config.frame_size(), config.color.bits());
    let deep = |code: u32| config.picture.black(bits) + (code * config.picture.swing(bits) + 127) / 255;
    Frame {
        width,
        height,
        pixels: (0..width * height).map(|at| [deep(code(at % width, at / width)) as u16; 3]).collect(),
    }
}

fn picture(pixel: impl Fn(u32, u32) -> [u16; 3]) -> Frame {
    let [width, height] = SIZE;
    Frame { width, height, pixels: (0..width * height).map(|at| pixel(at % width, at / width)).collect() }
}

/// A white square of 16 pixels on grey.
fn spot(left: u32, ground: u16) -> Frame {
    picture(|x, y| [if (left..left + 16).contains(&x) && (88..104).contains(&y) { 255 } else { ground }; 3])
}

fn settled(config: &Config, frame: &Frame) -> Model {
    let mut model = Model::new(config);
    model.settle(frame);
    model
}

/// The green that is seen of each pixel, in 8-bit codes, and the PSNR.
fn seen(config: &Config, model: &Model, frame: &Frame) -> (Vec<f64>, f64) {
    let output = model.transform(frame);
    let view = View::of(config, frame, &output, model);
    ((0..frame.pixels.len()).map(|at| 255.0 * view.seen(at)[1]).collect(), view.psnr())
}

/// The largest error in 8-bit codes among the pixels that are not white.
fn largest_error(config: &Config, model: &Model, frame: &Frame) -> f64 {
    let pixels = seen(config, model, frame).0.into_iter().zip(&frame.pixels).filter(|it| it.1[1] < 255);
    pixels.map(|(seen, given)| (seen - f64::from(given[1])).abs()).fold(0.0, f64::max)
}

#[test]
fn a_moving_spot_stays_bright_and_has_no_halo() {
    let config = config("");
    let mut model = settled(&config, &spot(20, 60));
    for left in (20..140).step_by(8) {
        let frame = spot(left, 60);
        assert!(largest_error(&config, &model, &frame) < 1.5, "at {left}");
        let middle = seen(&config, &model, &frame).0[(96 * SIZE[0] + left + 8) as usize];
        assert!(middle > 215.0, "{middle} at {left}");
        model.observe(&frame);
    }
}

#[test]
fn thin_white_text_on_black_stays_white() {
    let frame = picture(|x, y| [if y % 50 < 12 && x % 4 == 0 && x > 50 { 255 } else { 0 }; 3]);
    let config = config("");
    let (seen, _) = seen(&config, &settled(&config, &frame), &frame);
    for (seen, given) in seen.into_iter().zip(&frame.pixels) {
        assert!(if given[1] == 0 { seen == 0.0 } else { seen > 225.0 }, "{seen}");
    }
}

#[test]
fn a_window_on_a_dark_ground_keeps_its_edges() {
    for options in ["", "spread=0.3", "spread=1", "spread=['0:1','1:0.3','2:0']"] {
        for code in [200, 255] {
            let frame =
                picture(|x, y| [if (80..200).contains(&x) && (64..128).contains(&y) { code } else { 20 }; 3]);
            let config = config(options);
            let (_, psnr) = seen(&config, &settled(&config, &frame), &frame);
            assert!(psnr > 40.0, "{psnr} dB for {code} with {options}");
        }
    }
}

#[test]
fn hue_holds_where_the_light_falls_short() {
    let model = settled(&config(""), &picture(|_, _| [0; 3]));
    assert_eq!(model.transform(&picture(|_, _| [204, 120, 40])).pixels[0], [255, 150, 50]);
}

#[test]
fn another_size_passes_unchanged_under_full_light() {
    let (frame, config) = (spot(0, 40), config(""));
    let turned = Frame { width: frame.height, height: frame.width, ..frame.clone() };
    let mut model = settled(&config, &frame);
    model.observe(&turned);
    assert_eq!((model.levels(), model.transform(&turned)), (vec![FULL; 48], turned));
}

#[test]
fn brightness_never_adds_light() {
    let config = config("");
    let driven = |level, brightness| driven(&config, level, [255, 255, brightness]);
    for (level, brightness) in (0..=FULL).flat_map(|level| [0, 1, 51, 128, 254, 255].map(|it| (level, it))) {
        let error = f64::from(driven(level, brightness)) - f64::from(level) * f64::from(brightness) / 255.0;
        assert!(-1.0 < error && error < 0.07, "{level} at {brightness}");
    }
    assert_eq!([driven(FULL, 255), driven(FULL, 0)], [FULL, 0]);
}

#[test]
fn every_grey_is_seen_as_it_came_on_any_panel() {
    // Shadows beside a light, so that each lies under many levels.
    let frame = picture(|x, y| [if x < 40 { 235 } else { 16 + (y / 2) as u16 }; 3]);
    for (options, most) in [
        ("range='limited'", 1.5),
        ("panel-curve='srgb'", 1.5),
        ("panel-curve=[0,0,32,5,128,20,230,90,255,100]", 2.5),
        ("panel-curve='srgb';range='limited';panel-color='rgb666';dither='on'", 1.5),
    ] {
        let config = config(options);
        let (model, output) = (settled(&config, &frame), settled(&config, &frame).transform(&frame));
        let view = View::of(&config, &frame, &output, &model);
        let shadows = (0..frame.pixels.len()).filter(|at| at % 320 >= 40);
        let error =
            shadows.map(|at| 255.0 * (view.seen(at)[1] - view.given(at)[1]).abs()).fold(0.0, f64::max);
        assert!(error < most && model.decision().backlight < 30_000, "{options}: {error}");
    }
}

#[test]
fn at_the_least_light_the_gain_gives_way() {
    let frame = picture(|_, _| [60; 3]);
    for options in ["min-light=0.4", "min-light=0.2;brightness-level=128", "min-light=0.1;ambient-level=0"] {
        let config = config(options);
        let model = settled(&config, &frame);
        let (level, [slider, room]) = (model.levels()[0], model.shares());
        let share = f64::from(room) * f64::from(config.policy.user_level()) / 255.0 / 255.0;
        let (lit, least) =
            (driven(&config, level, [slider, room, config.policy.user_level() as u8]), config.least_level());
        // The LEDs are not held above what the pixels were raised for.
        assert!(
            (f64::from(lit) - f64::from(level) * share).abs() < 2.0 && (least..least + 16).contains(&lit),
            "{options}"
        );
        assert!(largest_error(&config, &model, &frame) < 0.6, "{options}");
    }
}
