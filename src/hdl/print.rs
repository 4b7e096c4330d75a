//! Prints a pruned hierarchy as Verilog-2001, one module a file.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use askama::Template;

use super::describe::Declaration;
use super::expr::{Expr, Node};
use super::lower::{Instance, Statement, constant_name};
use super::signal::Kind;
use super::syntax::{Writer, indent, net, range};

/// A port of a printed module.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Port {
    pub name: String,
    pub is_input: bool,
    pub width: u32,
    pub doc: String,
    /// For a run-time setting, its configured value.
    pub setting: Option<u128>,
}

impl From<&Declaration> for Port {
    fn from(port: &Declaration) -> Self {
        let (name, doc) = (port.name.clone(), port.doc.trim().into());
        Self { name, is_input: !port.is_output, width: port.width, doc, setting: port.setting }
    }
}

/// A printed module.
pub(crate) struct Module {
    pub name: String,
    pub ports: Vec<Port>,
    /// The whole file.
    pub text: String,
    doc: &'static str,
}

#[derive(Template)]
#[template(path = "verilog/module.v", escape = "none")]
struct Shell<'a> {
    module: &'a Module,
    ports: &'a [String],
    body: &'a str,
}

pub(super) fn modules(top: &Instance, name: &str) -> Result<Vec<Module>> {
    let mut library = Library { prefix: name, modules: Vec::new() };
    library.add(top, None)?;
    Ok(library.modules)
}

struct Library<'a> {
    prefix: &'a str,
    modules: Vec<Module>,
}

fn keyword(signal: &Declaration) -> &'static str {
    if matches!(signal.kind, Kind::Reg { .. }) { "reg " } else { "wire" }
}

/// Lines of code with their comments in one column. A comment is not repeated on the next line.
fn commented(lines: &[(String, &str)]) -> Vec<String> {
    let column = lines.iter().map(|(code, _)| code.len()).max().unwrap_or(0);
    let mut previous = "";
    let line = |(code, doc): &(String, _)| match std::mem::replace(&mut previous, *doc) {
        same if doc.is_empty() || (same == *doc && !code.starts_with(['i', 'o'])) => code.clone(),
        _ => format!("{code:column$}  // {}", doc.trim()),
    };
    lines.iter().map(line).collect()
}

impl Library<'_> {
    /// Prints `instance` and its children, and returns its module's name. Instances that print alike share
    /// a module. `parent` names the one above, and tells apart the RAMs of different blocks.
    fn add(&mut self, instance: &Instance, parent: Option<&str>) -> Result<String> {
        let scope = instance.scope;
        let body = match &scope.primitive {
            Some(primitive) => primitive.render()?,
            None => self.body(instance).with_context(|| format!("in block `{}`", scope.module))?,
        };
        let declared: Vec<_> = instance.signals.iter().filter(|signal| signal.is_port()).collect();
        let (mut ports, mut header) = (Vec::new(), Vec::new());
        for (index, port) in declared.iter().enumerate() {
            let direction = if port.is_output { "output" } else { "input " };
            let comma = if index + 1 < declared.len() { "," } else { "" };
            let code = format!("{direction} {} {:8}{}{comma}", keyword(port), range(port.width), port.name);
            header.push((code, port.doc.as_str()));
            ports.push(Port::from(**port));
        }
        let base = match parent {
            None => self.prefix.into(),
            Some(parent) if scope.primitive.is_some() => format!("{}_{parent}_{}", self.prefix, scope.module),
            Some(_) => format!("{}_{}", self.prefix, scope.module),
        };
        let (header, body) = (commented(&header), indent(&body));
        let mut module = Module { name: base.clone(), ports, text: String::new(), doc: scope.doc };
        for variant in 2.. {
            module.text = Shell { module: &module, ports: &header, body: &body }.render()?;
            match self.modules.iter().find(|other| other.name == module.name) {
                Some(other) if other.text == module.text => return Ok(module.name),
                Some(_) => module.name = format!("{base}_{variant}"),
                None => break,
            }
        }
        let name = module.name.clone();
        self.modules.push(module);
        Ok(name)
    }

    fn body(&mut self, instance: &Instance) -> Result<String> {
        let mut writer = Writer::default();
        let driver =
            |name: &str| instance.wires.get(name).with_context(|| format!("nothing drives `{name}`"));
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
        let mut assigns = String::new();
        for signal in assigned {
            assigns += &format!("assign {} = {};\n", signal.name, writer.expr(driver(&signal.name)?));
        }
        let mut sections = vec![assigns, clocked(instance, &mut writer)];
        for (child, (name, doc, _)) in instance.children.iter().zip(&instance.scope.children) {
            let mut connections = Vec::new();
            for port in child.signals.iter().filter(|signal| signal.is_port()) {
                let path = format!("{name}${}", port.name);
                let value = if !port.is_output {
                    writer.expr(driver(&path)?)
                } else if let Some(wire) = writer.direct.get(&path) {
                    wire.clone()
                } else {
                    nets.push((path.clone(), *port));
                    net(&path)
                };
                connections.push(format!(".{}({value})", port.name));
            }
            if !connections.is_empty() {
                let module = self.add(child, Some(instance.scope.module))?;
                let comment = if doc.is_empty() { String::new() } else { format!("//{doc}\n") };
                sections
                    .push(format!("{comment}{module} u_{name} (\n{});\n", indent(&connections.join(",\n"))));
            }
        }
        sections.push(unused(instance, &nets, &mut writer));

        let mut taken = HashSet::new();
        let mut declarations = Vec::new();
        for (name, signal) in &nets {
            ensure!(taken.insert(net(name)), "two signals are called `{}`", net(name));
            if name.contains('$') {
                declarations
                    .push((format!("wire {:8}{};", range(signal.width), net(name)), signal.doc.as_str()));
            } else if !signal.is_port() {
                declarations
                    .push((format!("{} {:8}{name};", keyword(signal), range(signal.width)), &signal.doc));
            }
        }
        let lines = |lines: &[(String, &str)]| commented(lines).into_iter().map(|line| line + "\n").collect();
        sections.splice(0..0, [lines(&constants(instance, &mut writer)), lines(&declarations)]);
        sections.retain(|section| !section.is_empty());
        Ok(sections.join("\n"))
    }
}

/// The clocked process. Reset comes last, so that it overrides and registers without one do not see it.
fn clocked(instance: &Instance, writer: &mut Writer) -> String {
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
    if !resets.is_empty() {
        statements.push(Statement::If(Expr::signal("rst", 1), resets, Vec::new()));
    }
    if statements.is_empty() {
        return String::new();
    }
    format!("always @(posedge {}) {}\n", writer.expr(&Expr::signal("clk", 1)), writer.body(&statements))
}

/// Gathers the bits that nothing reads, such as those that a rounding drops.
fn unused(instance: &Instance, nets: &[(String, &Declaration)], writer: &mut Writer) -> String {
    let mut parts = Vec::new();
    let own_output =
        |name: &str| instance.signals.iter().any(|signal| signal.is_output && signal.name == name);
    for (name, signal) in nets.iter().filter(|(name, _)| !own_output(name)) {
        let read = writer.read.get(name).cloned().unwrap_or_default();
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
fn constants<'a>(instance: &Instance<'a>, writer: &mut Writer) -> Vec<(String, &'a str)> {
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
                lines.push((format!("localparam {}{name} = {value};", range(signal.width)), doc));
            }
        }
    }
    lines
}
