//! Lowers a hierarchy of blocks to continuous assignments and clocked statements, carrying constants
//! across module boundaries.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Context, Result, bail, ensure};
use rust_hdl_core::ast::{VerilogBlockOrConditional as Else, VerilogExpression, VerilogStatement};

use super::describe::{Declaration, Kind, Scope};
use super::expr::{Expr, Node, Op};
use super::translate::{Names, comment_text};
use super::word::mask;

/// A statement of the clocked process.
#[derive(Clone, Debug)]
pub(super) enum Statement {
    Assign(String, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// An arm without a label is the default.
    Case(Expr, Vec<(Option<Expr>, Vec<Statement>)>),
    /// A comment, and what it is about.
    Noted(String, Vec<Statement>),
}

impl Statement {
    pub fn bodies_mut(&mut self) -> Vec<&mut Vec<Statement>> {
        match self {
            Self::Assign(..) => Vec::new(),
            Self::If(_, yes, no) => vec![yes, no],
            Self::Case(_, arms) => arms.iter_mut().map(|arm| &mut arm.1).collect(),
            Self::Noted(_, body) => vec![body],
        }
    }
}

/// One instance of a block. A child's port is named `child$port`.
pub(super) struct Instance<'a> {
    pub scope: &'a Scope,
    /// What drives each wire and each child's input.
    pub wires: BTreeMap<String, Expr>,
    /// The comments on those.
    pub notes: HashMap<String, String>,
    pub clocked: Vec<Statement>,
    pub children: Vec<Instance<'a>>,
    /// The signals that are kept. All of them, until pruning.
    pub signals: Vec<&'a Declaration>,
    /// Outputs that only the block itself reads, and so are no ports.
    pub inward: Vec<&'a str>,
    /// Signals that have turned out constant.
    known: HashMap<String, u128>,
    /// How many constants, here and in the children, the logic was last lowered with.
    lowered_with: Option<usize>,
}

pub(super) fn lower(top: &Scope) -> Result<Instance<'_>> {
    let mut instance = Instance::new(top);
    while instance.refine()? {}
    Ok(instance)
}

/// The `localparam` for rust-hdl's `State$TakeBin` or a constant `min_span`.
pub(super) fn constant_name(name: &str) -> String {
    let mut spelled = String::new();
    for letter in name.chars().filter(|letter| *letter != '$') {
        if letter.is_uppercase() && !spelled.is_empty() {
            spelled.push('_');
        }
        spelled.push(letter.to_ascii_uppercase());
    }
    spelled
}

impl<'a> Instance<'a> {
    fn new(scope: &'a Scope) -> Self {
        Self {
            scope,
            wires: BTreeMap::new(),
            notes: HashMap::new(),
            clocked: Vec::new(),
            children: scope.children.iter().map(|(_, _, child)| Self::new(child)).collect(),
            signals: scope.signals.iter().collect(),
            inward: Vec::new(),
            known: HashMap::new(),
            lowered_with: None,
        }
    }

    pub fn is_port(&self, signal: &Declaration) -> bool {
        signal.is_port() && !self.inward.contains(&signal.name.as_str())
    }

