//! Holds the manual to the program. `make generated` rewrites the parts of it that are made here.

mod commands;
mod pictures;
mod reference;
mod shape;
mod text;
mod waves;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Every file under `dir`.
fn files(dir: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries.into_iter().flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The README and the pages under `docs`, with their text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs =
        files(&root().join("docs")).into_iter().filter(|path| path.extension().is_some_and(|it| it == "md"));
    docs.chain([root().join("README.md")]).map(|path| (path.clone(), read(path))).collect()
}

/// The contents of the code blocks in this language.
fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```").skip(1).step_by(2).filter_map(move |it| it.strip_prefix(language)?.strip_prefix('\n'))
}

/// Runs `edls` in `dir`. It must succeed. Returns its standard output and its standard error.
fn edls(dir: &Path, arguments: &str) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edls"));
    let output = command.current_dir(dir).args(arguments.split_whitespace()).output().unwrap();
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "edls {arguments}: {}", printed[1]);
    printed
}

fn json(dir: &Path, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&edls(dir, &format!("{arguments} --json"))[0]).unwrap()
}

/// Checks that the file at `path` holds `text`, or makes it so under `make generated`.
fn keep_current(path: &str, text: &str) {
    if std::env::var_os("EDLS_REFRESH").is_some() {
        return fs::write(root().join(path), text).unwrap();
    }
    // Another encoder or another machine's arithmetic may change the bytes of an embedded picture.
    let plain = |text: &str| text.split('"').filter(|it| !it.starts_with("data:")).collect::<String>();
    assert!(plain(&read(path)) == plain(text), "{path} is stale: run `make generated`");
}
