//! Results as tables, plots and a page.

mod advice;
mod chart;
mod closeup;
mod gallery;
mod page;
mod picture;
pub(crate) mod plot;
mod table;
mod track;

pub(crate) use advice::{Advice, Candidate, Standing};
pub(crate) use closeup::Closeup;
pub(crate) use gallery::Gallery;
pub(crate) use page::{Findings, Page};
pub(crate) use table::{Row, Table};
pub(crate) use track::Track;

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}
