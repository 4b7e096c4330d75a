//! What the model of a bus hands to the models of its chips.

/// What the pins should have kept to, and did not.
pub(super) type Rule = &'static str;

pub(super) fn at_least(ns: f64, least: f64, rule: Rule) -> Result<(), Rule> {
    if ns >= least - 1e-3 { Ok(()) } else { Err(rule) }
}

/// A whole message. On I²C its first byte is the address.
pub(super) struct Heard {
    pub select: u32,
    pub bytes: Vec<u8>,
    /// When it began, in ns.
    pub began: f64,
}
