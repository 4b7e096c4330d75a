//! Signals whose width is chosen at run time.

use rust_hdl_core::logic::Logic;

use super::describe::{Crossing, Declaration, Kind, Part, Scope, States};
use super::term::{Source, Term};
use super::word::{Word, mask, width_of};

/// A port, wire, register or constant. Logic reads `val()` and assigns `next`.
#[derive(Clone)]
pub(crate) struct Signal<T> {
    pub(crate) next: T,
    /// What `#[logic]` makes of `val()`.
    pub(crate) val: T,
    /// Its name is that by which an assembly knows it, once it is part of one.
    declared: Declaration,
}

pub(crate) type Bit = Signal<bool>;
pub(crate) type Bus = Signal<Word>;

/// A type that a signal can carry.
pub(crate) trait Value: Copy + Default {
    /// For a state machine's enum: each state's name and description.
    const STATES: States = &[];
}

impl Value for bool {}
impl Value for Word {}

fn signal<T: Value>(width: u32, kind: Kind) -> Signal<T> {
    let declared = Declaration { states: T::STATES, ..Declaration::new(width, kind) };
    Signal { next: T::default(), val: T::default(), declared }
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

impl<T> Signal<T> {
    pub(crate) fn width(&self) -> u32 {
        self.declared.width
    }

    pub(super) fn name(&self) -> &str {
        &self.declared.name
    }

    fn with(mut self, change: impl FnOnce(&mut Declaration)) -> Self {
        change(&mut self.declared);
        self
    }

    /// Gives a register its value after reset.
    pub(crate) fn reset(self, value: impl Into<u128>) -> Self {
        self.with(|it| it.kind = Kind::Reg { reset: Some(value.into()) })
    }

    pub(crate) fn output(self) -> Self {
        self.output_if(true)
    }

    pub(crate) fn output_if(self, is_output: bool) -> Self {
        self.with(|it| it.is_output = is_output)
    }

    /// Declares that an input, or some of its bits, may go unread.
    pub(crate) fn ignored(self) -> Self {
        self.with(|it| it.is_ignored = true)
    }

    /// Declares a register to be a synchronizer's, which may take a signal from another clock.
    pub(crate) fn synchronizer(self) -> Self {
        self.with(|it| it.crossing = Some(Crossing::Synchronizer))
    }

    /// Declares that a register copies from another clock, but only while a handshake holds its source steady.
    pub(crate) fn handshaken(self) -> Self {
        self.with(|it| it.crossing = Some(Crossing::Handshake))
    }

    /// Marks the port of a run-time setting, with the value that it is to be tied to.
    pub(crate) fn setting(self, value: u32) -> Self {
        self.with(|it| it.setting = Some(u128::from(value) & mask(it.width)))
    }

    /// Keeps an input if `present`, and else makes it the constant `value`.
    pub(crate) fn or_fixed(self, present: bool, value: impl Into<u128>) -> Self {
        if present { self } else { self.with(|it| it.kind = Kind::Constant(value.into())) }
    }
}

impl Bus {
    /// The same signal as a bit or as a word, for a member of a bundle.
    pub(crate) fn retyped<T: Value>(self) -> Signal<T> {
        Signal { next: T::default(), val: T::default(), declared: self.declared }
    }
}

impl<T> Logic for Signal<T> {
    fn update(&mut self) {}
}

impl<T> Part for Signal<T> {
    fn describe(&self, name: &str, doc: &str, scope: &mut Scope) {
        scope.signals.push(Declaration { name: name.into(), doc: doc.into(), ..self.declared.clone() });
    }

    fn bind(&mut self, path: &str) {
        self.declared.name = path.into();
    }
}

impl<T> Source for Signal<T> {
    fn term(&self) -> Term {
        Term::signal(&self.declared.name, self.declared.width)
    }
}

/// For `packed`.
impl From<&Vec<Bus>> for Word {
    fn from(parts: &Vec<Bus>) -> Self {
        Word { value: 0, width: parts.iter().map(Bus::width).sum() }
    }
}
