//! Options that are set from Rust.

use std::fmt::Display;

use super::Config;
use super::error::Error;
use super::layers::{Layer, resolve};
use super::options::OPTIONS;

/// Collects options by the names of their flags. See [`Config::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ConfigBuilder {
    values: Vec<(String, String)>,
}

impl Config {
    /// Starts from the defaults.
    ///
    /// ```
    /// let config = edls::Config::builder().set("color", "rgb565").set("d", 4).build()?;
    /// assert_eq!(config.channel_bits(), [5, 6, 5]);
    /// # Ok::<(), edls::Error>(())
    /// ```
    pub fn builder() -> ConfigBuilder {
        ConfigBuilder::default()
    }
}

impl ConfigBuilder {
    /// Sets an option, or `preset`. `key` is the flag without its dashes, and `value` is what would follow it.
    pub fn set(mut self, key: &str, value: impl Display) -> Self {
        self.values.push((key.into(), value.to_string()));
        self
    }

    /// Checks the options, each alone and then against each other.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownOption`], [`Error::InvalidValue`] or [`Error::Conflict`].
    pub fn build(&self) -> Result<Config, Error> {
        let mut flags = Layer::default();
        for (written, value) in &self.values {
            let key = Layer::key(written).ok_or_else(|| Error::UnknownOption { key: written.clone() })?;
            flags.set(key, value.trim());
            let checked = match OPTIONS.iter().find(|option| option.key == key) {
                Some(option) => flags.apply(option, &mut Config::default()),
                None => flags.preset().map(drop),
            };
            checked.map_err(|error| Error::InvalidValue { key: key.into(), message: error.0 })?;
        }
        resolve(&Layer::default(), &flags).map_err(|error| Error::Conflict { message: error.0 })
    }
}
