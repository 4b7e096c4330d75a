//! A panel that keeps its frame: the viewer sees one frame's codes, and not dither's mean.

use super::{Frame, Model};
use crate::config::Config;
use crate::measure::View;

fn config(options: &str) -> Config {
    Config::from_toml(&format!("refresh='on-change';resolution='8x8';{options}").replace(';', "\n")).unwrap()
}

/// The PSNR of the codes that the panel keeps, worked out without the measures.
fn kept_psnr(config: &Config, input: &Frame, model: &Model) -> f64 {
    let dimming = (f64::from(model.decision().backlight) / 65535.0).powf(1.0 / 2.2);
    let share = |code: u16, bits: u32| f64::from(code) / f64::from((1 << bits) - 1);
    let (from, to, output) = (config.channel_bits(), config.panel_bits(), model.transform(input));
    let error = |(given, kept): (&[u16; 3], &[u16; 3])| {
        (0..3).map(|at| (share(kept[at], to[at]) * dimming - share(given[at], from[at])).powi(2)).sum::<f64>()
    };
    let total: f64 = input.pixels.iter().zip(&output.pixels).map(error).sum();
    -10.0 * (total / (3 * input.pixels.len()) as f64).log10()
}

#[test]
fn the_floor_holds_on_the_frame_that_is_kept_and_that_is_what_is_reported() {
    for options in [
        "preset='display';color='rgb565'",
        "preset='display';color='rgb565';psnr=37",
        "preset='display';color='rgb565';psnr=35",
        "preset='display';color='rgb565';psnr=28",
        "preset='display';color='rgb666'",
        "preset='display';color='rgb565';psnr=38;min-light=0.3",
        "preset='display';panel-color='rgb565';psnr=37",
        "mode='quality';color='rgb565';dither='on';psnr=38",
    ] {
        let (config, mut random, mut dimmed) = (config(options), fastrand::Rng::with_seed(1), 0);
        let fresh = Model::new(&config);
        for round in 0..120 {
            // One flat color is the worst that rounding meets.
            let ceiling = random.f32();
            let mut color =
                || config.channel_bits().map(|bits| (ceiling * random.f32() * (1 << bits) as f32) as u16);
            let pixels = if round % 3 == 0 { (0..64).map(|_| color()).collect() } else { vec![color(); 64] };
            let (input, mut model) = (Frame { width: 8, height: 8, pixels }, fresh.clone());
            model.settle(&input);
            if model.decision().backlight < 65535 {
                let (psnr, output) = (kept_psnr(&config, &input, &model), model.transform(&input));
                let reported = View::of(&config, &input, &output, &model).psnr();
                assert!(psnr >= config.psnr, "{options}: {psnr} dB on {:?}", input.pixels[0]);
                assert!(psnr > 60.0 || (reported - psnr).abs() < 0.2, "{options}: {reported} for {psnr}");
                dimmed += 1;
            }
        }
        assert!(dimmed > 40, "{options}: only {dimmed} pictures were dimmed");
    }
}

#[test]
fn a_redraw_does_not_move_the_dither() {
    let config = config("preset='display';color='rgb565';psnr=28");
    let (input, mut model) =
        (Frame { width: 8, height: 8, pixels: vec![[9, 41, 13]; 64] }, Model::new(&config));
    model.settle(&input);
    let first = model.transform(&input);
    model.observe(&input);
    assert!(first.pixels.iter().any(|pixel| *pixel != first.pixels[0]) && first == model.transform(&input));
}

#[test]
fn no_ramp_is_longer_than_its_bound() {
    for picture in
        ["color='rgb444'", "color='rgb565'", "color='rgb121212';gamma=3", "panel-curve='srgb'", "gamma=1"]
    {
        for pace in [
            "max-gain=1",
            "max-gain=8;dim-step=0",
            "light-timing='scan';max-gain=8;response-ms=50",
            "light-timing='scan'",
        ] {
            let [rises, falls] = config(&format!("{picture};{pace}")).longest_ramps();
            assert!(rises <= 8 && falls <= 20, "{picture};{pace}: {rises} and {falls}");
        }
    }
}
