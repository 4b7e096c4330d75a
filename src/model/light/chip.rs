//! What an LED chip gets of a level.

use crate::config::Config;
use crate::config::zones::LEVEL_BITS;
use crate::model::frame::rescale;

/// One backlight's `level`, or a zone's, in the steps of the core's LED chip. Without a chip file it stays as it is.
pub(crate) fn chip_level(config: &Config, level: u32) -> u32 {
    let (from, Some(chip)) = (if config.has_zones() { LEVEL_BITS } else { 16 }, config.chip()) else {
        return level;
    };
    if chip.bits >= from || level == 0 {
        return rescale(level, from, chip.bits.max(from));
    }
    // To the nearest step, but down under a power limit.
    let step = 1 << (from - chip.bits);
    let bias = if config.mean_limit().is_some() { 0 } else { step / 2 - 1 };
    ((level + bias - level / (1 << chip.bits)) / step).max(config.least_code())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Frame, Model, driven};

    #[test]
    fn at_any_brightness_the_gain_suits_the_level_that_the_chip_gets() {
        let grey = Frame { width: 8, height: 8, pixels: vec![[60; 3]; 64] };
        for (drive, room) in [("lp8556", ""), ("lp8556", "ambient-level=40"), ("ktz8866", "")] {
            let mut dimmed = 0;
            for brightness in 1..=255 {
                let options =
                    format!("drive='{drive}'\nbrightness-level={brightness}\nsmoothing='off'\n{room}");
                let mut model = Model::new(&Config::from_toml(&options).unwrap());
                model.settle(&grey);
                let level = |backlight| {
                    let shares = [255, model.shares()[1], brightness];
                    f64::from(chip_level(&model.config, driven(&model.config, backlight, shares)))
                };
                let decision = model.decision();
                let share = level(decision.backlight.into()) / level(65535);
                let seen = share * (255.0 / f64::from(decision.threshold_high)).powf(2.2);
                // The undimmed level is rounded too.
                let most = if room.is_empty() { 0.02 } else { 0.03 };
                assert!((seen - 1.0).abs() < most, "{drive} at {brightness}: grey has {seen} of its light");
                dimmed += u32::from(share < 0.95);
            }
            assert!(dimmed > 160, "{drive} dims at only {dimmed} brightnesses");
        }
    }

    #[test]
    fn a_chip_gets_the_nearest_step_and_is_dark_only_for_no_light() {
        for (drive, top) in [("lp8556", 255.0), ("ktz8866", 2047.0)] {
            let c = Config::from_toml(&format!("drive='{drive}'")).unwrap();
            for light in 0..=65535 {
                let (level, exact) = (chip_level(&c, light), f64::from(light) * top / 65535.0);
                assert!(
                    (f64::from(level) - exact).abs() < 0.54 || (level == 1 && exact < 1.0),
                    "{drive}: {light}"
                );
                assert_eq!(level == 0, light == 0);
            }
        }
        let c = Config::from_toml("drive='lp5860'\nzones='2x2'").unwrap();
        assert_eq!([0, 1, 2048, 4095].map(|level| chip_level(&c, level)), [0, 16, 32776, 65535]);
    }
}
