//! `edls synth` on real cores, with the real tools.

use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;

/// The slices that the paper reports for its 4-digit core.
const PAPER_SLICES: f64 = 648.0;

/// How far a core may grow over its area in `bench/baseline.json`.
const GROWTH: f64 = 1.05;

fn synth(arguments: &str, folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edls"));
    command.arg("synth").args(arguments.split_whitespace()).arg("-o").arg(folder);
    command
}

fn report(arguments: &str, folder: &Path) -> Value {
    serde_json::from_slice(&synth(arguments, folder).arg("--json").assert().success().get_output().stdout)
        .unwrap()
}

fn refusal(command: &mut Command, status: i32) -> String {
    String::from_utf8_lossy(&command.assert().code(status).stdout("").get_output().stderr).into_owned()
}

#[test]
fn no_core_has_outgrown_its_baseline() {
    let cores: Vec<Value> = serde_json::from_str(include_str!("../bench/baseline.json")).unwrap();
    assert!(!cores.is_empty());
    for core in cores {
        let dir = tempfile::tempdir().unwrap();
        let [options, target] = ["options", "target"].map(|key| core[key].as_str().unwrap());
        let report = report(&format!("{options} --target {target} --seeds 0"), dir.path());
        assert!(report["clocks"] == Value::Array(vec![]) && !dir.path().join("seed-1.log").exists());
        if target == "spartan2" {
            assert_estimated(&report, dir.path());
        }
        let area = report["slices_estimate"].as_f64().or(report["logic_cells"].as_f64()).unwrap();
        assert!(
            area <= GROWTH * core["area"].as_f64().unwrap(),
            "{core} has grown to {area}. If that is meant, run `make bench ONLY=baseline`"
        );
    }
}

/// Checks a Spartan-II report against its own cells.
fn assert_estimated(report: &Value, folder: &Path) {
    let count = |start: &str| -> f64 {
        let cells = report["cells"].as_object().unwrap().iter();
        cells.filter(|(cell, _)| cell.starts_with(start)).map(|(_, count)| count.as_f64().unwrap()).sum()
    };
    let single = count("LUT") + count("INV") + count("RAM16X1S") + count("SRL16");
    let slices = (single + 2.0 * (count("RAM16X1D") + count("RAM32X1S")) + count("FD")) / 2.0;
    assert_eq!(report["slices_estimate"], slices);
    assert!(slices < PAPER_SLICES, "{report:#}");
    // The histogram is in LUT RAM, and at least the pixel path is registered.
    assert!(count("RAM") >= 19.0 && count("FD") >= 32.0, "{report:#}");
    assert_eq!((&report["block_rams"], &report["dsps"]), (&0.into(), &0.into()));
    assert!(folder.join("netlist.edif").is_file() && folder.join("netlist.v").is_file());
}

/// Checks a report of one seed against the log of that seed.
fn assert_placed(report: &Value, folder: &Path) {
    let [clock] = &report["clocks"].as_array().unwrap()[..] else { panic!("{report:#}") };
    let log = std::fs::read_to_string(folder.join("seed-1.log")).unwrap();
    let routed = log.lines().rfind(|line| line.contains("Max frequency")).unwrap();
    assert!(routed.contains(&format!(" {:.2} MHz", clock["mhz"].as_f64().unwrap())), "{routed}\n{report:#}");
    assert_eq!(clock["name"], "clk");
    assert!(report["logic_cells"].as_u64().unwrap() >= report["luts"].as_u64().unwrap(), "{report:#}");
}

#[test]
fn a_core_is_placed_and_routed_on_ice40_and_ecp5() {
    let dir = tempfile::tempdir().unwrap();
    for (target, device, met) in
        [("ice40 --clock-mhz 900", "HX8K", false), ("ecp5 --speed 8", "speed grade 8", true)]
    {
        let report =
            report(&format!("--preset paper --memory block --seeds 1 --target {target}"), dir.path());
        assert_placed(&report, dir.path());
        assert!(report["device"].as_str().unwrap().contains(device), "{report:#}");
        assert_eq!(report["harness"], false);
        assert!(report["fits"] == true && report["meets_clock"] == met, "{report:#}");
        let warnings = report["warnings"].to_string();
        assert_eq!(warnings.contains("under the 900 of --clock-mhz. Try "), !met, "{warnings}");
    }
}

