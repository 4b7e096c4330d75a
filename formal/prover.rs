//! Takes a core and a property file through Yosys to ABC's model checkers.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::config::Config;
use crate::emit::{self, Core};
use crate::host::tools;
use crate::{hdl, rtl};

/// A tool that runs longer is stopped, and the proof fails.
const TIMEOUT: Duration = Duration::from_secs(300);

const PORTS_END: &str = "\n);";

/// One property file on one core.
pub struct Proof {
    pub config: Config,
    pub core: Core,
    /// The file in `formal/`, and the module in it.
    name: &'static str,
    macros: Vec<(&'static str, u32)>,
    /// The Verilog under proof.
    files: Vec<emit::File>,
    /// The clocks that are checked; `None` is all of them.
    depth: Option<u32>,
}

impl Proof {
    /// `options` are keys of a configuration file, with `;` between them. Without zones, the color is rgb444.
    pub fn new(name: &'static str, options: &str) -> Result<Self> {
        let color = if options.contains("zones") { "rgb888" } else { "rgb444" };
        let config = Config::from_toml(&format!("color='{color}';{options}").replace(';', "\n"))?;
        let core = emit::render(&config)?;
        let macros = vec![
            ("D", config.d),
            ("ZONES", config.has_zones().into()),
            ("LATENCY", core.timing.latency),
            ("DECISION_CLOCKS", core.timing.decision_clocks),
            ("RESET_CLOCKS", core.timing.reset_clocks),
        ];
        let files = core.verilog().cloned().collect();
        Ok(Self { config, core, name, macros, files, depth: None })
    }

    pub fn define(mut self, name: &'static str, value: u32) -> Self {
        self.macros.push((name, value));
        self
    }

    /// Empties those of `modules` that this core has. Their outputs can then take any value in any clock, so
    /// what is proven holds whatever they do.
    pub fn freeing(mut self, modules: &[&str]) -> Self {
        for file in &mut self.files {
            let is_freed = modules.iter().any(|module| file.path == format!("edls_{module}.v"));
            if let Some(end) = file.text.find(PORTS_END).filter(|_| is_freed) {
                let ports = file.text[..end].replace("output reg", "output wire");
                // Yosys would take a module with nothing in it for a black box.
                file.text = format!("{ports}{PORTS_END}\nwire freed;\nendmodule\n`resetall\n");
            }
        }
        self
    }

    /// Leaves out a module, for the property file to define.
    pub fn replacing(mut self, module: &str) -> Self {
        self.files.retain(|file| file.path != format!("edls_{module}.v"));
        self
    }

    /// Builds a module anew from `block`, which has the same ports.
    pub fn with(self, module: &str, block: &dyn hdl::Part) -> Result<Self> {
        let mut proof = self.replacing(module);
        let modules = hdl::compile(block, &format!("edls_{module}"))?;
        // Its parts take the place of the core's that have their names.
        proof.files.retain(|file| modules.iter().all(|it| file.path != format!("{}.v", it.name)));
        proof.files.extend(modules.into_iter().map(|it| emit::File { path: it.name + ".v", text: it.text }));
        Ok(proof)
    }

    /// The shortest real timeout is too long to prove.
    pub fn with_timeout(self, clocks: u32) -> Result<Self> {
        self.with("watchdog", &rtl::Watchdog::new(clocks.into(), false))
    }

    pub fn port_width(&self, module: &str, port: &str) -> Result<u32> {
        let modules = hdl::compile(&rtl::top(&self.config), &self.config.name)?;
        let mut ports =
            modules.iter().filter(|it| it.name == format!("edls_{module}")).flat_map(|it| &it.ports);
        ports.find(|it| it.name == port).map(|it| it.width).context("there is no such port")
    }

    pub fn bounded(self, clocks: u32) -> Self {
        Self { depth: Some(clocks), ..self }
    }

    /// Every assertion holds, and every cover is reached.
    pub fn holds(&self) -> Result<()> {
        self.in_folder(None, |folder| {
            if let Some(broken) = self.refute(folder)? {
                bail!("{broken}\nThe waveform is trace.vcd");
            }
            ensure!(self.covers(folder)?, "a cover is out of reach");
            Ok(())
        })
    }

    /// Some cover is not reached within the depth.
    pub fn misses_a_cover(&self) -> Result<()> {
        self.in_folder(None, |folder| {
            ensure!(!self.covers(folder)?, "every cover was reached");
            Ok(())
        })
    }

    /// With `from` changed to `to` in the body of `module`, `assertion` fails.
    pub fn catches(&self, [module, from, to]: [&str; 3], assertion: &str) -> Result<()> {
        self.in_folder(Some([module, from, to]), |folder| {
            let broken =
                self.refute(folder)?.with_context(|| format!("`{to}` for `{from}` went unnoticed"))?;
            ensure!(broken.contains(assertion), "expected {assertion} to fail, but: {broken}");
            Ok(())
        })
    }

