use super::*;
use crate::Config;

fn config(options: &str) -> Result<Config, String> {
    Config::from_toml(&options.replace(';', "\n")).map_err(|error| error.to_string())
}

#[test]
fn a_zones_share_follows_the_gaussian() {
    // At a zone's centre, far from the panel's edge: 1, e^(-1/0.72) and e^(-4/0.72), over their sum.
    let shares = Profile::Gaussian(0.6).shares(9, 4.5);
    for (share, due) in shares[4..].iter().zip([0.663_82, 0.165_52, 0.002_57]) {
        assert!((share - due).abs() < 1e-5, "{shares:?}");
    }
}

#[test]
fn a_scan_through_a_zone_is_folded() {
    let spread = config("zones='4x4';spread=['1:20','-1:40','0:100','2:0']").unwrap().zones.spread;
    assert_eq!(spread, Spread::round(Profile::Measured(vec![(0.0, 100.0), (1.0, 30.0), (2.0, 0.0)])));
    assert_eq!(spread.axes[1].shares(3, 1.5), [30.0 / 160.0, 100.0 / 160.0, 30.0 / 160.0]);
}

#[test]
fn weights_are_close_to_the_shares_and_sum_to_one() {
    for options in
        ["zones='24x16'", "zones='7x1';resolution='101x37';spread=2", "zones='9x16';resolution='90x333'"]
    {
        let config = config(options).unwrap();
        let plan = config.plan().unwrap();
        let (kernel, zones) = (&plan.map.across, plan.grid.columns);
        assert!((kernel.count() - 1) * plan.cell(0) >= plan.size[0]);
        for ((first, weights), node) in kernel.points.iter().zip(0..) {
            let position =
                (f64::from(node * plan.cell(0)) + 0.5) * f64::from(zones) / f64::from(plan.size[0]);
            let shares = config.zones.spread.axes[0].shares(zones, position);
            for (&weight, share) in weights.iter().zip(&shares[*first as usize..]) {
                assert!((f64::from(weight) / 1024.0 - share).abs() < 0.005, "{options}");
            }
        }
        let kernels = [kernel, &plan.map.down];
        assert!(kernels.iter().flat_map(|it| &it.points).all(|point| point.1.iter().sum::<u32>() == 1024));
    }
}

#[test]
fn named_wirings_go_as_they_say() {
    let grid = Grid { columns: 3, rows: 2 };
    assert_eq!(Wiring::Serpentine.channels(grid), [0, 1, 2, 5, 4, 3]);
    assert_eq!(Wiring::Columns.channels(grid), [0, 2, 4, 1, 3, 5]);
}

#[test]
fn a_saved_file_holds_profile_and_wiring_themselves() {
    let folder = tempfile::tempdir().unwrap();
    let [profile, wiring] = ["profile.csv", "wiring.csv"].map(|name| folder.path().join(name));
    std::fs::write(&profile, "Luminance (cd/m2),Distance\n900,0\n600,0.5\n10,1.5\n").unwrap();
    std::fs::write(&wiring, "5,4,3\n0,1,2\n").unwrap();
    let options = format!("zones='3x2';drive='tlc5947';spread={profile:?};led-map={wiring:?}");
    let original = config(&options).unwrap();
    drop(folder);
    assert_eq!(
        original.zones.spread,
        Spread::round(Profile::Measured(vec![(0.0, 900.0), (0.5, 600.0), (1.5, 10.0)]))
    );
    assert_eq!(Config::from_toml(&original.to_toml()).unwrap(), original);
    assert!(!Config::default().to_toml().contains("\nspread"));
}

#[test]
fn what_zones_cannot_do_is_refused_with_the_reason() {
    for (options, reason) in [
        ("zones='65x1'", "1 to 64"),
        ("zones='64x64'", "that is 4096 zones"),
        ("zones='8x8';resolution='64x4'", "up to 64x4"),
        ("zones='4x4';color='rgb565'", "contours"),
        ("zones='4x4';mode='dce'", "off, dls or quality"),
        ("zones='4x4';drive='pwm'", "single light"),
        ("zones='4x4';pwm-hz=500", "single light"),
        ("zones='4x4';slider='on'", "none of the modes that the slider picks"),
        ("zones='4x4';d=4", "no histogram"),
        ("zones='4x4';controller='axi';timing='720p';resolution='1920x1080'", "frames of one size"),
        ("zones='4x4';spread=['0:1','0.3:0']", "up to 0.5"),
        ("zones='4x4';spread=['0:1','20:0.8','60:0']", "millimetres"),
        ("zones='4x4';led-map='columns'", "only with --zones and a --drive with LED chips"),
        ("zones='2x1';drive='tlc5947';led-map=['3 3']", "twice"),
        ("zones='2x3';drive='tlc5947';led-map=['0 1 2','3 4 5']", "2 columns and 3 rows"),
        ("drive='tlc5947'", "without --zones"),
        ("spread=1", "only with --zones"),
    ] {
        let error = config(options).unwrap_err();
        assert!(error.contains(reason), "{options}: {error}");
    }
}

