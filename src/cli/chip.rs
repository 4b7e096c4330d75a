//! `edls chip`

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::reply::Reply;
use crate::config::chip::BUILT_IN;

const EXAMPLES: &str = "\
Examples:
  edls chip lp8556 > chip.toml                           Start a file for your own chip
  edls generate --drive custom --chip chip.toml -o core  Use it";

/// Print the file that describes a built-in LED chip, as a start for your own
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The chip, as --drive names it
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(BUILT_IN.map(|it| it.0)))]
    chip: String,
}

impl Args {
    pub fn run(self) -> Result<Reply> {
        let found = BUILT_IN.into_iter().find(|it| it.0.eq_ignore_ascii_case(&self.chip));
        let (chip, file) = found.context("no such chip is built in")?;
        Ok(Reply::new(file.into(), json!({ "chip": chip, "file": file })))
    }
}
