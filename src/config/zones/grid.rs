//! The grid of LED zones.

use std::fmt;

use toml::Value;

use crate::config::values::{Kind, Whole};

/// The most zones along either side.
const LONGEST: u32 = 64;

/// The most zones in all: 64 × 36, or that turned upright.
const MOST: u32 = 64 * 36;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    pub columns: u32,
    pub rows: u32,
}

impl Grid {
    pub fn count(self) -> u32 {
        self.columns * self.rows
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{}x{}", self.columns, self.rows))
    }
}

/// A grid, or `off`.
pub(in crate::config) struct GridKind;

impl Kind for GridKind {
    type Value = Option<Grid>;

    fn parse(&self, text: &str) -> Result<Option<Grid>, String> {
        if text.eq_ignore_ascii_case("off") {
            return Ok(None);
        }
        let (columns, rows) = text.split_once(['x', 'X', '×']).ok_or_else(String::new)?;
        let side = |text: &str| Whole(1, LONGEST).parse(text.trim());
        let grid = Grid { columns: side(columns)?, rows: side(rows)? };
        if grid.count() <= MOST { Ok(Some(grid)) } else { Err(format!("; that is {} zones", grid.count())) }
    }

    fn allowed(&self) -> String {
        format!("off, or COLUMNSxROWS with 1 to {LONGEST} of each and up to {MOST} zones")
    }

    fn write(&self, value: &Option<Grid>) -> Value {
        value.map_or("off".into(), |grid| grid.to_string()).into()
    }
}
