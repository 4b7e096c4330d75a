//! What modes `hebs` and `equalize` promise, on made-up content.

use crate::config::Config;
use crate::model::{Frame, Model};

fn model(options: &str) -> Model {
    Model::new(&Config::from_toml(&options.replace(';', "\n")).unwrap())
}

fn greys(levels: impl IntoIterator<Item = u16>) -> Frame {
    let pixels: Vec<_> = levels.into_iter().map(|level| [level; 3]).collect();
    Frame { width: pixels.len() as u32, height: 1, pixels }
}

/// A few peaks of random place and width.
fn peaks(random: &mut fastrand::Rng) -> Frame {
    let peaks: Vec<_> = (0..random.u8(1..5)).map(|_| (random.u16(..256), random.u16(1..80))).collect();
    let levels = (0..600).map(|i| peaks[i % peaks.len()]).map(|(low, width)| low + random.u16(..width));
    greys(levels.map(|level| level.min(255)))
}

/// The code for each 8-bit level.
fn curve(model: &Model) -> Vec<i32> {
    model.transform(&greys(0..256)).pixels.iter().map(|pixel| pixel[1].into()).collect()
}

fn furthest(a: &[i32], b: &[i32]) -> i32 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).max().unwrap()
}

#[test]
fn on_every_frame_the_curve_climbs_from_black_to_white_within_its_limit() {
    let mut random = fastrand::Rng::with_seed(1);
    for (mode, d) in [("hebs", 2), ("hebs", 5), ("hebs", 8), ("equalize", 1), ("equalize", 5)] {
        let mut model = model(&format!("mode='{mode}';d={d};gamma=1;max-gain=3;distortion=0.2"));
        for _ in 0..20 {
            let frame = peaks(&mut random);
            for _ in 0..5 {
                model.observe(&frame);
                let (curve, light) = (curve(&model), f64::from(model.decision().backlight) / 65535.0);
                assert!(curve.is_sorted() && (curve[0], curve[255]) == (0, 255));
                // In hebs the viewer never sees more contrast than the original has.
                let steepest = if mode == "hebs" { 1.0 / light } else { 3.0 };
                assert!(curve.windows(17).all(|run| f64::from(run[16] - run[0]) <= 16.0 * steepest + 1.0));
            }
        }
        assert_eq!(model.decision().backlight == 65535, mode == "equalize");
    }
}

#[test]
fn nothing_changes_without_distortion_or_gain_or_with_a_flat_histogram() {
    let mut random = fastrand::Rng::with_seed(2);
    for (options, frame) in [
        ("mode='hebs';distortion=0", peaks(&mut random)),
        ("mode='equalize';max-gain=1", peaks(&mut random)),
        ("mode='equalize';max-gain=8", greys(0..256)),
    ] {
        let mut model = model(options);
        model.settle(&frame);
        assert_eq!((curve(&model), model.decision().backlight), ((0..256).collect(), 65535), "{options}");
    }
}

#[test]
fn hebs_takes_its_levels_from_the_empty_bins() {
    let mut model = model("mode='hebs';gamma=1");
    model.settle(&greys(0..64));
    let light = f64::from(model.decision().backlight) / 65535.0;
    assert!(light < 0.85);
    assert!(
        (0..64)
            .zip(curve(&model))
            .all(|(level, code)| (f64::from(code) * light - f64::from(level)).abs() < 1.0)
    );
}

#[test]
fn within_its_limits_equalize_is_the_cumulative_histogram() {
    let frame = greys((0..256).chain(64..128).chain(96..128));
    let mut model = model("mode='equalize';max-gain=8");
    model.settle(&frame);
    let below = |level| frame.pixels.iter().filter(|pixel| pixel[0] < level).count() as i32;
    let cumulative: Vec<_> = (0..256).map(|level| 256 * below(level) / 352).collect();
    assert!(furthest(&curve(&model), &cumulative) <= 1);
}

#[test]
fn a_flat_frame_stays_near_its_level_and_text_gains_contrast() {
    let mut model = model("mode='equalize'");
    let identity: Vec<_> = (0..256).collect();
    for level in 0..255 {
        for frame in [greys([level]), greys([level, level + 1])] {
            model.settle(&frame);
            assert!(furthest(&curve(&model), &identity) <= 16, "level {level}");
        }
    }
    for (paper, ink, least) in [(140, 100, 68), (30, 70, 68), (255, 0, 255), (200, 60, 160)] {
        model.settle(&greys((0..100).map(|i| if i < 3 { ink } else { paper })));
        let curve = curve(&model);
        let contrast = (curve[usize::from(paper)] - curve[usize::from(ink)]).abs();
        assert!(contrast >= least, "{ink} on {paper}: {contrast}");
    }
}

#[test]
fn smoothing_calms_noise_and_settles_to_the_unsmoothed_curve() {
    let mut random = fastrand::Rng::with_seed(3);
    for mode in ["mode='hebs'", "mode='equalize'"] {
        let mut pair = [model(mode), model(&format!("{mode};smoothing='off'"))];
        for _ in 0..20 {
            let still = peaks(&mut random);
            pair.iter_mut().for_each(|model| model.settle(&still));
            assert_eq!((curve(&pair[0]), pair[0].decision()), (curve(&pair[1]), pair[1].decision()));
        }
        let mut noise = || greys((0..400).map(|_| random.u16(..128) + random.u16(..128)));
        let [smooth, raw] = pair.map(|mut model| {
            model.settle(&noise());
            let jump = |_| {
                let before = curve(&model);
                model.observe(&noise());
                furthest(&before, &curve(&model))
            };
            (0..100).map(jump).max().unwrap()
        });
        assert!(smooth <= 2 && raw > 2 * smooth, "{mode}: {smooth} codes, and {raw} without smoothing");
    }
}

#[test]
fn these_modes_bring_the_table_and_refuse_the_multiplier() {
    let config = |options: &str| Config::from_toml(&options.replace(';', "\n"));
    assert!(config("mode='hebs';color='rgb121212'").unwrap().to_toml().contains("transform = \"table\""));
    let error = config("modes='dls,equalize';transform='multiplier'").unwrap_err().to_string();
    assert!(error.contains("table with mode equalize"), "{error}");
    let slider = "slider='on';panel='transflective'";
    assert!(config(slider).unwrap().shapes());
    assert!(!config(&format!("{slider};transform='multiplier'")).unwrap().shapes());
}
