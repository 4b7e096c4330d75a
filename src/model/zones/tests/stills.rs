//! The bounds that hold on any still.

use fastrand::Rng;

use super::{greys, seen, settled, sized};
use crate::config::Config;
use crate::measure::View;
use crate::model::{Frame, Model};

/// One of the pictures that are built to break the rule, or a random one.
fn hard(config: &Config, kind: u32, random: &mut Rng) -> Frame {
    let ((width, height), grid) = (config.frame_size(), config.zones.grid.unwrap());
    let pitch = [width / grid.columns, height / grid.rows];
    let bright = if random.bool() { 255 } else { random.u32(130..255) };
    let ground = [0, 30, random.u32(..bright), random.u32(100..128)][random.usize(..4)];
    let (period, seed) = (random.u32(2..3 * pitch[0].min(pitch[1])), random.u64(..));
    let noise = |x: u32, y: u32| {
        Rng::with_seed(seed ^ u64::from(x << 16 | y).wrapping_mul(0x9e37_79b9_7f4a_7c15)).u32(..)
    };
    let zone = |x: u32, y: u32| [x * grid.columns / width, y * grid.rows / height];
    let [left, top] =
        [random.u32(..grid.columns) * width / grid.columns, random.u32(..grid.rows) * height / grid.rows];
    let either = |is_bright: bool| if is_bright { bright } else { ground };
    let wave =
        |at: u32, pitch: u32| (f64::from(at) / f64::from(pitch) * (1.0 + f64::from(period % 7) / 3.0)).sin();
    greys(config, |x, y| match kind % KINDS {
        // Stars, rules, text and checkers.
        0 => either(noise(x, y) % (period * period * 4) == 0),
        1 => either(y % period == 0 || (seed % 2 == 0 && x % period == 0)),
        2 => either(y % 14 < 9 && noise(x / 40, y / 14) % 3 > 0 && noise(x, y / 3) % 3 == 0),
        3 => either((x / period + y / period) % 2 == 0),
        // A line along a zone's border, a pixel in its corner, and a window with its edges on borders.
        4 => either(x == left || y == top),
        5 => either([x, y] == [left, top] || [x, y] == [width - 1, height - 1]),
        6 => either(zone(x, y).iter().all(|zone| zone % (2 + period % 5) <= period % 2)),
        // A grey for each zone, for each patch and for each pixel.
        7 => noise(zone(x, y)[0], zone(x, y)[1]) % 256,
        8 => noise(x / period, y / period) % 256,
        9 => ground + noise(x, y) % (bright - ground + 1),
        // Slopes and waves, which lie close under the light everywhere.
        10 => ground + (bright - ground) * (x + y) / (width + height),
        _ => (192.0 + 32.0 * (wave(x, pitch[0]) + wave(y, pitch[1]))).min(255.0) as u32,
    })
}

const KINDS: u32 = 12;

/// Shows `frame` until the core rests, and checks both bounds. Returns the frames until its levels stood still.
fn holds(config: &Config, model: &mut Model, frame: &Frame, name: &str) -> usize {
    model.observe(frame);
    let (mut frames, mut rested) = (0, 0);
    while !model.settled() {
        let before = model.levels();
        model.repeat();
        frames += 1;
        rested = if model.levels() == before { rested } else { frames };
        assert!(frames < 1000, "{name} does not settle");
    }
    let output = model.transform(frame);
    let view = View::of(config, frame, &output, model);
    assert!(view.psnr() >= config.psnr, "{name}: {} dB", view.psnr());
    let two = 2.0 / f64::from(config.picture.swing(config.color.bits()));
    for at in 0..frame.pixels.len() {
        let [given, seen] = [view.given(at)[1], view.seen(at)[1]];
        assert!(
            (seen - given).abs() <= given / 8.0 + two,
            "{name}: {} is seen as {}",
            255.0 * given,
            255.0 * seen
        );
    }
    rested
}

/// Each picture follows the one before, or a reset.
fn all_hold(grid: &str, size: [u32; 2], options: &str, pictures: u32) -> usize {
    let (config, mut random) = (sized(grid, size, options), Rng::with_seed(size[0].into()));
    assert_eq!(crate::review::of_behavior(&config), [""; 0], "{grid} at {size:?} with {options}");
    let mut model = Model::new(&config);
    let show = |kind: u32| {
        if random.bool() {
            model.time_out();
        }
        let name = format!("picture {kind} on {grid} at {size:?} with {options}");
        holds(&config, &mut model, &hard(&config, kind, &mut random), &name)
    };
    (0..pictures).map(show).max().unwrap_or(0)
}