    /// Runs `work` in a folder that holds the circuits. A failure leaves the folder behind.
    fn in_folder(&self, fault: Option<[&str; 3]>, work: impl Fn(&Path) -> Result<()>) -> Result<()> {
        let folder = tempfile::Builder::new().prefix("edls-proof-").tempdir()?;
        let done = self.build(folder.path(), fault).and_then(|()| work(folder.path()));
        done.with_context(|| format!("formal/{}.sv, in {}", self.name, folder.keep().display()))
    }

    /// Writes `prove.aig`, whose outputs are the assertions, and `cover.aig`, whose outputs are the covers.
    fn build(&self, folder: &Path, fault: Option<[&str; 3]>) -> Result<()> {
        let mut files = self.files.clone();
        if let Some([module, from, to]) = fault {
            let file = files.iter_mut().find(|file| file.path == format!("edls_{module}.v"));
            let text = &mut file.with_context(|| format!("there is no module {module}"))?.text;
            let body = text.split_off(text.find(PORTS_END).context("a module without ports")?);
            ensure!(body.contains(from), "{module} has no `{from}`");
            *text += &body.replace(from, to);
        }
        files.iter().try_for_each(|file| fs::write(folder.join(&file.path), &file.text))?;
        let name = self.name;
        let formal = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("formal");
        for file in [&format!("{name}.sv"), "cover.v", "tick.v", "delay_line.sv", "zones.sv"] {
            fs::copy(formal.join(file), folder.join(file))?;
        }

        let sources: Vec<&str> = files.iter().map(|file| file.path.as_str()).collect();
        let macros: Vec<String> =
            self.macros.iter().map(|(name, value)| format!("-D{name}={value}")).collect();
        // Unknown bits become free inputs, and `-zinit` lets registers and RAM power up with any contents.
        let script = format!(
            "read_verilog {sources}; read_verilog -sv -formal {macros} {name}.sv
             hierarchy -check -top {name}; proc -norom; flatten; delete -output
             setundef -undriven -expose; opt_clean
             memory_collect; memory_map; opt_clean; techmap -map tick.v w:*_tick %co1:+[CLK] t:$dff %i
             opt_expr -keepdc; wreduce -keepdc; techmap; setundef -anyseq; aigmap; opt_clean
             select -assert-min 1 t:$assert; select -assert-min 1 t:$cover; design -save both
             chformal -cover -remove; write_rtlil prove.il; write_aiger -zinit -map prove.aim prove.aig
             design -load both; chformal -assert -remove; techmap -map cover.v; aigmap
             write_aiger -zinit cover.aig",
            sources = sources.join(" "),
            macros = macros.join(" ")
        );
        yosys(folder, "build", &script).map(drop)
    }

    fn covers(&self, folder: &Path) -> Result<bool> {
        // To ABC, a depth of 0 is no limit.
        let depth = self.depth.unwrap_or(0);
        let log = abc(folder, &format!("read cover.aig; fold; strash; scleanup; dc2; bmc3 -a -F {depth}"))?;
        Ok(log.lines().any(|line| line.starts_with("All ") && line.contains("found to be SAT")))
    }

    /// The assertions that some run breaks, or `None` once it is proven that there is no such run.
    fn refute(&self, folder: &Path) -> Result<Option<String>> {
        let (engine, proven) = match self.depth {
            Some(depth) => (
                format!("scleanup; dc2; bmc3 -g -F {depth}"),
                format!("No output asserted in {depth} frames"),
            ),
            None => ("scorr; dc2; pdr -t".into(), "Property proved".into()),
        };
        let log = abc(folder, &format!("read prove.aig; fold; strash; {engine}"))?;
        if log.contains(&proven) {
            return Ok(None);
        }
        ensure!(log.contains("was asserted in frame"), "no verdict:\n{log}");
        // The engines drop registers, so their run does not fit the circuit.
        abc(folder, "read prove.aig; fold; strash; bmc3 -g; write_cex -a trace.aiw")?;
        let replay = "read_rtlil prove.il; sim -clock clk -r trace.aiw -map prove.aim -vcd trace.vcd";
        let log = yosys(folder, "replay", replay)?;
        Ok(Some(log.lines().filter(|line| line.contains("failed")).collect::<Vec<_>>().join("\n")))
    }
}

fn yosys(folder: &Path, stem: &str, script: &str) -> Result<String> {
    let file = format!("{stem}.ys");
    fs::write(folder.join(&file), script)?;
    run(tools::YOSYS.command()?.args(["-q", "-s", &file]), folder)
}

fn abc(folder: &Path, script: &str) -> Result<String> {
    run(tools::ABC.command()?.args(["-c", script]), folder)
}

/// Returns what the tool printed, which also stays in `last.log`.
fn run(command: &mut Command, folder: &Path) -> Result<String> {
    let log = File::create(folder.join("last.log"))?;
    let mut child = command.current_dir(folder).stdout(log.try_clone()?).stderr(log).spawn()?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed() > TIMEOUT {
            child.kill()?;
            child.wait()?;
            bail!("{command:?} was stopped after {TIMEOUT:?}");
        }
        sleep(Duration::from_millis(20));
    };
    let printed = fs::read_to_string(folder.join("last.log"))?;
    ensure!(status.success(), "{command:?} failed:\n{printed}");
    Ok(printed)
}
