use std::fs;

use image::{ImageBuffer, Rgb, RgbImage, Rgba, RgbaImage};

use super::Desk;

fn save_grey(desk: &Desk, name: &str, width: u32, level: u8) {
    RgbImage::from_pixel(width, 2, Rgb([level; 3])).save(desk.path(name)).unwrap();
}

#[test]
fn each_still_is_one_settled_frame() {
    let desk = Desk::new();
    save_grey(&desk, "dark.png", 2, 159);
    save_grey(&desk, "white.bmp", 4, 255);
    let json = desk.json("apply dark.png white.bmp --gamma 1", 0);
    let frames = json["frames"].as_array().unwrap();
    let seen: Vec<_> =
        frames.iter().map(|f| (f["threshold_high"].as_u64(), f["backlight"].as_f64())).collect();
    assert_eq!(seen, [(Some(159), Some(159.0 / 255.0)), (Some(255), Some(1.0))]);
    assert_eq!(json["config"]["resolution"], "4x2");
}

#[test]
fn a_given_resolution_holds_and_a_presets_does_not() {
    let desk = Desk::new();
    save_grey(&desk, "wide.png", 8000, 100);
    fs::write(desk.path("small.toml"), "resolution = '2x2'").unwrap();
    for (options, oversize) in
        [("--preset paper", false), ("--resolution 2x2", true), ("--config small.toml", true)]
    {
        let frame = &desk.json(&format!("apply wide.png {options}"), 0)["frames"][0];
        assert_eq!((frame["oversize"] == true, frame["backlight"] == 1.0), (oversize, oversize), "{options}");
    }
}

#[test]
fn the_panel_gets_stretched_pixels_and_the_viewer_sees_the_original() {
    let desk = Desk::new();
    save_grey(&desk, "in.png", 1, 159);
    desk.json("apply in.png -o out.png --compare seen.png", 0);
    assert_eq!(image::open(desk.path("out.png")).unwrap().into_rgb8()[(0, 0)], Rgb([255; 3]));
    let seen = image::open(desk.path("seen.png")).unwrap().into_rgb8();
    assert_eq!([0, seen.width() / 2, seen.width() - 1].map(|x| seen[(x, 1)][0]), [159, 99, 159]);
}

#[test]
fn pictures_are_written_as_the_panel_shows_them() {
    let desk = Desk::new();
    save_grey(&desk, "in.png", 4, 132);
    let pixel = |name: &str, at: u32| image::open(desk.path(name)).unwrap().into_rgb8()[(at, 0)][0];
    for (options, white, given) in [
        ("--panel-color rgb565", 255, 132),
        ("--panel-color rgb444 --dither on", 255, 132),
        ("--panel-curve srgb", 255, 132),
        ("--range limited", 235, 135),
    ] {
        desk.json(&format!("apply in.png -d 8 {options} -o out.png --compare seen.png"), 0);
        assert!(pixel("out.png", 0).abs_diff(white) <= 1, "{options}");
        assert_eq!(pixel("seen.png", 0), given, "{options}");
        assert!(pixel("seen.png", 27).abs_diff(given) <= 1, "{options}");
    }
}

#[test]
fn a_picture_that_dls_harms_gets_a_warning_that_names_the_preset() {
    let desk = Desk::new();
    let text = RgbImage::from_fn(10, 10, |x, y| Rgb([if x + y == 0 { 255 } else { 30 }; 3]));
    fs::create_dir(desk.path("clip")).unwrap();
    (0..80).for_each(|index| text.save(desk.path(&format!("clip/{index}.png"))).unwrap());
    save_grey(&desk, "grey.png", 2, 100);
    for (arguments, warns) in [
        ("grey.png clip/0.png", true),
        ("clip", true),
        ("grey.png", false),
        ("clip/0.png --preset display", false),
        ("clip/0.png --mode dce", false),
    ] {
        let warnings = desk.json(&format!("apply {arguments}"), 0)["warnings"].to_string();
        assert_eq!(warnings.contains("--preset display"), warns, "{arguments}: {warnings}");
    }
}

#[test]
fn deep_color_is_kept_and_alpha_is_over_black() {
    let desk = Desk::new();
    let deep = Rgb([0x1231_u16, 0xabca, 0xffff]);
    ImageBuffer::from_pixel(1, 1, deep).save(desk.path("deep.png")).unwrap();
    for name in ["out.png", "out.tiff"] {
        desk.json(&format!("apply deep.png --color rgb121212 --mode off -o {name}"), 0);
        assert_eq!(image::open(desk.path(name)).unwrap().into_rgb16()[(0, 0)], deep, "{name}");
    }
    RgbaImage::from_pixel(1, 1, Rgba([255, 0, 100, 51])).save(desk.path("alpha.png")).unwrap();
    fs::rename(desk.path("alpha.png"), desk.path("misnamed.jpg")).unwrap();
    desk.json("apply misnamed.jpg --mode off -o out.ppm", 0);
    assert_eq!(image::open(desk.path("out.ppm")).unwrap().into_rgb8()[(0, 0)], Rgb([51, 0, 20]));
}

#[test]
fn the_built_in_scene_saves_light() {
    let saving = Desk::new().json("apply", 0)["saving"].as_f64().unwrap();
    assert!((0.3..0.7).contains(&saving), "{saving}");
}

#[test]
fn bad_files_are_named_and_nothing_is_lost() {
    let desk = Desk::new();
    save_grey(&desk, "in.png", 64, 100);
    let original = fs::read(desk.path("in.png")).unwrap();
    fs::write(desk.path("cut.png"), &original[..original.len() / 2]).unwrap();
    fs::write(desk.path("empty.png"), "").unwrap();
    fs::write(desk.path("huge.ppm"), "P6 9000 9000 255\n").unwrap();
    for name in ["cut.png", "empty.png", "huge.ppm", "absent.png"] {
        desk.refuses(&format!("apply {name} -o in.png"), 1, &[name]);
    }
    desk.refuses("apply in.png -o ./in.png", 2, &["in.png", "twice"]);
    desk.refuses("apply in.png -o out.txt", 2, &["out.txt", ".png"]);
    desk.refuses("apply in.png in.png -o out.png", 2, &["2 inputs"]);
    assert_eq!(fs::read(desk.path("in.png")).unwrap(), original);
}
