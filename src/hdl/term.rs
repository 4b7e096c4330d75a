//! Expressions and statements that are put together at run time, for an [`Assembly`](super::Assembly).

use std::ops::{BitAnd, BitOr, Not, Sub};

pub(crate) use rust_hdl_core::ast::VerilogStatement as Statement;
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Else, VerilogConditional, VerilogExpression as Ast, VerilogOp,
    VerilogOpUnary,
};

/// An expression. Its operators and words mean what they do in a `#[logic]` function.
#[derive(Clone)]
pub(crate) struct Term {
    pub(super) ast: Ast,
    /// Of a whole signal.
    pub(super) width: Option<u32>,
}

/// What can drive a signal: another signal, a bundle, a term or a number.
pub(crate) trait Source {
    fn term(&self) -> Term;

    fn bit(&self, index: impl Source) -> Term {
        Ast::Index(self.term().ast.into(), index.term().ast.into()).into()
    }

    fn slice(&self, low: u32, width: u32) -> Term {
        word("slice", [self.term(), low.term(), width.term()])
    }

    fn equals(&self, other: impl Source) -> Term {
        self.term().binary(VerilogOp::Eq, other)
    }

    /// `yes` while this is high, and else `no`.
    fn select(&self, yes: impl Source, no: impl Source) -> Term {
        word("select", [self.term(), yes.term(), no.term()])
    }

    /// The assignment of `value` to this signal.
    fn set(&self, value: impl Source) -> Statement {
        Statement::Assignment(self.term().ast, value.term().ast)
    }
}

impl Term {
    pub(super) fn signal(name: &str, width: u32) -> Self {
        Self { width: Some(width), ..Self::named(name) }
    }

    /// The bundle or signal of this name.
    pub(crate) fn named(name: &str) -> Self {
        Ast::Signal(name.into()).into()
    }

    /// `parts` side by side, the first lowest.
    pub(crate) fn packed(parts: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Self {
        word("cat", parts.into_iter().rev())
    }

    /// All of `terms`, or-ed.
    pub(crate) fn any_of(terms: impl IntoIterator<Item = Term>) -> Self {
        terms.into_iter().reduce(BitOr::bitor).unwrap_or(0.term())
    }

    pub(crate) fn shifted_left(self, bits: u32) -> Self {
        self.binary(VerilogOp::Shl, bits)
    }

    fn binary(self, op: VerilogOp, other: impl Source) -> Self {
        Ast::Binary(self.ast.into(), op, other.term().ast.into()).into()
    }
}

/// A call of one of the `words`, as `#[logic]` spells it.
fn word(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    let arguments: Vec<_> = arguments.into_iter().collect();
    arguments.into_iter().enumerate().rfold(0.term(), |rest, (index, argument)| {
        let name = Ast::Signal(if index == 0 { name } else { "more" }.into());
        Ast::IndexReplace(name.into(), argument.ast.into(), rest.ast.into()).into()
    })
}

impl From<Ast> for Term {
    fn from(ast: Ast) -> Self {
        Self { ast, width: None }
    }
}

impl Source for Term {
    fn term(&self) -> Term {
        self.clone()
    }
}

impl Source for u32 {
    fn term(&self) -> Term {
        Ast::Literal((*self).into()).into()
    }
}

impl Source for bool {
    fn term(&self) -> Term {
        u32::from(*self).term()
    }
}

impl<S: Source> Source for &S {
    fn term(&self) -> Term {
        (**self).term()
    }
}

impl<S: Source> BitAnd<S> for Term {
    type Output = Term;
    fn bitand(self, other: S) -> Term {
        self.binary(VerilogOp::BitAnd, other)
    }
}

impl<S: Source> BitOr<S> for Term {
    type Output = Term;
    fn bitor(self, other: S) -> Term {
        self.binary(VerilogOp::BitOr, other)
    }
}

impl<S: Source> Sub<S> for Term {
    type Output = Term;
    fn sub(self, other: S) -> Term {
        self.binary(VerilogOp::Sub, other)
    }
}

impl Not for Term {
    type Output = Term;
    fn not(self) -> Term {
        Ast::Unary(VerilogOpUnary::Not, self.ast.into()).into()
    }
}

pub(crate) fn when(test: impl Source, then: impl IntoIterator<Item = Statement>) -> Statement {
    let then = then.into_iter().collect();
    Statement::If(VerilogConditional { test: test.term().ast, then, otherwise: Else::None })
}
