use std::fs;

use super::Desk;

#[test]
fn a_bad_option_names_the_value_and_what_is_allowed_and_writes_nothing() {
    let desk = Desk::new();
    fs::write(desk.path("typo.toml"), "gama = 2").unwrap();
    for (options, words) in [
        ("-d 7 --color rgb565", ["'7'", "1 to 6"]),
        ("-d 0", ["'0'", "1 to 8"]),
        ("-d -1", ["'-1'", "1 to 8"]),
        ("--resolution 0x480", ["'0x480'", "7680x4320"]),
        ("--resolution 7681x4320", ["'7681x4320'", "7680x4320"]),
        ("--resolution 99999999999x1", ["'99999999999x1'", "7680x4320"]),
        ("--saturation 20", ["'20'", "write 0.2"]),
        ("--saturation 1", ["'1'", "below 1"]),
        ("--saturation -0.1", ["'-0.1'", "below 1"]),
        ("--saturation NaN", ["'NaN'", "below 1"]),
        ("--gamma nan", ["'nan'", "1 to 3"]),
        ("--max-gain inf", ["'inf'", "1 to 8"]),
        ("--name module", ["'module'", "keyword"]),
        ("--name logic", ["'logic'", "keyword"]),
        ("--name a$b", ["'a$b'", "identifier"]),
        ("--name ../x", ["'../x'", "identifier"]),
        ("--color rgb556", ["'rgb556'", "did you mean"]),
        ("--modes dls,fast", ["'dls,fast'", "off, dls, dce"]),
        ("--config typo.toml", ["'gama'", "did you mean 'gamma'"]),
        ("--config absent.toml", ["absent.toml", "cannot read"]),
        ("--smoothing", ["--smoothing", "value is required"]),
        ("--d 9", ["'9'", "1 to 8"]),
        ("--frames 0", ["'0'", "from 1 up"]),
        ("--frames -1", ["'-1'", "from 1 up"]),
        ("--measure-every 0", ["'0'", "from 1 up"]),
        ("--plot typo.toml/light.svg", ["--plot", "typo.toml is not a folder"]),
        ("--report .", ["--report", "is a folder"]),
        ("--gama 2", ["--gama", "--gamma"]),
    ] {
        desk.refuses(&format!("apply -o out.png {options}"), 2, &words);
        assert!(!desk.path("out.png").exists());
    }
}

#[test]
fn options_that_make_no_working_core_are_refused() {
    let desk = Desk::new();
    for (options, words) in [
        ("--mode cbcs -d 8 --timeout-ms 1 --clock-mhz 1", ["--timeout-ms", "a decision takes"]),
        ("--pixels-per-clock 4 --resolution 1366x768", ["1366", "1368"]),
        ("--pixels-per-clock 3", ["'3'", "1, 2, 4"]),
    ] {
        desk.refuses(&format!("generate -o core {options}"), 2, &words);
        assert!(!desk.path("core").exists());
    }
}

#[test]
fn no_output_replaces_a_file_that_is_read() {
    let desk = Desk::new();
    fs::create_dir(desk.path("clip")).unwrap();
    for (file, read, text) in [
        ("a.svg", "--config a.svg", "d = 3"),
        ("a.svg", "--power a.svg", "0,1\n1,2"),
        ("clip/1.png", "clip", "kept"),
    ] {
        fs::write(desk.path(file), text).unwrap();
        for write in
            ["simulate --trace", "simulate --report", "apply -o", "apply --compare", "explore --report"]
        {
            desk.refuses(&format!("{write} ./{file} {read}"), 2, &[file, "named twice"]);
            assert_eq!(fs::read_to_string(desk.path(file)).unwrap(), text);
        }
    }
}

#[test]
fn a_closed_standard_output_is_not_an_error() {
    for arguments in ["--help", "apply --resolution 8x8", "apply --resolution 8x8 --json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Desk::new().command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
}

#[test]
fn short_help_has_the_usual_options_and_a_shell_completes_them_all() {
    let desk = Desk::new();
    let (short, long) = (desk.text("generate -h"), desk.text("generate --help"));
    let listed = short.lines().filter(|line| line.trim_start().starts_with('-')).count();
    assert!(listed <= 16 && short.contains("--resolution <") && !short.contains("--pid-kp"), "{short}");
    assert!(long.contains("--pid-kp"));
    let ask =
        "COMP_WORDS=(edls apply --color rgb5); COMP_CWORD=3; _edls edls rgb5 --color; echo ${COMPREPLY[*]}";
    fs::write(desk.path("script"), desk.text("completions bash") + ask).unwrap();
    let output = std::process::Command::new("bash").arg(desk.path("script")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "rgb565\n");
}
