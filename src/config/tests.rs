use super::*;

fn with(file: &str, flags: &[(&'static str, &str)]) -> Result<Config, UsageError> {
    let mut layer = Layer::default();
    for (key, text) in flags {
        layer.set(key, *text);
    }
    resolve(&Layer::from_toml(file, None)?, &layer)
}

#[test]
fn flag_beats_file_beats_preset_beats_default() {
    let config = with("d = 3\nmax_gain = 4", &[("preset", "paper"), ("d", "2")]).unwrap();
    assert_eq!((config.d, config.max_gain, config.gamma, config.mode), (2, 4.0, 1.0, Mode::Dls));
    assert_eq!(with("preset = 'paper'", &[]).unwrap().color, Color::Rgb565);
    assert_eq!(with("preset = 'paper'", &[("preset", "default")]).unwrap(), Config::default());
}

#[test]
fn the_paper_preset_is_the_papers_configuration() {
    let paper = Config {
        d: 4,
        color: Color::Rgb565,
        resolution: Resolution { width: 640, height: 480 },
        saturation: 0.2,
        gamma: 1.0,
        max_gain: 8.0,
        smoothing: false,
        clock_mhz: 25.0,
        timeout_ms: 0,
        memory: Memory::Distributed,
        ..Config::default()
    };
    let config = with("", &[("preset", "paper")]).unwrap();
    assert_eq!((config.saturation_code(), config.min_span()), (204, 8));
    assert_eq!(Config { transform: paper.transform, ..config }, paper);
}

#[test]
fn defaults_follow_the_color_format() {
    assert_eq!(with("color = 'rgb444'", &[]).unwrap().d, 4);
    assert_eq!(with("color = 'RGB101010'", &[]).unwrap().transform, Transform::Multiplier);
}

#[test]
fn the_reset_mode_is_always_built() {
    let modes = |file, flags| with(file, flags).map(|config| (config.mode, config.modes)).unwrap();
    assert_eq!(modes("modes = 'dce,off,dce'", &[]), (Mode::Dce, vec![Mode::Dce]));
    assert_eq!(modes("modes = ['dls']", &[("mode", "dce")]), (Mode::Dce, vec![Mode::Dls, Mode::Dce]));
    assert_eq!(modes("mode = 'dls'", &[("modes", "off")]), (Mode::Off, vec![]));
    assert_eq!(modes("control = 'fixed'\nmode = 'dce'", &[]), (Mode::Dce, vec![Mode::Dce]));
    assert!(with("modes = 'dls'\nmode = 'dce'", &[]).unwrap_err().0.contains("off, dls"));
}

#[test]
fn a_written_configuration_reads_back_equal() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let numbers =
            [random.f64(), 1.0 + 2.0 * random.f64(), 1.0 + 7.0 * random.f64()].map(|n| n.to_string());
        let mut pick = |words: &[&'static str]| words[random.usize(..words.len())];
        let flags = [
            ("preset", pick(&["default", "paper"])),
            ("color", pick(&["rgb444", "rgb565", "rgb121212"])),
            ("mode", pick(&["off", "dls", "dce"])),
            ("control", pick(&["fixed", "ports"])),
            ("saturation", pick(&["0", "-0", "1e-30"])),
            ("saturation", &numbers[0]),
            ("gamma", &numbers[1]),
            ("max-gain", &numbers[2]),
        ];
        let config = with("", &flags[..random.usize(..=flags.len())]).unwrap();
        assert_eq!(Config::from_toml(&config.to_toml()).unwrap(), config);
    }
}

#[test]
fn a_saved_version_1_file_keeps_its_meaning() {
    let config = Config::from_toml(include_str!("../../tests/fixtures/config-v1.toml")).unwrap();
    assert_eq!((config.name.as_str(), config.d, config.color), ("panel", 6, Color::Rgb101010));
    assert_eq!(config.resolution, Resolution { width: 800, height: 480 });
    assert_eq!((config.mode, config.modes), (Mode::Dce, vec![Mode::Dce]));
    assert_eq!((config.saturation, config.gamma, config.max_gain), (0.05, 2.4, 3.0));
    assert_eq!((config.transform, config.memory), (Transform::Table, Memory::Distributed));
    assert_eq!((config.video, config.pixels_per_clock, config.control), (Video::Parallel, 1, Control::Fixed));
}

#[test]
fn a_saved_file_with_every_key_opens_whole() {
    let text = include_str!("../../tests/fixtures/config-v1-every-key.toml");
    let mut saved: toml::Table = text.parse().unwrap();
    saved.remove("preset").unwrap();
    let mut written: toml::Table = Config::from_toml(text).unwrap().to_toml().parse().unwrap();
    // An option that is newer than the file is no part of its meaning.
    written.retain(|key, _| saved.contains_key(key));
    assert_eq!(written, saved);
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    for (file, cause) in [
        ("saturaton = 0.1", "did you mean 'saturation'?"),
        ("version = 2\nunknown = 1", "version 2"),
        ("max-gain = 2\nmax_gain = 3", "twice"),
        ("gamma = nan", "'NaN' for key 'gamma'"),
        ("d = 2.5", "'2.5' for key 'd'"),
        ("preset = 'papr'", "did you mean 'paper'?"),
        ("d = ", "not valid TOML"),
    ] {
        let error = with(file, &[]).unwrap_err().0;
        assert!(error.contains(cause), "{file}: {error}");
    }
}
