//! Holds mode `quality` to its floor, as measured in floating point.

use crate::config::{Config, ERROR_BITS};
use crate::model::decide::Backlight;
use crate::model::fixtures::{self, COLORS, kodak_photos, line};
use crate::model::window::Window;
use crate::model::{Curve, Frame, Model, rescale};

fn config(pairs: &str) -> Config {
    fixtures::config(&format!("mode='quality' {pairs}"))
}

fn tops(config: &Config) -> [u16; 3] {
    config.color.widths().map(|width| (1 << width) - 1)
}

/// What a code is worth to the viewer under this backlight.
fn dimming(config: &Config, backlight: u16) -> f64 {
    (f64::from(backlight) / 65535.0).powf(1.0 / config.gamma)
}

/// Each channel's squared error, as a share of its own full scale.
fn errors(config: &Config, input: [u16; 3], output: [u16; 3], dimming: f64) -> [f64; 3] {
    let tops = tops(config);
    [0, 1, 2].map(|i| ((f64::from(input[i]) - f64::from(output[i]) * dimming) / f64::from(tops[i])).powi(2))
}

fn psnr(model: &Model, frame: &Frame) -> f64 {
    let (curve, dimming) = (model.curve(), dimming(&model.config, model.decision().backlight));
    let each =
        frame.pixels.iter().flat_map(|&pixel| errors(&model.config, pixel, curve.pixel(pixel), dimming));
    -10.0 * (each.sum::<f64>() / (3 * frame.pixels.len()) as f64).log10()
}

/// The premise of the guarantee. A window that is wider than the one decided is only charged more.
#[test]
fn no_pixel_has_more_error_than_it_is_charged() {
    let mut random = fastrand::Rng::with_seed(1);
    for (color, transform) in COLORS.iter().flat_map(|color| [(color, "table"), (color, "multiplier")]) {
        for (gamma, gain) in [(1.0, 8), (1.01, 8), (2.2, 2), (3.0, 8)] {
            let options =
                format!("color='{color}' transform='{transform}' gamma={gamma} max-gain={gain} d=4");
            let config = Config { d: 8.min(config(&options).color.bits()), ..config(&options) };
            let (n, top, backlight) = (config.color.bits(), config.color.top(), Backlight::new(&config));
            let (step, scale) = (1 << (n - config.fine_digits()), f64::from(top).powi(2));
            let rounding = f64::from(config.rounding_error_code()) / f64::from(1 << (ERROR_BITS - 2 * n));
            let mut highs: Vec<_> = (config.min_span()..=top).collect();
            random.shuffle(&mut highs);
            for high in highs.into_iter().take(1 << (20 - 3 * n / 2)) {
                let curve = Curve::new(&config, &Window { high, ..Window::full(&config) }.into());
                let dimming = dimming(&config, backlight.level(high));
                let mut worst = [0f64; 3];
                for code in 0..=top as u16 {
                    let pixel = tops(&config).map(|top| code.min(top));
                    for (i, error) in errors(&config, pixel, curve.pixel(pixel), dimming).iter().enumerate() {
                        let level = rescale(pixel[i].into(), config.color.widths()[i], n);
                        let k = (level / step + 1).saturating_sub((high + 1) / step);
                        worst[i] = worst[i].max(error * scale - f64::from(k * (k + 1) * step * step));
                    }
                }
                assert!(worst.iter().sum::<f64>() <= rounding, "{options}, to {high}: {worst:?}");
            }
        }
    }
}

#[test]
fn hostile_stills_keep_the_floor_while_dimming_and_when_settled() {
    let (mut random, mut dimmed, mut close) = (fastrand::Rng::with_seed(2), 0, 0);
    for round in 0..600 {
        let color = COLORS[round % 6];
        let n = config(&format!("color='{color}'")).color.bits();
        let options = format!(
            "color='{color}' d={} psnr={} gamma={} max-gain={} transform='{}' hold=0 dim-step=0.2",
            random.u32(1..=n.min(8)),
            15.0 + random.f64() * f64::from(5 * n),
            1.0 + 2.0 * random.f64(),
            1.0 + 7.0 * random.f64(),
            ["table", "multiplier"][random.usize(..2)],
        );
        let config = config(&options);
        let (tops, in_bin) = (tops(&config), (1 << (n - config.fine_digits())) - 1);
        // One to three channels, at the top of a bin.
        let (level, lit) = (random.u16(..=tops[1]) | in_bin, random.u8(1..8));
        let bright = [0, 1, 2].map(|i| (level >> (n - config.color.widths()[i])) * u16::from(lit >> i & 1));
        let mut frame = line(vec![[0; 3]; [1, 4, 61][random.usize(..3)]]);
        frame.pixels[0] = bright;

        // The other pixels move to the codes that round worst in the window that this gets.
        let mut model = Model::new(&config);
        model.settle(&frame);
        let (curve, seen) = (model.curve(), dimming(&config, model.decision().backlight));
        let worst = [0, 1, 2].map(|i| {
            let error = |code| errors(&config, [code; 3], curve.pixel([code; 3]), seen)[i];
            let last = model.decision().threshold_high >> (n - config.color.widths()[i]);
            (0..last).max_by(|&a, &b| error(a).total_cmp(&error(b))).unwrap_or(0)
        });
        frame.pixels[1..].fill(worst);

        let mut model = Model::new(&config);
        while !model.settled() {
            model.observe(&frame);
            assert!(psnr(&model, &frame) >= config.psnr, "{options}: {frame:?}");
        }
        dimmed += u32::from(model.decision().backlight < 65535);
        close += u32::from(psnr(&model, &frame) < config.psnr + 1.0);
    }
    assert!(dimmed > 300 && close > 30, "{dimmed} dimmed, {close} within 1 dB of the floor");
}

#[test]
fn the_window_ends_where_the_budget_does() {
    let high = |options: &str, pixel| {
        let mut model = Model::new(&config(options));
        model.settle(&line(vec![pixel]));
        model.decision().threshold_high
    };
    // 40 dB allows 19.5 a pixel, of which rounding takes 0.8.
    assert_eq!([high("", [200; 3]), high("", [200, 0, 0]), high("", [0; 3])], [198, 197, 128]);
    assert_eq!([high("psnr=60", [9; 3]), high("color='rgb444'", [1; 3])], [255, 15]);
}

#[test]
#[ignore = "needs the Kodak photos in $EDLS_DATA/photos"]
fn the_kodak_photos_keep_the_floor_and_save_the_target_with_data() {
    let photos = kodak_photos();
    for (options, target) in [("d=5", 22.5), ("transform='multiplier'", 22.5), ("d=4", 22.5), ("d=3", 20.8)] {
        let (mut model, mut saving, mut worst) = (Model::new(&config(options)), 0.0, f64::INFINITY);
        for photo in &photos {
            model.settle(photo);
            saving += 100.0 * (1.0 - f64::from(model.decision().backlight) / 65535.0) / 24.0;
            worst = worst.min(psnr(&model, photo));
        }
        eprintln!("{options}: {saving:.2}% saved, {worst:.2} dB at worst");
        assert!(saving >= target && worst >= 40.0, "{options}");
    }
}
