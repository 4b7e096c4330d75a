//! The manual's pictures of the built-in scene, drawn from what `edls apply` gives.

use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::{ImageFormat, RgbImage, imageops};
use serde_json::Value;

use super::{edls, json, keep_current, read};

const WIDTH: u32 = 480;
const HEIGHT: u32 = 320;

/// The gap between the panels of `--compare`, and between ours.
const GAP: u32 = 8;

/// A picture on a ground of its own, so that it can be read on a dark page too.
pub fn svg(width: u32, height: u32, style: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <!-- Written by `make generated`. -->\n\
         <style>text {{ font: 14px sans-serif; fill: #1f2328 }} .middle {{ text-anchor: middle }} .end {{ text-anchor: end }} \
         .ground {{ fill: #fff }} {style}</style>\n\
         <rect class=\"ground\" width=\"100%\" height=\"100%\" rx=\"6\"/>\n{body}</svg>\n"
    )
}

pub fn text(x: u32, y: u32, class: &str, words: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{words}</text>\n")
}

/// The scene under these options: the panels of `--compare`, the pixels that the panel gets, and the figures.
fn show(options: &str) -> (Vec<RgbImage>, RgbImage, Value) {
    let dir = tempfile::tempdir().unwrap();
    let arguments = format!("apply {options} --resolution {WIDTH}x{HEIGHT} --compare seen.png -o sent.png");
    let figures = json(dir.path(), &arguments);
    let [seen, sent] =
        ["seen.png", "sent.png"].map(|name| image::open(dir.path().join(name)).unwrap().into_rgb8());
    let lefts = (0..seen.width()).step_by((WIDTH + GAP) as usize);
    (lefts.map(|x| imageops::crop_imm(&seen, x, 0, WIDTH, HEIGHT).to_image()).collect(), sent, figures)
}

fn embedded(picture: &RgbImage, [x, y, width, height]: [u32; 4]) -> String {
    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).unwrap();
    let data = BASE64_STANDARD.encode(png.into_inner());
    format!(
        "<image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{data}\"/>\n"
    )
}

#[test]
fn the_manuals_first_picture_is_current() {
    let mut body = String::new();
    let cores = [
        ("Original", "--mode off"),
        ("One backlight", "--preset display"),
        ("24×16 zones", "--preset display --zones 24x16"),
    ];
    let small = [WIDTH * 3 / 10, HEIGHT * 3 / 10];
    for (column, (name, options)) in (0..).zip(cores) {
        let (panels, _, figures) = show(options);
        let (x, saving) = (GAP + column * (WIDTH + GAP), figures["saving"].as_f64().unwrap());
        // What a white picture would show. Zones have a panel for it.
        let even = (255.0 * (1.0 - saving).powf(1.0 / 2.2)).round() as u8;
        let light =
            panels.get(3).cloned().unwrap_or_else(|| RgbImage::from_pixel(WIDTH, HEIGHT, [even; 3].into()));
        let (top, left) = (HEIGHT + 2 * GAP, x + small[0] + 2 * GAP);
        body += &embedded(&panels[2], [x, GAP, WIDTH, HEIGHT]);
        body += &embedded(&imageops::thumbnail(&light, small[0], small[1]), [x, top, small[0], small[1]]);
        body += &text(x + small[0] / 2, top + small[1] + 22, "small middle", "Backlight");
        body += &text(left, top + 28, "", name);
        let result = if saving > 0.0 { format!("Saves {:.0}%", 100.0 * saving) } else { "Full light".into() };
        body += &text(left, top + 70, "large", &result);
        if let Some(psnr) = figures["psnr"].as_f64() {
            body += &text(left, top + 104, "small", &format!("{psnr:.0} dB, preset display"));
        }
    }
    let style = ".ground { fill: #16181d } text { font-size: 26px; fill: #fff } \
                 .large { font-size: 38px; font-weight: bold } .small { font-size: 20px; fill: #b6bec8 }";
    keep_current("docs/img/dimming.svg", &svg(3 * WIDTH + 4 * GAP, HEIGHT + small[1] + 50, style, &body));
}

/// The histogram of levels in 32 bins, on an axis at `y` that has `UNIT` for each level.
fn histogram(picture: &RgbImage, y: u32, high: u32) -> String {
    let mut bins = [0; 32];
    picture.pixels().for_each(|pixel| bins[usize::from(pixel.0.into_iter().max().unwrap()) / 8] += 1);
    let bar = |(bin, count): (u32, &u32)| {
        let (height, class) =
            ((count * 680).div_ceil(WIDTH * HEIGHT), if 8 * bin > high { "clips" } else { "bar" });
        let (x, top, width) = (LEFT + 8 * bin * UNIT, y - height, 8 * UNIT - 2);
        format!("<rect class=\"{class}\" x=\"{x}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/>\n")
    };
    let bars: String = (0..).zip(&bins).filter(|it| *it.1 > 0).map(bar).collect();
    bars + &format!("<path class=\"line\" d=\"M{LEFT} {y}h{}\"/>\n", 256 * UNIT)
}

const LEFT: u32 = 20;
const UNIT: u32 = 2;

#[test]
fn the_manuals_histogram_is_current() {
    let (panels, sent, figures) = show("--mode dls --contrast 100000");
    let high = figures["frames"][0]["threshold_high"].as_u64().unwrap() as u32;
    let light = 100.0 * figures["frames"][0]["backlight"].as_f64().unwrap();
    let (edge, right) = (LEFT + (high + 1) * UNIT, LEFT + 256 * UNIT);
    let body = [
        format!("<path class=\"window\" d=\"M{LEFT} 40H{edge}V190L{right} 250V400H{LEFT}Z\"/>\n"),
        histogram(&panels[0], 190, high),
        histogram(&sent, 400, 255),
        text(LEFT, 26, "title", "The levels of one frame"),
        text((LEFT + edge) / 2, 60, "middle", &format!("The window: levels 0 to {high}")),
        text(edge + 8, 160, "red", "These few clip"),
        text(LEFT + 4, 208, "", "0"),
        text(edge - 4, 208, "end", &high.to_string()),
        text(right, 208, "end", "255"),
        text(
            (LEFT + edge) / 2,
            236,
            "middle",
            &format!("↓ stretched by a gain of {:.2}", 255.0 / f64::from(high)),
        ),
        text(LEFT + 4, 272, "title", "What the panel gets"),
        text(LEFT + 4, 418, "", "0"),
        text(right, 418, "end", "255"),
        embedded(&imageops::thumbnail(&panels[0], 225, 150), [right + 24, 40, 225, 150]),
        text(right + 24, 208, "", "Meant for the full backlight"),
        embedded(&imageops::thumbnail(&sent, 225, 150), [right + 24, 250, 225, 150]),
        text(right + 24, 418, "", &format!("Looks the same under {light:.0}%")),
    ];
    let style = ".window { fill: #e7f0fa } .bar { fill: #3f72a8 } .clips, .red { fill: #c4362b } \
                 .line { stroke: #1f2328 } .title { font-weight: bold }";
    keep_current("docs/img/window.svg", &svg(right + 270, 434, style, &body.concat()));
}

#[test]
fn the_manuals_diagram_of_zones_is_current() {
    let dir = tempfile::tempdir().unwrap();
    edls(dir.path(), "generate --zones 16x9 --drive tlc5947 -o core");
    keep_current("docs/img/zones.svg", &read(dir.path().join("core/edls.svg")));
}
