//! Zones that go off, and the power limit.

use super::{greys, seen, settled, sized};
use crate::config::zones::FULL;
use crate::model::{Model, driven, limited};

#[test]
fn bars_and_black_screens_go_off() {
    for options in ["black='dark'", "preset='display'", "preset='display';range='limited';smoothing='off'"] {
        let config = sized("6x16", [192, 288], options);
        // A film of 2.39 to 1 on a panel of 16 to 9.
        let film = greys(&config, |x, y| if (37..251).contains(&y) { 20 + x } else { 0 });
        let mut model = settled(&config, &film);
        let rows = Vec::from_iter(
            model.levels().chunks(6).map(|row| row.iter().filter(|&&level| level > 0).count()),
        );
        assert_eq!(rows, [&[0][..], &[6; 14], &[0]].concat(), "{options}");
        assert!(seen(&config, &model, &film).1 > 40.0);

        let black = greys(&config, |_, _| 0);
        for _ in 0..70 {
            let before = model.levels();
            model.observe(&black);
            let is_gentle = model.levels().iter().zip(before).all(|(&now, before)| now + 81 >= before);
            assert!(is_gentle || !config.smoothing, "{options}");
        }
        assert_eq!(model.levels(), [0; 96], "{options}");
    }
    let lit = sized("6x4", [192, 128], "preset='display';black='lit'");
    assert_eq!(settled(&lit, &greys(&lit, |_, _| 0)).levels(), [892; 24]);
}

#[test]
fn what_appears_in_the_dark_is_lit_in_its_second_frame() {
    for (options, code) in
        [("black='dark'", 1), ("preset='display'", 100), ("preset='display';response-ms=50", 255)]
    {
        let config = sized("8x6", [256, 192], options);
        // A lamp that stays, so that nothing is a cut, and then a pixel in the corner of a zone far from it.
        let frame = |new: u32| {
            greys(&config, |x, y| {
                [([0, 0], 200), ([160, 128], new)].iter().map(|it| it.1 * u32::from(it.0 == [x, y])).sum()
            })
        };
        for waited in [12, 30, 45, 100] {
            let mut model = Model::new(&config);
            (0..waited).for_each(|_| model.observe(&frame(0)));
            model.observe(&frame(code));
            let seen = seen(&config, &model, &frame(code)).0[128 * 256 + 160];
            assert!(
                seen >= 0.95 * f64::from(code.min(128)) - 0.5,
                "{seen} for {code} after {waited} with {options}"
            );
        }
    }
}

#[test]
fn a_power_limit_dims_evenly_and_leaves_the_pixels() {
    let [free, capped] = ["", "power-limit=0.4"].map(|options| sized("8x6", [256, 144], options));
    assert_eq!(Model::new(&capped).shown_levels(), [1637; 48]);
    for (bright, is_dimmed) in [(255, true), (150, false)] {
        let frame = greys(&free, |x, _| if x < 128 { bright } else { 40 });
        let [free, capped] = [&free, &capped].map(|config| settled(config, &frame));
        assert_eq!(free.transform(&frame), capped.transform(&frame));
        let [wanted, shown] = [free, capped].map(|model| model.shown_levels());
        let share = f64::from(shown.iter().sum::<u32>()) / f64::from(wanted.iter().sum::<u32>());
        assert!(
            shown
                .iter()
                .zip(&wanted)
                .all(|(&shown, &wanted)| (f64::from(shown) - share * f64::from(wanted)).abs() < 1.5)
        );
        let mean = shown.iter().sum::<u32>() / 48;
        assert!(if is_dimmed { (1635..=1638).contains(&mean) } else { shown == wanted }, "{mean}");
    }
}

#[test]
fn nothing_on_the_way_to_the_leds_passes_the_power_limit() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let limit = 0.05 + 0.95 * random.f64();
        let least = (limit - 0.001) * random.f64() * f64::from(random.u32(..2));
        let config = sized("4x3", [64, 48], &format!("power-limit={limit};min-light={least}"));
        let levels =
            Vec::from_iter((0..12).map(|_| random.u32(..2 * FULL).saturating_sub(FULL / 2).min(FULL)));
        let shares = [255, random.u8(200..), random.u8(200..)];
        let sum: u32 =
            limited(&config, &levels).into_iter().map(|level| driven(&config, level, shares)).sum();
        assert!(f64::from(sum) <= limit * f64::from(12 * FULL), "{levels:?} under {limit}");
    }
}
