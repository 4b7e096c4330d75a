//! The same Verilog in front of other tools: Verilator's lint, Icarus, and a design with two cores.

use std::fmt::Write;
use std::fs;

use anyhow::{Context, Result};
use askama::Template;

use super::cores::{CORES, rig};
use super::rig::{Rig, SIDE, config, show, show_with_gap, toy};
use super::shipped::{presets, short_film};
use crate::emit::{self, Core};
use crate::host::tools::{IVERILOG, VERILATOR, VVP, run};
use crate::sim::{Build, Cache, Design, Device, Options, Pin, Pins, Raster};

#[test]
fn lint_finds_nothing() -> Result<()> {
    let extremes =
        ["resolution='1x1'", "resolution='7680x4320'", "control='fixed'; mode='off'", "max-gain=1"];
    for options in &presets().chain(CORES.into_iter().chain(extremes).map(String::from)).collect::<Vec<_>>() {
        let (core, dir) = (emit::render(&config(options)?)?, tempfile::tempdir()?);
        assert!(core.verilog().all(|file| !file.text.contains("lint_off")), "{options} has a waiver");
        let mut lint = VERILATOR.command()?;
        lint.current_dir(&dir).args(["--lint-only", "-Wall", "--default-language", "1364-2001"]);
        run(lint.args(Design::from(&core).write(dir.path())?)).context(options.clone())?;
    }
    Ok(())
}

#[derive(Template)]
#[template(path = "sim/replay.v", escape = "none")]
struct Replay<'a> {
    top: &'a str,
    pins: &'a [Pin],
    input_words: usize,
    clocks: usize,
}

/// Plays rows of inputs under Icarus, and returns a line of outputs for each clock, in hexadecimal.
fn icarus(core: &Core, pins: &Pins, inputs: &[u32]) -> Result<String> {
    let (dir, input_words) = (tempfile::tempdir()?, pins.input_words);
    let replay = Replay { top: &core.top, pins: &pins.all, input_words, clocks: inputs.len() / input_words };
    fs::write(dir.path().join("replay.v"), replay.render()?)?;
    let words =
        inputs.iter().try_fold(String::new(), |mut text, word| writeln!(text, "{word:x}").map(|()| text));
    fs::write(dir.path().join("inputs.hex"), words?)?;
    let design = Design::from(core);
    let sources = design.write(dir.path())?;
    run(IVERILOG.command()?.current_dir(&dir).args(["-g2001", "-o", "replay", "replay.v"]).args(sources))?;
    run(VVP.command()?.current_dir(&dir).args(["-n", "replay"]))
}

/// Icarus starts from X, so this also shows that no output depends on the power-up state.
fn same_under_icarus(rig: &Rig) -> Result<()> {
    let mut bench = rig.power_up(Raster::default(), 9)?;
    bench.relay.history = Some(Default::default());
    bench.start()?;
    if rig.config.smoothing {
        short_film(rig, &mut bench)?;
    }
    for (seed, mode) in (0..).zip([1, 2, 0, 2]) {
        if rig.has_ports() {
            bench.set("mode", mode)?;
        }
        show(&mut bench, &rig.noise(SIDE, 4, seed))?;
    }
    show_with_gap(&mut bench, &rig.noise(SIDE, 4, 4), 8)?;
    show(&mut bench, &rig.noise(SIDE, 4, 5))?;
    bench.finish()?;

    let (pins, history) = (Pins::new(&rig.core.ports), bench.relay.history.unwrap_or_default());
    let (inputs, outputs) = (history.inputs, history.outputs);
    let printed = icarus(&rig.core, &pins, &inputs)?;
    assert_eq!(printed.lines().count(), outputs.len() / pins.output_words);
    for (clock, (line, row)) in printed.lines().zip(outputs.chunks(pins.output_words)).enumerate().skip(1) {
        for (text, pin) in line.split_whitespace().zip(pins.all.iter().filter(|pin| !pin.is_input)) {
            let filling = pin.name.starts_with("out_") && clock < rig.core.timing.latency as usize;
            let same = u32::from_str_radix(text, 16) == Ok(row[pin.offset]);
            anyhow::ensure!(
                same || filling,
                "clock {clock}: {} is {text}, not {:x}",
                pin.name,
                row[pin.offset]
            );
        }
    }
    Ok(())
}

#[test]
fn icarus_gives_the_same_output() -> Result<()> {
    presets().try_for_each(|options| same_under_icarus(&Rig::new(&options)?).context(options))?;
    (0..CORES.len()).try_for_each(|index| same_under_icarus(rig(index)).context(CORES[index]))
}

#[test]
fn two_cores_run_in_one_design() -> Result<()> {
    let mut top =
        "module toy(input clk, rst, de, vsync, output [15:0] left_light, right_light);\n".to_owned();
    let mut files = Vec::new();
    for (name, options) in
        [("left", "max-gain=2; color='rgb444'; d=3"), ("right", "max-gain=4; color='rgb888'")]
    {
        let core = emit::render(&config(&format!("name='{name}'; control='fixed'; gamma=1; {options}"))?)?;
        let video = ".in_de(de), .in_hsync(1'b0), .in_vsync(vsync), .in_r('0), .in_g('0), .in_b('0)";
        writeln!(top, "{name} {name}_core(.clk(clk), .rst(rst), {video}, .backlight({name}_light));")?;
        files.extend(core.verilog().cloned());
    }
    let inputs = [("clk", 1), ("rst", 1), ("de", 1), ("vsync", 1)];
    let mut design = toy(&(top + "endmodule\n"), &inputs, &[("left_light", 16), ("right_light", 16)]);
    design.files.extend(files);
    let mut names: Vec<_> = design.files.iter().map(|file| &file.path).collect();
    names.sort();
    names.dedup();
    assert_eq!(names.len(), design.files.len(), "the cores share a file name");

    let mut device = Device::new(&Build::new(&design, Options::default(), &Cache::user()?)?, 1)?;
    // Reset, a vsync edge, a black frame, another edge, and ample blanking.
    for (row, clocks) in
        [([0, 1, 0, 0], 1), ([0; 4], 1), ([0, 0, 0, 1], 5000), ([0, 0, 1, 1], 50), ([0; 4], 5000)]
    {
        device.play("clk", &row.repeat(clocks), &mut Vec::new())?;
    }
    for (port, light) in [("left_light", 8.0 / 15.0), ("right_light", 64.0 / 255.0)] {
        let actual = f64::from(device.get(port)?[0]) / 65535.0;
        assert!((actual - light).abs() < 0.0025, "{port} is {actual}");
    }
    Ok(())
}
