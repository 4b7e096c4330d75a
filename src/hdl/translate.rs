//! Turns one of rust-hdl's expressions into an [`Expr`] of a wanted width.

use std::collections::HashMap;

use anyhow::{Context, Result, bail};
use rust_hdl_core::ast::{VerilogExpression as Ast, VerilogLiteral, VerilogOp, VerilogOpUnary};

use super::expr::{Expr, Op};
use super::word::{mask, width_of};

/// What the names in one block stand for.
pub(super) struct Names {
    pub meanings: HashMap<String, Expr>,
    pub children: Vec<String>,
}

/// A signal's path or name, without its indices and its separators: the same for each of a `Vec`'s signals.
pub(super) fn stem(path: &str) -> String {
    let path = path.replace("r#", "");
    let unindexed: String = path.split(['[', ']']).step_by(2).collect();
    let unindexed: String = unindexed.split_whitespace().collect();
    let words = unindexed.trim_end_matches("$val").split(['$', '_']);
    words.filter(|word| word.parse::<u32>().is_err()).collect::<Vec<_>>().join("_")
}

/// The text of a comment, from rust-hdl's spelling of the macro call that it came in.
pub(super) fn comment_text(call: &str) -> String {
    let text = call.strip_prefix("comment").and_then(|rest| rest.split_once('"')).map_or(call, |it| it.1);
    text.strip_suffix("\")").unwrap_or(text).replace("\\'", "'").replace("\\\"", "\"")
}

/// The name and the arguments of one of the `words`.
fn call(mut ast: &Ast) -> Option<(&str, Vec<&Ast>)> {
    let Ast::IndexReplace(word, ..) = ast else { return None };
    let Ast::Signal(word) = &**word else { return None };
    let mut arguments = Vec::new();
    while let Ast::IndexReplace(_, first, rest) = ast {
        arguments.push(&**first);
        ast = rest;
    }
    Some((word, arguments))
}

pub(super) fn number(literal: &VerilogLiteral) -> Result<u128> {
    let text = format!("{literal:x}");
    Ok(u128::from_str_radix(text.split_once("'h").map_or("", |(_, digits)| digits), 16)?)
}

impl Names {
    /// Spells rust-hdl's `lanes[i+1]$bin$next` as `lanes_3$bin`, and a bundle's `video$de$val` as `video_de`.
    pub fn resolve(&self, path: &str) -> Result<String> {
        let mut path: String = path.replace("r#", "").split_whitespace().collect();
        while let Some((before, rest)) = path.split_once('[') {
            let (index, after) = rest.split_once(']').context("unclosed index")?;
            let mut sum = 0;
            for term in index.replace('-', "+-").split('+') {
                let mut product = if term.starts_with('-') { -1 } else { 1 };
                for factor in term.trim_start_matches('-').split('*') {
                    let known = self.meanings.get(factor).and_then(Expr::value).map(|value| value as i64);
                    product *= known.or(factor.parse().ok()).with_context(|| format!("index `{index}`"))?;
                }
                sum += product;
            }
            path = format!("{before}_{sum}{after}");
        }
        let path = path.strip_suffix("$next").or(path.strip_suffix("$val")).unwrap_or(&path);
        Ok(match path.split_once('$') {
            _ if self.meanings.contains_key(path) => path.into(),
            Some((child, port)) if self.children.iter().any(|it| it == child) => {
                format!("{child}${}", port.replace('$', "_"))
            }
            _ => path.replace('$', "_"),
        })
    }

    /// A signal, or all those of a `Vec` side by side.
    pub fn lookup(&self, path: &str) -> Result<Expr> {
        let name = self.resolve(path)?;
        let packed = || {
            let parts: Vec<_> = (0..).map_while(|at| self.meanings.get(&format!("{name}_{at}"))).collect();
            (!parts.is_empty()).then(|| Expr::concat(parts.into_iter().cloned()))
        };
        self.meanings.get(&name).cloned().or_else(packed).with_context(|| format!("`{name}` cannot be read"))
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
            Ast::IndexReplace(..) => match call(ast).as_ref().map(|(word, all)| (*word, all.as_slice())) {
                Some(("select", [_, yes, no])) => self.width(yes)?.max(self.width(no)?),
                _ => self.word(ast, 0)?.width,
            },
            _ => 1,
        })
    }

    fn count(&self, ast: &Ast) -> Result<u32> {
        self.amount(ast)?.context("a width or an offset must be a plain number")
    }

    /// One of the `words`. Only `select` needs to know the `width` that is wanted.
    fn word(&self, ast: &Ast, width: u32) -> Result<Expr> {
        let (word, arguments) = call(ast).context("`replace_bit` is not supported")?;
        let top = |a: &Ast| self.bits(a, self.width(a)?.saturating_sub(1), 1);
        Ok(match (word, arguments.as_slice()) {
            ("cat", parts) => {
                Expr::concat(parts.iter().rev().map(|part| self.exact(part)).collect::<Result<Vec<_>>>()?)
            }
            ("slice", [a, low, width]) => self.bits(a, self.count(low)?, self.count(width)?)?,
            ("msb", [a]) => top(a)?,
            ("select", [test, yes, no]) => {
                Expr::mux(self.fit(test, 1)?, self.fit(yes, width)?, self.fit(no, width)?)
            }
            ("repeat", [a, times]) => Expr::concat(vec![self.exact(a)?; self.count(times)? as usize]),
            ("zeros", [width]) => Expr::literal(0, self.count(width)?),
            ("ones", [width]) => Expr::literal(u128::MAX, self.count(width)?),
            ("sign_extend", [a, width]) => {
                let copies = self.count(width)?.saturating_sub(self.width(a)?) as usize;
                Expr::concat([vec![self.exact(a)?], vec![top(a)?; copies]].concat())
            }
            _ => bail!("`{word}` does not take {} arguments", arguments.len()),
        })
    }

    fn bits(&self, a: &Ast, low: u32, width: u32) -> Result<Expr> {
        self.exact(a)?.slice(low, width).context("assign a sum before selecting its bits")
    }

    /// The low `width` bits of the expression's exact value.
    pub fn fit(&self, ast: &Ast, width: u32) -> Result<Expr> {
        let whole = match ast {
            Ast::Signal(path) => self.lookup(path)?,
            Ast::Literal(literal) => Expr::literal(number(literal)?, width),
            Ast::Paren(a) => self.fit(a, width)?,
            Ast::Unary(VerilogOpUnary::Not, a) => self.fit(a, self.width(a)?.min(width))?.invert(),
            Ast::Unary(VerilogOpUnary::Any, a) => self.exact(a)?.reduce(false),
            Ast::Unary(VerilogOpUnary::All, a) => self.exact(a)?.reduce(true),
            Ast::Index(a, index) => self.pick(a, index, 1)?,
            Ast::Binary(a, op, b) => self.binary(a, op, b, width)?,
            Ast::IndexReplace(..) => self.word(ast, width)?,
            _ => bail!("unsupported expression {ast:?}"),
        };
        whole.slice(0, width).context("a shift by a signal needs a target as wide as its operand")
    }

    fn pick(&self, a: &Ast, offset: &Ast, width: u32) -> Result<Expr> {
        match self.amount(offset)? {
            Some(low) => self.bits(a, low, width),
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
                Some(_) => self.pick(a, b, width),
                None => Ok(Expr::binary(Op::Shr, self.exact(a)?, self.exact(b)?)),
            },
        }
    }
}
