//! The example of a small panel that is sent patches gives the figures that its guide shows.

use std::path::Path;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The report's lines, each as its name and the rest.
fn play(environment: &[(&str, &str)]) -> Vec<(String, String)> {
    let folder = tempfile::Builder::new().prefix("st7789").tempdir().unwrap();
    let mut command = Command::new(Path::new(ROOT).join("examples/st7789/run.sh"));
    command.arg(folder.path()).envs(environment.iter().copied());
    let output = command.env("EDLS", env!("CARGO_BIN_EXE_edls")).output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    assert_eq!(image::open(folder.path().join("worst.ppm")).unwrap().width(), 480);
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines()
        .filter_map(|line| line.split_once("  "))
        .map(|it| (it.0.into(), it.1.trim().into()))
        .collect()
}

fn figure(report: &[(String, String)], name: &str) -> f64 {
    let text = &report.iter().find(|line| line.0 == name).unwrap().1;
    text.split(['%', ' ']).next().unwrap().parse().unwrap()
}

fn guide() -> String {
    std::fs::read_to_string(Path::new(ROOT).join("docs/guides/patches.md")).unwrap()
}

#[test]
fn a_minute_of_use_saves_light_for_few_redraws() {
    let report = play(&[("MHZ", "2"), ("LINT", "1")]);
    assert!(figure(&report, "Light saved") >= 18.0, "{report:?}");
    assert!(figure(&report, "Redraws added") <= 30.0, "{report:?}");
    assert!(figure(&report, "Worst at rest") >= 35.0, "{report:?}");
    assert!(figure(&report, "Worst moment") >= 28.0, "{report:?}");
}

#[test]
fn the_guide_shows_the_flush_routine_as_it_is() {
    let source = std::fs::read_to_string(Path::new(ROOT).join("examples/st7789/flush.c")).unwrap();
    assert!(guide().contains(&source[source.find("void before_refresh").unwrap()..]));
}

#[test]
#[ignore = "slow"]
fn the_guide_has_the_figures_of_the_boards_clock() {
    let guide = guide();
    for (name, rest) in play(&[]) {
        assert!(guide.contains(&format!("{name:<18}{rest}")), "{name}: {rest}");
    }
}

#[test]
#[ignore = "slow"]
fn skipping_idle_clocks_changes_nothing() {
    assert_eq!(play(&[("MHZ", "2")]), play(&[("MHZ", "2"), ("EVERY_CLOCK", "1")]));
}
