//! Holds the model against the promises of `docs/reference/light.md`.

use super::policy::light;
use crate::config::Config;
use crate::model::{Decision, Frame, Model, Settings};

fn model(options: &str) -> Model {
    Model::new(&Config::from_toml(&options.replace(';', "\n")).unwrap())
}

fn greys(levels: impl Iterator<Item = u16>) -> Frame {
    let pixels: Vec<_> = levels.map(|level| [level; 3]).collect();
    Frame { width: pixels.len() as u32, height: 1, pixels }
}

/// White, black, a ramp, and random peaks, between which DCE's window shifts as the budget grows.
fn frames() -> Vec<Frame> {
    let mut frames = vec![greys([255].into_iter()), greys([0].into_iter()), greys(0..256)];
    frames.extend((0..12).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let peaks = [(); 6].map(|()| random.u16(..256));
        greys((0..64).map(|_| peaks[random.usize(..6).min(random.usize(..6))]))
    }));
    frames
}

/// Changes the settings and ends a frame.
fn show(model: &mut Model, frame: &Frame, change: impl FnOnce(&mut Settings)) -> Decision {
    let mut settings = model.settings();
    change(&mut settings);
    model.set_settings(settings);
    model.observe(frame);
    model.decision()
}

#[test]
fn moving_toward_cool_never_raises_the_light() {
    for options in ["smoothing='off'", "panel='transflective'", "max-gain=8; hold=0", "d=3; max-gain=4"] {
        for (index, frame) in frames().iter().enumerate() {
            // The short stays leave smoothing in mid-ramp.
            for (stride, stay) in [(1, 1), (1, 3), (7, 12), (53, 20), (32, 150)] {
                let (mut model, mut last) = (model(&format!("slider='on'; {options}")), u16::MAX);
                for position in (0..=255).step_by(stride).flat_map(|position| vec![position; stay]) {
                    let light = show(&mut model, frame, |settings| settings.slider = position).light;
                    assert!(
                        light <= last,
                        "{options}, frame {index}, position {position}: {last} to {light}"
                    );
                    last = light;
                }
            }
        }
    }
}

#[test]
fn the_slider_runs_through_five_bands() {
    let at = |options: &str, position: u8| {
        let mut model = model(&format!("slider-position={position}; gamma=1; max-gain=8; {options}"));
        model.settle(&greys(64..192));
        let Decision { threshold_low, threshold_high, light, .. } = model.decision();
        (threshold_low, threshold_high, (f64::from(light) / 655.35).round() as u32)
    };
    let bands = [0, 31, 32, 63, 64, 159, 160, 223, 224].map(|position| at("panel='transflective'", position));
    let (full, dim) = ((0, 255, 100), (0, 255, 80));
    assert_eq!(bands[..4], [full, full, dim, dim]);
    assert_eq!(bands[4..], [(0, 191, 60), (0, 175, 55), (64, 167, 32), (64, 159, 30), (0, 255, 0)]);
    assert_eq!(at("", 255), (64, 151, 27));
    assert_eq!(at("panel='transflective'; ambient-level=127; ambient-floor=255", 255), (64, 151, 27));
}

#[test]
fn auto_mode_follows_the_supply_with_hysteresis() {
    let (mut model, white) =
        (model("slider='auto'; panel='transflective'; smoothing='off'"), greys([255].into_iter()));
    let levels = [255, 32, 31, 33, 30, 37, 38, 32].map(|battery| {
        show(&mut model, &white, |settings| settings.battery = battery);
        model.shares()[0]
    });
    assert_eq!(levels, [204, 204, 0, 0, 0, 0, 204, 204]);
    let plugged =
        show(&mut model, &white, |settings| (settings.battery, settings.external_power) = (0, true));
    assert_eq!(plugged.light, 65535);
}

#[test]
fn the_reflective_band_needs_light_to_read_by() {
    let mut model = model("slider-position=255; panel='transflective'; ambient='on'; smoothing='off'");
    let levels = [0, 127, 128, 96, 95, 127, 200].map(|ambient| {
        show(&mut model, &greys(0..256), |settings| settings.ambient = ambient);
        model.shares()
    });
    assert_eq!(levels, [[204, 64], [204, 191], [0, 191], [0, 160], [204, 159], [204, 191], [0, 255]]);
}

#[test]
fn light_is_a_monotone_product_that_only_a_zero_makes_zero() {
    for backlight in [1, 2, 127, 14_000, 65_534, 65_535] {
        let lights: Vec<_> = (0..=255).map(|level| light(backlight, [255, 255, level])).collect();
        assert!(lights.is_sorted() && lights[0] == 0 && lights[255] == backlight);
        for (level, light) in (0..).zip(lights) {
            assert!((f64::from(light) - f64::from(backlight) * f64::from(level) / 255.0).abs() <= 1.0);
        }
        assert_eq!(light(backlight, [1; 3]), 1);
    }
}

#[test]
fn the_slider_brings_its_modes_and_a_timeout() {
    let config = model("preset='paper'; slider='on'; control='fixed'").config;
    assert_eq!((config.modes.len(), config.timeout_ms), (2, 100));
    assert_eq!(Config::from_toml(&config.to_toml()).unwrap(), config);
    assert_eq!(model("slider='on'; timeout-ms=0").config.timeout_ms, 0);
}

#[test]
fn a_value_builds_its_part_unless_the_same_source_switches_it_off() {
    let built = |options| model(options).config.policy.scales();
    assert!(
        ["brightness-level=9", "ambient-level=9", "battery-level=9", "slider-position=9"].map(built)
            == [true; 4]
    );
    let mut off = model("brightness='off'; brightness-level=9");
    assert_eq!(show(&mut off, &greys(0..256), |settings| settings.brightness = 9).light, 65535);
}
