//! Turns one of rust-hdl's expressions into an [`Expr`] of a wanted width.

use std::collections::HashMap;

use anyhow::{Context, Result, bail};
use rust_hdl_core::ast::{VerilogExpression as Ast, VerilogLiteral, VerilogOp, VerilogOpUnary};

use super::expr::{Expr, Op};
use super::word::{mask, width_of};

/// What the names in one block stand for.
#[derive(Default)]
pub(super) struct Names(pub HashMap<String, Expr>);

pub(super) fn number(literal: &VerilogLiteral) -> Result<u128> {
    let text = format!("{literal:x}");
    Ok(u128::from_str_radix(text.split_once("'h").map_or("", |(_, digits)| digits), 16)?)
}

impl Names {
    /// Spells rust-hdl's `lanes[i+1]$bin$next` as `lanes_3$bin`.
    pub fn resolve(&self, path: &str) -> Result<String> {
        let mut path: String = path.split_whitespace().collect();
        while let Some((before, rest)) = path.split_once('[') {
            let (index, after) = rest.split_once(']').context("unclosed index")?;
            let mut sum = 0;
            for term in index.replace('-', "+-").split('+') {
                let mut product = if term.starts_with('-') { -1 } else { 1 };
                for factor in term.trim_start_matches('-').split('*') {
                    let known = self.0.get(factor).and_then(Expr::value).map(|value| value as i64);
                    product *= known.or(factor.parse().ok()).with_context(|| format!("index `{index}`"))?;
                }
                sum += product;
            }
            path = format!("{before}_{sum}{after}");
        }
        Ok(path.strip_suffix("$next").unwrap_or(&path).into())
    }

    pub fn lookup(&self, path: &str) -> Result<&Expr> {
        let name = self.resolve(path)?;
        self.0.get(&name).with_context(|| format!("`{name}` cannot be read"))
    }

    /// The expression at the width that holds every value it can have.
    pub fn exact(&self, ast: &Ast) -> Result<Expr> {
        self.fit(ast, self.width(ast)?)
    }

    /// The value of a shift amount or index, if it is known now. Differences are allowed here.
    fn amount(&self, ast: &Ast) -> Result<Option<u32>> {
        Ok(self.fit(ast, 32)?.value().map(|value| value as u32))
    }

    fn width(&self, ast: &Ast) -> Result<u32> {
        use VerilogOp::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};
        Ok(match ast {
            Ast::Signal(path) => self.lookup(path)?.width,
            Ast::Literal(literal) => width_of(number(literal)?),
            Ast::Paren(a) | Ast::Unary(VerilogOpUnary::Not, a) => self.width(a)?,
            Ast::Binary(a, Add, b) => self.width(a)?.max(self.width(b)?) + 1,
            Ast::Binary(a, Mul, b) => self.width(a)? + self.width(b)?,
            Ast::Binary(a, BitAnd, b) => self.width(a)?.min(self.width(b)?),
            Ast::Binary(a, BitOr | BitXor, b) => self.width(a)?.max(self.width(b)?),
            Ast::Binary(a, Shl, b) => match self.amount(b)? {
                Some(amount) => self.width(a)? + amount,
                None => self.width(a)? + mask(self.width(b)?) as u32,
            },
            Ast::Binary(a, Shr, b) => self.width(a)?.saturating_sub(self.amount(b)?.unwrap_or(0)).max(1),
            Ast::Binary(_, Sub, _) => {
                width_of(self.amount(ast)?.context("assign a difference before using it")?)
            }
            _ => 1,
        })
    }

    /// The low `width` bits of the expression's exact value.
    pub fn fit(&self, ast: &Ast, width: u32) -> Result<Expr> {
        let whole = match ast {
            Ast::Signal(path) => self.lookup(path)?.clone(),
            Ast::Literal(literal) => Expr::literal(number(literal)?, width),
            Ast::Paren(a) => self.fit(a, width)?,
            Ast::Unary(VerilogOpUnary::Not, a) => self.fit(a, self.width(a)?.min(width))?.invert(),
            Ast::Unary(VerilogOpUnary::Any, a) => self.exact(a)?.reduce(false),
            Ast::Unary(VerilogOpUnary::All, a) => self.exact(a)?.reduce(true),
            Ast::Index(a, index) => self.select(a, index, 1)?,
            Ast::Binary(a, op, b) => self.binary(a, op, b, width)?,
            _ => bail!("unsupported expression {ast:?}"),
        };
        whole.slice(0, width).context("a shift by a signal needs a target as wide as its operand")
    }

    fn select(&self, a: &Ast, offset: &Ast, width: u32) -> Result<Expr> {
        match self.amount(offset)? {
            Some(low) => self.exact(a)?.slice(low, width).context("assign a sum before selecting its bits"),
            None => {
                let shifted = Expr::binary(Op::Shr, self.exact(a)?, self.exact(offset)?);
                let wanted = Expr::literal(mask(width), shifted.width);
                let bits = Expr::binary(Op::And, shifted, wanted);
                Ok(if width == 1 { bits.reduce(false) } else { bits })
            }
        }
    }

    fn binary(&self, a: &Ast, op: &VerilogOp, b: &Ast, width: u32) -> Result<Expr> {
        let at = |op, width| Ok(Expr::binary(op, self.fit(a, width)?, self.fit(b, width)?));
        let compare = |op| at(op, self.width(a)?.max(self.width(b)?));
        match op {
            VerilogOp::Add => at(Op::Add, width),
            VerilogOp::Sub => at(Op::Sub, width),
            VerilogOp::Mul => at(Op::Mul, width),
            VerilogOp::BitAnd => at(Op::And, width),
            VerilogOp::BitOr => at(Op::Or, width),
            VerilogOp::BitXor => at(Op::Xor, width),
            VerilogOp::LogicalAnd => at(Op::And, 1),
            VerilogOp::LogicalOr => at(Op::Or, 1),
            VerilogOp::Eq => compare(Op::Eq),
            VerilogOp::Ne => compare(Op::Ne),
            VerilogOp::Lt => compare(Op::Lt),
            VerilogOp::Le => compare(Op::Le),
            VerilogOp::Gt => compare(Op::Gt),
            VerilogOp::Ge => compare(Op::Ge),
            VerilogOp::Shl => Ok(match self.amount(b)? {
                Some(amount) if amount >= width => Expr::literal(0, width),
                Some(amount) => Expr::concat([Expr::literal(0, amount), self.fit(a, width - amount)?]),
                None => Expr::binary(Op::Shl, self.fit(a, width)?, self.exact(b)?),
            }),
            VerilogOp::Shr => match self.amount(b)? {
                Some(_) => self.select(a, b, width),
                None => Ok(Expr::binary(Op::Shr, self.exact(a)?, self.exact(b)?)),
            },
        }
    }
}