    /// Each port of each child: its name here, its declaration, and the child's index.
    fn child_ports(&self) -> impl Iterator<Item = (String, &'a Declaration, usize)> + use<'a> {
        self.scope.children.iter().enumerate().flat_map(|(index, (name, _, child))| {
            let ports = child.signals.iter().filter(|port| port.is_port());
            ports.map(move |port| (format!("{name}${}", port.name), port, index))
        })
    }

    /// Lowers everything with the constants known so far. True if that found more.
    fn refine(&mut self) -> Result<bool> {
        if self.scope.primitive.is_some() {
            return Ok(false);
        }
        let constants = self.known.len() + self.children.iter().map(|child| child.known.len()).sum::<usize>();
        if self.lowered_with.replace(constants) != Some(constants) {
            self.lower_logic().with_context(|| format!("in block `{}`", self.scope.module))?;
        }
        let mut found = false;
        for signal in &self.scope.signals {
            let value = match signal.kind {
                Kind::Wire => self.wires.get(&signal.name).and_then(Expr::value),
                Kind::Reg { reset } => only_value(&self.clocked, &signal.name, reset).flatten(),
                _ => None,
            };
            found |= value.is_some_and(|value| self.known.insert(signal.name.clone(), value).is_none());
        }
        for (name, port, index) in self.child_ports() {
            if let Some(value) = self.wires.get(&name).and_then(Expr::value) {
                found |= self.children[index].known.insert(port.name.clone(), value).is_none();
            }
        }
        for child in &mut self.children {
            found |= child.refine()?;
        }
        Ok(found)
    }

    fn names(&self) -> Result<Names> {
        let mut names = HashMap::new();
        let read = |name: &str, width, known: Option<&u128>| {
            known.map_or_else(|| Expr::signal(name, width), |value| Expr::literal(*value, width))
        };
        for &Declaration { ref name, width, kind, states, .. } in &self.scope.signals {
            let constant = |name, value| Expr { node: Node::Constant(constant_name(name), value), width };
            if let Kind::Constant(value) | Kind::Reg { reset: Some(value) } = kind {
                ensure!(value <= mask(width), "`{name}` cannot hold {value}");
            }
            let meaning = match kind {
                Kind::Number(value) => Expr::literal(value, width),
                Kind::Constant(value) => constant(name, value),
                _ => read(name, width, self.known.get(name)),
            };
            names.insert(name.clone(), meaning);
            names.extend(
                (0..).zip(states).map(|(code, (state, _))| (state.to_string(), constant(state, code))),
            );
        }
        for (name, port, index) in self.child_ports().filter(|(_, port, _)| port.is_output) {
            names.insert(name.clone(), read(&name, port.width, self.children[index].known.get(&port.name)));
        }
        let children = self.scope.children.iter().map(|child| child.0.clone()).collect();
        Ok(Names { meanings: names, children })
    }

    fn lower_logic(&mut self) -> Result<()> {
        let own =
            self.scope.signals.iter().filter(|signal| matches!(signal.kind, Kind::Wire | Kind::Reg { .. }));
        let mut targets: HashMap<_, _> = own.map(|signal| (signal.name.clone(), signal)).collect();
        let ports: Vec<_> = self.child_ports().collect();
        targets.extend(ports.iter().filter(|port| !port.1.is_output).map(|port| (port.0.clone(), port.1)));
        let mut bundles: HashMap<_, _> = self.scope.bundles.iter().cloned().collect();
        for (name, _, child) in &self.scope.children {
            bundles
                .extend(child.bundles.iter().map(|(bundle, members)| (format!("{name}${bundle}"), *members)));
        }
        let mut walker = Walker { names: self.names()?, targets, bundles, notes: HashMap::new() };
        let mut wires = Wires::new();
        self.clocked = walker.block(&self.scope.logic, &mut wires)?;
        self.notes = walker.notes;

        for (name, port, _) in ports.iter().filter(|port| !port.1.is_output) {
            if !wires.contains_key(name) {
                ensure!(matches!(port.name.as_str(), "clk" | "rst"), "the input `{name}` is not connected");
                wires.insert(name.clone(), Some(walker.names.lookup(&port.name)?));
            }
        }
        self.wires.clear();
        for (name, value) in wires {
            let value = value.with_context(|| format!("`{name}` is not assigned on every path"))?;
            self.wires.insert(name, value);
        }
        Ok(())
    }
}

/// The one constant that `so_far` and every assignment to `name` agree on. `None` if they do not.
fn only_value(statements: &[Statement], name: &str, so_far: Option<u128>) -> Option<Option<u128>> {
    statements.iter().try_fold(so_far, |so_far, statement| match statement {
        Statement::Assign(target, value) if target == name => {
            value.value().filter(|value| so_far.is_none_or(|other| other == *value)).map(Some)
        }
        Statement::Assign(..) => Some(so_far),
        Statement::Noted(_, body) => only_value(body, name, so_far),
        Statement::If(_, yes, no) => only_value(no, name, only_value(yes, name, so_far)?),
        Statement::Case(_, arms) => {
            arms.iter().try_fold(so_far, |so_far, arm| only_value(&arm.1, name, so_far))
        }
    })
}

/// Each wire's value so far; `None` while only some paths assign it.
type Wires = BTreeMap<String, Option<Expr>>;

/// Makes `no` the wires after a branch on `condition`.
fn merge(condition: &Expr, mut yes: Wires, no: &mut Wires) {
    for (name, value) in no.iter_mut() {
        let both = yes.remove(name).flatten().zip(value.take());
        *value = both.map(|(yes, no)| Expr::mux(condition.clone(), yes, no));
    }
    no.extend(yes.into_keys().map(|name| (name, None)));
}

struct Walker<'a> {
    names: Names,
    targets: HashMap<String, &'a Declaration>,
    /// The members of each bundle.
    bundles: HashMap<String, &'static [&'static str]>,
    notes: HashMap<String, String>,
}

