//! Results as tables, plots and a page.

mod gallery;
mod page;
pub(crate) mod plot;
mod table;

pub(crate) use gallery::Gallery;
pub(crate) use page::{Page, Track};
pub(crate) use table::{Row, Table};

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}
