//! What the model's tests share.

use std::path::Path;

use super::Frame;
use crate::config::Config;
use crate::media::Inputs;

pub(super) const COLORS: [&str; 6] = ["rgb444", "rgb565", "rgb666", "rgb888", "rgb101010", "rgb121212"];

/// A configuration from `key=value` pairs with spaces between.
pub(super) fn config(pairs: &str) -> Config {
    Config::from_toml(&pairs.replace(' ', "\n")).unwrap()
}

pub(super) fn line(pixels: Vec<[u16; 3]>) -> Frame {
    Frame { width: pixels.len() as u32, height: 1, pixels }
}

/// The 24 Kodak photos in `rgb888`. They are not in the repository.
pub(super) fn kodak_photos() -> Option<Vec<Frame>> {
    let folder = Path::new(&std::env::var_os("EDLS_DATA").unwrap_or_default()).join("photos");
    if !folder.is_dir() {
        eprintln!("skipped: $EDLS_DATA/photos is absent");
        return None;
    }
    let paths: Vec<_> = (1..=24).map(|number| folder.join(format!("kodim{number:02}.png"))).collect();
    let defaults = Config::default();
    let inputs = Inputs::open(&paths, defaults.resolution).unwrap();
    Some(inputs.shots(defaults.color).map(|shot| shot.unwrap().frame).collect())
}
