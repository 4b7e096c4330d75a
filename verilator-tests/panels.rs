//! The kinds of panel in `docs/guides/panel.md`, and PWM that is locked to the frame.

use anyhow::{Context, Result};

use super::panel_rig::{HEIGHT, Panel, TIMEOUT, WIDTH, rig};
use super::rig::{show, show_with_gap};
use super::stream_rig;
use crate::config::Policy;

const KEPT: &str = "refresh='on-change'; smoothing='on'; hold=1; long-hold=1; min-light=0.15; slider='on'; ambient='on'; brightness='on'; max-gain=8";

#[test]
fn each_kind_follows_the_model_bit_for_bit() -> Result<()> {
    for options in [
        "sync='de'; pixels-per-clock=2; power-on='dark'; drive='pwm'; pwm-hz=3000; pwm-lock='frame'; brightness='on'",
        KEPT,
        "memory='distributed'; modes='dls'; brightness='on'; min-light=0.3; drive='pwm'; pwm-lock='frame'; pwm-hz=9000; pwm-polarity='low'",
    ] {
        let rig = rig(options)?;
        let run = rig.run(|bench, _| {
            let mut random = fastrand::Rng::with_seed(5);
            for _ in 0..250 {
                for port in ["brightness", "slider", "ambient"] {
                    if rig.pins().find(port).is_ok() && random.u8(..8) == 0 {
                        bench.set(port, random.u32(..256))?;
                    }
                }
                let frame = rig.noise(WIDTH, random.u32(HEIGHT - 1..=HEIGHT), random.u64(..4));
                match random.u8(..40) {
                    0 => bench.start()?,
                    1 => bench.idle(TIMEOUT + 50)?,
                    2 | 3 => show_with_gap(bench, &frame, 12)?,
                    _ => show(bench, &frame).and_then(|()| bench.idle(300))?,
                }
            }
            Ok(())
        });
        run.context(options)?;
    }
    for options in
        ["refresh='on-change'; slider='on'; power-on='dark'", "drive='pwm'; pwm-hz=3000; pwm-lock='frame'"]
    {
        let rig = rig(&format!("video='axis'; {options}"))?;
        let run = stream_rig::on_core(&rig, |rig, bench| {
            for seed in 0..12 {
                bench.show(&rig.noise(WIDTH, HEIGHT, seed / 2), || ())?;
                bench.idle(if seed == 6 { 2 * TIMEOUT } else { 900 })?;
            }
            Ok(())
        });
        run.context(options)?;
    }
    Ok(())
}

#[test]
fn a_frame_ends_once_de_has_been_low_for_longer_than_a_line() -> Result<()> {
    let rig = rig("sync='de'")?;
    let mut panel = Panel::new(&rig, 1)?;
    panel.has_vsync = false;
    panel.lines(100, HEIGHT, WIDTH, false)?;
    assert!(panel.take(["busy"])?.iter().skip(100).all(|&[busy]| busy == 0));
    panel.blank()?;
    panel.lines(100, 1, WIDTH + 1, false)?;
    assert!(panel.get("backlight") < 15_000 && (panel.seen() - 100.0).abs() < 1.0);
    panel.lines(100, 1, 8, false)?;
    assert_eq!(panel.get("late"), 1);
    Ok(())
}

#[test]
fn a_panel_that_keeps_its_frame_always_has_the_matching_light() -> Result<()> {
    let rig = rig(KEPT)?;
    let mut panel = Panel::new(&rig, 2)?;
    panel.set("slider_enable", 0);
    assert_eq!(panel.get("redraw"), 1);
    for level in [100, 200, 30] {
        // A source that sends each picture once sees it as it should be, but for what clips.
        panel.frames(level, 1)?;
        panel.run(3 * TIMEOUT)?;
        let looks_right =
            |panel: &Panel| (panel.seen() - f64::from(level.min(panel.get("threshold_high")))).abs() < 1.0;
        assert!(looks_right(&panel) && panel.get("redraw") == 1, "{level} looks like {}", panel.seen());
        for redraws in 0.. {
            // `redraw` has its answer on the very clock on which `busy` falls.
            panel.take([])?;
            panel.frames(level, 1)?;
            let pins = panel.take(["busy", "redraw"])?;
            let decided = pins.iter().rposition(|pins| pins[0] == 1).expect("a decision") + 1;
            assert!(
                looks_right(&panel) && redraws < 25 && pins[decided][1] == panel.get("redraw"),
                "{level}"
            );
            if panel.get("redraw") == 0 {
                break;
            }
        }
        assert!((panel.seen() - f64::from(level)).abs() < 1.0 && panel.get("backlight") < 65535);
    }
    Ok(())
}

#[test]
fn a_dark_start_lights_only_a_panel_that_has_a_picture() -> Result<()> {
    let rig = rig("power-on='dark'; drive='pwm'; pwm-hz=5000")?;
    let mut panel = Panel::new(&rig, 3)?;
    let is_dark = |panel: &mut Panel| {
        anyhow::Ok(panel.take(["pwm", "light", "led_enable"])?.iter().all(|pins| *pins == [0; 3]))
    };
    for round in 0..3 {
        panel.run(1000)?;
        panel.blank()?;
        panel.lines(100, HEIGHT, 8, true)?;
        assert!(is_dark(&mut panel)?, "round {round}");
        panel.blank()?;
        let matched = panel.get("backlight");
        assert_eq!((panel.get("led_enable"), panel.get("light")), (1, matched));
        if round == 0 {
            panel.reset(1)?;
        } else {
            panel.run(TIMEOUT)?;
            assert!(panel.take(["light"])?.iter().all(|&[light]| light <= matched), "a flash on the way out");
            // The video comes back in the middle of a frame.
            panel.lines(100, HEIGHT / 2, 8, true)?;
        }
        panel.take([])?;
    }
    Ok(())
}

#[test]
fn a_locked_period_fits_any_frame_and_follows_the_gain_at_once() -> Result<()> {
    let rig = rig("drive='pwm'; pwm-hz=400; pwm-lock='frame'")?;
    let due = (rig.core.timing.decision_clocks + Policy::LIGHT_CLOCKS + 24) as usize;
    for clocks in [3000, 8333, 11_111] {
        let mut panel = Panel::new(&rig, 4)?;
        for (index, level) in [100, 100, 100, 230, 150, 100].into_iter().enumerate() {
            panel.lines(level, HEIGHT, 8, true)?;
            panel.take([])?;
            panel.sync(clocks - HEIGHT * (WIDTH + 8))?;
            let pin = panel.take(["pwm"])?;
            if index >= 2 {
                let periods = (clocks + 1250) / 2500;
                let period = (clocks / periods) as usize;
                let on = pin[due..].iter().take_while(|&&[on]| on == 1).count();
                let share = f64::from(panel.get("backlight")) / 65535.0;
                assert!(
                    on.abs_diff((share * period as f64) as usize) <= 5 || on == pin.len() - due,
                    "{clocks}, frame {index}: {on} of {period}"
                );
                let starts = (due + 1..pin.len()).filter(|&at| pin[at] > pin[at - 1]);
                assert!(starts.into_iter().all(|at| (at + 4 - due) % period < 8), "{clocks}, frame {index}");
            }
        }
    }
    Ok(())
}
