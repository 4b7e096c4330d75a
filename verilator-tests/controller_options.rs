//! The LCD controller's options, and the folder that they give.

use anyhow::{Context, Result};

use super::rig::config;
use crate::config::{Config, UsageError, VideoMode};
use crate::emit::{self, Timing};
use crate::host::tools::{VERILATOR, run};
use crate::sim::Design;

#[test]
fn the_named_modes_have_their_usual_totals_and_rates() -> Result<()> {
    for (name, totals, hertz) in [
        ("640×480@60", [800, 525], 59.94),
        ("480x272", [525, 286], 59.94),
        ("800x480", [1056, 525], 60.0),
        ("1280x720", [1650, 750], 60.0),
        ("1080P", [2200, 1125], 60.0),
    ] {
        let c = config(&format!("controller='axi';timing='{name}'"))?;
        let mode = c.controller.timing;
        assert_eq!(([mode.h.total(), mode.v.total()], c.resolution), (totals, mode.size()));
        assert!((c.frame_rate() - hertz).abs() < 0.01, "{name}");
    }
    Ok(())
}

#[test]
fn a_decision_fits_the_blanking_of_every_named_mode() -> Result<()> {
    let colors = [("444", 4), ("565", 6), ("666", 6), ("888", 8), ("101010", 8), ("121212", 8)];
    for (name, mode, _) in VideoMode::NAMED {
        for (color, d) in colors.into_iter().flat_map(|(color, most)| (1..=most).map(move |d| (color, d))) {
            for more in ["", "control='axi-lite';slider='auto'"] {
                let options = format!(
                    "controller='axi';timing='{name}';color='rgb{color}';d={d};smoothing='on';{more}"
                );
                let c = config(&options)?;
                assert!(Timing::of(&c).decision_clocks < mode.decision_room(), "{options}");
                c.check_blanking(Timing::of(&c).decision_clocks)?;
            }
        }
    }
    Ok(())
}

#[test]
fn options_that_conflict_are_usage_errors_that_name_the_cause() {
    for (options, cause) in [
        ("video='axis'", "parallel with --controller"),
        ("pixels-per-clock=2", "1 with --controller"),
        ("framebuffer-base='0x1020'", "multiple of 64"),
        ("framebuffer-base='0x100000000'", "32-bit"),
        ("framebuffer-base='0xffff0000'", "below 4 GiB"),
        ("timing='720'", "did you mean '720p'"),
        ("timing='8x8,h=1/1/1'", "both h= and v="),
        ("timing='8x8,h=1/0/1,v=1/1/99'", "from 1 to 4095"),
        ("timing='8x8,h=1/1/1,v=1/1/99,+hsync,-hsync'", "repeats"),
        ("timing='8x8,h=1/1/1,v=1/1/1'", "leaves 24 clocks"),
        ("timing='1080p';timeout-ms=1;clock-mhz=100", "vertical blanking"),
        ("timing='720p';resolution='640x480'", "at least the 1280x720"),
        ("resolution='1024x600'", "give --timing"),
    ] {
        let error =
            config(&format!("controller='axi';{options}")).and_then(|c| emit::render(&c)).unwrap_err();
        assert!(error.is::<UsageError>() && format!("{error:#}").contains(cause), "{options}: {error:#}");
    }
    assert!(format!("{:#}", config("timing='720p'").unwrap_err()).contains("only with --controller"));
}

#[test]
fn a_core_without_the_controller_shows_no_trace_of_it() -> Result<()> {
    for options in ["", "control='axi-lite'"] {
        let c = config(options)?;
        let files = emit::folder(&c)?.files.into_iter().map(|file| file.text);
        for text in files.chain([c.to_json().to_string()]) {
            let words = ["controller", "framebuffer", "underflow", "fifo-words", "fifo_period"];
            assert_eq!(words.into_iter().find(|word| text.contains(word)), None);
        }
    }
    Ok(())
}

#[test]
fn every_kind_of_controller_lints_and_reads_back() -> Result<()> {
    for options in [
        "controller='axi'",
        "controller='axi';control='axi-lite';framebuffer-format='rgb565';timing='1080p';color='rgb121212'",
        "controller='wishbone';control='wishbone';preset='paper';fifo-words=4096",
        "controller='wishbone';control='fixed';timing='1x1,h=1/1/1,v=1/1/999,+vsync';framebuffer-base=64",
    ] {
        let (c, dir) = (config(options)?, tempfile::tempdir()?);
        assert_eq!(Config::from_toml(&c.to_toml())?, c);
        let core = emit::folder(&c)?;
        assert!(core.files.iter().all(|file| !file.path.starts_with("tb/") && !file.text.contains("_tb")));
        assert!(core.files.iter().any(|file| file.path == "edls.xdc" && file.text.contains("filled_meta")));
        let mut lint = VERILATOR.command()?;
        lint.current_dir(&dir).args(["--lint-only", "-Wall", "--default-language", "1364-2001"]);
        run(lint.args(Design::from(&core).write(dir.path())?)).context(options)?;
    }
    Ok(())
}
