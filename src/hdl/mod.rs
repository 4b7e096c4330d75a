//! rust-hdl with run-time widths, and the way from its syntax tree to Verilog.
//!
//! A block is declared with [`block!`] and its logic is an `#[hdl_gen]` function. The rules:
//!
//! - Arithmetic is exact, and an assignment keeps the low bits. A difference may be negative, so it
//!   must be assigned before it is compared, inverted or shifted right.
//! - `(a << k) | b` concatenates and `a >> k` slices, where `k` is a plain number field.
//! - A register holds unless it is assigned. A wire must be assigned on every path.
//! - A child's input that is not assigned takes the parent's signal of the same name, or else the one
//!   sibling output of that name. An output that is not assigned takes the one child output likewise.
//! - Constants are folded through the hierarchy and whatever no top-level output needs is dropped. An
//!   optional part is thus switched off by a `bool` field, and leaves no trace in the Verilog.
//! - Where the children are known only at run time, an [`Assembly`] holds them and derives its ports.
//!   Where the signals are, a [`builder::Builder`] takes the place of `block!`.
//!
//! The steps: `describe` (declarations) → `lower` (width-exact `expr` trees) → `prune` → `print`.

mod assembly;
pub(crate) mod builder;
mod describe;
mod expr;
mod lower;
mod memory;
mod print;
mod prune;
mod signal;
mod syntax;
#[cfg(test)]
mod tests;
mod translate;
mod word;

pub(crate) use assembly::{Assembly, Wired};
pub(crate) use describe::{Part, Scope, block, states};
pub(crate) use print::{Module, Port};
pub(crate) use signal::Value;

/// Compiles a top-level block to its modules, children first. `name` is the top module and every prefix.
pub(crate) fn compile(top: &dyn Part, name: &str) -> anyhow::Result<Vec<Module>> {
    let mut root = Scope::default();
    top.describe("", "", &mut root);
    let (_, _, scope) = root.children.first().ok_or_else(|| anyhow::anyhow!("the top is not a block"))?;
    print::modules(&prune::prune(lower::lower(scope)?), name)
}

/// The ports that a block declares.
#[cfg(test)]
pub(crate) fn ports(block: &dyn Part) -> Vec<Port> {
    let mut root = Scope::default();
    block.describe("", "", &mut root);
    let signals = root.children.iter().flat_map(|(_, _, scope)| &scope.signals);
    signals.filter(|signal| signal.is_port()).map(Port::from).collect()
}

/// What a file of blocks imports.
pub(crate) mod prelude {
    pub(crate) use super::memory::{Ram, Rom};
    pub(crate) use super::signal::{Bit, Bus, Signal, constant, input, output, reg, stage, state, wire};
    pub(crate) use super::word::{ToBits, width_of};
    pub(crate) use super::{Part, block, states};
    pub(crate) use rust_hdl_core::logic::Logic;
    pub(crate) use rust_hdl_core::{ast, logic};
    pub(crate) use rust_hdl_macros::hdl_gen;
}
