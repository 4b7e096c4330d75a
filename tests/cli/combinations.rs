//! Random combinations of every option. Each is refused clearly, or gives a core that works.

use std::ops::Range;
use std::process::Command;

use serde_json::Value;

use super::{Desk, contents};

/// Options, each with values from its ends and between. Some conflict on purpose.
const VALUES: &[(&str, &str)] = &[
    ("--preset", "default paper display"),
    ("--name", "x _ A1 lcd_ edls_lane a__b tb top u_syncs unused words lane_0 int8_t Module"),
    ("-d", "1 2 3 4 5 6 8"),
    ("--color", "rgb444 rgb565 rgb666 rgb888 rgb101010 rgb121212"),
    ("--resolution", "1x1 2x1 4x1 4x4 1x4320 7680x1 64x64 256x255 480x272 1366x768 7680x4320"),
    (
        "--modes",
        "off dls dce cbcs hebs equalize quality cbcs,quality dls,hebs dls,dce,cbcs,hebs,equalize,quality",
    ),
    ("--mode", "off dls dce cbcs hebs equalize quality"),
    ("--saturation", "0 0.0001 0.5 0.9999"),
    ("--fidelity", "0 0.5 1"),
    ("--distortion", "0 0.3 0.9999"),
    ("--hebs-scale", "0 2 100"),
    ("--hebs-exponent", "0.01 1 10"),
    ("--psnr", "5 30 100"),
    ("--gamma", "1 1.001 3"),
    ("--max-gain", "1 1.001 3 8"),
    ("--smoothing", "on off scene"),
    ("--hold", "0 1 64 1023"),
    ("--long-hold", "0 1 64 1023"),
    ("--dim-step", "0 0.5 1"),
    ("--clock-mhz", "1 12.3456 3000"),
    ("--timeout-ms", "0 1 60000"),
    ("--light-timing", "blanking scan scan"),
    ("--response-ms", "0 0.001 7 50"),
    ("--contrast", "100 100000"),
    ("--slider", "off on auto"),
    ("--slider-position", "0 160 255"),
    ("--dim-level", "1 255"),
    ("--panel", "transmissive transflective"),
    ("--external-power", "on off"),
    ("--battery-level", "0 100"),
    ("--ambient", "on off"),
    ("--ambient-level", "0 200"),
    ("--ambient-floor", "1 255"),
    ("--ambient-readable", "2 255"),
    ("--brightness", "on off"),
    ("--brightness-level", "0 1 255"),
    ("--transform", "multiplier table"),
    ("--memory", "block distributed"),
    ("--video", "parallel axis axis"),
    ("--pixels-per-clock", "1 2 4"),
    ("--control", "fixed ports axi-lite wishbone"),
    ("--drive", "none pwm pid lp8556 ktz8866"),
    ("--pwm-hz", "50 62500 1000000"),
    ("--pwm-polarity", "high low"),
    ("--pwm-min-pulse-ns", "0 500 25000"),
    ("--pid-kp", "0 1 31.96875"),
    ("--pid-ki", "0 1 31.96875"),
    ("--pid-kd", "0 1 31.96875"),
];

/// These conflict with more of the others, so they are drawn less often.
const RARE: &[(&str, &str)] = &[
    ("--highlights", "clip keep keep"),
    ("--dither", "on on off"),
    ("--panel-color", "rgb444 rgb565 rgb666"),
    ("--panel-curve", "gamma srgb srgb"),
    ("--range", "full limited"),
    ("--sync", "vsync de"),
    ("--refresh", "continuous on-change partial"),
    ("--min-light", "0.001 0.2 1"),
    ("--power-on", "lit dark dark"),
    ("--pwm-lock", "free frame frame"),
    ("--fpga", "spartan2 spartan7 ice40 ecp5 ecp5"),
];

