//! A sweep's results, side by side.

use std::fmt;

use serde::{Serialize, Serializer};

use super::percent;
use crate::config::Mode;
use crate::measure::{Summary, psnr_text};
use crate::synth::Area;

#[derive(Serialize)]
pub(crate) struct Row {
    #[serde(serialize_with = "spelled")]
    pub mode: Mode,
    pub d: u32,
    #[serde(flatten)]
    pub summary: Summary,
    pub area: Option<Area>,
}

fn spelled<S: Serializer>(mode: &Mode, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(mode)
}

pub(crate) struct Table {
    pub rows: Vec<Row>,
    /// How the figures were measured.
    pub notes: Vec<String>,
    pub watts: bool,
}

impl Table {
    /// What area is counted in, if any was measured.
    pub(super) fn unit(&self) -> Option<&'static str> {
        self.rows.iter().find_map(|row| Some(row.area.as_ref()?.headline().1))
    }

    /// The headings and then the rows, as text.
    pub(super) fn cells(&self) -> Vec<Vec<String>> {
        let mut headings =
            vec!["Mode", "d", "Saving", "Watts", "Clipped", "PSNR", "Worst PSNR", "SSIM", "UQI"];
        headings.extend(self.unit().into_iter().flat_map(|unit| [unit, "Block RAMs"]));
        let cells = |row: &Row| {
            let Summary { saving, watts, quality, psnr_min, .. } = row.summary;
            let mut cells =
                vec![row.mode.to_string(), row.d.to_string(), percent(saving), format!("{watts:.3}")];
            if let (Some(mean), Some(worst)) = (quality, psnr_min) {
                cells.extend([percent(mean.clipped), psnr_text(mean.psnr), psnr_text(worst)]);
                cells.extend([mean.ssim, mean.uqi].map(|index| format!("{index:.4}")));
            }
            if let Some(area) = &row.area {
                cells.extend([area.headline().0.ceil().to_string(), area.block_rams.to_string()]);
            }
            cells.resize(headings.len(), "-".into());
            cells
        };
        [headings.iter().map(ToString::to_string).collect()]
            .into_iter()
            .chain(self.rows.iter().map(cells))
            .map(|mut line: Vec<_>| {
                if !self.watts {
                    line.remove(3);
                }
                line
            })
            .collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lines = self.cells();
        let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
        for line in &lines {
            write!(f, "{:1$}", line[0], width(0))?;
            (1..line.len()).try_for_each(|column| write!(f, "  {:>1$}", line[column], width(column)))?;
            writeln!(f)?;
        }
        writeln!(f, "\n{}", self.notes.join("\n"))
    }
}
