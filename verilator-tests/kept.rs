//! A panel that keeps its frame: the rules of `docs/reference/redraw.md`.

use anyhow::{Context, Result};

use super::kept_rig::{HOLD, LONG_HOLD, SIDE, Ui, rig};
use super::rig::{Rig, frame, show_with_gap};
use crate::config::CLOSING_BITS;
use crate::model::Model;
use crate::sim::Player;

const MOST_UP: u32 = 10;
const MOST_DOWN: u32 = 25;
const DARK: u32 = 60;
const TOAST: [u32; 4] = [4, 20, 24, 4];

const DISPLAY: &str =
    "preset='display'; color='rgb565'; psnr=35; video='axis'; brightness='on'; min-light=0.1";
const PATCHES: &str = "refresh='partial'";
const WHOLE: &str = "refresh='on-change'";
const BUSY: &str =
    "smoothing='on'; d=4; modes='dls,dce,cbcs'; slider='on'; ambient='on'; brightness='on'; min-light=0.15";

/// The cores that `make test` builds.
fn cores() -> [String; 3] {
    [
        format!("{DISPLAY}; {PATCHES}"),
        format!("{DISPLAY}; {WHOLE}"),
        format!("{BUSY}; {PATCHES}; power-on='dark'"),
    ]
}

/// Runs `script` on a core that has settled on a dark screen. A stream gets both kinds of source.
fn on_dark_screen(options: &str, script: impl Fn(&mut Ui) -> Result<()>) -> Result<()> {
    let rig = rig(options)?;
    for is_hasty in [false, true].into_iter().take(1 + usize::from(rig.config.closes_frames())) {
        let mut ui = Ui { is_hasty, ..Ui::new(&rig, 1 + u32::from(is_hasty))? };
        let mut run = || {
            if rig.config.policy.has_slider() {
                ui.set("slider_enable", 0)?;
            }
            assert!(ui.screen(DARK)? <= MOST_DOWN, "{options}");
            assert_eq!(ui.get("backlight")?, ui.due(), "{options}");
            script(&mut ui)
        };
        run().with_context(|| format!("{options}, hasty: {is_hasty}"))?;
    }
    Ok(())
}

fn toast_comes_and_goes(ui: &mut Ui) -> Result<()> {
    let dim = ui.get("backlight")?;
    ui.paint(TOAST, 96, [255, DARK])?;
    let (redraws, lit) = (ui.answer()?, ui.get("backlight")?);
    assert!((1..=MOST_UP).contains(&redraws) && lit == ui.due() && lit > dim, "{redraws} redraws to {lit}");
    assert_eq!(ui.rest()?, 0);
    ui.paint(TOAST, 0, [255, DARK])?;
    if ui.rig.config.smoothing {
        ui.wait(HOLD - 1)?;
        assert_eq!([ui.get("redraw")?, ui.get("backlight")?], [0, lit], "a hold costs no redraw");
    }
    let redraws = ui.rest()?;
    assert!(redraws <= MOST_DOWN && ui.get("backlight")? == dim, "{redraws} redraws");
    assert_eq!(ui.rest()?, 0);
    Ok(())
}

fn screens_change(ui: &mut Ui) -> Result<()> {
    for level in [255, 190, 20, 150] {
        let before = ui.get("backlight")?;
        let clips = u32::from(ui.grey(level)[1]) > ui.get("threshold_high")?;
        let (at_once, later) = (ui.screen(level)?, ui.rest()?);
        let most = if ui.due() > before { MOST_UP } else { MOST_DOWN };
        assert!(at_once + later <= most, "{level}: {at_once} and {later} redraws");
        assert!(!clips || later == 0, "{level} had to wait for its light");
        assert!(ui.is_lit_right()?, "{level}");
    }
    Ok(())
}

