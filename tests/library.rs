//! The library, as another crate uses it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use edls::{Config, Error};

#[allow(dead_code)]
#[path = "../examples/library.rs"]
mod example;

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = PathBuf::from(path.file_name().unwrap());
        if path.is_dir() {
            files.extend(contents(&path).into_iter().map(|(inner, bytes)| (name.join(inner), bytes)));
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}

#[test]
fn the_example_writes_the_commands_bytes() {
    let dir = tempfile::tempdir().unwrap();
    let backlight = example::run(&dir.path().join("library")).unwrap();
    assert!((backlight - (32.0_f64 / 63.0).powf(2.2)).abs() < 0.0025, "{backlight}");
    let arguments = ["generate", "--color", "rgb565", "--resolution", "320x240", "-o", "command"];
    assert_cmd::Command::new(env!("CARGO_BIN_EXE_edls")).current_dir(&dir).args(arguments).assert().success();
    let written = contents(&dir.path().join("library"));
    assert!(written.contains_key(Path::new("tb/edls_tb.v")));
    assert!(written == contents(&dir.path().join("command")));
}

#[test]
fn a_caller_can_match_on_errors() {
    let build = |key, value| Config::builder().set("color", "rgb444").set(key, value).build();
    assert!(matches!(build("colour", "x"), Err(Error::UnknownOption { key }) if key == "colour"));
    assert!(matches!(build("max_gain", "9"), Err(Error::InvalidValue { key, .. }) if key == "max-gain"));
    assert!(matches!(build("preset", "papr"), Err(Error::InvalidValue { key, .. }) if key == "preset"));
    assert!(matches!(build("d", "5"), Err(Error::Conflict { message }) if message.contains("rgb444")));
    assert!(matches!(edls::generate(&build("name", "clk").unwrap()), Err(Error::Conflict { .. })));

    let file = tempfile::NamedTempFile::new().unwrap();
    let written = edls::generate(&Config::default()).unwrap().write(file.path());
    assert!(matches!(written, Err(Error::Write { message }) if message.contains("not a folder")));
}
