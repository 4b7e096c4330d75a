//! The manual's links lead somewhere, and its flags exist.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The README and the pages under `docs`, with their text.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.is_file()).chain([root.join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The lines outside code blocks.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    text.split("```").step_by(2).flat_map(str::lines)
}

/// A heading's anchor, by GitHub's rule.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

fn flags(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-');
    words.filter(|word| word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic)))
}

fn help(command: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_edls")).args([command, "--help"]).output().unwrap();
    assert!(output.status.success(), "there is no command `{command}`");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn relative_links_and_anchors_resolve() {
    let mut checked = 0;
    for (page, text) in pages() {
        let links =
            prose(&text).flat_map(|line| line.split("](").skip(1)).filter_map(|it| it.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: nothing is at {link}", page.display());
            if !wanted.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let found = prose(&text).any(|line| line.starts_with('#') && anchor(line) == wanted);
                assert!(found, "{}: no heading is at {link}", page.display());
            }
            checked += 1;
        }
    }
    assert!(checked > 20, "only {checked} links were found");
}

#[test]
fn example_commands_use_flags_that_exist() {
    for (page, text) in pages() {
        for example in text.split("```").skip(1).step_by(2).flat_map(str::lines) {
            let Some(arguments) = example.strip_prefix("edls ") else { continue };
            // In Python, `edls` can be a variable.
            if arguments.starts_with('=') {
                continue;
            }
            let help = help(arguments.split(' ').next().unwrap());
            for flag in flags(arguments) {
                assert!(flags(&help).any(|known| known == flag), "{}: {example}: {flag}", page.display());
            }
        }
    }
}

#[test]
fn every_flag_is_in_the_manual() {
    let manual: String = pages().into_iter().map(|page| page.1).collect();
    for command in ["generate", "simulate", "apply", "synth", "explore", "fit"] {
        for flag in flags(&help(command)).filter(|flag| *flag != "--help") {
            assert!(flags(&manual).any(|known| known == flag), "the manual lacks {command} {flag}");
        }
    }
}
