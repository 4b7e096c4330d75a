//! Mistakes of wiring that Rust's types cannot catch.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Else, VerilogExpression as Ast, VerilogOp, VerilogStatement as Statement,
};

use super::describe::{Kind, Scope};
use super::expr::Node;
use super::lower::Instance;
use super::prune::{self, Sources};
use super::translate::stem;
use crate::hdl::reserved;

/// The signals that a block's logic names, in every branch, whether or not this build takes it.
#[derive(Default)]
pub(super) struct Mentions {
    read: HashSet<String>,
    /// Those of which it takes some bits by a word that says so.
    picked: HashSet<String>,
}

impl Mentions {
    pub fn of(scope: &Scope) -> Self {
        let mut mentions = Self::default();
        mentions.block(&scope.logic);
        mentions
    }

    pub fn picks_from(&self, name: &str) -> bool {
        self.picked.contains(&stem(name))
    }

    fn reads(&self, name: &str, scope: &Scope) -> bool {
        let mut whole = scope.bundles.iter().map(|bundle| &bundle.0).filter(|it| name.starts_with(*it));
        self.read.contains(&stem(name)) || whole.any(|bundle| self.read.contains(&stem(bundle)))
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in block {
            match statement {
                Statement::Assignment(_, value) => self.expression(value, false),
                Statement::If(branch) => {
                    self.expression(&branch.test, false);
                    self.block(&branch.then);
                    match &branch.otherwise {
                        Else::Block(block) => self.block(block),
                        Else::Conditional(next) => self.block(std::slice::from_ref(next)),
                        Else::None => {}
                    }
                }
                Statement::Match(choice) => {
                    self.expression(&choice.test, false);
                    choice.cases.iter().for_each(|case| self.block(&case.block));
                }
                Statement::Loop(repeat) => self.block(&repeat.block),
                _ => {}
            }
        }
    }

    fn expression(&mut self, ast: &Ast, picked: bool) {
        match ast {
            Ast::Signal(path) => {
                self.picked.extend(picked.then(|| stem(path)));
                self.read.insert(stem(path));
            }
            Ast::Paren(a) | Ast::Unary(_, a) => self.expression(a, picked),
            Ast::Index(a, b) | Ast::Binary(a, VerilogOp::Shr, b) => {
                self.expression(a, true);
                self.expression(b, false);
            }
            Ast::Binary(a, op, b) => {
                [a, b]
                    .into_iter()
                    .for_each(|it| self.expression(it, picked || matches!(op, VerilogOp::BitAnd)));
            }
            Ast::IndexReplace(word, first, rest) => {
                let picks = matches!(&**word, Ast::Signal(name) if name == "slice" || name == "msb");
                self.expression(first, picked || picks);
                self.expression(rest, picked);
            }
            _ => {}
        }
    }
}

/// Every input of every block is read, or declared to be ignored, and no name is reserved or taken twice.
pub(super) fn declarations(scope: &Scope) -> Result<()> {
    let module = scope.module;
    if let Some(fault) = scope.faults.first() {
        bail!("in block `{module}`: {fault}");
    }
    let (mentions, mut names) = (Mentions::of(scope), HashSet::new());
    for name in scope.signals.iter().map(|it| &it.name).chain(scope.bundles.iter().map(|it| &it.0)) {
        ensure!(names.insert(name), "in block `{module}`: two signals are called `{name}`");
    }
    // A constant is printed in capitals, and a number by its value.
    let mut nets = scope.signals.iter().filter(|it| !matches!(it.kind, Kind::Constant(_) | Kind::Number(_)));
    if let Some(objection) = nets.find_map(|it| reserved::objection(&it.name)) {
        bail!("in block `{module}`: {objection}");
    }
    for input in scope.signals.iter().filter(|it| it.kind == Kind::Input && scope.primitive.is_none()) {
        let name = input.name.as_str();
        ensure!(
            matches!(name, "clk" | "rst") || input.is_ignored || mentions.reads(name, scope),
            "in block `{module}`: nothing reads the input `{name}`; if that is meant, declare it `ignored()`"
        );
    }
    let mut names = HashSet::new();
    scope.children.iter().try_for_each(|(name, _, child)| {
        ensure!(names.insert(name), "in block `{module}`: two blocks are called `{name}`");
        declarations(child)
    })
}

/// No register takes a signal from another clock, unless it is declared to.
pub(super) fn crossings(top: &Instance) -> Result<()> {
    let mut design = Clocks { sources: prune::sources(top), ..Clocks::default() };
    for input in top.signals.iter().filter(|it| it.kind == Kind::Input) {
        design.timed.insert(input.name.clone(), input.interface.clock.unwrap_or("clk").into());
    }
    design.collect(top, "");
    for (target, clock) in &design.guarded {
        let (mut pending, mut seen) = (design.inputs_of(target), HashSet::new());
        while let Some(name) = pending.pop() {
            match design.timed.get(name) {
                Some(other) => ensure!(
                    other == clock,
                    "`{target}`, on `{clock}`, takes `{name}` from `{other}` without a synchronizer"
                ),
                None if seen.insert(name) => pending.extend(design.inputs_of(name)),
                None => {}
            }
        }
    }
    Ok(())
}

/// Signals go by their `$`-separated paths, and clocks by their top-level ports.
#[derive(Default)]
struct Clocks {
    sources: Sources,
    /// The clock of each register and each top-level input.
    timed: HashMap<String, String>,
    /// The signal that each plain wire copies.
    copies: HashMap<String, String>,
    /// What must be computed from one clock alone, and that clock.
    guarded: Vec<(String, String)>,
}

impl Clocks {
    fn inputs_of(&self, name: &str) -> Vec<&String> {
        self.sources.get(name).into_iter().flatten().collect()
    }

    fn origin(&self, name: String) -> String {
        self.copies.get(&name).map_or(name, |source| self.origin(source.clone()))
    }

    fn collect(&mut self, instance: &Instance, path: &str) {
        let here = |name: &str| format!("{path}{name}");
        for (name, value) in &instance.wires {
            if let Node::Signal { name: source, .. } = &value.node {
                self.copies.insert(here(name), here(source));
            }
        }
        for signal in &instance.signals {
            let name = here(&signal.name);
            let Some(primitive) = &instance.scope.primitive else {
                if let Kind::Reg { .. } = signal.kind {
                    let clock = self.origin(here("clk"));
                    self.guarded.extend(signal.crossing.is_none().then(|| (name.clone(), clock.clone())));
                    self.timed.insert(name, clock);
                }
                continue;
            };
            if signal.crossing.is_some() {
                self.sources.remove(&name);
            }
            if let Some((clock, _)) = primitive.clocks.iter().find(|it| it.1.contains(&signal.name.as_str()))
            {
                let clock = self.origin(here(clock));
                if signal.is_output {
                    self.timed.insert(name, clock);
                } else {
                    self.guarded.push((name, clock));
                }
            }
        }
        for (child, (name, ..)) in instance.children.iter().zip(&instance.scope.children) {
            self.collect(child, &format!("{path}{name}$"));
        }
    }
}
