//! Files as users have them.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use image::codecs::jpeg::JpegEncoder;
use image::{ImageEncoder, ImageFormat, Rgb, RgbImage};
use serde_json::Value;

use super::Desk;

fn save_grey(desk: &Desk, name: &str, width: u32, level: u8) {
    fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
    RgbImage::from_pixel(width, 3, Rgb([level; 3]))
        .save_with_format(desk.path(name), ImageFormat::Png)
        .unwrap();
}

fn column(json: &Value, key: &str) -> Vec<u64> {
    json["frames"].as_array().unwrap().iter().map(|frame| frame[key].as_u64().unwrap()).collect()
}

/// The pixels that are read from `name`.
fn read(desk: &Desk, name: &str) -> RgbImage {
    desk.json(&format!("apply {name} --mode off -o read.ppm"), 0);
    image::open(desk.path("read.ppm")).unwrap().into_rgb8()
}

/// A little-endian TIFF of one line.
fn tiff(tags: &[(u16, &[u16])], line: &[u8]) -> Vec<u8> {
    let length = [line.len() as u16];
    let mut tags = [tags, &[(257, &[1]), (273, &[8]), (279, &length)]].concat();
    tags.sort();
    let (mut file, mut directory) = ([b"II*\0\0\0\0\0", line].concat(), vec![tags.len() as u16]);
    for (tag, values) in tags {
        let value = if let [value] = values { *value } else { file.len() as u16 };
        directory.extend([tag, 3, values.len() as u16, 0, value, 0]);
        file.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    }
    file[4] = file.len().try_into().unwrap();
    file.extend(directory.into_iter().chain([0, 0]).flat_map(u16::to_le_bytes));
    file
}

#[test]
fn every_format_reads_under_any_name_and_is_refused_when_cut() {
    let desk = Desk::new();
    let picture = RgbImage::from_fn(37, 23, |x, y| Rgb([6 * x as u8, 9 * y as u8, 77]));
    for extension in ["png", "jpg", "bmp", "tiff", "ppm", "webp"] {
        let path = desk.path(&format!("whole.{extension}"));
        picture.save(&path).unwrap();
        let bytes = fs::read(path).unwrap();
        fs::write(desk.path("PICTURE.JPG"), [&bytes[..], b"trailer"].concat()).unwrap();
        let error =
            read(&desk, "PICTURE.JPG").iter().zip(&*picture).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(error <= if extension == "jpg" { 12 } else { 0 }, "{extension}: {error}");
        for length in [0, 1, 20, bytes.len() / 2, bytes.len() - 10] {
            let name = format!("cut{length}.{extension}");
            fs::write(desk.path(&name), &bytes[..length]).unwrap();
            desk.refuses(&format!("apply {name}"), 1, &[&name]);
        }
    }
}

#[test]
fn a_jpeg_is_turned_upright_and_its_thumbnail_does_not_end_it() {
    let desk = Desk::new();
    let picture = RgbImage::from_fn(32, 16, |x, y| Rgb([if x < 8 && y < 8 { 255 } else { 0 }; 3]));
    // Where the stored top left corner belongs.
    let corners = [(0, 0), (31, 0), (31, 15), (0, 15), (0, 0), (15, 0), (15, 31), (0, 31)];
    for (orientation, corner) in (1..).zip(corners) {
        let entry = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0";
        let mut bytes = Vec::new();
        let mut encoder = JpegEncoder::new(&mut bytes);
        encoder
            .set_exif_metadata([entry, &[orientation][..], &[0; 7], b"\xff\xd8\xff\xd9"].concat())
            .unwrap();
        encoder.encode_image(&picture).unwrap();
        fs::write(desk.path("turned.jpg"), &bytes).unwrap();
        let size = if orientation < 5 { "32x16" } else { "16x32" };
        assert_eq!(desk.json("apply turned.jpg", 0)["config"]["resolution"], size);
        assert!(read(&desk, "turned.jpg")[corner][0] > 240, "{orientation}");
        fs::write(desk.path("cut.jpg"), &bytes[..bytes.len() - 8]).unwrap();
        desk.refuses("apply cut.jpg", 1, &["cut.jpg", "truncated"]);
    }
}

#[test]
fn tiff_may_have_a_palette_or_alpha() {
    let desk = Desk::new();
    let palette = [0, 0xffff, 0, 0x1010, 0, 0, 0xffff, 0x2020, 0, 0, 0, 0x3030];
    let files = [
        (
            tiff(&[(256, &[2]), (258, &[2]), (262, &[3]), (320, &palette)], &[0b1101_0000]),
            &[16, 32, 48, 255, 0, 0][..],
        ),
        (tiff(&[(256, &[1]), (258, &[4]), (262, &[0])], &[0x30]), &[204; 3]),
        (tiff(&[(256, &[1]), (258, &[8]), (262, &[1]), (277, &[2]), (338, &[2])], &[200, 51]), &[40; 3]),
        (
            tiff(&[(256, &[1]), (258, &[8]), (262, &[2]), (277, &[4]), (338, &[1])], &[9, 8, 7, 51]),
            &[9, 8, 7],
        ),
    ];
    for (file, pixels) in files {
        fs::write(desk.path("in.tif"), file).unwrap();
        assert_eq!(read(&desk, "in.tif").as_raw(), pixels);
    }
}

