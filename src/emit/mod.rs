//! Turns a configuration into the files of a generated folder, in memory.

mod datasheet;

use anyhow::Result;

use crate::config::Config;
use crate::hdl;
pub(crate) use crate::hdl::Port;
pub(crate) use crate::rtl::Timing;
use crate::rtl::Top;

/// A file of the generated folder. `path` is relative to that folder.
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub path: String,
    pub text: String,
}

/// One generated core.
#[derive(Clone, Debug)]
pub(crate) struct Core {
    pub top: String,
    /// The synthesizable Verilog comes first.
    pub files: Vec<File>,
    pub ports: Vec<Port>,
    pub timing: Timing,
    modules: usize,
}

impl Core {
    /// The synthesizable Verilog, children before their parents.
    pub(crate) fn verilog(&self) -> impl Iterator<Item = &File> {
        self.files.iter().take(self.modules)
    }

    fn add(&mut self, suffix: &str, text: String) {
        self.files.push(File { path: format!("{}{suffix}", self.top), text });
    }
}

pub(crate) fn render(config: &Config) -> Result<Core> {
    let modules = hdl::compile(&Top::new(config), &config.name)?;
    let mut core = Core {
        top: config.name.clone(),
        ports: modules.last().map(|top| top.ports.clone()).unwrap_or_default(),
        timing: Timing::of(config),
        modules: modules.len(),
        files: modules
            .into_iter()
            .map(|module| File { path: module.name + ".v", text: module.text })
            .collect(),
    };
    core.add(".f", core.verilog().map(|file| format!("{}\n", file.path)).collect());
    core.add(".toml", config.to_toml());
    core.add(".md", datasheet::render(config, &core)?);
    Ok(core)
}
