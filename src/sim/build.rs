//! Compiles a core's Verilog into a shared library, through Verilator and a C++ compiler.
//!
//! The compiler is called directly, since Verilator's makefiles refuse a path with a space.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use askama::Template;

use super::cache::Cache;
use super::pins::{Pin, Pins};
use crate::emit::{Core, File, Port};
use crate::tools::{self, CXX, VERILATOR};

const VERILATOR_FLAGS: &str =
    "--cc --prefix Vcore --Mdir obj -O3 --x-initial unique --x-assign unique -Wno-fatal";
const CXX_FLAGS: &str = "-std=gnu++17 -fPIC -fvisibility=hidden -pthread -w -DVL_TIME_CONTEXT";

/// Verilog with one top module, and that module's ports: a core, a netlist, or a test's own.
#[derive(Clone, Debug)]
pub struct Design {
    pub files: Vec<File>,
    pub ports: Vec<Port>,
}

impl From<&Core> for Design {
    fn from(core: &Core) -> Self {
        Self { files: core.verilog().cloned().collect(), ports: core.ports.clone() }
    }
}

impl Design {
    /// Writes the Verilog into `dir`, and returns the files' names.
    pub fn write(&self, dir: &Path) -> Result<Vec<&str>> {
        self.files.iter().try_for_each(|file| fs::write(dir.join(&file.path), &file.text))?;
        Ok(self.files.iter().map(|file| file.path.as_str()).collect())
    }
}

/// What a build is for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Take longer to compile, and run faster.
    pub optimize: bool,
    /// Be able to write a waveform.
    pub trace: bool,
}

/// A compiled design, from which any number of devices can be started.
pub struct Build {
    pub(super) library: PathBuf,
    pub pins: Pins,
}

#[derive(Template)]
#[template(path = "sim/shim.cpp", escape = "none")]
struct Shim<'a> {
    pins: &'a [Pin],
    input_words: usize,
    output_words: usize,
    trace: bool,
}

impl Build {
    /// Compiles `design`, unless `cache` already holds the result.
    pub fn new(design: &Design, options: Options, cache: &Cache) -> Result<Self> {
        let (toolchain, pins, trace) = (Toolchain::find()?, Pins::new(&design.ports), options.trace);
        let (input_words, output_words) = (pins.input_words, pins.output_words);
        let shim = Shim { pins: &pins.all, input_words, output_words, trace }.render()?;
        let level = if options.optimize { "-O2" } else { "-O0" };

        let mut inputs = vec![toolchain.versions.as_str(), VERILATOR_FLAGS, CXX_FLAGS, level, &shim];
        inputs.extend(design.files.iter().map(|file| file.text.as_str()));
        let library = cache.get("core.so", &inputs, |work| {
            fs::write(work.join("all.cpp"), verilate(design, trace, work)? + &shim)?;
            let mut compile = toolchain.compiler(work)?;
            compile.args([level, "-shared", "-Iobj", "all.cpp", "-o", "core.so"]);
            compile.arg(toolchain.runtime(&["verilated", "verilated_threads"], cache)?);
            if trace {
                compile.arg(toolchain.runtime(&["verilated_vcd_c"], cache)?);
            }
            tools::run(&mut compile).map(drop)
        })?;
        Ok(Self { library, pins })
    }
}

/// Translates the design to C++ in `work/obj`, and returns the lines that include all of it.
fn verilate(design: &Design, trace: bool, work: &Path) -> Result<String> {
    let mut verilator = VERILATOR.command()?;
    verilator.current_dir(work).args(VERILATOR_FLAGS.split(' ')).args(trace.then_some("--trace"));
    tools::run(verilator.args(design.write(work)?))?;
    let mut includes = Vec::new();
    for entry in fs::read_dir(work.join("obj"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".cpp") {
            includes.push(format!("#include \"{name}\"\n"));
        }
    }
    includes.sort();
    Ok(includes.concat())
}

struct Toolchain {
    /// What Verilator and the compiler say of themselves. An upgrade must not reuse old builds.
    versions: String,
    include: PathBuf,
}

impl Toolchain {
    fn find() -> Result<Self> {
        let versions = tools::run(VERILATOR.command()?.arg("--version"))?
            + &tools::run(CXX.command()?.arg("--version"))?
            + std::env::consts::ARCH;
        let root = tools::run(VERILATOR.command()?.args(["--getenv", "VERILATOR_ROOT"]))?;
        Ok(Self { versions, include: Path::new(root.trim()).join("include") })
    }

    fn compiler(&self, work: &Path) -> Result<Command> {
        let mut compiler = CXX.command()?;
        compiler.current_dir(work).args(CXX_FLAGS.split(' '));
        compiler.arg("-I").arg(&self.include).arg("-I").arg(self.include.join("vltstd"));
        Ok(compiler)
    }

    /// One object file with the named parts of Verilator's runtime.
    fn runtime(&self, parts: &[&str], cache: &Cache) -> Result<PathBuf> {
        // Threads that start together wait for one compilation.
        static COMPILING: Mutex<()> = Mutex::new(());
        let _guard = COMPILING.lock().unwrap_or_else(PoisonError::into_inner);
        let source: String = parts.iter().map(|part| format!("#include \"{part}.cpp\"\n")).collect();
        cache.get("runtime.o", &[&self.versions, CXX_FLAGS, &source], |work| {
            fs::write(work.join("runtime.cpp"), &source)?;
            tools::run(self.compiler(work)?.args(["-O1", "-c", "runtime.cpp"])).map(drop)
        })
    }
}
