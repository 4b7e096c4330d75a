//! The files of one generated core.

use crate::hdl::Port;
use crate::rtl::Timing;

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
    pub(super) modules: usize,
}

impl Core {
    /// The synthesizable Verilog, children before their parents.
    pub(crate) fn verilog(&self) -> impl Iterator<Item = &File> {
        self.files.iter().take(self.modules)
    }

    pub(super) fn port(&self, name: &str) -> Option<&Port> {
        self.ports.iter().find(|port| port.name == name)
    }

    pub(super) fn add(&mut self, suffix: &str, text: String) {
        self.files.push(File { path: format!("{}{suffix}", self.top), text });
    }
}