#[test]
fn a_missing_tool_says_how_to_install_it_and_nothing_is_written() {
    let dir = tempfile::tempdir().unwrap();
    let mut command = synth("--target ice40", &dir.path().join("out"));
    let error = refusal(command.env("PATH", dir.path()).env("XDG_DATA_HOME", dir.path()), 1);
    assert!(error.contains("yosys was not found") && error.contains("apt install yosys"), "{error}");
    assert_eq!(dir.path().read_dir().unwrap().count(), 0);
}

#[test]
fn bad_usage_names_the_value_and_nothing_is_written() {
    let dir = tempfile::tempdir().unwrap();
    for (arguments, expected) in [
        ("--target virtex", "spartan2"),
        ("--target ecp5 --speed 9", "6, 7, 8"),
        ("--target ice40 --speed 6", "no choice of speed grades"),
        ("--target ice40 --seeds 1001", "--seeds"),
    ] {
        let error = refusal(&mut synth(arguments, &dir.path().join("out")), 2);
        assert!(error.contains(expected), "{error}");
    }
    assert_eq!(dir.path().read_dir().unwrap().count(), 0);
}

#[test]
#[ignore = "maps and places a full core"]
fn the_default_core_is_timed_on_the_up5k_inside_a_harness() {
    let dir = tempfile::tempdir().unwrap();
    let report = report("--target ice40-up5k --seeds 1", dir.path());
    assert_placed(&report, dir.path());
    assert_eq!(report["harness"], true);
}

#[test]
#[ignore = "needs the Gowin tools, whose first run is slow"]
fn a_core_with_two_clocks_is_timed_on_the_gowin() {
    let dir = tempfile::tempdir().unwrap();
    let report = report("--target gowin --seeds 1 --control wishbone", dir.path());
    let rates = report["clocks"].as_array().unwrap().iter().map(|clock| clock["mhz"].as_f64().unwrap());
    assert_eq!(rates.filter(|&mhz| mhz > 25.0).count(), 2, "{report:#}");
    assert!(report["block_rams"].as_u64() >= Some(3), "{report:#}");
}

#[test]
#[ignore = "maps and places a full core"]
fn a_core_with_two_clocks_is_timed_on_the_nexus() {
    let dir = tempfile::tempdir().unwrap();
    let report = report("--target nexus --speed 9 --seeds 2 --control wishbone --drive pid", dir.path());
    let rates = report["clocks"].as_array().unwrap().iter().map(|clock| clock["mhz"].as_f64().unwrap());
    assert_eq!(rates.filter(|&mhz| mhz > 50.0).count(), 2, "{report:#}");
    assert!(report["block_rams"].as_u64() >= Some(3), "{report:#}");
}

#[test]
#[ignore = "maps a large core twice"]
fn a_core_that_does_not_fit_is_not_placed_and_gets_advice() {
    let dir = tempfile::tempdir().unwrap();
    let options = "--target ice40-up5k --color rgb121212 --transform table";
    let area = report(&format!("{options} --seeds 0"), dir.path());
    assert!(area["fits"] == false && area["shortages"][0]["resource"] == "block_rams", "{area:#}");
    let advice = area["warnings"][0].as_str().unwrap();
    assert!(advice.contains("block RAMs of 30") && advice.contains("--transform multiplier"), "{advice}");
    let placed = synth(options, dir.path()).assert().code(1);
    assert!(String::from_utf8_lossy(&placed.get_output().stderr).contains(advice));
    assert!(!dir.path().join("seed-1.log").exists());
}

#[test]
#[ignore = "maps eight full cores"]
fn every_spartan_maps_both_transforms() {
    let dir = tempfile::tempdir().unwrap();
    for family in [2, 3, 6, 7] {
        for transform in ["table", "multiplier"] {
            let report = report(&format!("--target spartan{family} --transform {transform}"), dir.path());
            assert!(
                report["luts"].as_u64() > Some(0) && report["flip_flops"].as_u64() > Some(0),
                "{report:#}"
            );
        }
    }
}
