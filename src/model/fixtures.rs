//! What the model's tests share.

use std::path::Path;

use super::Frame;
use crate::config::{Color, Config, Resolution};
use crate::media::Inputs;

pub(super) const COLORS: [&str; 6] = ["rgb444", "rgb565", "rgb666", "rgb888", "rgb101010", "rgb121212"];

/// A configuration from `key=value` pairs with spaces between.
pub(super) fn config(pairs: &str) -> Config {
    Config::from_toml(&pairs.replace(' ', "\n")).unwrap()
}

pub(super) fn line(pixels: Vec<[u16; 3]>) -> Frame {
    Frame { width: pixels.len() as u32, height: 1, pixels }
}

/// The 24 Kodak photos in `rgb888`.
pub(super) fn kodak_photos() -> Vec<Frame> {
    let photos = pictures("photos");
    assert_eq!(photos.len(), 24, "$EDLS_DATA/photos must hold the Kodak photos alone");
    photos
}

/// Screens of user interfaces in `rgb888`.
pub(super) fn screens() -> Vec<Frame> {
    pictures("ui")
}

/// The pictures in a folder of `$EDLS_DATA`. They are not in the repository.
fn pictures(name: &str) -> Vec<Frame> {
    let folder = Path::new(&std::env::var_os("EDLS_DATA").unwrap_or_default()).join(name);
    let files =
        folder.read_dir().unwrap_or_else(|_| panic!("this test needs the pictures in $EDLS_DATA/{name}"));
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.sort();
    let inputs = Inputs::open(&paths, Resolution::MAX).unwrap();
    inputs.shots(Color::Rgb888).map(|shot| shot.unwrap().frame).collect()
}
