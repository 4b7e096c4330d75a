//! Signals whose width is chosen at run time.

use rust_hdl_core::logic::Logic;

use super::describe::{Declaration, Part, Scope, States};
use super::word::{Word, mask, width_of};

/// What drives a signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Input,
    Wire,
    Reg {
        reset: Option<u128>,
    },
    /// Printed as a `localparam`.
    Constant(u128),
    /// Printed as a literal.
    Number(u128),
}

/// A port, wire, register or constant. Logic reads `val()` and assigns `next`.
#[derive(Clone)]
pub(crate) struct Signal<T> {
    pub(crate) next: T,
    width: u32,
    kind: Kind,
    is_output: bool,
    states: States,
    setting: Option<u128>,
}

pub(crate) type Bit = Signal<bool>;
pub(crate) type Bus = Signal<Word>;

/// A type that a signal can carry.
pub(crate) trait Value: Copy + Default {
    /// For a state machine's enum: each state's name and description.
    const STATES: States = &[];

    /// The value as a signal of `width` bits holds it.
    fn fitted(self, _width: u32) -> Self {
        self
    }
}

impl Value for bool {}

impl Value for Word {
    fn fitted(self, width: u32) -> Self {
        Word { value: self.value & mask(width) as i128, width }
    }
}

fn signal<T: Value>(width: u32, kind: Kind) -> Signal<T> {
    Signal { next: T::default(), width, kind, is_output: false, states: T::STATES, setting: None }
}

pub(crate) fn input<T: Value>(width: u32) -> Signal<T> {
    signal(width, Kind::Input)
}

/// A combinational output. A registered one is `reg(width).output()`.
pub(crate) fn output<T: Value>(width: u32) -> Signal<T> {
    wire(width).output()
}

pub(crate) fn wire<T: Value>(width: u32) -> Signal<T> {
    signal(width, Kind::Wire)
}

pub(crate) fn reg<T: Value>(width: u32) -> Signal<T> {
    signal(width, Kind::Reg { reset: None })
}

/// A pipeline register if `registered`, and else a wire.
pub(crate) fn stage<T: Value>(registered: bool, width: u32) -> Signal<T> {
    if registered { reg(width) } else { wire(width) }
}

/// A state register, reset to the first state.
pub(crate) fn state<T: Value>() -> Signal<T> {
    reg(width_of(T::STATES.len().saturating_sub(1) as u32)).reset(0u32)
}

pub(crate) fn constant<T: Value>(width: u32, value: impl Into<u128>) -> Signal<T> {
    signal(width, Kind::Constant(value.into()))
}

impl<T: Value> Signal<T> {
    pub(crate) fn val(&self) -> T {
        self.next.fitted(self.width)
    }

    /// Gives a register its value after reset.
    pub(crate) fn reset(self, value: impl Into<u128>) -> Self {
        Self { kind: Kind::Reg { reset: Some(value.into()) }, ..self }
    }

    pub(crate) fn output(self) -> Self {
        self.output_if(true)
    }

    pub(crate) fn output_if(self, is_output: bool) -> Self {
        Self { is_output, ..self }
    }

    /// Like [`or_fixed`](Self::or_fixed), for a run-time setting: `value` is also what the port is to be tied to.
    pub(crate) fn setting(self, present: bool, value: impl Into<u128>) -> Self {
        let value = value.into();
        Self { setting: Some(value), ..self.or_fixed(present, value) }
    }

    /// Keeps an input if `present`, and else makes it the constant `value`.
    pub(crate) fn or_fixed(self, present: bool, value: impl Into<u128>) -> Self {
        if present { self } else { Self { kind: Kind::Constant(value.into()), ..self } }
    }
}

impl<T> Logic for Signal<T> {
    fn update(&mut self) {}
}

impl<T> Part for Signal<T> {
    fn describe(&self, name: &str, doc: &str, scope: &mut Scope) {
        let Self { width, kind, is_output, states, setting, .. } = *self;
        scope.signals.push(Declaration {
            name: name.into(),
            doc: doc.into(),
            width,
            kind,
            is_output,
            states,
            setting,
            net: None,
            net_doc: None,
        });
    }
}
