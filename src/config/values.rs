//! The kinds of value that an option can take: how each is read, described and written.

use std::marker::PhantomData;

use toml::Value;

use super::error::did_you_mean;

/// A kind of option value.
pub(super) trait Kind {
    type Value;

    /// Reads `text`. The error is a clause to append to the list of allowed values, and may be empty.
    fn parse(&self, text: &str) -> Result<Self::Value, String>;

    /// The allowed values, for help and errors.
    fn allowed(&self) -> String;

    /// The form that a configuration file holds.
    fn write(&self, value: &Self::Value) -> Value;
}

/// An enum whose variants have a spelling on the command line.
pub(super) trait Spelled: Copy + ToString + 'static {
    const ALL: &[(Self, &str)];
}

/// Declares enums whose variants have a spelling: `Clip => "clip"`.
macro_rules! choices {
    ($(
        $(#[$meta:meta])*
        $vis:vis enum $type:ident { $($(#[$own:meta])* $variant:ident $(= $code:literal)? => $text:literal,)+ }
    )+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $(#[$meta])*
        $vis enum $type { $($(#[$own])* $variant $(= $code)?,)+ }

        impl $crate::config::values::Spelled for $type {
            const ALL: &[(Self, &str)] = &[$((Self::$variant, $text)),+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $text),+ })
            }
        }
    )+};
}
pub(super) use choices;

/// Declares a struct of options, each with its default: `hold: u32 = 8`.
macro_rules! with_defaults {
    (
        $(#[$meta:meta])*
        $vis:vis struct $type:ident { $($(#[$own:meta])* $see:vis $field:ident: $kind:ty = $default:expr,)+ }
    ) => {
        #[derive(Clone, Debug, PartialEq)]
        $(#[$meta])*
        $vis struct $type { $($(#[$own])* $see $field: $kind,)+ }

        impl Default for $type {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }
    };
}
pub(super) use with_defaults;

/// One of an enum's spellings, in any case.
pub(super) struct Choice<T>(PhantomData<T>);

pub(super) const fn choice<T>() -> Choice<T> {
    Choice(PhantomData)
}

impl<T: Spelled> Kind for Choice<T> {
    type Value = T;

    fn parse(&self, text: &str) -> Result<T, String> {
        let found = T::ALL.iter().find(|(_, spelling)| spelling.eq_ignore_ascii_case(text));
        found.map(|entry| entry.0).ok_or_else(|| did_you_mean(text, T::ALL.iter().map(|entry| entry.1)))
    }

    fn allowed(&self) -> String {
        T::ALL.iter().map(|entry| entry.1).collect::<Vec<_>>().join(", ")
    }

    fn write(&self, value: &T) -> Value {
        value.to_string().into()
    }
}

/// On or off. A file may say `true` or `false` too.
pub(super) struct Switch;

impl Kind for Switch {
    type Value = bool;

    fn parse(&self, text: &str) -> Result<bool, String> {
        match text.to_ascii_lowercase().as_str() {
            "on" | "true" => Ok(true),
            "off" | "false" => Ok(false),
            _ => Err(String::new()),
        }
    }

    fn allowed(&self) -> String {
        "on, off".into()
    }

    fn write(&self, value: &bool) -> Value {
        if *value { "on" } else { "off" }.into()
    }
}

/// A whole number between two bounds, both included.
pub(super) struct Whole(pub u32, pub u32);

impl Kind for Whole {
    type Value = u32;

    fn parse(&self, text: &str) -> Result<u32, String> {
        text.parse().ok().filter(|value| (self.0..=self.1).contains(value)).ok_or_else(String::new)
    }

    fn allowed(&self) -> String {
        format!("a whole number from {} to {}", self.0, self.1)
    }

    fn write(&self, value: &u32) -> Value {
        (*value).into()
    }
}

/// One of a few whole numbers.
pub(super) struct OneOf(pub &'static [u32]);

impl Kind for OneOf {
    type Value = u32;

    fn parse(&self, text: &str) -> Result<u32, String> {
        text.parse().ok().filter(|value| self.0.contains(value)).ok_or_else(String::new)
    }

    fn allowed(&self) -> String {
        self.0.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
    }

    fn write(&self, value: &u32) -> Value {
        (*value).into()
    }
}

/// A number between two bounds, both included.
pub(super) struct Real(pub f64, pub f64);

impl Kind for Real {
    type Value = f64;

    fn parse(&self, text: &str) -> Result<f64, String> {
        text.parse().ok().filter(|value| (self.0..=self.1).contains(value)).ok_or_else(String::new)
    }

    fn allowed(&self) -> String {
        format!("a number from {} to {}", self.0, self.1)
    }

    fn write(&self, value: &f64) -> Value {
        (*value).into()
    }
}

/// A share of a whole, short of all of it.
pub(super) struct Share;

impl Kind for Share {
    type Value = f64;

    fn parse(&self, text: &str) -> Result<f64, String> {
        match text.trim_end_matches('%').parse::<f64>() {
            Ok(share) if !text.ends_with('%') && (0.0..1.0).contains(&share) => Ok(share.abs()),
            Ok(percent) if percent > 0.0 && percent < 100.0 => {
                Err(format!("; for {percent}%, write {}", (percent / 100.0) as f32))
            }
            _ => Err(String::new()),
        }
    }

    fn allowed(&self) -> String {
        "a number from 0 to below 1".into()
    }

    fn write(&self, value: &f64) -> Value {
        (*value).into()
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
