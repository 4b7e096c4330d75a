//! Holds the picture options to their promises, which are worked out here in floating point.

use super::{Applied, Curve, Place};
use crate::config::Config;
use crate::model::fixtures::{COLORS, config};
use crate::model::window::Window;

fn curve(config: &Config, low: u32, high: u32, frame: u32) -> Curve {
    Curve::new(config, &Applied { frame, ..Window { low, high, squeeze: 0 }.into() })
}

/// Some windows from black, the narrowest and the widest that dims among them.
fn highs(config: &Config, count: u32) -> impl Iterator<Item = u32> {
    let (first, last) = (config.min_span(), config.color.top() - 1);
    (0..=count).map(move |step| first + (last - first) * step / count)
}

fn tops(widths: [u32; 3]) -> [f64; 3] {
    widths.map(|width| f64::from((1 << width) - 1))
}

fn srgb(code: f64) -> f64 {
    if code <= 0.04045 { code / 12.92 } else { ((code + 0.055) / 1.055).powf(2.4) }
}

fn srgb_code(light: f64) -> f64 {
    if light <= 0.0031308 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

fn hue(pixel: [u16; 3]) -> f64 {
    let [r, g, b] = pixel.map(f64::from);
    let chroma = r.max(g).max(b) - r.min(g).min(b);
    let sectors = [(r, g - b, 0.0), (g, b - r, 2.0), (b, r - g, 4.0)];
    let (_, lean, sector) = sectors.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    60.0 * (sector + lean / chroma)
}

const KEEPS: [&str; 3] = ["modes='dls'", "modes='dls,dce'", "modes='dls' panel-curve='srgb'"];

#[test]
fn the_full_window_changes_no_pixel() {
    let mixes = ["highlights='keep'", "highlights='keep' modes='dls'", "dither='on'", "panel-curve='srgb'"];
    for (color, mix) in COLORS.iter().flat_map(|color| mixes.map(|mix| (color, mix))) {
        for more in ["", "range='limited'", "range='limited' max-gain=8"] {
            if !more.is_empty() && COLORS[..3].contains(color) {
                continue;
            }
            let config = config(&format!("color='{color}' {mix} {more}"));
            let (top, widths) = (config.color.top(), config.color.widths());
            let curve = curve(&config, 0, top, 1);
            for code in 0..=top {
                let pixel = [0, 1, 2].map(|at| ((code >> at) * [1, 1, 3][at] % (1 << widths[at])) as u16);
                let place = Place { column: code, line: code / 4, count: 0 };
                assert_eq!(curve.pixel_at(pixel, place), pixel, "{color} {mix} {more}");
            }
        }
    }
}

#[test]
fn kept_highlights_stay_in_order_and_the_rest_gets_the_windows_gain() {
    for options in KEEPS {
        let config = config(&format!("highlights='keep' {options}"));
        for high in 128..=255 {
            let curve = curve(&config, 0, high, 0);
            let greys: Vec<_> = (0..256).map(|code| curve.pixel([code; 3])[0]).collect();
            assert!(greys.is_sorted() && greys[255] == 255, "{options}, to {high}: {greys:?}");
            assert!(greys.windows(33).all(|run| run[0] < run[32]), "{options}, to {high}: {greys:?}");
            for code in (0..high * 96 / 100).filter(|_| !config.picture.is_curved()) {
                let exact = f64::from(code) * 255.0 / f64::from(high);
                assert!((f64::from(greys[code as usize]) - exact).abs() < 1.0, "{options}: {code} to {high}");
            }
        }
    }
}

/// The hue turns most where the channels differ least, so this tries every such pixel's middle channel.
#[test]
fn kept_highlights_hold_their_hue() {
    for (options, most) in KEEPS.into_iter().zip([1.3, 4.0, 4.0]) {
        let config = config(&format!("highlights='keep' {options}"));
        for high in highs(&config, 31) {
            let curve = curve(&config, 0, high, 0);
            let light = srgb(f64::from(high) / 255.0);
            let seen = |code: u16| match config.picture.is_curved() {
                true => (65535.0 * srgb_code(srgb(f64::from(code) / 255.0) * light)) as u16,
                false => code,
            };
            for (level, middle) in
                (48..256).flat_map(|level| (level - 48..=level).map(move |middle| (level, middle)))
            {
                let pixel = [middle, level, level - 48];
                let shift = (hue(curve.pixel(pixel).map(seen)) - hue(pixel)).abs();
                assert!(shift <= most, "{options}, to {high}: {pixel:?} turns by {shift}");
            }
        }
    }
}

#[test]
fn a_low_edge_darkens_a_kept_pixel_as_a_whole() {
    let curve = curve(&config("highlights='keep'"), 64, 192, 0);
    // The level goes from 160 to 96, and is then doubled.
    assert_eq!(curve.pixel([160, 80, 20]), [191, 96, 24]);
    assert_eq!(curve.pixel([64, 30, 0]), [0; 3]);
}

#[test]
fn dither_is_right_to_an_eighth_of_a_code_in_the_mean() {
    let formats = [(0, 0), (1, 1), (2, 2), (3, 3), (1, 0), (2, 1), (3, 0), (3, 1), (3, 2), (4, 3), (5, 2)];
    let mixes = ["", "highlights='keep'", "highlights='keep' modes='dls'", "panel-curve='srgb'"];
    for ((from, to), mix) in formats.into_iter().flat_map(|format| mixes.map(|mix| (format, mix))) {
        let options = format!("dither='on' color='{}' panel-color='{}' {mix}", COLORS[from], COLORS[to]);
        let config = config(&options);
        let (top, inputs, outputs) =
            (config.color.top(), tops(config.color.widths()), tops(config.panel_color().widths()));
        for high in highs(&config, if top > 255 { 1 } else { 5 }).chain([top]) {
            let (curves, share) =
                ([0, 1, 2, 3].map(|frame| curve(&config, 0, high, frame)), f64::from(high) / f64::from(top));
            let straight = if high == top { 64 } else { (share * 60.0) as u32 };
            for step in 0..=straight {
                let pixel = inputs.map(|top| (top * f64::from(step) / 64.0) as u16);
                let places = (0..16).map(|at| Place { column: at % 4, line: at / 4, count: 0 });
                let shown: Vec<_> =
                    places.flat_map(|place| curves.each_ref().map(|it| it.pixel_at(pixel, place))).collect();
                for at in 0..3 {
                    let mean =
                        shown.iter().map(|pixel| f64::from(pixel[at])).sum::<f64>() / 64.0 / outputs[at];
                    let seen = if config.picture.is_curved() {
                        srgb_code(srgb(mean) * srgb(share))
                    } else {
                        mean * share
                    };
                    let error = (seen - f64::from(pixel[at]) / inputs[at]).abs() * outputs[at];
                    assert!(error <= 0.125, "{options}, to {high}: {pixel:?} is {error} codes off");
                    assert!(step < 64 || mean == 1.0, "{options}: white is not solid");
                }
            }
        }
    }
}

#[test]
fn dither_moves_no_light_from_frame_to_frame() {
    let config = config("dither='on' panel-color='rgb565'");
    for code in 0..256 {
        let sums = [0, 1, 2, 3].map(|frame| {
            let curve = curve(&config, 0, 200, frame);
            (0..16)
                .map(|at| curve.pixel_at([code; 3], Place { column: at % 4, line: at / 4, count: 0 })[0])
                .sum::<u16>()
        });
        assert_eq!(sums, [sums[0]; 4], "{code}");
    }
}

#[test]
fn a_narrower_panel_without_dither_gets_the_nearest_code() {
    let curve = curve(&config("panel-color='rgb565'"), 0, 255, 0);
    for code in 0..256 {
        for (shown, top) in curve.pixel([code; 3]).into_iter().zip([31.0, 63.0, 31.0]) {
            assert!((f64::from(shown) - f64::from(code) * top / 255.0).abs() < 0.52, "{code}");
        }
    }
}

#[test]
fn on_a_panels_own_curve_every_unclipped_code_is_within_one_of_exact() {
    let rows = |count: u32, light: &dyn Fn(f64) -> f64| {
        let row = |row: u32| {
            [f64::from(255 * row / count), 0.4 + 250.0 * light(f64::from(255 * row / count) / 255.0)]
        };
        format!("{:?}", (0..=count).map(row).collect::<Vec<_>>()).replace(' ', "")
    };
    let (power, root) = (|code: f64| code.powf(2.6), |light: f64| light.powf(1.0 / 2.6));
    type Function<'a> = &'a dyn Fn(f64) -> f64;
    let panels: [(String, Function, Function); 3] = [
        ("'srgb'".into(), &srgb, &srgb_code),
        (rows(255, &srgb), &srgb, &srgb_code),
        (rows(4, &power), &power, &root),
    ];
    for ((curve_text, light, code_of), color) in
        panels.iter().flat_map(|panel| COLORS[1..5].iter().map(move |color| (panel, color)))
    {
        let config = config(&format!("color='{color}' max-gain=4 panel-curve={curve_text}"));
        let (tops, top) = (tops(config.color.widths()), config.color.top());
        for high in highs(&config, 6) {
            let (curve, backlight) = (curve(&config, 0, high, 0), light(f64::from(high) / f64::from(top)));
            for code in 0..=top as u16 {
                let pixel = tops.map(|top| code.min(top as u16));
                for (at, shown) in curve.pixel(pixel).into_iter().enumerate() {
                    let exact =
                        tops[at] * code_of((light(f64::from(pixel[at]) / tops[at]) / backlight).min(1.0));
                    assert!(
                        (f64::from(shown) - exact).abs() < 0.7,
                        "{color} to {high}: {pixel:?}, {shown} for {exact}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_limited_range_keeps_its_black_and_its_white() {
    for mix in ["", "highlights='keep'", "highlights='keep' modes='dls'", "panel-curve='srgb'", "dither='on'"]
    {
        for (color, scale) in [("rgb888", 1), ("rgb101010", 4)] {
            let config = config(&format!("range='limited' color='{color}' {mix}"));
            for high in highs(&config, 9) {
                let (curve, share) =
                    (curve(&config, 0, high, 0), f64::from(high) / f64::from(config.color.top()));
                for code in 0..256 * scale {
                    let shown = curve.pixel([code; 3])[0];
                    let above = f64::from(code.saturating_sub(16 * scale)) / f64::from(219 * scale);
                    let exact = if config.picture.is_curved() {
                        srgb_code(srgb(above) / srgb(share))
                    } else {
                        above / share
                    };
                    let error = f64::from(shown) - f64::from(scale) * (16.0 + 219.0 * exact);
                    assert!(
                        (16 * scale..=235 * scale).contains(&shown),
                        "{mix} to {high}: {code} gives {shown}"
                    );
                    assert!(
                        exact > 0.93 || error.abs() < 1.1,
                        "{color} {mix} to {high}: {code} gives {shown}"
                    );
                }
            }
        }
    }
}
