//! Sorts a core's modules by their job, which the place of their source tells.

use crate::hdl::{Member, Module};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Job {
    Input,
    Raise,
    Output,
    Count,
    Decide,
    Light,
    Control,
}

/// The job of what lies under each path of `src`. The first match counts.
const JOBS: &[(&str, Job)] = &[
    ("drive/", Job::Light),
    ("rtl/framing/frames", Job::Count),
    ("rtl/framing/watchdog", Job::Decide),
    ("rtl/framing/", Job::Raise),
    ("rtl/pixel/", Job::Raise),
    ("rtl/delay", Job::Raise),
    ("rtl/count/", Job::Count),
    ("rtl/decide/", Job::Decide),
    ("rtl/light/", Job::Light),
    ("rtl/system/stream/outlet", Job::Output),
    ("rtl/system/stream/", Job::Input),
    ("rtl/system/controller/", Job::Input),
    ("rtl/system/", Job::Control),
    ("rtl/zones/gains", Job::Raise),
    ("rtl/zones/raise", Job::Raise),
    ("rtl/zones/position", Job::Count),
    ("rtl/zones/gather", Job::Count),
    ("rtl/zones/", Job::Decide),
];

/// The files that wire several jobs together.
const WIRING: [&str; 4] =
    ["rtl/global.rs", "rtl/zones/dimmer.rs", "rtl/framing/front.rs", "rtl/system/stream/mod.rs"];

/// The instances of one module.
pub(super) struct Block {
    /// The module's name without the core's prefix, and how many there are.
    pub label: String,
    /// The labels of the modules inside it, each with its depth.
    pub inner: Vec<(usize, String)>,
}

pub(super) struct Groups(Vec<(Job, Block)>);

impl Groups {
    pub fn of(modules: &[Module]) -> Self {
        let Some(top) = modules.last() else { return Self(Vec::new()) };
        let tree = Tree { modules, prefix: format!("{}_", top.name) };
        // The boxes stand for the top module and, where adapters wrap it, for the core.
        let members = top.members.iter().flat_map(|member| match tree.name(member.module) {
            "core" => &modules[member.module].members[..],
            _ => std::slice::from_ref(member),
        });
        let blocks = counted(members.map(|member| (job(member), member.module))).into_iter();
        let block = |module, count| Block { label: tree.label(module, count), inner: tree.inner(module, 1) };
        Self(blocks.map(|((job, module), count)| (job, block(module, count))).collect())
    }

    pub fn doing(&self, job: Job) -> impl Iterator<Item = &Block> {
        self.0.iter().filter(move |entry| entry.0 == job).map(|entry| &entry.1)
    }
}

struct Tree<'a> {
    modules: &'a [Module],
    prefix: String,
}

impl Tree<'_> {
    fn name(&self, module: usize) -> &str {
        let name = &self.modules[module].name;
        name.strip_prefix(&self.prefix).unwrap_or(name)
    }

    fn label(&self, module: usize, count: usize) -> String {
        if count > 1 { format!("{} ×{count}", self.name(module)) } else { self.name(module).into() }
    }

    fn inner(&self, module: usize, depth: usize) -> Vec<(usize, String)> {
        let members = counted(self.modules[module].members.iter().map(|member| member.module));
        let lines =
            |(module, count)| [vec![(depth, self.label(module, count))], self.inner(module, depth + 1)];
        members.into_iter().flat_map(lines).flatten().collect()
    }
}

/// The file that adds a block decides, since one block can serve several jobs. A file that wires several jobs
/// together leaves it to the block's own.
fn job(member: &Member) -> Job {
    let paths = member.sources.map(|path| path.replace('\\', "/"));
    let inner = paths.iter().filter_map(|path| Some(path.rsplit_once("src/")?.1));
    let mut telling = inner.filter(|path| !WIRING.contains(path));
    telling.find_map(|path| JOBS.iter().find(|job| path.starts_with(job.0))).map_or(Job::Decide, |job| job.1)
}

/// Each distinct item, in the order of first appearance, with its count.
fn counted<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    let mut counts: Vec<(T, usize)> = Vec::new();
    for item in items {
        match counts.iter_mut().find(|entry| entry.0 == item) {
            Some(entry) => entry.1 += 1,
            None => counts.push((item, 1)),
        }
    }
    counts
}
