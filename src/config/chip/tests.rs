use super::{BUILT_IN, file};
use crate::config::{Config, Drive, Layer, resolve};

fn config(options: &str) -> Result<Config, String> {
    Config::from_toml(&options.replace(';', "\n")).map_err(|error| error.to_string())
}

fn custom(file: &str) -> String {
    format!("chip='''\n{file}'''")
}

#[test]
fn a_built_in_file_builds_the_same_core_as_its_drive_and_is_saved_whole() {
    for (drive, text) in BUILT_IN {
        let zones = if text.contains("channels") { "zones='24x16'\n" } else { "" };
        let [own, named] = [custom(text), format!("drive='{drive}'")]
            .map(|it| Config::from_toml(&format!("{zones}{it}")).unwrap());
        assert_eq!((own.drive, own.script().unwrap().steps), (Drive::Custom, named.script().unwrap().steps));
        assert!(own.to_toml().contains("[levels]\n"));
        assert_eq!([&own, &named].map(|it| Config::from_toml(&it.to_toml()).unwrap()), [own, named]);
    }
}

#[test]
fn a_wrong_file_is_refused_with_its_line() {
    for (chip, old, new, why) in [
        (0, "mhz = 10", "mzh = 10", "unknown field 'mzh'"),
        (0, "mhz = 10", "mhz = nan", "mhz must be from"),
        (0, "\"addressed\"", "\"daisy\"", "unknown variant"),
        (0, "\"C0 36 AC\"", "\"C0 36 ACC\"", "'ACC' is no byte"),
        (0, "\"C0 36 AC\"", "\"C0 L7:0\"", "only the writes of [levels]"),
        (0, "\"C0 36 AC\"", "\"C0*0\"", "no count"),
        (0, "\"C0 36 AC\"", "\"\"", "at least one byte"),
        (0, "[L7:0 L11:8]", "[L7:0 L10:8]", "no write has bit 11 of channel 0"),
        (0, "[L7:0 L11:8]", "[L7:0 L12:8]", "ends at L11"),
        (0, "[L7:0 L11:8]", "[L7:0 L11:8]*15", "no write has bit 0 of channel 15"),
        (0, "[L7:0 L11:8]", "[L7:0 L11:8]*17", "the last is 15"),
        (0, "[L7:0 L11:8]", "[L11:0]", "is no byte"),
        (0, "[L7:0 L11:8]", "[L7:0 L11:8|01]", "is no byte"),
        (0, "[L7:0 L11:8]", "[L7:0 L11:8", "has no ']'"),
        (0, "[L7:0 L11:8]", "L7:0 L11:8", "inside brackets"),
        (0, "[60, 480]", "[480, 60]", "the lowest rate and then"),
        (0, "\"AS3820\"", "\"<b>`x`\"", "a name is"),
        (1, "wait 100 us", "wait 100", "a wait is"),
        (1, "bits = 16", "bits = 17", "from 6 to 16"),
        (1, "bits = 16", "bits = ", ""),
        (2, "0x2C", "0xD8", "7 bits"),
        (2, "0x2C", "[0x2C, 0x2C]", "different"),
        (2, "\"00 L7:0\"", "\"00 [L7:0]\"", "give channels"),
    ] {
        let text = BUILT_IN[chip].1;
        let line = 1 + text[..text.rfind(old).unwrap()].matches('\n').count();
        let error = file::parse(&text.replace(old, new)).unwrap_err();
        assert!(error.starts_with(&format!("line {line}: ")) && error.contains(why), "{new}: {error}");
    }
    assert_eq!(file::parse("name = 'A'\n").unwrap_err(), "line 1: the file ends without [spi] or [i2c]");
}

#[test]
fn no_damage_to_a_file_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut text =
            Vec::from_iter(BUILT_IN[random.usize(..4)].1.lines().filter(|it| !it.starts_with('#')))
                .join("\n")
                .chars()
                .collect::<Vec<_>>();
        let at = random.usize(..text.len());
        text[at] = random.choice("0919FL:[]*<| -.\"é\n".chars().collect::<Vec<_>>()).unwrap();
        for zones in ["", "zones='5x4'\n"] {
            drop(
                Config::from_toml(&format!("{zones}{}", custom(&String::from_iter(&text))))
                    .map(|it| it.lag()),
            );
        }
    }
}

#[test]
fn options_that_do_not_suit_the_chips_are_refused() {
    for (options, why) in [
        ("drive='as3820'", "since the AS3820 lights zones"),
        ("drive='lp8556';zones='4x4'", "since the LP8556 lights one backlight"),
        ("drive='custom'", "only with --chip FILE"),
        ("drive='as3820';zones='64x36'", "up to 992 channels"),
        ("drive='as3820';zones='24x16';led-mhz=0.2", "serves the AS3820 60 times a second"),
        ("drive='pwm';chip-start='15 B8'", "only with a --drive that has a chip file"),
        ("drive='lp8556';chip-start='15 B'", "'B' is no byte"),
        ("drive='lp8556';led-map='columns'", "only with --zones"),
    ] {
        let error = config(options).unwrap_err();
        assert!(error.contains(why), "{options}: {error}");
    }
}

#[test]
fn another_drive_does_not_inherit_a_saved_chips_rate_or_writes() {
    let saved =
        Config::from_toml(&format!("chip-start='A0 01'\n{}", custom(BUILT_IN[2].1))).unwrap().to_toml();
    let mut flags = Layer::default();
    flags.set("drive", "as3820");
    flags.set("zones", "4x4");
    let c = resolve(&Layer::from_toml(&saved, None).unwrap(), &flags).unwrap();
    assert_eq!(c, config("drive='as3820';zones='4x4'").unwrap());
    assert_eq!(c.link.mhz, 10.0);
}