/// A clock and a spinner, whose pixels are brighter than the window, and a cursor that blinks.
fn things_keep_changing(ui: &mut Ui) -> Result<()> {
    let (clock, spinner) = ([0, 0, 8, 4], [12, 12, 6, 6]);
    ui.paint(clock, 6, [255, DARK])?;
    ui.paint(spinner, 4, [230, DARK])?;
    ui.answer()?;
    ui.send(&ui.picture.clone())?;
    ui.rest()?;
    let lit = ui.get("backlight")?;
    assert!(lit < 65535 && ui.get("threshold_high")? < ui.rig.config.color.top());
    for lit in [5, 6, 4] {
        ui.paint(clock, lit, [255, DARK])?;
        assert_eq!(ui.rest()?, 0, "a slow clock");
    }
    for step in 0..40 {
        ui.paint(spinner, 4 - step % 2, [230, DARK])?;
        assert_eq!(ui.answer()?, 0, "step {step}");
        if step % 4 == 0 {
            ui.paint(clock, [6, 3, 5, 5, 4][step as usize / 4 % 5], [255, DARK])?;
            ui.paint([30, 8, 1, 4], step / 4 % 2 * 4, [120, DARK])?;
            ui.wait(1)?;
        }
        assert_eq!([ui.answer()?, ui.get("backlight")?], [0, lit], "step {step}");
    }
    Ok(())
}

#[test]
fn a_change_settles_in_few_redraws_and_a_hold_costs_none() -> Result<()> {
    cores().iter().try_for_each(|options| {
        on_dark_screen(options, |ui| toast_comes_and_goes(ui).and_then(|()| screens_change(ui)))
    })
}

#[test]
fn a_screen_that_keeps_changing_causes_no_redraws() -> Result<()> {
    cores().iter().try_for_each(|options| on_dark_screen(options, things_keep_changing))
}

/// Repaints `place` more often than any hold lasts, for twice the long one. Returns the redraws.
fn ticks(ui: &mut Ui, place: [u32; 4], lit: u32, greys: [u32; 2]) -> Result<u32> {
    (0..2 * LONG_HOLD).try_fold(0, |redraws, _| {
        ui.paint(place, lit, greys)?;
        ui.wait(1)?;
        Ok(redraws + ui.answer()?)
    })
}

#[test]
fn what_keeps_changing_does_not_keep_the_light_up() -> Result<()> {
    cores().iter().try_for_each(|options| {
        on_dark_screen(options, |ui| {
            let clock = |ui: &mut Ui| ticks(ui, [0, 0, 8, 4], 4, [255, DARK]);
            ui.screen(230)?;
            let dark = ui.grey(DARK);
            ui.picture.pixels.fill(dark);
            ui.draw([0, 0, 8, 4], 4, [255, DARK]);
            ui.send(&ui.picture.clone())?;
            assert!(ui.answer()? + clock(ui)? <= MOST_DOWN && ui.is_lit_right()?, "a white clock");
            assert_eq!(clock(ui)?, 0);

            // The bar is large enough to have covered the toast.
            let bar = |ui: &mut Ui| ticks(ui, [4, 10, 24, 4], 40, [DARK, DARK / 2]);
            for lit in [96, 0] {
                ui.paint(TOAST, lit, [255, DARK])?;
                ui.answer()?;
            }
            assert!(bar(ui)? <= MOST_DOWN && ui.is_lit_right()?, "a progress bar");
            assert_eq!(bar(ui)?, 0);
            Ok(())
        })
    })
}