/// What a zoned core takes.
const ZONES: &[(&str, &str)] = &[
    ("--zones", "1x1 2x1 8x1 3x5 7x4"),
    ("--spread", "0.3 0.6 1.5 0.1x4 0:0:9,2:0:0,0:1:2,2:1:1"),
    ("--preset", "display"),
    ("--mode", "quality"),
    ("--psnr", "5 100"),
    ("--highlights", "keep"),
    ("--black", "dark"),
    ("--power-limit", "0.05 0.5 0.9999"),
    ("--long-hold", "0 1 1023"),
    ("--dim-step", "0 1"),
    ("--blanking", "1000000"),
    ("--color", "rgb888 rgb101010 rgb121212"),
    ("--resolution", "64x64 256x255 1920x1080"),
    ("--gamma", "1 3"),
    ("--max-gain", "1.001 4 8"),
    ("--smoothing", "on off"),
    ("--hold", "0 1 1023"),
    ("--timeout-ms", "0 1"),
    ("--light-timing", "scan"),
    ("--response-ms", "0 50"),
    ("--brightness", "on"),
    ("--ambient", "on"),
    ("--min-light", "0.001 0.2 1"),
    ("--power-on", "dark"),
    ("--sync", "de"),
    ("--range", "limited"),
    ("--panel-curve", "srgb"),
    ("--panel-color", "rgb444 rgb565 rgb666"),
    ("--dither", "on"),
    ("--video", "axis"),
    ("--pixels-per-clock", "2 4"),
    ("--control", "fixed axi-lite wishbone"),
    ("--drive", "tlc5947 as3820 lp5860"),
    ("--led-map", "rows serpentine"),
    ("--led-mhz", "15 1"),
    ("--fpga", "ecp5 spartan7"),
];

/// The same for the LCD controller.
const CONTROLLER: &[(&str, &str)] = &[
    ("--controller", "axi wishbone"),
    (
        "--timing",
        "480x272 1080p 1x1,h=1/1/4095,v=1/1/20 7x3,h=1/1/999,v=1/2/99,+vsync 7680x4320,h=1/1/1,v=1/1/40",
    ),
    ("--framebuffer-format", "rgb565 xrgb8888"),
    ("--framebuffer-base", "0 64 0xf0000000 0xffffffc0"),
    ("--fifo-words", "32 4096"),
];

/// Some of the options. One seed in four has the controller, and then none of the options that it sets itself.
/// Another has zones.
fn flags(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let tables: &[(_, u32)] = match seed % 8 {
        0 | 4 => &[(VALUES, 4), (RARE, 1), (CONTROLLER, 4)],
        3 | 7 => &[(ZONES, 4)],
        _ => &[(VALUES, 4), (RARE, 2)],
    };
    let mut flags = Vec::new();
    for (table, tenths) in tables {
        for (flag, values) in *table {
            let taken =
                seed.is_multiple_of(4) && ["--resolution", "--video", "--pixels-per-clock"].contains(flag);
            if ["--controller", "--zones"].contains(flag) || (!taken && random.u32(..10) < *tenths) {
                flags.extend([*flag, random.choice(values.split(' ').collect::<Vec<_>>()).unwrap()]);
            }
        }
    }
    flags.join(" ")
}

/// Whether the flags make a core, which is then in `core`. A refusal must say what to do, and write nothing.
fn generates(desk: &Desk, flags: &str) -> Option<Value> {
    let output = desk.command(&format!("generate --json -o core {flags}")).output().unwrap();
    let json: Value = serde_json::from_slice(&output.stdout).expect(flags);
    let Some(error) = json["error"].as_str() else { return Some(json) };
    assert_eq!(output.status.code(), Some(2), "{flags}: {error}");
    assert!(error.contains("allowed") || error.contains("pad each line"), "{flags}: {error}");
    assert!(!desk.path("core").exists(), "{flags}");
    None
}

/// No module is a numbered clone, and none but the top is only wires.
fn check_modules(desk: &Desk, top: &str, flags: &str) {
    let read = |file: &str| std::fs::read_to_string(desk.path("core").join(file)).unwrap();
    for file in read(&format!("{top}.f")).lines().filter(|file| *file != format!("{top}.v")) {
        assert!(
            file.trim_end_matches(".v").rsplit('_').next().unwrap().parse::<u32>().is_err(),
            "{flags}: {file}"
        );
        let text = read(file);
        let mut code = text.lines().filter_map(|line| line.split("//").next()).map(str::trim);
        let computes = |line: &str| {
            let value = line.split_once(" = ").map_or("", |assignment| assignment.1);
            line.starts_with("always")
                || line.starts_with(top)
                || value.contains([' ', '~', '!', '|', '&', '^'])
        };
        assert!(code.any(computes), "{flags}: {file} only passes signals through");
    }
}

