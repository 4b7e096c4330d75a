//! Areas of many cores, each measured once and then kept.

use std::fs;

use anyhow::{Context, Result};

use super::{Area, Design, Target, area_of};
use crate::config::Config;
use crate::host::tools;
use crate::sim::Cache;

pub(crate) struct Survey {
    target: Target,
    cache: Cache,
    versions: String,
}

impl Survey {
    /// Fails, with advice, if a tool is missing.
    pub fn new(target: Target) -> Result<Self> {
        let part = target.part();
        let mut versions = tools::banner(&part.yosys.find()?, "-V");
        if let Some(placer) = part.placer {
            versions += &tools::banner(&placer.tool.find()?, "--version");
        }
        Ok(Self { target, cache: Cache::user()?, versions })
    }

    /// A core's area, without placing it. Only a failed run's logs are kept.
    pub fn area(&self, config: &Config) -> Result<Area> {
        const FILE: &str = "area.json";
        let (design, part) = (Design::new(config)?, self.target.part());
        let mut inputs = vec![env!("CARGO_PKG_VERSION"), &self.versions, part.device, part.synthesis];
        inputs.extend(design.files.iter().map(|file| file.1.as_str()));
        let file = self.cache.get(FILE, &inputs, |work| {
            Ok(fs::write(work.join(FILE), serde_json::to_vec(&area_of(&design, self.target)?)?)?)
        })?;
        serde_json::from_slice(&fs::read(&file)?).with_context(|| format!("delete {}", file.display()))
    }
}

impl Area {
    /// The one figure that a family is compared by, and its unit.
    pub(crate) fn headline(&self) -> (f64, &'static str) {
        match (self.slices_estimate, self.logic_cells) {
            (Some(slices), _) => (slices, "Slices (estimate)"),
            (_, Some(cells)) => (cells.into(), "Logic cells"),
            _ => (self.luts.into(), "LUTs"),
        }
    }
}