#[test]
fn a_patch_gets_the_panels_gain_and_moves_no_light() -> Result<()> {
    on_dark_screen(&cores()[0], |ui| {
        let sent = |ui: &mut Ui| anyhow::Ok((ui.last_green(), ui.get("backlight")?));
        let held = sent(ui)?;
        // Neither a dark patch, nor a bright one whose call for light goes unanswered, nor a new screen before it.
        for bright in [0, 0, 63, 63] {
            ui.paint([0, 0, 8, 8], bright, [255, DARK])?;
            assert_eq!((sent(ui)?, ui.get("redraw")?), (held, u32::from(bright > 0)));
        }
        ui.wait(LONG_HOLD + 2)?;
        assert_eq!((sent(ui)?, ui.get("redraw")?), (held, 1));
        ui.answer()?;
        ui.screen(DARK)?;
        ui.rest()?;
        ui.send(&frame(SIDE, SIDE, |_| ui.grey(250)))?;
        ui.paint([0, 0, SIDE, SIDE - 1], 0, [0, DARK])?;
        assert_eq!((sent(ui)?, ui.get("redraw")?), (held, 1));
        // A patch in the middle of the redraws has a stride's error. It moves no light, and the next one is right.
        ui.send(&frame(SIDE, SIDE, |_| ui.grey(250)))?;
        ui.paint([0, 0, 4, 4], 0, [0, DARK])?;
        ui.paint([0, 0, 4, 4], 0, [0, DARK])?;
        assert_eq!((sent(ui)?, ui.get("redraw")?), (held, 1));
        ui.screen(250)?;
        assert_eq!(ui.get("backlight")?, ui.due());
        ui.paint([0, 0, 8, 8], 0, [0, 20])?;
        assert_eq!([ui.rest()?, ui.get("backlight")?], [0, ui.due()], "a dark patch on a white screen");
        Ok(())
    })
}