#[test]
fn hard_pictures_keep_the_floor_and_the_bound() {
    for (grid, size, options) in [
        ("8x6", [256, 144], ""),
        ("8x6", [256, 144], "preset='display'"),
        ("7x1", [200, 40], "psnr=44;highlights='keep'"),
        ("6x7", [150, 140], "spread='0.5x1.5';black='dark';max-gain=3"),
    ] {
        let rested = all_hold(grid, size, options, 2 * KINDS);
        assert!(rested < 200, "{rested} frames with {options}");
    }
}

#[test]
fn so_they_do_under_a_measured_zone() {
    // A round zone with a skirt, which is no product of its axes.
    let steps = || (0..=12).map(|step| f64::from(step) / 4.0);
    let point = |x: f64, y: f64| format!("'{x}:{y}:{}'", (1.0 + (x * x + y * y) / 2.5).powi(-4));
    let points: Vec<_> = steps().flat_map(|y| steps().map(move |x| point(x, y))).collect();
    all_hold("7x5", [210, 130], &format!("spread=[{}]", points.join(",")), KINDS);
}

#[test]
#[ignore = "slow"]
fn so_they_do_on_any_core_that_gets_no_warning() {
    let (mut random, mut tried) = (Rng::with_seed(21), 0);
    for _ in 0..80 {
        let (columns, rows, lanes) = (random.u32(1..14), random.u32(1..10), 1 << random.u32(..3));
        let size = [(columns * random.u32(6..50) + 32) / 4 * 4, rows * random.u32(6..40) + random.u32(..9)];
        let mut width = || 0.25 + 2.0 * random.f64().powi(3);
        let mut options = format!("spread='{:.2}x{:.2}';pixels-per-clock={lanes}", width(), width());
        let extras = [
            "preset='display'".into(),
            "highlights='keep'".into(),
            "color='rgb101010'".into(),
            "range='limited'".into(),
            "panel-curve='srgb'".into(),
            "smoothing='off'".into(),
            "dither='on'".into(),
            format!("max-gain={:.1}", 1.2 + 6.8 * random.f64().powi(2)),
            format!("gamma={:.1}", 1.0 + 2.0 * random.f64()),
            format!("psnr={}", random.u32(30..48)),
        ];
        extras
            .iter()
            .filter(|_| random.u32(..3) == 0)
            .for_each(|extra: &String| options += &format!(";{extra}"));
        let grid = format!("{columns}x{rows}");
        if crate::review::of_behavior(&sized(&grid, size, &options)).is_empty() {
            let rested = all_hold(&grid, size, &options, 3 * KINDS);
            println!("{grid} at {size:?} with {options}: rests within {rested} frames");
            tried += 1;
        }
    }
    assert!(tried > 45, "only {tried} cores got no warning");
}

#[test]
fn every_flat_grey_has_even_zones_and_keeps_the_floor() {
    for options in ["", "preset='display'", "psnr=46;highlights='keep'"] {
        let config = sized("2x2", [64, 64], options);
        for code in 0..256 {
            let (frame, mut model) = (greys(&config, |_, _| code), Model::new(&config));
            holds(&config, &mut model, &frame, &format!("grey {code} with {options}"));
            let (levels, exact) = (model.levels(), 4095.0 * config.light_of(f64::from(code) / 255.0));
            assert!(levels.iter().all(|&level| level == levels[0]), "{code}");
            assert!(
                f64::from(levels[0]) <= (1.12 * exact).max(892.0),
                "{code} gets {levels:?} with {options}"
            );
        }
    }
}

#[test]
fn a_higher_floor_costs_light_also_at_run_time() {
    let [low, high] = [34, 44].map(|psnr| sized("8x6", [256, 144], &format!("mode='quality';psnr={psnr}")));
    let frame = hard(&low, 11, &mut Rng::with_seed(1));
    let mut model = settled(&low, &frame);
    let dim = model.decision().backlight;
    assert!((34.0..40.0).contains(&seen(&low, &model, &frame).1));
    for config in [&high, &low] {
        model.set_settings(config.into());
        holds(config, &mut model, &frame, "waves");
        assert_eq!(model.decision().backlight > dim + 1000, config == &high);
    }
}

#[test]
fn a_shoulder_keeps_bright_texture() {
    for (ground, options) in [(0, ""), (150, ""), (0, "max-gain=4"), (60, "panel-curve='srgb'")] {
        let config = sized("4x4", [256, 192], &format!("highlights='keep';{options}"));
        for top in (100..=255).step_by(5) {
            // Two pixels, one above the other, in a zone's middle: they have one light, and cost the zone's error nothing.
            let code = |x, y| {
                if x == 96 && (71..73).contains(&y) { top - 15 * (y % 2) } else { ground.min(top - 20) }
            };
            let frame = greys(&config, code);
            let (seen, _) = seen(&config, &settled(&config, &frame), &frame);
            let apart = seen[72 * 256 + 96] - seen[71 * 256 + 96];
            assert!(apart >= 3.0, "{top} and 15 less are {apart} apart on {ground} with {options}");
        }
    }
}
