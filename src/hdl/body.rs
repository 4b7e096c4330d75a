//! Prints what stands between a module's ports and its end.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};

use super::check::Mentions;
use super::comments::Absent;
use super::describe::{Crossing, Declaration, Kind};
use super::expr::{Expr, Node};
use super::lower::{Instance, Statement, constant_name};
use super::syntax::{Writer, commented, indent, keyword, net, range, remark};

/// `modules` has the name of each child's module, if the child is needed.
pub(super) fn print(instance: &Instance, modules: &[Option<String>], absent: &Absent) -> Result<String> {
    let mut writer = Writer::default();
    let driver = |name: &str| instance.wires.get(name).with_context(|| format!("nothing drives `{name}`"));
    // Every signal that can be read here, by its name here.
    let mut nets: Vec<(String, &Declaration)> =
        instance.signals.iter().map(|signal| (signal.name.clone(), *signal)).collect();

    // A wire that only carries a child's output is connected to that port, and needs no `assign`.
    let mut assigned = Vec::new();
    for signal in instance.signals.iter().filter(|signal| signal.kind == Kind::Wire) {
        match &driver(&signal.name)?.node {
            Node::Signal { name, of, .. }
                if name.contains('$') && *of == signal.width && !writer.direct.contains_key(name) =>
            {
                writer.direct.insert(name.clone(), signal.name.clone());
            }
            _ => assigned.push(signal),
        }
    }
    let note = |name: &str| remark(&absent.edit(instance.notes.get(name).map_or("", String::as_str)));
    let mut assigns = String::new();
    for Declaration { name, .. } in assigned {
        assigns += &format!("{}assign {name} = {};\n", note(name), writer.expr(driver(name)?));
    }
    let mut sections = vec![assigns, clocked(instance, absent, &mut writer)];
    for ((child, (name, doc, _)), module) in
        instance.children.iter().zip(&instance.scope.children).zip(modules)
    {
        let Some(module) = module else { continue };
        let mut connections = Vec::new();
        for port in child.signals.iter().filter(|signal| child.is_port(signal)) {
            let path = format!("{name}${}", port.name);
            let value = if !port.is_output {
                writer.expr(driver(&path)?)
            } else if let Some(wire) = writer.direct.get(&path) {
                wire.clone()
            } else {
                nets.push((path.clone(), *port));
                net(&path)
            };
            connections.push(format!("{}.{}({value})", note(&path), port.name));
        }
        let comment = remark(&absent.edit(doc));
        sections.push(format!("{comment}{module} u_{name} (\n{});\n", indent(&connections.join(",\n"))));
    }
    sections.push(unused(instance, &nets, &mut writer));

    let lines =
        |lines: &[(String, String)]| commented(lines, false).into_iter().map(|line| line + "\n").collect();
    let declarations = declarations(instance, &nets, absent)?;
    sections.splice(0..0, [lines(&constants(instance, absent, &mut writer)), lines(&declarations)]);
    sections.retain(|section| !section.is_empty());
    Ok(sections.join("\n"))
}

fn declarations(
    instance: &Instance,
    nets: &[(String, &Declaration)],
    absent: &Absent,
) -> Result<Vec<(String, String)>> {
    let (mut taken, mut lines) = (HashSet::new(), Vec::new());
    for (name, signal) in nets {
        ensure!(taken.insert(net(name)), "two signals are called `{}`", net(name));
        let (range, name_here) = (range(signal.width), net(name));
        if name.contains('$') {
            // The child's comment is in the child's words, so only what names none of its signals is kept.
            let doc = if signal.doc.contains('`') { String::new() } else { signal.doc.clone() };
            lines.push((format!("wire {range:8}{name_here};"), doc));
        } else if !instance.is_port(signal) {
            if signal.crossing == Some(Crossing::Synchronizer) {
                lines.push(("(* ASYNC_REG = \"TRUE\" *)".into(), String::new()));
            }
            lines.push((format!("{} {range:8}{name};", keyword(signal)), absent.edit(&signal.doc)));
        }
    }
    Ok(lines)
}

/// The clocked process. Reset comes last, so that it overrides and registers without one do not see it.
fn clocked(instance: &Instance, absent: &Absent, writer: &mut Writer) -> String {
    let mut resets = Vec::new();
    for signal in &instance.signals {
        if let Kind::Reg { reset: Some(value) } = signal.kind {
            let node = match signal.states.get(value as usize) {
                Some((state, _)) => Node::Constant(constant_name(state), value),
                None => Node::Literal(value),
            };
            resets.push(Statement::Assign(signal.name.clone(), Expr { node, width: signal.width }));
        }
    }
    let mut statements = instance.clocked.clone();
    edit_notes(&mut statements, absent);
    if !resets.is_empty() {
        statements.push(Statement::If(Expr::signal("rst", 1), resets, Vec::new()));
    }
    if statements.is_empty() {
        return String::new();
    }
    format!("always @(posedge {}) {}\n", writer.expr(&Expr::signal("clk", 1)), writer.body(&statements))
}

fn edit_notes(statements: &mut [Statement], absent: &Absent) {
    for statement in statements {
        if let Statement::Noted(note, _) = statement {
            *note = absent.edit(note);
        }
        statement.bodies_mut().into_iter().for_each(|body| edit_notes(body, absent));
    }
}

/// Gathers the unread bits that are dropped on purpose: those of an input that is declared `ignored`, those
/// beside a slice, and an output that only another instance of its module needs. Any others are left for a linter to find.
fn unused(instance: &Instance, nets: &[(String, &Declaration)], writer: &mut Writer) -> String {
    let (mentions, mut parts) = (Mentions::of(instance.scope), Vec::new());
    for (name, signal) in nets
        .iter()
        .filter(|(name, signal)| name.contains('$') || !signal.is_output || !instance.is_port(signal))
    {
        let read = writer.read.get(name).cloned().unwrap_or_default();
        let is_spare_output = name.contains('$') && read.is_empty();
        if !signal.is_ignored && !is_spare_output && !mentions.picks_from(name) {
            continue;
        }
        let idle: Vec<u32> = (0..signal.width).filter(|bit| !read.contains(bit)).collect();
        for run in idle.chunk_by(|a, b| a + 1 == *b) {
            let bits = Expr::signal(name, signal.width).slice(run[0], run.len() as u32);
            parts.extend(bits.map(|bits| writer.expr(&bits)));
        }
    }
    if parts.is_empty() {
        return String::new();
    }
    format!("// Bits that are dropped on purpose.\nwire unused = &{{1'b0, {}}};\n", parts.join(", "))
}

/// The `localparam`s that the module's text has named.
fn constants(instance: &Instance, absent: &Absent, writer: &mut Writer) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    for signal in &instance.scope.signals {
        let own = match signal.kind {
            Kind::Constant(value) => Some((value, (signal.name.as_str(), signal.doc.as_str()))),
            _ => None,
        };
        for (value, (name, doc)) in (0..).zip(signal.states.iter().copied()).chain(own) {
            let name = constant_name(name);
            if writer.constants.remove(&name) {
                let value = writer.expr(&Expr::literal(value, signal.width));
                lines
                    .push((format!("localparam {}{name} = {value};", range(signal.width)), absent.edit(doc)));
            }
        }
    }
    lines
}
