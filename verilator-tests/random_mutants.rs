//! Measures the benches: how many random faults in the default core do they catch?
//!
//! Yosys plants all faults in one netlist, behind an input that picks one. A mutant that no bench catches is set
//! aside only if ABC proves that it cannot be told from the core. All others count as missed.

use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::cores::BENCHES;
use super::rig::Rig;
use super::{shipped, smoothing};
use crate::emit::File;
use crate::host::tools::{ABC, YOSYS, run};
use crate::sim::Design;

const MUTANTS: usize = 200;
const SELECT: &str = "mutant";

/// The benches that play millions of clocks. They come last, after the proof.
const SLOW: [&str; 5] = [
    "full_size_frames",
    "the_whole_timeout",
    "budget_and_one_pixel_more",
    "off_needs_no_decision",
    "oversize_frames",
];

fn yosys(dir: &Path, script: &str) -> Result<()> {
    fs::write(dir.join("script.ys"), script)?;
    run(YOSYS.command()?.current_dir(dir).args(["-q", "-s", "script.ys"])).map(drop)
}

/// Gives `design` the input `SELECT`, and returns the command behind each of its values from 1 on.
fn plant(design: &mut Design, dir: &Path) -> Result<Vec<String>> {
    let sources = design.write(dir)?.join(" ");
    let seed = std::env::var("EDLS_SEED").map_or(Ok(1), |seed| seed.parse::<u32>()).context("EDLS_SEED")?;
    let prepare = format!("read_verilog {sources}; prep -flatten -nordff -top edls; write_rtlil core.il");
    yosys(dir, &format!("{prepare}; mutate -list {} -seed {seed} -o list.ys", 2 * MUTANTS))?;
    let list = fs::read_to_string(dir.join("list.ys"))?;
    // A fault in a clock is no fault of the logic, and a simulator of cycles cannot show it.
    let logic = list.lines().filter(|line| !line.contains("CLK "));
    let mutations: Vec<String> = logic.take(MUTANTS).map(String::from).collect();
    ensure!(mutations.len() == MUTANTS, "Yosys gave only {} mutations", mutations.len());

    let planted: Vec<_> =
        (1..).zip(&mutations).map(|(n, it)| format!("{it} -ctrl {SELECT} 8 {n}\n")).collect();
    yosys(
        dir,
        &format!("read_rtlil core.il\n{}opt_clean -purge; write_verilog -noattr mutants.v", planted.concat()),
    )?;
    design.files = vec![File { path: "mutants.v".into(), text: fs::read_to_string(dir.join("mutants.v"))? }];
    let mut select = design.ports.iter().find(|port| port.name == "rst").context("no reset")?.clone();
    (select.name, select.width) = (SELECT.into(), 8);
    design.ports.push(select);
    Ok(mutations)
}

/// The first bench that fails, of the slow ones or of the others.
fn catcher(rig: &Rig, slow: bool) -> Option<&'static str> {
    let mut benches = BENCHES.to_vec();
    benches.insert(0, ("short_film", |rig| rig.run(|bench, _| shipped::short_film(rig, bench))));
    benches.push(("restless_video", smoothing::restless_video));
    benches.push(("the_whole_timeout", shipped::the_whole_timeout));
    benches.retain(|bench| SLOW.contains(&bench.0) == slow);
    benches.sort_by_key(|bench| SLOW.iter().position(|name| *name == bench.0));
    let passes = |bench: fn(&Rig) -> Result<()>| {
        matches!(panic::catch_unwind(AssertUnwindSafe(|| bench(rig))), Ok(Ok(())))
    };
    benches.into_iter().find(|bench| !passes(bench.1)).map(|bench| bench.0)
}

/// Whether ABC proves that no inputs ever tell the mutant from the core. Both power up with zeros, and are reset.
///
/// The tone tables are cut out, so that this takes seconds: both must use them alike, and get the same answers.
fn is_equivalent(mutation: &str, dir: &Path) -> Result<bool> {
    let script = format!(
        "read_rtlil core.il; copy edls core\n{mutation}
        expose -evert t:$mem_v2 r:SIZE>=256 %i; memory_map; miter -equiv -flatten core edls miter; hierarchy -top miter
        opt_clean; sim -clock in_clk -reset in_rst -n 1 -zinit -w
        techmap; aigmap; setundef -zero -init; opt_clean; write_aiger -zinit miter.aig"
    );
    yosys(dir, &script)?;
    let log = run(ABC
        .command()?
        .current_dir(dir)
        .args(["-c", "read miter.aig; &get; &scorr; &put; dc2; pdr -T 10"]))?;
    Ok(log.contains("Property proved"))
}

#[test]
#[ignore = "runs the benches 200 times"]
fn the_benches_catch_95_percent_of_random_mutants() -> Result<()> {
    let (dir, mut mutations) = (tempfile::tempdir()?, Vec::new());
    let mut rig =
        Rig::altered("preset='default'", |design| plant(design, dir.path()).map(|it| mutations = it))?;
    rig.held = vec![(SELECT, 0)];
    assert_eq!(catcher(&rig, false).or_else(|| catcher(&rig, true)), None, "the core fails without a fault");
    let (mut caught, mut missed) = (0, 0);
    for (number, mutation) in (1..).zip(&mutations) {
        rig.held = vec![(SELECT, number)];
        let quickly = catcher(&rig, false);
        if quickly.is_none() && is_equivalent(mutation, dir.path())? {
            println!("{number}: proved equivalent: {mutation}");
        } else if let Some(bench) = quickly.or_else(|| catcher(&rig, true)) {
            println!("{number}: caught by {bench}");
            caught += 1;
        } else {
            println!("{number}: MISSED: {mutation}");
            missed += 1;
        }
    }
    println!("{caught} caught, {missed} missed, {} proved equivalent", MUTANTS - caught - missed);
    ensure!(100 * caught >= 95 * (caught + missed), "fewer than 95% were caught");
    Ok(())
}
