//! Holds the model against the rules of `docs/reference/light.md`: no steps, no flicker, and the dim end.

use crate::config::Config;
use crate::model::{Decision, Frame, Model, Settings};

fn model(options: &str) -> Model {
    Model::new(&Config::from_toml(&options.replace(';', "\n")).unwrap())
}

/// An eighth of dark text on a page, both as shares of the top code.
fn page(model: &Model, [text, paper]: [f64; 2]) -> Frame {
    let pixel =
        |share: f64| model.config.color.widths().map(|bits| (share * f64::from((1 << bits) - 1)) as u16);
    Frame {
        width: 8,
        height: 1,
        pixels: (0..8).map(|at| pixel(if at == 0 { text } else { paper })).collect(),
    }
}

fn show(model: &mut Model, frame: &Frame, change: impl FnOnce(&mut Settings)) -> f64 {
    let mut settings = model.settings();
    change(&mut settings);
    model.set_settings(settings);
    model.observe(frame);
    f64::from(model.decision().light) / 65535.0
}

#[test]
fn nothing_takes_more_than_four_points_of_light_in_a_frame() {
    for options in
        ["", "color='rgb565'", "color='rgb101010'; gamma=3", "max-gain=8; hold=0; gamma=1", "mode='hebs'"]
    {
        let mut model = model(&format!("slider='auto'; ambient='on'; panel='transflective'; {options}"));
        let mut random = fastrand::Rng::with_seed(1);
        let (mut frame, mut last, mut darkest) = (page(&model, [0.1, 0.9]), 1.0, 1.0_f64);
        for _ in 0..6000 {
            if random.u8(..60) == 0 {
                frame = page(&model, [random.f64(), random.f64()]);
            }
            let light = show(&mut model, &frame, |settings| match random.u8(..250) {
                0 | 1 => settings.battery = random.u8(..),
                2 | 3 => settings.ambient = random.u8(..),
                4 | 5 => settings.slider = random.u8(..),
                6 => settings.external_power ^= true,
                7 => settings.auto_enable ^= true,
                8 => settings.slider_enable ^= true,
                _ => {}
            });
            assert!(last - light <= 0.04, "{options}: {last} to {light}");
            (last, darkest) = (light, darkest.min(light));
        }
        assert!(darkest < 0.15, "{options}: {darkest}");
    }
}

#[test]
fn one_count_of_the_battery_fades_to_the_same_light() {
    let (mut model, mut fresh) = (model("battery-level=96"), model("battery-level=95"));
    let frame = page(&model, [0.08, 0.92]);
    model.settle(&frame);
    fresh.settle(&frame);
    let lights: Vec<_> =
        (0..200).map(|_| show(&mut model, &frame, |settings| settings.battery = 95)).collect();
    assert!(lights.windows(2).all(|pair| (0.0..=0.04).contains(&(pair[0] - pair[1]))), "{lights:?}");
    assert!(lights[0] > 0.6 && lights[199] < 0.2 && model.decision() == fresh.decision());
}

#[test]
fn noisy_sensors_do_not_make_the_light_flicker() {
    for (middle, noise) in [(100, 3), (100, 12), (100, 60), (192, 12), (128, 40), (32, 12)] {
        let (mut model, mut random) =
            (model("slider='auto'; ambient='on'; panel='transflective'"), fastrand::Rng::with_seed(2));
        let frame = page(&model, [0.1, 0.6]);
        let mut noisy = |_| {
            show(&mut model, &frame, |settings| {
                [settings.battery, settings.ambient] =
                    [(); 2].map(|()| random.u8(middle - noise..=middle + noise));
            })
        };
        let lights: Vec<_> = (0..3600).map(&mut noisy).collect();
        let rises: Vec<_> =
            lights[600..].windows(2).filter(|it| it[0] != it[1]).map(|it| it[0] < it[1]).collect();
        let turns = rises.windows(2).filter(|pair| pair[0] != pair[1]).count();
        assert!(turns <= 1, "{middle} ± {noise}: the light turns {turns} times in 50 seconds");
    }
}

#[test]
fn a_bouncing_plug_does_not_dim() {
    let mut model = model("slider='auto'");
    let frame = page(&model, [0.1, 0.6]);
    assert!(
        (0..100).all(|at| show(&mut model, &frame, |settings| settings.external_power = at % 5 == 0) == 1.0)
    );
}

#[test]
fn the_gain_stops_where_the_lamp_stops() {
    let pulse = "drive='pwm'; pwm-min-pulse-ns=10000";
    for options in
        ["min-light=0.2", "min-light=0.2; control='fixed'", "min-light=0.2; ambient-level=150", pulse]
    {
        for brightness in [0, 1, 40, 52, 64, 128, 255] {
            let mut model = model(&format!("max-gain=8; brightness-level={brightness}; {options}"));
            model.settle(&page(&model, [0.0, 0.1]));
            let Decision { backlight, light, .. } = model.decision();
            let share = f64::from(brightness) * f64::from(model.shares()[1]) / 255.0 / 255.0;
            let (light, matched) = (f64::from(light) / 65535.0, f64::from(backlight) / 65535.0 * share);
            let case = format!("{options}, {brightness}: light {light}, of which the gain expects {matched}");
            if brightness == 0 {
                assert_eq!(light, 0.0, "{case}");
            } else if share < 0.2 {
                assert!(backlight == 65535 && (options == pulse || (light - 0.2).abs() < 1e-4), "{case}");
            } else {
                assert!((0.1999..0.21).contains(&matched) && (light - matched).abs() < 1e-3, "{case}");
            }
        }
    }
}

#[test]
fn a_dark_start_has_no_light_until_a_frame_was_shown() {
    let mut model = model("power-on='dark'");
    let frame = page(&model, [1.0, 1.0]);
    assert_eq!(model.decision().light, 0);
    assert_eq!(show(&mut model, &frame, |_| ()), 1.0);
    model.time_out();
    assert_eq!(model.decision().light, 0);
}
