//! Synthesized netlists against the model, so that mapping and RAM inference are checked too.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::rig::{Rig, config};
use super::shipped::{presets, short_film};
use super::{frames, timing};
use crate::emit::File;
use crate::host::tools::{YOSYS, run};
use crate::synth::{self, Target};

/// The netlist with each cell replaced by its model, as one module.
fn with_models(netlist: &str, target: Target) -> Result<String> {
    let dir = tempfile::tempdir()?;
    // The tables have no initial contents, so the model of their RAM takes none.
    let undefined = |line: &str| line.trim_start().starts_with(".INIT") && line.contains("256'hxxxxxxxx");
    let lines: Vec<_> = netlist.lines().filter(|line| target == Target::Ice40 || !undefined(line)).collect();
    fs::write(dir.path().join("netlist.v"), lines.join("\n"))?;
    fs::write(dir.path().join("ram.v"), include_str!("spartan6_ram.v"))?;
    let models = if target == Target::Ice40 { "+/ice40/cells_sim.v" } else { "+/xilinx/cells_sim.v ram.v" };
    let script = format!(
        "read_verilog -defer {models} netlist.v; hierarchy -check -top edls; proc; flatten -wb; opt -nodffe -nosdff -keepdc; \
         splitnets; opt_clean -purge; hierarchy -top edls -purge_lib; write_verilog -noattr flat.v"
    );
    run(YOSYS.command()?.current_dir(&dir).args(["-q", "-p", &script]))?;
    Ok(fs::read_to_string(dir.path().join("flat.v"))?)
}

/// `rams` are cells that the netlist must have.
fn mapped(options: &str, target: Target, rams: &[&str]) -> Result<Rig> {
    let netlist = synth::netlist(&config(options)?, target)?;
    for ram in rams {
        ensure!(netlist.contains(ram), "{options}: no {ram} was inferred");
    }
    Rig::altered(options, |design| {
        design.files = vec![File { path: "netlist.v".into(), text: with_models(&netlist, target)? }];
        Ok(())
    })
}

fn netlist_follows_the_model(options: &str, target: Target, rams: &[&str]) -> Result<()> {
    let rig = mapped(options, target, rams)?;
    let benches = [
        frames::one_color_in_every_bin,
        frames::budget_and_one_pixel_more,
        frames::every_code_through_many_windows,
        frames::full_size_frames,
        timing::reset_in_mid_line,
        timing::short_blanking,
    ];
    benches.iter().try_for_each(|bench| bench(&rig)).with_context(|| format!("{target}: {options}"))
}

#[test]
fn the_ice40_netlist_of_the_default_core_follows_the_model() -> Result<()> {
    let rig = mapped("preset='default'", Target::Ice40, &["SB_RAM40_4K"])?;
    rig.run(|bench, _| short_film(&rig, bench))?;
    frames::one_color_in_every_bin(&rig)
}

#[test]
#[ignore = "maps every preset twice"]
fn the_presets_netlists_follow_the_model() -> Result<()> {
    for (options, target) in presets().flat_map(|it| [(it.clone(), Target::Ice40), (it, Target::Spartan6)]) {
        let rig = mapped(&options, target, &[])?;
        let played =
            rig.run(|bench, _| short_film(&rig, bench)).and_then(|()| timing::reset_in_mid_line(&rig));
        played.with_context(|| format!("{target}: {options}"))?;
    }
    Ok(())
}

#[test]
#[ignore = "maps five more cores"]
fn other_netlists_follow_the_model() -> Result<()> {
    netlist_follows_the_model("resolution='32x32'", Target::Ice40, &["SB_RAM40_4K"])?;
    netlist_follows_the_model("resolution='32x32'", Target::Spartan6, &["RAMB8BWER", "RAM32M"])?;
    let paper = "preset='paper'; resolution='32x32'";
    netlist_follows_the_model(paper, Target::Spartan6, &["RAM"])?;
    netlist_follows_the_model(paper, Target::Spartan2, &["RAM16X1S"])?;
    netlist_follows_the_model(
        "resolution='32x32'; d=7; transform='multiplier'",
        Target::Ice40,
        &["SB_RAM40_4K"],
    )
}
