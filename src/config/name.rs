//! Which names a core can have.

use super::values::Kind;
use crate::hdl::reserved;

/// Leaves room for a suffix below the 127 characters at which Verilator hashes a name.
const MAX_LENGTH: usize = 64;

/// A name that is safe as a module, as the prefix of other modules, and as a file.
pub(super) struct Identifier;

impl Kind for Identifier {
    type Value = String;

    fn parse(&self, text: &str) -> Result<String, String> {
        let well_formed = text.len() <= MAX_LENGTH
            && text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !well_formed {
            Err(String::new())
        } else if let Some(objection) = reserved::objection(text) {
            Err(format!("; {objection}"))
        } else {
            Ok(text.into())
        }
    }

    fn allowed(&self) -> String {
        format!("a Verilog identifier of up to {MAX_LENGTH} letters, digits and '_', with no digit first")
    }

    fn write(&self, value: &String) -> toml::Value {
        value.as_str().into()
    }
}
