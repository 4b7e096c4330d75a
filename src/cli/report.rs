//! Standard output, standard error and the exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use serde_json::{Value, json};

use crate::config::UsageError;

const FAILURE: u8 = 1;
const USAGE: u8 = 2;

/// What a command has to say. Commands never write to standard output themselves.
pub(super) struct Report {
    /// For people.
    pub text: String,
    /// For `--json`: an object.
    pub json: Value,
    /// Why the run failed though it has results, as on a mismatch. It becomes `error`, and exit status 1.
    pub failure: Option<String>,
}

impl Report {
    pub fn new(text: String, json: Value) -> Self {
        Self { text, json, failure: None }
    }
}

/// Writes a line to standard error. There is nowhere to report a failure to do so.
pub(super) fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints a command's outcome.
pub(super) fn finish(outcome: anyhow::Result<Report>, as_json: bool) -> ExitCode {
    let usage = outcome
        .as_ref()
        .is_err_and(|error| error.is::<UsageError>() || error.chain().any(|cause| cause.is::<UsageError>()));
    let mut report = outcome.unwrap_or_else(|error| Report {
        text: String::new(),
        json: json!({}),
        failure: Some(format!("{error:#}")),
    });
    if let Some(failure) = &report.failure {
        report.json["error"] = failure.as_str().into();
    }
    let printed = print(&if as_json { format!("{:#}", report.json) } else { report.text });
    match report.failure.or(printed.err().map(|error| format!("cannot write to standard output: {error}"))) {
        Some(failure) => {
            note(&format!("error: {}", failure.trim_end()));
            ExitCode::from(if usage { USAGE } else { FAILURE })
        }
        None => ExitCode::SUCCESS,
    }
}

/// Prints what the parser gave in place of a command: help, the version, or an error.
pub(super) fn refuse(error: &clap::Error, as_json: bool) -> ExitCode {
    let _ = error.print();
    if !error.use_stderr() {
        return ExitCode::SUCCESS;
    }
    if as_json {
        let message = error.to_string();
        let _ = print(&format!("{:#}", json!({ "error": message.trim_start_matches("error: ").trim_end() })));
    }
    ExitCode::from(USAGE)
}

/// A reader that has left, as `head` does, is not an error.
fn print(text: &str) -> io::Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    match writeln!(io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}
