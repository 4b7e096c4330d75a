//! Errors in what the user asked for.

use std::fmt;

/// The key at fault, and what is allowed for it.
pub(crate) type Refusal = (&'static str, String);

/// Why the library could not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No option has this name.
    UnknownOption { key: String },
    /// The option cannot have its value. The message says which values it can have.
    InvalidValue { key: String, message: String },
    /// The options do not fit together.
    Conflict { message: String },
    /// The folder could not be written.
    Write { message: String },
    /// A fault in edls itself.
    Internal { message: String },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnknownOption { key } => write!(f, "there is no option '{}'", key.escape_debug()),
            Self::InvalidValue { message, .. }
            | Self::Conflict { message }
            | Self::Write { message }
            | Self::Internal { message } => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

/// Bad usage or configuration. Anywhere in an error's chain, it makes the exit status 2.
#[derive(Debug)]
pub(crate) struct UsageError(pub String);

impl UsageError {
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

impl fmt::Display for UsageError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UsageError {}

/// A clause that offers the candidate closest to `typed`, or nothing when none is close.
pub(super) fn did_you_mean<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let typed = typed.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::damerau_levenshtein(&typed, candidate), candidate))
        .filter(|(distance, candidate)| *distance <= candidate.len() / 3)
        .min_by_key(|(distance, _)| *distance)
        .map_or_else(String::new, |(_, candidate)| format!("; did you mean '{candidate}'?"))
}
