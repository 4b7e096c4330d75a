//! The core's options as flags, built from the option table.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Arg, ArgMatches, Command, value_parser};

use crate::config::{self, Config, Layer, OPTIONS, PRESETS, Resolution};
use crate::media::Inputs;
use crate::output::Source;

/// The size of the built-in scene when no resolution is given.
const SCENE: Resolution = Resolution { width: 640, height: 360 };

/// `--config`, `--preset` and every option. A command takes them with `#[command(flatten)]`.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    file: Option<PathBuf>,
    flags: Layer,
}

impl Options {
    /// The configuration, for a command without input.
    pub fn resolve(&self) -> Result<Config> {
        Ok(config::resolve(&self.file()?, &self.flags)?)
    }

    /// The configuration and the inputs. The resolution is the input's, unless a flag or the file gives it.
    pub fn resolve_with_inputs(&self, paths: &[PathBuf]) -> Result<(Config, Inputs)> {
        let file = self.file()?;
        let mut config = config::resolve(&file, &self.flags)?;
        let given =
            self.flags.get("resolution").or(file.get("resolution")).is_some() || config.has_controller();
        let inputs = Inputs::open(paths, if given { config.scene_size() } else { SCENE })?;
        if !given {
            config.resolution = inputs.resolution();
        }
        Ok((config, inputs))
    }

    /// The `--config` file that `config` was resolved from.
    pub fn source(&self, config: &Config) -> Option<Source<'_>> {
        // Only a regular file can be read a second time.
        let path = self.file.as_deref().filter(|path| path.is_file())?;
        let alone = Self { file: self.file.clone(), flags: Layer::default() };
        Some(Source { path, complete: alone.resolve().is_ok_and(|alone| alone == *config) })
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

    fn file(&self) -> Result<Layer> {
        Ok(self.file.as_deref().map(Layer::from_file).transpose()?.unwrap_or_default())
    }
}

/// A flag that takes text, so that even a negative number reaches the option's own check.
fn flag(key: &'static str, placeholder: &'static str, help: String) -> Arg {
    let arg = Arg::new(key).value_name(placeholder).help(help).allow_negative_numbers(true);
    match key.as_bytes() {
        &[letter] => arg.short(char::from(letter)).alias(key),
        _ => arg.long(key),
    }
}

impl clap::Args for Options {
    fn augment_args(command: Command) -> Command {
        let presets: Vec<_> = PRESETS.iter().map(|preset| preset.0).collect();
        let sources = [
            flag("config", "FILE", "A TOML file whose keys are these flags; a flag overrides it".into())
                .value_parser(value_parser!(PathBuf)),
            flag(
                "preset",
                "NAME",
                format!("A starting point that file and flags override [{}]", presets.join(", ")),
            ),
        ];
        let mut heading = "";
        let options = OPTIONS.iter().map(|option| {
            heading = option.heading.unwrap_or(heading);
            let help = format!("{} [{}] [default: {}]", option.help, (option.allowed)(), option.default());
            flag(option.key, option.placeholder, help).help_heading(heading)
        });
        command.args(sources.map(|arg| arg.help_heading("Configuration"))).args(options)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self { file: matches.get_one("config").cloned(), flags: Layer::default() };
        for key in OPTIONS.iter().map(|option| option.key).chain(["preset"]) {
            if let Some(text) = matches.get_one::<String>(key) {
                options.flags.set(key, text);
            }
        }
        Ok(options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}
