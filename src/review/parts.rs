//! Options that have no effect: their part is not built, or another option overrides them.

use crate::config::{Config, Control, Drive, Mode, OPTIONS};

/// The options of a part, whether it is built, and how to build it.
type Part = (&'static [&'static str], fn(&Config) -> bool, &'static str);

#[rustfmt::skip]
pub(super) const PARTS: &[Part] = &[
    (&["saturation"], |it| it.has(Mode::Dls) || it.has(Mode::Dce), "--mode dls or dce"),
    (&["fidelity"], |it| it.has(Mode::Cbcs), "--mode cbcs"),
    (&["distortion", "hebs-scale", "hebs-exponent"], |it| it.has(Mode::Hebs), "--mode hebs"),
    (&["psnr"], |it| it.has(Mode::Quality), "--mode quality"),
    (&["hold", "long-hold", "dim-step"], |it| it.smoothing, "--smoothing on"),
    (&["slider-position", "dim-level", "panel"], |it| it.policy.has_slider(), "--slider on"),
    (&["battery-level", "external-power"], |it| it.policy.has_auto(), "--slider auto"),
    (&["ambient-level", "ambient-floor"], |it| it.policy.ambient, "--ambient on"),
    (&["ambient-readable"], |it| it.policy.ambient && it.policy.has_slider() && it.policy.reflects(),
        "--ambient on, --slider on and --panel transflective"),
    (&["brightness-level"], |it| it.policy.brightness, "--brightness on"),
    (&["pwm-hz", "pwm-polarity", "pwm-min-pulse-ns", "pwm-lock"], |it| it.drive == Drive::Pwm, "--drive pwm"),
    (&["pid-kp", "pid-ki", "pid-kd"], |it| it.drive == Drive::Pid, "--drive pid"),
];

pub(super) const OVERRIDES: &[fn(&Config) -> Option<String>] =
    &[slider_over_mode, slider_over_saturation, battery_over_slider];

pub(super) fn unbuilt(config: &Config) -> impl Iterator<Item = String> {
    PARTS.iter().filter(|part| !part.1(config)).filter_map(|(keys, _, needed)| {
        let flags: Vec<_> =
            keys.iter().filter(|key| asked(config, key)).map(|key| format!("--{key}")).collect();
        let verb = if flags.len() == 1 { "has" } else { "have" };
        (!flags.is_empty()).then(|| {
            format!("{} {verb} no effect on this core; add {needed}, or leave that out", flags.join(" and "))
        })
    })
}

fn while_enabled(config: &Config, input: &str) -> String {
    if config.control == Control::Fixed { String::new() } else { format!(" while {input} is high") }
}

fn slider_over_mode(config: &Config) -> Option<String> {
    let (mode, when) = (config.mode, while_enabled(config, "slider_enable"));
    let lost = if mode == Mode::Quality { ", and the --psnr floor does not hold" } else { "" };
    (config.policy.has_slider() && mode != Mode::Dls).then(|| {
        format!(
            "the slider picks between dls and dce itself, so mode {mode} does not run{when}{lost}; give --slider off \
             to run it, and --brightness on for a dimmer"
        )
    })
}

fn slider_over_saturation(config: &Config) -> Option<String> {
    let when = while_enabled(config, "slider_enable");
    (config.policy.has_slider() && asked(config, "saturation")).then(|| {
        format!("the slider overrides --saturation{when}; give --slider-position instead, or --slider off")
    })
}

fn battery_over_slider(config: &Config) -> Option<String> {
    let when = while_enabled(config, "auto_enable");
    (config.policy.has_auto() && asked(config, "slider-position")).then(|| {
        format!("the battery overrides --slider-position{when}; give --slider on for the position to count")
    })
}

/// Whether someone chose to give `key`. A file that `generate` saved lists every one.
fn asked(config: &Config, key: &str) -> bool {
    config.given(key) && OPTIONS.iter().filter(|option| config.given(option.key)).count() < 40
}