impl Walker<'_> {
    /// Returns the statements that concern registers, and folds the others into `wires`.
    fn block(&mut self, block: &[VerilogStatement], wires: &mut Wires) -> Result<Vec<Statement>> {
        let (mut clocked, mut note) = (Vec::new(), String::new());
        for statement in block {
            if let VerilogStatement::Comment(line) = statement {
                note += &(comment_text(line) + "\n");
            } else if note.is_empty() {
                clocked.extend(self.statement(statement, wires)?);
            } else {
                let (before, note) = (wires.clone(), std::mem::take(&mut note));
                let body = self.statement(statement, wires)?;
                match wires.iter().find(|(name, value)| before.get(*name) != Some(value)) {
                    Some((name, _)) if body.is_empty() => drop(self.notes.insert(name.clone(), note)),
                    _ => clocked.push(Statement::Noted(note, body)),
                }
            }
        }
        Ok(clocked)
    }

    fn assign(
        &mut self,
        name: String,
        value: &VerilogExpression,
        wires: &mut Wires,
    ) -> Result<Vec<Statement>> {
        if let Some(&members) = self.bundles.get(&name) {
            let VerilogExpression::Signal(source) = value else { bail!("`{name}` is a bundle") };
            let source = self.names.resolve(source)?;
            ensure!(self.bundles.get(&source) == Some(&members), "`{source}` is not a bundle like `{name}`");
            let mut clocked = Vec::new();
            for member in members {
                let (to, from) = (format!("{name}_{member}"), format!("{source}_{member}"));
                let width = self.names.lookup(&from)?.width;
                ensure!(
                    self.targets.get(&to).is_none_or(|it| it.width == width),
                    "`{to}` and `{from}` differ in width"
                );
                clocked.extend(self.assign(to, &VerilogExpression::Signal(from), wires)?);
            }
            return Ok(clocked);
        }
        let target = self.targets.get(&name).with_context(|| format!("`{name}` cannot be set"))?;
        let value = self.names.fit(value, target.width).with_context(|| format!("for `{name}`"))?;
        if let Kind::Reg { .. } = target.kind {
            return Ok(vec![Statement::Assign(name, value)]);
        }
        wires.insert(name, Some(value));
        Ok(Vec::new())
    }

    fn statement(&mut self, statement: &VerilogStatement, wires: &mut Wires) -> Result<Vec<Statement>> {
        let mut clocked = Vec::new();
        match statement {
            VerilogStatement::Assignment(VerilogExpression::Signal(path), value) => {
                return self.assign(self.names.resolve(path)?, value, wires);
            }
            VerilogStatement::If(branch) => {
                let otherwise = match &branch.otherwise {
                    Else::Block(block) => block.as_slice(),
                    Else::Conditional(next) => std::slice::from_ref(&**next),
                    Else::None => &[],
                };
                let condition = self.names.fit(&branch.test, 1)?;
                if let Some(value) = condition.value() {
                    return self.block(if value == 1 { &branch.then } else { otherwise }, wires);
                }
                let mut taken = wires.clone();
                let (yes, no) = (self.block(&branch.then, &mut taken)?, self.block(otherwise, wires)?);
                merge(&condition, taken, wires);
                clocked.push(Statement::If(condition, yes, no));
            }
            VerilogStatement::Match(choice) => {
                let (subject, before) = (self.names.exact(&choice.test)?, wires.clone());
                let mut arms = Vec::new();
                // Rust has checked that the arms are exhaustive, so the last one serves as the default.
                for case in choice.cases.iter().rev() {
                    let label = (case.condition != "default").then(|| self.names.lookup(&case.condition));
                    let label = label.transpose()?;
                    let mut taken = before.clone();
                    let body = self.block(&case.block, &mut taken)?;
                    match label.clone().filter(|_| !arms.is_empty()) {
                        Some(label) => merge(&Expr::binary(Op::Eq, subject.clone(), label), taken, wires),
                        None => *wires = taken,
                    }
                    arms.insert(0, (label, body));
                }
                clocked.push(Statement::Case(subject, arms));
            }
            VerilogStatement::Loop(repeat) => {
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    let value = Expr::literal(index as u128, super::word::width_of(index as u128));
                    self.names.meanings.insert(repeat.index.clone(), value);
                    clocked.extend(self.block(&repeat.block, wires)?);
                }
            }
            other => bail!("unsupported statement {other:?}"),
        }
        Ok(clocked)
    }
}
