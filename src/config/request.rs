//! Options as a user gave them, before they are resolved.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Config, Layer, OPTIONS, resolve};

/// `--config`, `--preset` and every option.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub file: Option<PathBuf>,
    pub flags: Layer,
}

impl Options {
    /// The configuration, without a word on it.
    pub fn config(&self) -> Result<Config> {
        Ok(resolve(&self.file()?, &self.flags)?)
    }

    /// The `--config` file.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// What the command line gives for `key`.
    pub fn flag(&self, key: &str) -> Option<&str> {
        self.flags.get(key)
    }

    /// These options with one flag changed.
    pub fn with(&self, key: &'static str, value: impl ToString) -> Self {
        let mut options = self.clone();
        options.flags.set(key, value.to_string());
        options
    }

    /// These options without one flag.
    pub fn without(&self, key: &str) -> Self {
        let mut options = Self { file: self.file.clone(), flags: Layer::default() };
        self.each_flag().filter(|flag| flag.0 != key).for_each(|(key, text)| options.flags.set(key, text));
        options
    }

    /// These options as a shell takes them.
    pub fn words(&self) -> String {
        let file = self.file.as_ref().map(|path| path.to_string_lossy());
        // One mode in `--modes` is also the mode after reset, unless a file or a preset names another.
        let plain = self.without("mode");
        let flags = if plain.config().ok() == self.config().ok() { &plain } else { self }.each_flag();
        let words = file.iter().map(|file| ("config", &**file)).chain(flags).map(|(key, text)| {
            let dashes = if key.len() == 1 { "-" } else { "--" };
            format!("{dashes}{key}{}{}", if text.starts_with('-') { "=" } else { " " }, quoted(text))
        });
        words.collect::<Vec<_>>().join(" ")
    }

    fn each_flag(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let keys = ["preset"].into_iter().chain(OPTIONS.iter().map(|option| option.key));
        keys.filter_map(|key| Some((key, self.flags.get(key)?)))
    }

    fn file(&self) -> Result<Layer> {
        Ok(self.file.as_deref().map(Layer::from_file).transpose()?.unwrap_or_default())
    }
}

/// `text` as one word of a POSIX shell.
fn quoted(text: &str) -> String {
    let plain =
        !text.is_empty() && text.chars().all(|it| it.is_ascii_alphanumeric() || "-_.,/@+=:".contains(it));
    if plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
