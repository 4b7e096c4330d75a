//! The result of a run, as text and as JSON.

use std::fmt;

use serde::Serialize;

use super::cells::Area;
use super::timing::Clock;

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub top: String,
    pub target: String,
    pub device: String,
    #[serde(flatten)]
    pub area: Area,
    /// Empty for a target that has no open placer, and without a seed.
    pub clocks: Vec<Clock>,
    /// Whether the clocks were timed in a harness, for want of pins.
    pub harness: bool,
    pub folder: String,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |label: &str, value: &dyn fmt::Display| writeln!(f, "{label:<15}{value}");
        let area = &self.area;
        row("Core", &self.top)?;
        row("Device", &self.device)?;
        row("LUTs", &area.luts)?;
        row("Flip-flops", &area.flip_flops)?;
        if let Some(cells) = area.logic_cells {
            row("Logic cells", &cells)?;
        }
        if let Some(slices) = area.slices_estimate {
            row("Slices", &format!("{slices} (an estimate: half the sum of LUTs and flip-flops)"))?;
        }
        row("Block RAMs", &area.block_rams)?;
        row("DSPs", &area.dsps)?;
        if self.clocks.is_empty() {
            row("Clock rate", &"not measured: it takes a seed, and a family that nextpnr places")?;
        }
        for Clock { name, mhz, mhz_by_seed, critical_path: path } in &self.clocks {
            let rates: Vec<String> = mhz_by_seed.iter().map(|mhz| format!("{mhz:.1}")).collect();
            let method = match rates.len() {
                1 => "seed 1".to_owned(),
                seeds => format!("median of seeds 1 to {seeds}: {}", rates.join(", ")),
            };
            row("Clock rate", &format!("{mhz:.1} MHz on {name} ({method})"))?;
            row("Critical path", &format!("{} -> {} (seed {})", path.from, path.to, path.seed))?;
        }
        if self.harness {
            row("Harness", &"the core has more ports than the part has pins, so it was timed between")?;
            row("", &"shift registers; the area is that of the bare core")?;
        }
        row("Netlist, logs", &self.folder)
    }
}
