use image::{Rgb, RgbImage};

use super::Desk;

#[test]
fn a_fit_gives_the_distortion_that_is_asked_for() {
    let desk = Desk::new();
    for (name, seed) in [("seen.png", 1), ("unseen.png", 2)] {
        let mut random = fastrand::Rng::with_seed(seed);
        let picture = RgbImage::from_fn(64, 48, |x, _| Rgb([3 * x as u8 + random.u8(..64); 3]));
        picture.save(desk.path(name)).unwrap();
    }
    let fit = desk.json("fit seen.png --check unseen.png", 0);
    for check in fit["checks"].as_array().unwrap() {
        let ratio = check["mean"].as_f64().unwrap() / check["distortion"].as_f64().unwrap();
        assert!((0.8..1.1).contains(&ratio), "{check}");
    }
    let constants = format!("--hebs-scale {} --hebs-exponent {}", fit["hebs_scale"], fit["hebs_exponent"]);
    let applied = desk.json(&format!("apply unseen.png --mode hebs {constants}"), 0);
    assert!(
        (applied["saving"].as_f64().unwrap() - fit["checks"][0]["saving"].as_f64().unwrap()).abs() < 1e-6
    );
}

#[test]
fn a_fit_needs_readable_pictures_with_detail() {
    let desk = Desk::new();
    RgbImage::new(16, 16).save(desk.path("black.png")).unwrap();
    desk.refuses("fit black.png", 1, &["cannot fit", "detail"]);
    desk.refuses("fit black.png --check lost.png", 1, &["lost.png"]);
    desk.refuses("apply black.png --mode hebs --transform multiplier", 2, &["--transform", "hebs"]);
}