#[test]
fn a_huge_header_is_refused_for_its_size() {
    let desk = Desk::new();
    let files: [(_, &[u8]); 4] = [
        ("huge.png", b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0\xea\x60\0\0\xea\x60\x08\x02\0\0\0"),
        ("huge.jpg", b"\xff\xd8\xff\xc0\0\x11\x08\xea\x60\xea\x60\x03"),
        ("huge.ppm", b"P6 60000 60000 255\n"),
        ("huge.y4m", b"YUV4MPEG2 W60000 H60000\n"),
    ];
    for (name, bytes) in files {
        fs::write(desk.path(name), bytes).unwrap();
        desk.refuses(&format!("apply {name}"), 1, &[name, "60000x60000", "7680x4320"]);
    }
}

#[test]
fn ppm_keeps_deep_color() {
    let desk = Desk::new();
    let file = b"P6\n1 1\n65535\n\x12\x31\xab\xca\xff\xff";
    fs::write(desk.path("deep.ppm"), file).unwrap();
    desk.json("apply deep.ppm --color rgb121212 --mode off -o out.ppm", 0);
    assert_eq!(fs::read(desk.path("out.ppm")).unwrap(), file);
}

#[test]
fn a_folder_is_a_clip_in_natural_order() {
    let desk = Desk::new();
    for (name, level) in [("f1.png", 95), ("F2.PNG", 111), ("f003.jpg", 127), ("f10", 143), ("f11.png", 0)] {
        save_grey(&desk, &format!("clip/{name}"), 5, level);
    }
    fs::rename(desk.path("clip/f10"), desk.path("clip").join(OsStr::from_bytes(b"f10\xe9"))).unwrap();
    save_grey(&desk, "clip/old.png/f0.png", 9, 0);
    for name in ["._f1.png", "Thumbs.db", "README"] {
        fs::write(desk.path("clip").join(name), "BMW advert").unwrap();
    }
    let json = desk.json("apply clip --smoothing off --max-gain 8 -d 4 -o out.y4m", 0);
    assert_eq!(column(&json, "threshold_high"), [255, 95, 111, 127, 143]);
    fs::write(desk.path("clip/f4.png"), "").unwrap();
    desk.refuses("apply clip", 1, &["f4.png", "empty"]);
    fs::create_dir(desk.path("bare")).unwrap();
    desk.refuses("apply bare", 1, &["bare", "no PNG"]);
}

#[test]
fn a_folder_of_differing_sizes_is_stills() {
    let desk = Desk::new();
    save_grey(&desk, "photos/a.png", 5, 95);
    save_grey(&desk, "photos/b.png", 7, 159);
    let json = desk.json("apply photos --max-gain 8", 0);
    assert_eq!([column(&json, "width"), column(&json, "threshold_high")], [[5, 7], [95, 159]]);
}

#[test]
fn a_config_file_from_windows_reads_like_a_clean_one() {
    let desk = Desk::new();
    let config = |bytes: &[u8]| {
        fs::write(desk.path("edls.toml"), bytes).unwrap();
        desk.json("apply --config edls.toml", 0)["config"].take()
    };
    let clean = config(b"color = 'rgb565'\nresolution = '64x48'\n");
    assert_eq!([&clean["color"], &clean["resolution"]], ["rgb565", "64x48"]);
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}# 5\u{2033} panel\r\nColor = \"RGB565\"\r\nresolution = \"64X48\"\r\n");
        assert_eq!(config(text.as_bytes()), clean);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(config(&text.encode_utf16().flat_map(order).collect::<Vec<_>>()), clean);
        }
    }
    assert_eq!(config(b"# \xe9cran\r\ncolor = 'rgb565'\r\nresolution = '64x48'"), clean);
    assert_eq!(config("version = '1'\ncolor\u{a0}= 'rgb565'\nresolution = '64x48'".as_bytes()), clean);
    fs::write(desk.path("blank.toml"), "").unwrap();
    desk.refuses("apply --config blank.toml", 2, &["blank.toml", "empty"]);
    fs::write(desk.path("cut.toml"), b"\xff\xfed\0=\x004").unwrap();
    desk.refuses("apply --config cut.toml", 2, &["cut.toml", "truncated"]);
}

#[test]
fn a_mask_keeps_clipped_text_readable() {
    let desk = Desk::new();
    for (name, ink, paper) in [("page.png", 250, 159), ("mask.png", 255, 0)] {
        let picture = RgbImage::from_fn(40, 40, |x, y| Rgb([if (x, y) == (7, 9) { ink } else { paper }; 3]));
        picture.save(desk.path(name)).unwrap();
    }
    for (option, ink) in [("", 255), (" --mask mask.png", 0)] {
        desk.json(&format!("apply page.png --saturation 0.01 -o out.png{option}"), 0);
        let out = image::open(desk.path("out.png")).unwrap().into_rgb8();
        assert_eq!([out[(7, 9)], out[(8, 9)]], [Rgb([ink; 3]), Rgb([255; 3])]);
    }
    save_grey(&desk, "small.png", 5, 0);
    desk.refuses("apply page.png --mask small.png", 2, &["small.png", "5x3", "40x40"]);
    desk.refuses("apply page.png --mask mask.png -o mask.png", 2, &["mask.png", "twice"]);
}

#[test]
#[ignore = "needs $EDLS_DATA/pngsuite"]
fn pngsuite_is_read_and_its_corrupt_files_are_refused_with_data() {
    let data = std::env::var_os("EDLS_DATA").expect("EDLS_DATA is not set");
    let entries = PathBuf::from(data).join("pngsuite").read_dir().unwrap();
    let desk = Desk::new();
    for entry in entries.map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.ends_with(".png") {
            fs::copy(entry.path(), desk.path(&name)).unwrap();
            match name.starts_with('x') {
                true => desk.refuses(&format!("apply {name}"), 1, &[&name]),
                false => assert_eq!(
                    read(&desk, &name).dimensions(),
                    image::image_dimensions(entry.path()).unwrap()
                ),
            }
        }
    }
}
