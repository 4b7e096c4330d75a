use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use image::{Rgb, RgbImage};
use serde_json::Value;

use super::Desk;

const CACHE: &str = "a cache";

/// Runs `simulate` with a cache of the desk's own.
fn simulate(desk: &Desk, arguments: &str, status: i32) -> Value {
    let mut command = desk.command(&format!("simulate --json {arguments}"));
    let output = command.env("EDLS_CACHE", CACHE).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn builds(desk: &Desk) -> Vec<PathBuf> {
    let files = fs::read_dir(desk.path(CACHE)).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "so")).collect()
}

#[test]
fn it_agrees_with_apply_reuses_its_build_and_reports_a_mismatch() {
    let desk = Desk::new();
    for (name, width, top) in [("dark.png", 20, 140), ("bright.png", 7, 220), ("oversize.png", 21, 90)] {
        let picture = RgbImage::from_fn(width, 10, |x, y| Rgb([top - 3 * x as u8, 60 + y as u8, 50]));
        picture.save(desk.path(name)).unwrap();
    }
    let run = "dark.png bright.png oversize.png --resolution 20x10 --mode dce --dim-step 1";
    let traced = format!("{run} --trace wave.vcd");
    let first = simulate(&desk, &traced, 0);
    assert_eq!(first["frames"], desk.json(&format!("apply {run}"), 0)["frames"]);
    assert!(first["mismatch"].is_null() && first["clocks"].as_u64() > Some(960), "{first}");
    assert!(fs::read_to_string(desk.path("wave.vcd")).unwrap().contains("backlight"));

    let [build] = &builds(&desk)[..] else { panic!("one run makes one build") };
    let made = || build.metadata().unwrap().ino();
    let before = made();
    assert_eq!(simulate(&desk, &format!("{traced} --seed 5"), 0)["frames"], first["frames"]);
    assert_eq!((made(), builds(&desk).len()), (before, 1));

    // The cache is made to hand out a core with the wrong gamma.
    simulate(&desk, &format!("{traced} --gamma 1.5"), 0);
    fs::rename(builds(&desk).iter().find(|other| *other != build).unwrap(), build).unwrap();
    let failed = simulate(&desk, &traced, 1);
    assert_eq!(failed["mismatch"]["signal"], "backlight");
    assert!(failed["error"].as_str().unwrap().starts_with("dark.png: mismatch in frame 0 at x"), "{failed}");
}

#[test]
fn a_waveform_never_replaces_an_input() {
    let desk = Desk::new();
    fs::write(desk.path("photo.png"), "kept").unwrap();
    desk.refuses("simulate photo.png --trace ./photo.png", 2, &["--trace", "photo.png"]);
    assert_eq!(fs::read(desk.path("photo.png")).unwrap(), b"kept");
}

#[test]
fn a_missing_verilator_says_how_to_install_it() {
    let desk = Desk::new();
    let output = desk.command("simulate").env("PATH", "").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt install verilator"));
}

#[test]
fn a_stream_core_agrees_with_apply() {
    let desk = Desk::new();
    for (name, width, top) in [("dark.png", 20, 140), ("bright.png", 8, 220), ("oversize.png", 22, 90)] {
        let picture = RgbImage::from_fn(width, 10, |x, y| Rgb([top - 3 * x as u8, 60 + y as u8, 50]));
        picture.save(desk.path(name)).unwrap();
    }
    let run = "dark.png bright.png oversize.png --resolution 20x10 --mode dce";
    let report = desk.json(&format!("simulate {run} --video axis --pixels-per-clock 2"), 0);
    assert_eq!(report["frames"], desk.json(&format!("apply {run}"), 0)["frames"]);
    assert!(report["mismatch"].is_null() && report["clocks"].as_u64() > Some(250), "{report}");
}

#[test]
fn a_controller_shows_a_picture_from_its_frame_buffer() {
    let desk = Desk::new();
    RgbImage::from_fn(20, 10, |x, y| Rgb([140 - 3 * x as u8, 60 + y as u8, 50]))
        .save(desk.path("a.png"))
        .unwrap();
    let options = "--controller axi --smoothing off --timing 20x10,h=1/2/3,v=1/2/99";
    let simulated = desk.json(&format!("simulate {options} a.png"), 0);
    let applied = desk.json("apply --smoothing off a.png", 0);
    assert!(simulated["mismatch"].is_null() && applied["frames"][0]["backlight"].as_f64() < Some(1.0));
    assert_eq!(simulated["frames"][0]["backlight"], applied["frames"][0]["backlight"]);
    desk.refuses("simulate --controller axi a.png", 2, &["20x10", "640x480"]);
}

#[test]
fn a_quick_run_settles_on_the_same_windows_in_few_clocks() {
    let desk = Desk::new();
    for (name, top) in [("bright.png", 230), ("dark.png", 150)] {
        let picture = RgbImage::from_fn(640, 360, |x, y| Rgb([top - (x / 8) as u8, (y / 4) as u8, 50]));
        picture.save(desk.path(name)).unwrap();
    }
    let report = desk.json("simulate --quick bright.png dark.png", 0);
    assert_eq!(report["frames"], desk.json("apply bright.png dark.png", 0)["frames"]);
    let frames = report["clocks"].as_u64().unwrap() / (640 * 360);
    assert!(report["mismatch"].is_null() && (4..=6).contains(&frames), "{report}");
}
