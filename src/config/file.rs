//! Configuration files.

use std::path::Path;

use toml::{Table, Value};

use super::error::did_you_mean;
use super::{Config, Layer, OPTIONS, UsageError};

/// The format that is written, and the newest that is read. A file without the key is version 1.
const VERSION: i64 = 1;

impl Layer {
    pub(crate) fn from_file(path: &Path) -> Result<Self, UsageError> {
        let text = crate::text::read(path).map_err(UsageError)?;
        if text.trim().is_empty() {
            return Err(UsageError(format!(
                "{} is empty; for the defaults, leave out --config",
                path.display()
            )));
        }
        Self::from_toml(&text, Some(path))
    }

    pub(super) fn from_toml(text: &str, path: Option<&Path>) -> Result<Self, UsageError> {
        let file = path.map_or("the configuration".into(), |path| path.display().to_string());
        let mut table: Table =
            text.parse().map_err(|error| UsageError(format!("{file} is not valid TOML: {error}")))?;
        // First, because a newer file's other keys may be unknown.
        match table.remove("version") {
            None | Some(Value::Integer(1..=VERSION)) => {}
            Some(Value::String(text)) if text.parse().is_ok_and(|n| (1..=VERSION).contains(&n)) => {}
            Some(other) => {
                return Err(UsageError(format!(
                    "{file} has format version {other}, and this edls reads up to version {VERSION}; \
                     a later version needs a newer edls"
                )));
            }
        }
        let keys = || OPTIONS.iter().map(|option| option.key).chain(["preset"]);
        let mut layer = Self { file: Some(file.clone()), values: Vec::new() };
        for (written, value) in &table {
            let Some(key) = keys().find(|&key| key == written.to_lowercase().replace('_', "-")) else {
                return Err(UsageError(format!(
                    "unknown key '{}' in {file}; allowed: {}{}",
                    written.escape_debug(),
                    keys().collect::<Vec<_>>().join(", "),
                    did_you_mean(written, keys().chain(["version"])),
                )));
            };
            if layer.get(key).is_some() {
                return Err(UsageError(format!("{file} gives key '{key}' twice")));
            }
            layer.set(key, text_of(value));
        }
        Ok(layer)
    }
}

/// A value as it would be typed after its flag.
pub(super) fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().into(),
        Value::Float(number) => number.to_string(),
        Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// Every option, each under a comment that says what it does and what is allowed.
pub(super) fn write(config: &Config) -> String {
    let mut text = format!(
        "# An edls configuration. To generate its core: edls generate --config FILE -o DIR\nversion = {VERSION}\n"
    );
    for option in OPTIONS.iter().filter(|option| config.lists(option.key)) {
        let (allowed, value) = ((option.allowed)(), (option.get)(config));
        text += &format!("\n# {}.\n# Allowed: {allowed}.\n{} = {value}\n", option.help, option.key);
    }
    text
}