#[test]
fn small_patches_that_add_up_get_their_light() -> Result<()> {
    for options in [&cores()[0], &cores()[2]] {
        on_dark_screen(options, |ui| {
            let mut redraws = 0;
            for tile in 0..64 {
                ui.paint([tile % 16 * 2, tile / 16 * 2, 2, 2], 4, [255, DARK])?;
                redraws += ui.answer()?;
            }
            let top = ui.rig.config.color.top();
            assert!(ui.get("threshold_high")? >= top - top / 32 && redraws <= MOST_DOWN, "{redraws} redraws");
            ui.rest()?;
            assert_eq!(ui.get("backlight")?, ui.due());
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn text_that_is_typed_beside_a_highlight_gets_its_light_in_the_next_pause() -> Result<()> {
    on_dark_screen(&cores()[0], |ui| {
        let white = ui.grey(255);
        ui.picture.pixels[..4].fill(white);
        ui.send(&ui.picture.clone())?;
        ui.answer()?;
        let before = ui.get("backlight")?;
        // A look that finds nothing is not the last.
        (0..8).try_for_each(|_| ui.paint([0, 0, 2, 1], 2, [255, DARK]))?;
        assert!((1..=2).contains(&ui.rest()?) && ui.get("backlight")? == before);
        (0..100)
            .try_for_each(|letter| ui.paint([letter % 16 * 2, 2 + letter / 16 * 2, 2, 2], 3, [255, DARK]))?;
        assert!(ui.rest()? <= MOST_UP && ui.due() > before);
        assert_eq!([ui.get("backlight")?, ui.rest()?], [ui.due(), 0]);
        Ok(())
    })
}

#[test]
fn a_spinner_that_grows_and_shrinks_comes_to_rest() -> Result<()> {
    for (options, level) in [(&cores()[0], 220), (&cores()[2], 200)] {
        on_dark_screen(options, |ui| {
            let (mut late_redraws, mut light) = (0, 0);
            for step in 0..150u32 {
                // It moves on between any two frames, so a redraw shows another arc than the patch that asked for it.
                let (arc, asks) = (8 + 4 * (step % 12).abs_diff(6), ui.get("redraw")? == 1);
                let patch = ui.draw([12, 12, 8, 8], arc, [level, DARK]);
                ui.send(&if asks { ui.picture.clone() } else { patch })?;
                late_redraws += u32::from(asks && step >= 50);
                if step % 10 == 0 {
                    ui.wait(1)?;
                }
                assert!(
                    ui.get("backlight")? >= std::mem::replace(&mut light, ui.get("backlight")?),
                    "step {step}"
                );
            }
            assert_eq!(late_redraws, 0);
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_frame_that_is_too_large_leaves_no_screen_dim() -> Result<()> {
    on_dark_screen(&cores()[2], |ui| {
        ui.picture = frame(SIDE, SIDE + 1, |_| ui.grey(255));
        for _ in 0..1000 {
            ui.send(&ui.picture.clone())?;
            assert_eq!(ui.get("redraw")?, 1);
            if ui.get("backlight")? == 65535 {
                return Ok(());
            }
        }
        anyhow::bail!("the light stays dim")
    })
}

#[test]
fn whatever_changes_the_right_gain_raises_redraw() -> Result<()> {
    let changes = [
        ("brightness", 64),
        ("brightness", 30),
        ("brightness", 255),
        ("mode", 0),
        ("mode", 1),
        ("ambient", 20),
        ("ambient", 255),
        ("slider_enable", 1),
        ("slider", 0),
        ("slider", 200),
    ];
    for options in cores() {
        on_dark_screen(&options, |ui| {
            for (port, value) in changes.into_iter().filter(|it| ui.rig.pins().find(it.0).is_ok()) {
                let value = if (port, value) == ("mode", 1) { ui.rig.config.mode as u32 } else { value };
                let before = ui.get("backlight")?;
                ui.set(port, value)?;
                let redraws = ui.answer()? + ui.rest()?;
                let most = if ui.due() > before && port != "ambient" { MOST_UP } else { MOST_DOWN };
                assert!((1..=most).contains(&redraws), "{port} {value}: {redraws} redraws");
                assert_eq!(ui.get("backlight")?, ui.due(), "{port} {value}");
            }
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_curve_follows_a_new_picture_and_not_a_clock() -> Result<()> {
    let rig = rig(&format!("mode='hebs'; modes='hebs'; smoothing='on'; video='axis'; {WHOLE}"))?;
    let mut ui = Ui::new(&rig, 1)?;
    for [first, second] in [[40, 200], [100, 140]] {
        ui.picture = frame(SIDE, SIDE, |at| ui.grey(if at % 2 == 0 { first } else { second }));
        ui.send(&ui.picture.clone())?;
        assert!((1..=MOST_UP).contains(&ui.answer()?));
        let mut model = Model::new(&rig.config);
        model.settle(&ui.picture);
        assert_eq!(ui.last_green(), model.transform(&ui.picture).pixels.last().map(|pixel| pixel[1].into()));
        for lit in [1, 3, 2, 0] {
            ui.paint([0, 0, 4, 1], lit, [first, second])?;
            assert_eq!(ui.answer()?, 0);
        }
    }
    Ok(())
}

#[test]
fn a_noisy_sensor_causes_no_redraws() -> Result<()> {
    on_dark_screen(&cores()[2], |ui| {
        ui.set("ambient", 100)?;
        ui.answer()?;
        let light = ui.get("light")?;
        for step in 0..30 {
            ui.set("ambient", 20)?;
            ui.set("ambient", 94 + step * 5 % 13)?;
            ui.paint([0, 0, 4, 4], 0, [0, DARK])?;
            assert_eq!([ui.answer()?, ui.get("light")?], [0, light]);
        }
        Ok(())
    })
}

#[test]
fn a_stream_of_smaller_frames_settles_too() -> Result<()> {
    on_dark_screen(&cores()[1], |ui| {
        for level in [255, DARK] {
            ui.picture = frame(SIDE, SIDE / 2, |_| ui.grey(level));
            ui.send(&ui.picture.clone())?;
            let redraws = ui.answer()? + ui.rest()? + ui.rest()?;
            assert!(redraws <= MOST_DOWN && ui.get("backlight")? == ui.due(), "{level}: {redraws} redraws");
            assert_eq!(ui.rest()?, 0);
        }
        Ok(())
    })
}

/// Frames of any size, at any time, whatever `redraw` says. Then the core must still settle.
fn survives_any_source(rig: &Rig, seed: u32, events: u32) -> Result<()> {
    let (mut ui, mut random) = (Ui::new(rig, seed)?, fastrand::Rng::with_seed(seed.into()));
    let (lanes, closing) = (rig.config.pixels_per_clock, 1 << CLOSING_BITS);
    for _ in 0..events {
        let port = ["brightness", "slider", "slider_enable", "ambient", "mode"][random.usize(..5)];
        if let Some(pin) = rig.pins().find(port).ok().filter(|_| random.u8(..6) == 0) {
            let is_on = port == "mode" && random.u8(..3) > 0;
            ui.set(port, if is_on { rig.config.mode as u32 } else { random.u32(..1 << pin.width) })?;
        }
        let (width, height) = match random.u8(..20) {
            0 => (SIDE, SIDE + 1),
            1..7 => (lanes * random.u32(1..=SIDE / lanes), random.u32(1..SIDE)),
            _ => (SIDE, SIDE),
        };
        let picture = rig.noise(width, height, random.u64(..6));
        match (random.u8(..60), &mut ui.player) {
            (0, Player::Parallel(bench)) => bench.start()?,
            (0, Player::Stream(bench)) => bench.reset()?,
            (1, _) => ui.wait(HOLD + 1)?,
            (2, _) => (0..3).try_for_each(|_| ui.send(&rig.noise(SIDE, 10 * SIDE, 1)))?,
            (3..8, Player::Parallel(bench)) => {
                show_with_gap(bench, &picture, rig.core.timing.off_clocks() + random.u32(..40))?
            }
            (3..20, Player::Stream(bench)) => {
                // The next beat meets the silence that ends a frame, and may lack its mark.
                bench.show(&picture, || ())?;
                bench.drain()?;
                bench.idle(closing - 3 + random.u32(..8))?;
                let beats = bench.beats(&picture.pixels[..width as usize], random.u8(..3) > 0);
                bench.send(&beats)?;
            }
            _ => {
                ui.is_hasty = random.bool();
                ui.send(&picture)?;
            }
        }
    }
    ui.is_hasty = false;
    for level in [255, 120] {
        ui.screen(level)?;
        ui.rest()?;
        assert!(ui.rest()? == 0 && ui.is_lit_right()?, "{level}");
    }
    ui.player.finish().map(drop)
}

#[test]
fn any_source_is_followed_bit_for_bit() -> Result<()> {
    cores()
        .iter()
        .try_for_each(|options| survives_any_source(&rig(options)?, 1, 200).context(options.clone()))
}

#[test]
#[ignore = "slow"]
fn every_kind_of_core_keeps_these_rules() -> Result<()> {
    let kinds = [
        DISPLAY,
        BUSY,
        "preset='display'; psnr=34; dither='on'; pixels-per-clock=2; drive='pwm'",
        "preset='display'; max-gain=8; panel-curve='srgb'; range='limited'; video='axis'",
        "smoothing='scene'; mode='dce'; max-gain=4; video='axis'; pixels-per-clock=4; power-on='dark'",
        "smoothing='on'; mode='quality'; color='rgb101010'; sync='de'; memory='distributed'",
        "smoothing='off'; color='rgb444'; d=2; video='axis'; memory='distributed'",
        "smoothing='off'; mode='cbcs'; fidelity=0.97; light-timing='scan'",
    ];
    for options in kinds.iter().flat_map(|kind| [PATCHES, WHOLE].map(|refresh| format!("{kind}; {refresh}")))
    {
        on_dark_screen(&options, |ui| toast_comes_and_goes(ui).and_then(|()| screens_change(ui)))?;
        let rig = rig(&options)?;
        (2..6).try_for_each(|seed| {
            survives_any_source(&rig, seed, 500).context(format!("{options}, seed {seed}"))
        })?;
    }
    for options in
        ["smoothing='on'; modes='dls,hebs,equalize'; video='axis'", "smoothing='off'; mode='equalize'"]
    {
        survives_any_source(&rig(&format!("{options}; {WHOLE}"))?, 2, 500).context(options)?;
    }
    Ok(())
}
