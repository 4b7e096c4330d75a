//! The picture over time.

use super::{greys, seen, settled, sized};
use crate::config::Config;
use crate::config::zones::FULL;
use crate::model::Frame;

const BOTH: [&str; 2] = ["", "preset='display'"];

/// Settles on the first frame. Returns the mean light that is seen of each frame's brightest pixels.
fn highlights(config: &Config, frames: &[Frame]) -> Vec<f64> {
    let mut model = settled(config, &frames[0]);
    let show = |frame: &Frame| {
        let (codes, top) = (seen(config, &model, frame).0, frame.pixels.iter().max());
        model.observe(frame);
        let brightest = codes.iter().zip(&frame.pixels).filter(|it| Some(it.1) == top);
        let lights = Vec::from_iter(brightest.map(|it| config.light_of(it.0 / 255.0)));
        lights.iter().sum::<f64>() / lights.len() as f64
    };
    frames.iter().map(show).collect()
}

#[test]
fn a_light_that_fades_never_pops_or_stalls() {
    for options in BOTH {
        let config = sized("4x4", [128, 96], options);
        // In a zone's middle and in its corner, as a speck and as a patch.
        for ([left, top], side) in [([47, 35], 2), ([63, 47], 2), ([40, 30], 20)] {
            let is_lit = |x, y| (left..left + side).contains(&x) && (top..top + side).contains(&y);
            let codes = Vec::from_iter((101..=255).step_by(2).chain((101..255).step_by(2).rev()));
            let frame = |&code: &u32| greys(&config, |x, y| if is_lit(x, y) { code } else { 0 });
            let lights = highlights(&config, &Vec::from_iter(codes.iter().map(frame)));
            for (pair, &code) in lights.windows(2).zip(&codes[1..]) {
                assert!(
                    pair[1] / pair[0] <= 1.1 && pair[0] / pair[1] <= 1.1,
                    "{pair:?} at {code} with {options}"
                );
                assert!(
                    255.0 * config.code_of(pair[1]) >= f64::from(code) * 0.875 - 2.0,
                    "{code} with {options}"
                );
            }
            let rises = lights[..78].windows(8).all(|run| run[7] > 1.03 * run[0]);
            assert!(rises || !config.picture.keeps(), "{lights:?}");
        }
    }
}

#[test]
fn a_moving_pointer_keeps_three_quarters_of_its_light() {
    // Light that changes sharply at a border, and light that may only rise slowly or from far down.
    let harder = [
        ("spread=0.25", 30),
        ("spread='0.4x1.5'", 30),
        ("spread=2.5", 30),
        ("preset='display';drive='tlc5947'", 0),
        ("preset='display';max-gain=8", 0),
    ];
    for (options, ground) in
        BOTH.into_iter().flat_map(|it| [0, 45, 128, 200].map(|ground| (it, ground))).chain(harder)
    {
        let config = sized("6x5", [240, 200], options);
        // From a zone's middle, its edge and its corner: across, and on a slant.
        for ([left, top], [across, down]) in
            [([18, 56], [6, 0]), ([38, 76], [6, 0]), ([38, 36], [4, 4]), ([58, 56], [4, 4])]
        {
            let frame = |step: u32| {
                let [left, top] = [left + across * step, top + down * step];
                let is_pointer = |x: u32, y: u32| {
                    (top..top + 8).contains(&y) && (left..=left + (y - top) * 2 / 3).contains(&x)
                };
                greys(&config, |x, y| if is_pointer(x, y) { 255 } else { ground })
            };
            let lights = highlights(&config, &Vec::from_iter((0..20).map(frame)));
            let is_steady =
                lights.windows(2).all(|pair| pair[1] >= 0.75 && (pair[1] - pair[0]).abs() <= 0.08);
            assert!(is_steady, "from {left}, {top} on {ground} with {options}: {lights:.2?}");
        }
    }
}

#[test]
fn a_caret_does_not_pump_at_any_refresh_rate() {
    // The frames of 530 ms at 60, 144 and 240 Hz.
    for (options, phase) in BOTH.into_iter().flat_map(|it| [32, 76, 127].map(|phase| (it, phase))) {
        let config = sized("4x4", [160, 128], options);
        for (ground, has_text) in [(0, false), (30, true), (200, false)] {
            let frames = [true, false].map(|is_on| {
                let is_white = |x: u32, y| {
                    (58..66).contains(&y) && (is_on && x == 79 || has_text && x < 62 && x.is_multiple_of(3))
                };
                greys(&config, |x, y| if is_white(x, y) { 255 } else { ground })
            });
            let (mut model, mut levels) = (settled(&config, &frames[1]), Vec::new());
            for frame in frames.iter().cycle().take(16) {
                model.observe(frame);
                for _ in 1..phase {
                    levels.push(model.levels());
                    model.repeat();
                }
            }
            // The first gap teaches it. From the caret's return on nothing falls, and what rises is slight.
            let (blinks, case) =
                (&levels[2 * phase + 8..], format!("{phase} frames on {ground} with {options}"));
            assert!(
                blinks.windows(2).all(|pair| pair[0][5] <= pair[1][5] && pair[0][9] <= pair[1][9]),
                "{case}"
            );
            assert!(
                blinks[0].iter().zip(&blinks[blinks.len() - 1]).all(|(a, b)| a.abs_diff(*b) < 200),
                "{case}"
            );
        }
    }
}

#[test]
fn a_zone_brightens_at_once_and_dims_late_and_gently() {
    let config = sized("2x2", [64, 64], "");
    let [dark, dusk, grey, white] = [0, 9, 200, 255].map(|code| greys(&config, |_, _| code));
    let mut model = settled(&config, &dark);
    let mut after = |frame: &Frame| {
        model.observe(frame);
        model.levels()[0]
    };
    // Grey 200 has 2400 of the light.
    let level = after(&grey);
    assert!((2340..2500).contains(&level), "{level}");
    assert_eq!([(); 10].map(|()| after(&dark))[7..], [level, level - 81, level - 162]);

    // A picture that comes back exactly is blinking, and gets the long hold.
    let level = after(&grey);
    assert!((0..64).all(|_| after(&dark) == level));
    assert_eq!(after(&dark), level - 81);

    // One that changes before it comes back is film, and gets the short hold each time.
    for _ in 0..3 {
        (0..3).for_each(|_| _ = after(&white));
        let level = after(&white);
        let gap = [&dark, &dusk].repeat(5).into_iter().map(&mut after).collect::<Vec<_>>();
        assert!(level > FULL - 90 && gap[9] < level, "{gap:?} after {level}");
    }
}
