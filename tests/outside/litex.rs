//! The LiteX wrapper, in a SoC with LiteX's own frame buffer.

use std::path::Path;
use std::process::Command;

use crate::Folder;

fn soc() -> Command {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut command = Command::new("python");
    command.arg(root.join("tests/outside/litex_soc.py")).arg(env!("CARGO_BIN_EXE_edls"));
    command.env("PYTHONPATH", root.join("integrations/litex"));
    command
}

#[test]
fn a_soc_shows_what_the_model_computes() {
    for options in ["--slider auto --ambient on --drive pwm", "--color rgb565"] {
        let common = "--control wishbone --resolution 16x8 -d 3 --smoothing off";
        assert!(Folder::new(&format!("{common} {options}")).succeeds(&mut soc()).contains("PASS"));
    }
}

#[test]
fn an_unfit_core_is_refused() {
    for (options, complaint) in [
        ("--control axi-lite", "--control wishbone, not axi-lite"),
        ("--control wishbone --video axis", "--video parallel, not axis"),
        ("--control wishbone --pixels-per-clock 2", "--pixels-per-clock 1, not 2"),
        ("--control wishbone --controller wishbone", "--controller off, not wishbone"),
        ("--control wishbone --name lcd", "no core named edls"),
    ] {
        let (success, printed) = Folder::new(options).run(&mut soc());
        assert!(!success && printed.contains(complaint), "{options}: {printed}");
    }
}
