//! The manual's links lead somewhere, and what it quotes is there.

use std::fs;

use super::{blocks, files, pages, read, root};

/// The lines outside code blocks.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    text.split("```").step_by(2).flat_map(str::lines)
}

/// A heading's anchor, by GitHub's rule.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

/// The runs of characters that a path can have.
fn paths(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && !"/._-".contains(it))
        .map(|it| it.trim_end_matches('.'))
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
                let found = prose(&read(target)).any(|line| line.starts_with('#') && anchor(line) == wanted);
                assert!(found, "{}: no heading is at {link}", page.display());
            }
            checked += 1;
        }
    }
    assert!(checked > 20, "only {checked} links were found");
}

#[test]
fn the_source_files_that_the_manual_names_exist() {
    for (page, text) in pages() {
        let folders =
            ["src/", "tests/", "verilator-tests/", "formal/", "scripts/", "boards/", "integrations/"];
        for path in paths(&text).filter(|path| folders.iter().any(|folder| path.starts_with(folder))) {
            assert!(root().join(path).exists(), "{}: there is no {path}", page.display());
        }
    }
}

#[test]
fn the_sources_links_into_the_manual_resolve() {
    let folders = ["src", "templates", "tests", "verilator-tests", "formal", "bench", "scripts"];
    let sources = folders.into_iter().flat_map(|folder| files(&root().join(folder)));
    for source in sources.chain([root().join("Makefile")]) {
        let text = fs::read_to_string(&source).unwrap_or_default();
        for page in paths(&text).filter(|path| path.starts_with("docs/") && path.ends_with(".md")) {
            assert!(root().join(page).exists(), "{}: there is no {page}", source.display());
        }
    }
}

/// An excerpt is a block of Rust whose first line names its file.
#[test]
fn the_manuals_excerpts_are_in_the_source() {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let page = read("docs/internals/extending.md");
    assert!(blocks(&page, "rust").count() >= 3);
    for block in blocks(&page, "rust") {
        let (file, excerpt) = block.strip_prefix("// ").and_then(|it| it.split_once('\n')).unwrap();
        assert!(squeezed(&read(file)).contains(&squeezed(excerpt)), "{file} no longer has:\n{excerpt}");
    }
}

#[test]
fn the_guide_shows_the_chip_file_that_is_tested() {
    assert!(read("docs/guides/chips.md").contains(&read("examples/is31fl3236.toml")));
}
