//! Blocks whose signals come from a table, and so cannot be the fields of a struct.

use std::ops::{BitAnd, BitOr, Not, Shl, Shr};

pub(crate) use rust_hdl_core::ast::VerilogStatement as Statement;
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Else, VerilogCase, VerilogConditional, VerilogExpression as Ast,
    VerilogMatch, VerilogOp, VerilogOpUnary,
};

use super::describe::{Part, Scope};
use super::signal::{Bus, input};

/// An expression. Its operators mean what they do in an `#[hdl_gen]` function.
#[derive(Clone)]
pub(crate) struct Term(Ast);

impl Term {
    pub(crate) fn equals(self, other: impl Into<Term>) -> Term {
        self.binary(VerilogOp::Eq, other)
    }

    pub(crate) fn bit(&self, index: u32) -> Term {
        Term(Ast::Index(self.0.clone().into(), Term::from(index).0.into()))
    }

    /// The assignment of `value` to this signal.
    pub(crate) fn set(&self, value: impl Into<Term>) -> Statement {
        Statement::Assignment(self.0.clone(), value.into().0)
    }

    fn binary(self, op: VerilogOp, other: impl Into<Term>) -> Term {
        Term(Ast::Binary(self.0.into(), op, other.into().0.into()))
    }
}

impl From<u32> for Term {
    fn from(value: u32) -> Self {
        Term(Ast::Literal(value.into()))
    }
}

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        impl<T: Into<Term>> $name<T> for Term {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                self.binary(VerilogOp::$name, other)
            }
        }
    )*};
}
operator!(BitAnd bitand, BitOr bitor, Shl shl, Shr shr);

impl Not for Term {
    type Output = Term;
    fn not(self) -> Term {
        Term(Ast::Unary(VerilogOpUnary::Not, self.0.into()))
    }
}

/// The signal of this name.
pub(crate) fn net(name: &str) -> Term {
    Term(Ast::Signal(name.into()))
}

/// All of `terms`, or-ed.
pub(crate) fn union(terms: impl IntoIterator<Item = Term>) -> Term {
    terms.into_iter().reduce(BitOr::bitor).unwrap_or(0.into())
}

pub(crate) fn when(test: Term, then: impl IntoIterator<Item = Statement>) -> Statement {
    let then = then.into_iter().collect();
    Statement::If(VerilogConditional { test: test.0, then, otherwise: Else::None })
}

/// A `case` whose labels are the names of constants.
pub(crate) fn choose(subject: Term, arms: Vec<(String, Statement)>, default: Statement) -> Statement {
    let arms = arms.into_iter().chain([("default".into(), default)]);
    let cases = arms.map(|(condition, body)| VerilogCase { condition, block: vec![body] }).collect();
    Statement::Match(VerilogMatch { test: subject.0, cases })
}

/// A block that is put together a signal and a statement at a time. It has `clk` and `rst`, as every block does.
pub(crate) struct Builder {
    module: &'static str,
    doc: &'static str,
    signals: Vec<(String, String, Bus)>,
    logic: Vec<Statement>,
}

impl Builder {
    pub(crate) fn new(module: &'static str, doc: &'static str) -> Self {
        let mut block = Self { module, doc, signals: Vec::new(), logic: Vec::new() };
        block.declare("clk", input(1), "Clock, rising edge.");
        block.declare("rst", input(1), "Synchronous reset, active high.");
        block
    }

    pub(crate) fn declare(&mut self, name: &str, signal: Bus, doc: &str) -> Term {
        self.signals.push((name.into(), format!(" {doc}").trim_end().into(), signal));
        net(name)
    }

    pub(crate) fn add(&mut self, statement: Statement) {
        self.logic.push(statement);
    }
}

impl Part for Builder {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        let logic = self.logic.clone();
        let mut scope = Scope { module: self.module, doc: self.doc, logic, ..Scope::default() };
        for (name, doc, signal) in &self.signals {
            signal.describe(name, doc, &mut scope);
        }
        parent.children.push((name.into(), doc.into(), scope));
    }
}
