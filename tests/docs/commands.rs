//! The manual's commands work.

use std::fs;
use std::path::Path;

use super::reference::{COMMANDS, flags};
use super::{blocks, edls, pages, read, root};

/// The lines of shell in `text`, without their comments.
fn commands(text: &str) -> impl Iterator<Item = &str> {
    blocks(text, "sh").flat_map(str::lines).filter_map(|line| line.split(" #").next()).map(str::trim)
}

/// A folder with the files that the manual's commands read. Its pictures are of this size.
fn desk(width: u32, height: u32) -> tempfile::TempDir {
    let desk = tempfile::tempdir().unwrap();
    let dir = desk.path();
    for folder in ["photos", "other-photos"] {
        fs::create_dir(dir.join(folder)).unwrap();
    }
    edls(dir, &format!("apply --mode off --resolution {width}x{height} -o photo.png"));
    let photo = image::open(dir.join("photo.png")).unwrap();
    for path in ["screen.png", "photos/beach.jpg", "other-photos/lake.png"] {
        photo.save(dir.join(path)).unwrap();
    }
    let text = image::GrayImage::from_fn(width, height, |x, _| [if x % 8 == 0 { 255 } else { 0 }].into());
    text.save(dir.join("text.png")).unwrap();
    fs::write(dir.join("measured.csv"), "code,cd/m2\n0,0.3\n64,13\n128,55\n192,135\n255,250\n").unwrap();
    fs::copy(root().join("examples/is31fl3236.toml"), dir.join("is31fl3236.toml")).unwrap();
    edls(dir, "apply --mode off photo.png screen.png photo.png -o film.mp4");
    edls(dir, "generate -o core");
    desk
}

/// Runs the commands of `edls` in `text` that `chosen` picks. None may warn. Returns their number.
fn run(dir: &Path, text: &str, chosen: impl Fn(&str) -> bool) -> usize {
    let all = commands(text).filter_map(|line| line.strip_prefix("edls "));
    let quiet = |arguments: &&str| assert_eq!(edls(dir, arguments)[1], "", "edls {arguments}");
    all.filter(|arguments| chosen(arguments)).inspect(quiet).count()
}

/// Runs the tutorial on a panel of this size, and checks its instantiation against the core.
fn take_the_tutorial(width: u32, height: u32, chosen: impl Fn(&str) -> bool) {
    let (desk, page) = (desk(width, height), read("docs/tutorial.md"));
    let panel = blocks(&page, "toml").next().unwrap().replace("800x480", &format!("{width}x{height}"));
    fs::write(desk.path().join("panel.toml"), panel).unwrap();
    assert!(run(desk.path(), &page, chosen) >= 4);

    let ports = |verilog: &str| -> Vec<String> {
        verilog.split(" .").skip(1).filter_map(|it| Some(it.split_once('(')?.0.to_owned())).collect()
    };
    let datasheet = read(desk.path().join("core/dimmer.md"));
    let [shown, real] = [&page, &datasheet].map(|text| ports(blocks(text, "verilog").next().unwrap()));
    assert!(shown.iter().all(|port| real.contains(port)), "{shown:?} are not all among {real:?}");
    for port in real.iter().filter(|port| datasheet.contains(&format!("| `{port}` | in |"))) {
        assert!(shown.contains(port), "the tutorial leaves the input {port} open");
    }
}

#[test]
fn the_tutorial_runs_on_a_small_panel() {
    take_the_tutorial(64, 48, |arguments| !arguments.starts_with("synth"));
}

#[test]
#[ignore = "explores at full size, and places a core"]
fn the_tutorial_runs_as_written() {
    take_the_tutorial(800, 480, |_| true);
}

/// Runs the chosen commands of every other page, each page in a folder of its own.
fn run_the_pages(chosen: impl Fn(&str) -> bool) {
    let (desk, mut count) = (desk(288, 192), 0);
    for (_, text) in pages().into_iter().filter(|page| !page.0.ends_with("tutorial.md")) {
        edls(desk.path(), "generate -o core");
        count += run(desk.path(), &text, &chosen);
    }
    assert!(count >= 10, "only {count} commands were found");
}

#[test]
fn the_commands_that_need_no_hardware_tool_run() {
    run_the_pages(|arguments| {
        ["generate", "apply", "fit"].iter().any(|it| arguments.starts_with(it))
            && !arguments.contains("core/")
    });
}

#[test]
#[ignore = "simulates, synthesizes and explores"]
fn every_command_runs() {
    run_the_pages(|_| true);
}

#[test]
fn the_manuals_commands_name_what_exists() {
    let (makefile, setup) = (read("Makefile"), read("scripts/setup.sh"));
    for (page, text) in pages() {
        for line in commands(&text) {
            let words: Vec<_> = line.split(' ').skip_while(|word| word.contains('=')).collect();
            let exists = match words[..] {
                // Help is printed only once all that comes before it has been parsed.
                ["edls", ..] => !edls(root(), &format!("{} --help", words[1..].join(" ")))[0].is_empty(),
                ["make", "-C", folder, ..] => root().join(folder).join("Makefile").exists(),
                ["make", target, ..] => makefile.contains(&format!("\n{target}:")),
                ["scripts/setup.sh", ref groups @ ..] => {
                    groups.iter().all(|it| setup.contains(&format!(" {it}) ")))
                }
                [script, ..] if script.starts_with("examples/") => root().join(script).exists(),
                ["cargo", "install" | "test", ..] => true,
                _ => false,
            };
            assert!(exists, "{}: {line}", page.display());
        }
    }
}

#[test]
fn the_flags_in_the_manuals_prose_exist() {
    let known: Vec<_> = COMMANDS.into_iter().flat_map(flags).map(|flag| flag.name).collect();
    for (page, text) in pages() {
        let spans = text.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
        let words = spans.filter(|span| span.starts_with("--")).flat_map(|span| span.split([' ', '=', '\n']));
        for flag in words.filter(|word| word.starts_with("--") && !["--help", "--json"].contains(word)) {
            assert!(known.iter().any(|name| name == flag), "{}: there is no {flag}", page.display());
        }
    }
}
