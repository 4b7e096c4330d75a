//! How far one zone's light reaches.

mod field;
mod kind;
mod profile;
mod table;

use std::fmt;
use std::sync::Arc;

pub(crate) use field::Lighting;
pub(in crate::config) use kind::SpreadKind;
pub(crate) use profile::Profile;
use table::Table;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spread {
    /// Across and down. The hardware takes the light to be their product.
    pub axes: [Profile; 2],
    /// The true light, where it was measured over both axes.
    table: Option<Arc<Table>>,
}

impl Spread {
    pub fn round(profile: Profile) -> Self {
        Self { axes: [profile.clone(), profile], table: None }
    }

    fn measured(table: Table) -> Self {
        Self { axes: [0, 1].map(|axis| table.line_spread(axis)), table: Some(table.into()) }
    }

    pub fn is_table(&self) -> bool {
        self.table.is_some()
    }

    /// The true light is the sum of these products.
    fn terms(&self) -> Vec<[Profile; 2]> {
        self.table.as_ref().map_or_else(|| vec![self.axes.clone()], |table| table.terms())
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.table.as_ref().map(|table| table.size()), &self.axes) {
            (Some([columns, rows]), _) => write!(f, "Measured, at {columns} by {rows} points"),
            (_, [Profile::Gaussian(across), Profile::Gaussian(down)]) if across != down => {
                write!(f, "Gaussian, {across} zone pitches wide and {down} high")
            }
            (_, [Profile::Gaussian(width), _]) => write!(f, "Gaussian, {width} zone pitches wide"),
            (_, [Profile::Measured(points) | Profile::Sided(points), _]) => {
                write!(f, "Measured, at {} distances", points.len())
            }
        }
    }
}
