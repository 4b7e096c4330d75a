//! Blocks that are put together at run time, and wired by name alone.

use super::describe::{Declaration, Part, Scope};
use super::signal::Kind;

/// A block of nothing but children. An input that no child drives becomes a port, and so does an output that no
/// child reads.
#[derive(Default)]
pub(crate) struct Assembly {
    module: &'static str,
    doc: &'static str,
    children: Vec<(String, Box<dyn Part>)>,
    shown: Vec<String>,
    hidden: Vec<String>,
}

impl Assembly {
    pub(crate) fn new(module: &'static str, doc: &'static str) -> Self {
        Self { module, doc, ..Self::default() }
    }

    pub(crate) fn add(&mut self, name: &str, part: impl Part + 'static) {
        self.children.push((name.into(), Box::new(part)));
    }

    /// Makes these outputs ports, though a child reads them.
    pub(crate) fn show(&mut self, nets: &[&str]) {
        self.shown.extend(nets.iter().map(|net| net.to_string()));
    }

    /// Keeps these outputs off the ports.
    pub(crate) fn hide(&mut self, nets: &[&str]) {
        self.hidden.extend(nets.iter().map(|net| net.to_string()));
    }
}

impl Part for Assembly {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        let mut scope = Scope { module: self.module, doc: self.doc, ..Scope::default() };
        for (name, child) in &self.children {
            child.describe(name, "", &mut scope);
        }
        let signals = || scope.children.iter().flat_map(|(_, _, child)| &child.signals);
        let inputs = || signals().filter(|signal| signal.kind == Kind::Input);
        let outputs = || signals().filter(|signal| signal.is_output);
        let listed = |nets: &[String], port: &Declaration| nets.iter().any(|net| net == port.net());
        let undriven = inputs().filter(|input| !outputs().any(|output| output.net() == input.net()));
        let unread = outputs().filter(|output| {
            let read = inputs().any(|input| input.net() == output.net());
            (!read || listed(&self.shown, output)) && !listed(&self.hidden, output)
        });
        let mut ports: Vec<Declaration> = Vec::new();
        for port in undriven.chain(unread) {
            if !ports.iter().any(|other| other.name == port.net()) {
                let kind = if port.is_output { Kind::Wire } else { Kind::Input };
                let doc = port.net_doc.clone().unwrap_or_else(|| port.doc.clone());
                let name = port.net().into();
                ports.push(Declaration { name, doc, kind, net: None, net_doc: None, states: &[], ..*port });
            }
        }
        scope.signals = ports;
        parent.children.push((name.into(), doc.into(), scope));
    }
}

/// A block whose ports connect by other names than their own.
pub(crate) struct Wired<P> {
    part: P,
    nets: Vec<(&'static str, String, Option<String>)>,
}

impl<P: Part> Wired<P> {
    pub(crate) fn new(part: P) -> Self {
        Self { part, nets: Vec::new() }
    }

    /// Connects `port` as if it were called `net`. If that becomes a port of an assembly, `doc` describes it.
    pub(crate) fn with(mut self, port: &'static str, net: &str, doc: Option<&str>) -> Self {
        self.nets.push((port, net.into(), doc.map(String::from)));
        self
    }
}

impl<P: Part> Part for Wired<P> {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        self.part.describe(name, doc, parent);
        for signal in parent.children.last_mut().into_iter().flat_map(|(_, _, scope)| &mut scope.signals) {
            if let Some((_, net, doc)) = self.nets.iter().find(|net| net.0 == signal.name) {
                (signal.net, signal.net_doc) = (Some(net.clone()), doc.clone());
            }
        }
    }
}
