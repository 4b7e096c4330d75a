//! Drops every signal, statement and module that no top-level output depends on.

use std::collections::{HashMap, HashSet};

use super::expr::{Expr, Node};
use super::lower::{Instance, Statement};
use super::signal::Kind;

/// For each signal, by its `$`-separated path, the signals that it is computed from.
type Sources = HashMap<String, Vec<String>>;

pub(super) fn prune(mut top: Instance<'_>) -> Instance<'_> {
    let mut sources = Sources::new();
    collect(&top, "", &mut sources);
    let ports = top.signals.iter().filter(|signal| signal.is_port());
    let mut pending: Vec<String> = ports.map(|port| port.name.clone()).collect();
    let mut live = HashSet::new();
    while let Some(name) = pending.pop() {
        pending.extend(sources.remove(&name).unwrap_or_default());
        live.insert(name);
    }
    retain(&mut top, "", &live);
    top
}

fn reads(expr: &Expr, path: &str) -> Vec<String> {
    let mut names = Vec::new();
    expr.walk(&mut |part| {
        if let Node::Signal { name, .. } = &part.node {
            names.push(format!("{path}{name}"));
        }
    });
    names
}

fn collect(instance: &Instance, path: &str, sources: &mut Sources) {
    let here = |name: &str| format!("{path}{name}");
    for signal in &instance.signals {
        let needs = sources.entry(here(&signal.name)).or_default();
        if instance.scope.primitive.is_some() {
            needs.extend(instance.signals.iter().map(|port| here(&port.name)));
        } else if let Kind::Reg { reset } = signal.kind {
            needs.push(here("clk"));
            needs.extend(reset.map(|_| here("rst")));
        }
    }
    for (name, value) in &instance.wires {
        sources.entry(here(name)).or_default().extend(reads(value, path));
    }
    collect_clocked(&instance.clocked, path, &[], sources);
    for (child, (name, ..)) in instance.children.iter().zip(&instance.scope.children) {
        collect(child, &format!("{path}{name}$"), sources);
    }
}

fn collect_clocked(statements: &[Statement], path: &str, guards: &[String], sources: &mut Sources) {
    let with = |expr| [guards, &reads(expr, path)].concat();
    for statement in statements {
        match statement {
            Statement::Assign(name, value) => {
                sources.entry(format!("{path}{name}")).or_default().extend(with(value))
            }
            Statement::If(condition, yes, no) => {
                [yes, no].into_iter().for_each(|body| collect_clocked(body, path, &with(condition), sources));
            }
            Statement::Case(subject, arms) => {
                arms.iter().for_each(|(_, body)| collect_clocked(body, path, &with(subject), sources));
            }
        }
    }
}

fn retain(instance: &mut Instance, path: &str, live: &HashSet<String>) {
    let is_live = |name: &str| live.contains(&format!("{path}{name}"));
    instance.signals.retain(|signal| is_live(&signal.name));
    instance.wires.retain(|name, _| is_live(name));
    retain_clocked(&mut instance.clocked, &is_live);
    for (child, (name, ..)) in instance.children.iter_mut().zip(&instance.scope.children) {
        retain(child, &format!("{path}{name}$"), live);
    }
}

/// Returns whether anything is left.
fn retain_clocked(statements: &mut Vec<Statement>, is_live: &impl Fn(&str) -> bool) -> bool {
    statements.retain_mut(|statement| match statement {
        Statement::Assign(name, _) => is_live(name),
        Statement::If(_, yes, no) => retain_clocked(yes, is_live) | retain_clocked(no, is_live),
        Statement::Case(_, arms) => {
            arms.iter_mut().map(|(_, body)| retain_clocked(body, is_live)).filter(|left| *left).count() > 0
        }
    });
    !statements.is_empty()
}
