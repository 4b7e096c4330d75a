//! The library's front door: a configuration in, a folder out.

use std::path::Path;

use crate::config::{Config, Error, UsageError};
use crate::host::folder::write_folder;
use crate::{emit, review};

/// The files of one core, in memory.
#[derive(Clone, Debug)]
pub struct Generated {
    core: emit::Core,
    warnings: Vec<String>,
}

/// Generates what `edls generate` does, so that a build script needs no command.
///
/// ```
/// let config = edls::Config::builder().set("name", "dimmer").set("resolution", "800x480").build()?;
/// let folder = tempfile::tempdir()?;
/// edls::generate(&config)?.write(&folder)?;
/// assert!(folder.path().join("dimmer.v").is_file());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`Error::Conflict`] if no core can be built with these options.
pub fn generate(config: &Config) -> Result<Generated, Error> {
    emit::folder(config).map(|core| Generated { core, warnings: review::of_core(config) }).map_err(|error| {
        match format!("{error:#}") {
            message if error.is::<UsageError>() => Error::Conflict { message },
            message => Error::Internal { message },
        }
    })
}

impl Generated {
    /// Makes `folder` hold the core. Earlier output in it is replaced, and other files are left alone.
    ///
    /// # Errors
    ///
    /// [`Error::Write`], after which the folder is as it was.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let written = write_folder(folder.as_ref(), &self.files().collect::<Vec<_>>(), None);
        written.map(drop).map_err(|error| Error::Write { message: format!("{error:#}") })
    }

    /// The ways in which the core will disappoint, each with what to change. A plain core has none.
    ///
    /// ```
    /// let config = edls::Config::builder().set("max-gain", 1).build()?;
    /// assert!(edls::generate(&config)?.warnings()[0].contains("--max-gain"));
    /// # Ok::<(), edls::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Each file's path in the folder, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.core.files.iter().map(|file| (file.path.as_str(), file.text.as_str()))
    }
}
