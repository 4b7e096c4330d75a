//! Drops every signal, statement and module that no top-level output depends on.

use std::collections::{HashMap, HashSet};

use super::describe::Kind;
use super::expr::{Expr, Node};
use super::lower::{Instance, Statement};

/// For each signal, by its `$`-separated path, the signals that it is computed from.
pub(super) type Sources = HashMap<String, Vec<String>>;

pub(super) fn sources(top: &Instance) -> Sources {
    let mut sources = Sources::new();
    collect(top, "", &mut sources);
    sources
}

pub(super) fn prune(mut top: Instance<'_>) -> Instance<'_> {
    let mut sources = sources(&top);
    let ports = top.signals.iter().filter(|signal| signal.is_port());
    let mut pending: Vec<String> = ports.map(|port| port.name.clone()).collect();
    let mut live = HashSet::new();
    while let Some(name) = pending.pop() {
        pending.extend(sources.remove(&name).unwrap_or_default());
        live.insert(name);
    }
    retain(&mut top, "", &live);
    let mut used = HashSet::new();
    find_used_outputs(&top, &mut used);
    hide_other_outputs(&mut top, &used);
    top
}

/// The outputs, by block and name, that some parent reads. Instances of a block thus keep the same ports.
fn find_used_outputs<'a>(instance: &Instance<'a>, used: &mut HashSet<(&'a str, &'a str)>) {
    let mut sources = Sources::new();
    collect_clocked(&instance.clocked, "", &[], &mut sources);
    let wires = instance.wires.values().flat_map(|value| reads(value, ""));
    let read: HashSet<String> = sources.into_values().flatten().chain(wires).collect();
    for (child, (name, ..)) in instance.children.iter().zip(&instance.scope.children) {
        let outputs = child.signals.iter().filter(|it| read.contains(&format!("{name}${}", it.name)));
        used.extend(outputs.map(|output| (child.scope.module, output.name.as_str())));
        find_used_outputs(child, used);
    }
}

fn hide_other_outputs(instance: &mut Instance, used: &HashSet<(&str, &str)>) {
    for child in &mut instance.children {
        let outputs = child.signals.iter().filter(|it| it.is_output).map(|it| it.name.as_str());
        child.inward = outputs.filter(|name| !used.contains(&(child.scope.module, name))).collect();
        hide_other_outputs(child, used);
    }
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
        if instance.scope.primitive.is_some() && signal.is_output {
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
            Statement::Noted(_, body) => collect_clocked(body, path, guards, sources),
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
        _ => {
            let bodies = statement.bodies_mut().into_iter();
            bodies.map(|body| retain_clocked(body, is_live)).filter(|left| *left).count() > 0
        }
    });
    !statements.is_empty()
}