fn check(seeds: Range<u64>) {
    let mut made = 0;
    for flags in seeds.clone().map(flags) {
        let desk = Desk::new();
        let Some(json) = generates(&desk, &flags) else { continue };
        let top = json["top"].as_str().unwrap();
        desk.json(&format!("generate --config core/{top}.toml -o again"), 0);
        assert!(contents(&desk.path("core")) == contents(&desk.path("again")), "{flags}: other bytes");
        let lint = Command::new("verilator")
            .args(["--lint-only", "-Wall", "--top-module", top, "-f", &format!("{top}.f")])
            .current_dir(desk.path("core"))
            .output()
            .expect("Verilator is needed");
        assert!(lint.status.success(), "{flags}: {}", String::from_utf8_lossy(&lint.stderr));
        check_modules(&desk, top, &flags);
        made += 1;
    }
    assert!(3 * made >= seeds.count(), "only {made} combinations made a core");
}

/// Each name that the datasheet sets in code type is a port, a register that is built, or a key of the saved file.
fn check_datasheet(desk: &Desk, json: &Value, flags: &str) {
    let top = json["top"].as_str().unwrap();
    let read =
        |kind: &str| std::fs::read_to_string(desk.path(&format!("core/{top}.{kind}"))).unwrap_or_default();
    let (datasheet, registers) = (read("md"), read("rdl"));
    let ports: Vec<_> =
        json["ports"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect();
    let exists = |name: &str| {
        ports.iter().any(|port| *port == name || port.ends_with(&format!("_axis_video_{name}")))
            || [" @", "["].iter().any(|after| registers.contains(&format!("}} {name}{after}")))
            || !json["config"][name].is_null()
            || name == top
    };
    let quoted = datasheet.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
    for name in quoted.filter(|it| it.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')) {
        assert!(exists(name), "{flags}: the datasheet names `{name}`, which the core lacks");
    }
}

#[test]
fn a_datasheet_names_only_what_its_core_has() {
    check_datasheets(1000..1080);
}

#[test]
#[ignore = "slow"]
fn so_do_many_more() {
    check_datasheets(1080..1300);
}

fn check_datasheets(seeds: Range<u64>) {
    let desk = &Desk::new();
    // The vectors of a large zoned core take long, and its datasheet names nothing more.
    let small = |flags: String| if flags.contains("--zones") { flags + " --resolution 64x16" } else { flags };
    let made = seeds.clone().map(flags).map(small).filter_map(|flags| {
        drop(std::fs::remove_dir_all(desk.path("core")));
        generates(desk, &flags).map(|json| check_datasheet(desk, &json, &flags))
    });
    assert!(16 * made.count() > 5 * seeds.count());
}

#[test]
fn every_option_takes_part() {
    let rows = [VALUES, RARE, ZONES, CONTROLLER].concat();
    for options in ["--controller axi", "--zones 4x4 --drive tlc5947"] {
        let json = Desk::new().json(&format!("generate {options} -o core"), 0);
        for key in json["config"].as_object().unwrap().keys() {
            assert!(rows.iter().any(|row| row.0.trim_start_matches('-') == key), "{key}");
        }
    }
}

#[test]
fn a_few_are_refused_or_lint_clean_and_regenerate() {
    check(0..24);
}

#[test]
#[ignore = "takes minutes"]
fn many_are_refused_or_lint_clean_and_regenerate() {
    check(24..400);
}

#[test]
#[ignore = "takes minutes"]
fn some_are_bit_exact() {
    let small = |seed: u64| match seed % 4 {
        // A controller's frames are long, so it must settle in few.
        0 => flags(seed) + " --timing 31x9,h=2/3/300,v=1/2/60 --hold 1 --long-hold 2 --dim-step 0.5",
        _ => flags(seed) + " --resolution 32x9",
    };
    let accepted = (0..200).map(small).filter(|flags| generates(&Desk::new(), flags).is_some());
    assert_eq!(accepted.take(32).map(|flags| Desk::new().json(&format!("simulate {flags}"), 0)).count(), 32);
}
