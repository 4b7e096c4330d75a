//! Expressions in which every operand already has its operator's width, so that Verilog's sizing rules
//! have nothing left to decide. The constructors fold constants.

use super::word::mask;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Op {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Node {
    Literal(u128),
    /// A `localparam` and its value.
    Constant(String, u128),
    /// Bits of a signal, from `low` up. `of` is the signal's whole width.
    Signal {
        name: String,
        low: u32,
        of: u32,
    },
    /// The least significant part comes first.
    Concat(Vec<Expr>),
    Not(Box<Expr>),
    Any(Box<Expr>),
    All(Box<Expr>),
    Binary(Op, Box<Expr>, Box<Expr>),
    /// Condition, value if true, value if false.
    Mux(Box<Expr>, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Expr {
    pub node: Node,
    pub width: u32,
}

impl Expr {
    pub fn literal(value: u128, width: u32) -> Self {
        Self { node: Node::Literal(value & mask(width)), width }
    }

    pub fn signal(name: &str, width: u32) -> Self {
        Self { node: Node::Signal { name: name.into(), low: 0, of: width }, width }
    }

    pub fn value(&self) -> Option<u128> {
        match self.node {
            Node::Literal(value) | Node::Constant(_, value) => Some(value),
            _ => None,
        }
    }

    pub fn concat(parts: impl IntoIterator<Item = Expr>) -> Self {
        let mut flat: Vec<Expr> = Vec::new();
        for part in parts.into_iter().flat_map(Self::into_parts).filter(|part| part.width > 0) {
            match (flat.last_mut(), part.value()) {
                (Some(last), Some(high)) if last.value().is_some() && last.width + part.width <= 128 => {
                    let low = last.value().unwrap_or(0);
                    *last = Self::literal(high << last.width | low, last.width + part.width);
                }
                (Some(last), None) if last.continues_in(&part) => last.width += part.width,
                _ => flat.push(part),
            }
        }
        match flat.len() {
            0 => Self::literal(0, 0),
            1 => flat.remove(0),
            _ => Self { width: flat.iter().map(|part| part.width).sum(), node: Node::Concat(flat) },
        }
    }

    /// Whether `next` is the bits of the same signal just above these.
    fn continues_in(&self, next: &Self) -> bool {
        match (&self.node, &next.node) {
            (Node::Signal { name, low, .. }, Node::Signal { name: other, low: above, .. }) => {
                name == other && low + self.width == *above
            }
            _ => false,
        }
    }

    fn into_parts(self) -> Vec<Expr> {
        match self.node {
            Node::Concat(parts) => parts,
            _ => vec![self],
        }
    }

    /// `width` bits from `low` up, zero beyond the top. `None` where Verilog-2001 cannot select them.
    pub fn slice(&self, low: u32, width: u32) -> Option<Self> {
        let inside = self.width.saturating_sub(low).min(width);
        if inside == 0 {
            return Some(Self::literal(0, width));
        }
        if inside < width {
            return Some(Self::concat([self.slice(low, inside)?, Self::literal(0, width - inside)]));
        }
        if width == self.width {
            return Some(self.clone());
        }
        Some(match &self.node {
            Node::Literal(value) | Node::Constant(_, value) => {
                Self::literal(value.checked_shr(low).unwrap_or(0), width)
            }
            Node::Signal { name, low: base, of } => {
                Self { node: Node::Signal { name: name.clone(), low: base + low, of: *of }, width }
            }
            Node::Concat(parts) => {
                let (mut at, mut taken) = (0, Vec::new());
                for part in parts {
                    let (from, to) = (low.max(at), (low + width).min(at + part.width));
                    if from < to {
                        taken.push(part.slice(from - at, to - from)?);
                    }
                    at += part.width;
                }
                Self::concat(taken)
            }
            Node::Not(inner) => inner.slice(low, width)?.invert(),
            Node::Binary(op @ (Op::And | Op::Or | Op::Xor), a, b) => {
                Self::binary(*op, a.slice(low, width)?, b.slice(low, width)?)
            }
            Node::Binary(op @ (Op::Add | Op::Sub | Op::Mul), a, b) if low == 0 => {
                Self::binary(*op, a.slice(0, width)?, b.slice(0, width)?)
            }
            Node::Mux(test, yes, no) => {
                Self::mux((**test).clone(), yes.slice(low, width)?, no.slice(low, width)?)
            }
            _ => return None,
        })
    }

    pub fn invert(self) -> Self {
        match (self.value(), self.node) {
            (Some(value), _) => Self::literal(!value, self.width),
            (_, Node::Not(inner)) => *inner,
            (_, node) => Self { width: self.width, node: Node::Not(Box::new(Self { node, ..self })) },
        }
    }

    /// Whether all bits are set, or else whether any is.
    pub fn reduce(self, all: bool) -> Self {
        match self.value() {
            Some(value) => {
                Self::literal(u128::from(if all { value == mask(self.width) } else { value != 0 }), 1)
            }
            None if self.width == 1 => self,
            None => {
                Self { node: if all { Node::All(self.into()) } else { Node::Any(self.into()) }, width: 1 }
            }
        }
    }

    pub fn mux(condition: Expr, yes: Expr, no: Expr) -> Self {
        match condition.value() {
            Some(0) => no,
            Some(_) => yes,
            None if yes == no => yes,
            None if yes.width == 1 && no.value() == Some(0) => Self::binary(Op::And, condition, yes),
            None => Self { width: yes.width, node: Node::Mux(condition.into(), yes.into(), no.into()) },
        }
    }

    /// Operands have one width, except a shift's amount.
    pub fn binary(op: Op, a: Expr, b: Expr) -> Self {
        let (width, ones) = (a.width, mask(a.width));
        if let Some(answer) = compare(op, &a, &b) {
            return answer.map_or_else(
                || Self { node: Node::Binary(op, a.into(), b.into()), width: 1 },
                |holds| Self::literal(holds.into(), 1),
            );
        }
        match (op, a.value(), b.value()) {
            (Op::Add, Some(x), Some(y)) => Self::literal(x.wrapping_add(y), width),
            (Op::Sub, Some(x), Some(y)) => Self::literal(x.wrapping_sub(y), width),
            (Op::Mul, Some(x), Some(y)) => Self::literal(x.wrapping_mul(y), width),
            (Op::And, Some(x), Some(y)) => Self::literal(x & y, width),
            (Op::Or, Some(x), Some(y)) => Self::literal(x | y, width),
            (Op::Xor, Some(x), Some(y)) => Self::literal(x ^ y, width),
            (Op::And | Op::Mul, _, Some(0)) | (Op::Add | Op::Or | Op::Xor, Some(0), _) => b,
            (Op::And | Op::Mul, Some(0), _) | (_, _, Some(0)) => a,
            (Op::And, _, Some(y)) | (Op::Or, Some(y), _) if y == ones && width <= 128 => a,
            (Op::And, Some(x), _) | (Op::Or, _, Some(x)) if x == ones && width <= 128 => b,
            _ => (op == Op::Or)
                .then(|| interleave(&a, &b))
                .flatten()
                .unwrap_or_else(|| Self { node: Node::Binary(op, a.into(), b.into()), width }),
        }
    }

    /// The least and greatest value that the expression can have.
    fn range(&self) -> (u128, u128) {
        match (&self.node, self.value()) {
            (_, Some(value)) => (value, value),
            (Node::Concat(parts), _) => parts.iter().rev().fold((0, 0), |(least, most), part| {
                let (low, high) = part.range();
                (least << part.width | low, most << part.width | high)
            }),
            _ => (0, mask(self.width)),
        }
    }

    /// Calls `visit` on this expression and everything below it.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        match &self.node {
            Node::Literal(_) | Node::Constant(..) | Node::Signal { .. } => {}
            Node::Concat(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Node::Not(a) | Node::Any(a) | Node::All(a) => a.walk(visit),
            Node::Binary(_, a, b) => [a, b].into_iter().for_each(|part| part.walk(visit)),
            Node::Mux(a, b, c) => [a, b, c].into_iter().for_each(|part| part.walk(visit)),
        }
    }
}

/// `None` if `op` is no comparison. Otherwise its result, where the operands' ranges settle it.
fn compare(op: Op, a: &Expr, b: &Expr) -> Option<Option<bool>> {
    let less = |a: &Expr, b: &Expr| {
        let (a, b) = (a.range(), b.range());
        (a.1 < b.0 || a.0 >= b.1).then_some(a.1 < b.0)
    };
    let equal = || match (less(a, b), less(b, a)) {
        (Some(true), _) | (_, Some(true)) => Some(false),
        (Some(false), Some(false)) => Some(true),
        _ => None,
    };
    Some(match op {
        Op::Lt => less(a, b),
        Op::Gt => less(b, a),
        Op::Ge => less(a, b).map(|holds| !holds),
        Op::Le => less(b, a).map(|holds| !holds),
        Op::Eq => equal(),
        Op::Ne => equal().map(|holds| !holds),
        _ => return None,
    })
}

/// `a | b` as a concatenation, if at every bit one of the two is zero.
fn interleave(a: &Expr, b: &Expr) -> Option<Expr> {
    let (mut at, mut parts) = (0, Vec::new());
    let first_width = |whole: &Expr, at: u32| Some(whole.slice(at, whole.width - at)?.into_parts()[0].width);
    while at < a.width {
        let width = first_width(a, at)?.min(first_width(b, at)?);
        parts.push(match (a.slice(at, width)?, b.slice(at, width)?) {
            (zero, part) | (part, zero) if zero.value() == Some(0) => part,
            _ => return None,
        });
        at += width;
    }
    Some(Expr::concat(parts))
}