#[test]
fn the_display_preset_gives_way_to_zones() {
    assert_eq!(
        config("preset='display';zones='4x4'"),
        config("zones='4x4';light-timing='scan';highlights='keep';black='dark'")
    );
    assert!(config("zones='4x4';smoothing='scene'").unwrap_err().contains("on or off"));
}

#[test]
fn a_solve_must_fit_the_blanking() {
    let fits = |options: &str, clocks| config(options).unwrap().check_zone_blanking(clocks).is_ok();
    // 41 lines of 2200 clocks, and the 192 before the line's first pixel.
    assert!(fits("zones='4x4'", 90_392) && !fits("zones='4x4'", 90_393));
    assert!(fits("zones='4x4';blanking=100", 100) && !fits("zones='4x4';blanking=100", 101));
    assert!(fits("zones='4x4';video='axis'", 1_000_000));
}

/// Light that is no product of its axes, and lies to one side.
const POINTS: [[f64; 3]; 6] =
    [[0.0, -1.0, 2.0], [1.5, -1.0, 1.0], [0.0, 0.0, 10.0], [1.5, 0.0, 0.0], [0.0, 2.0, 0.0], [1.5, 2.0, 0.0]];

fn from_file(text: &str) -> Result<Config, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    config(&format!("zones='3x3';resolution='30x30';spread={:?}", file.path()))
}

#[test]
fn a_table_of_two_axes_is_read_in_any_usual_layout_and_saved_whole() {
    let listed = |line: fn([f64; 3]) -> String| POINTS.map(line).join("\n");
    let original = from_file(&listed(|[x, y, light]| format!("{x},{y},{light}"))).unwrap();
    assert_eq!(original.zones.spread.to_string(), "Measured, at 2 by 3 points");
    for text in [
        format!("Luminance,y (pitches),x (pitches)\n{}", listed(|[x, y, light]| format!("{light},{y},{x}"))),
        ",0,1.5\n-1,2,1\n0,10,0\n2,0,0".into(),
        "One zone\ny\\x;0;1,5\n2;0;0\n0;10;0\n-1;2;1".into(),
        "0 1.5\n-1 2 1\n0 10 0\n2 0 0".into(),
        "0,0,1.5\n-1,2,1\n0,10,0\n2,0,0".into(),
    ] {
        assert_eq!(from_file(&text).map(|it| it.zones.spread), Ok(original.zones.spread.clone()), "{text}");
    }
    for saved in [original, config("zones='3x3';spread='0.4X2'").unwrap()] {
        assert_eq!(Config::from_toml(&saved.to_toml()).unwrap(), saved);
    }
    for (text, reason) in [
        ("x,y,light\n0,0,9\n1,0,1\n0,1,1", "no light for x = 1, y = 1"),
        ("x,y,light\n0,0,9\n1,0,1\n0,1,1\n1,1,0\n0,0,8", "x = 0, y = 0 is given twice"),
        (",0,1\n0,9,-1\n1,1,0", "below zero"),
        (",0,0.4\n0,9,8\n1,1,0", "all over the zone"),
        (",0,20\n0,9,8\n20,8,7", "millimetres"),
        (",0,1,2\n0,9,1,0\n1,1,oops,0\n2,0,0,0", "line 3"),
    ] {
        assert!(
            from_file(text).is_err_and(|error| error.contains(reason)),
            "{text}: {:?}",
            from_file(text).err()
        );
    }
}

#[test]
fn a_tables_field_is_its_light_over_that_of_all_zones() {
    let config = from_file(&POINTS.map(|[x, y, light]| format!("{x},{y},{light}\n")).concat()).unwrap();
    // The middle of the middle zone, with only the zone below it on. Its own row gives 10 and twice a third of that,
    // the row below 2 and twice 4/3, and the row above half of its own.
    let lighting = Lighting::exact(&config.zones.spread, config.zones.grid.unwrap(), [3, 3], [&[1], &[1]]);
    let light = |levels: [f64; 9]| lighting.line(0, &levels).next().unwrap();
    assert!((light([0., 0., 0., 0., 0., 0., 0., 1., 0.]) - 2.0 / (25.0 + 14.0 / 3.0)).abs() < 1e-9);
    assert!((light([1.0; 9]) - 1.0).abs() < 1e-9);
}
