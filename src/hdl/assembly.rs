//! Modules that are put together at run time: from a list of parts, or from a table of signals.

use std::collections::HashSet;
use std::panic::Location;

use rust_hdl_core::ast::VerilogExpression as Ast;

use super::describe::{Declaration, Interface, Kind, Part, Scope};
use super::signal::{Bit, Bus, Signal, input, output};
use super::term::{Source, Statement, Term};

/// A module under construction. Nothing connects by itself but `clk` and `rst`.
///
/// [`add`](Self::add) hands a part back, and its fields then name its ports, so a misspelt one does not compile.
pub(crate) struct Assembly {
    pub(crate) clk: Bit,
    pub(crate) rst: Bit,
    scope: Scope,
    /// What [`connect`](Self::connect) has driven.
    driven: HashSet<String>,
}

/// A finished assembly inside another.
pub(crate) struct Child {
    name: String,
    ports: Vec<Declaration>,
}

impl Child {
    /// What a port or a bundle of the nested assembly is called from outside.
    pub(crate) fn at(&self, port: impl Source) -> Term {
        let Term { ast, width } = port.term();
        let ast =
            if let Ast::Signal(name) = ast { Ast::Signal(format!("{}${name}", self.name)) } else { ast };
        Term { ast, width }
    }

    /// A port that a row of a table has made, if it has.
    pub(crate) fn find(&self, port: &str) -> Option<Term> {
        self.ports.iter().find(|it| it.name == port).map(|it| self.term(it))
    }

    /// Such a port. A name that is none fails when the design is compiled.
    pub(crate) fn port(&self, port: &str) -> Term {
        self.find(port).unwrap_or_else(|| Term::named(&format!("{}${port}", self.name)))
    }

    fn term(&self, port: &Declaration) -> Term {
        Term::signal(&format!("{}${}", self.name, port.name), port.width)
    }
}

impl Interface {
    pub(crate) fn new(title: &str) -> Self {
        Self { title: title.into(), clock: None }
    }

    pub(crate) fn on(self, clock: &'static str) -> Self {
        Self { clock: Some(clock), ..self }
    }
}

impl Assembly {
    pub(crate) fn new(module: &'static str, doc: &str) -> Self {
        let doc = doc.lines().map(|line| format!("{}\n", format!(" {line}").trim_end())).collect();
        let scope = Scope { module, doc, ..Scope::default() };
        let mut assembly = Self { clk: input(1), rst: input(1), scope, driven: HashSet::new() };
        assembly.clk = assembly.declare("clk", input(1), "Clock, rising edge.");
        assembly.rst = assembly.declare("rst", input(1), "Synchronous reset, active high.");
        assembly
    }

    /// Adds a block.
    #[track_caller]
    pub(crate) fn add<P: Part>(&mut self, name: &str, part: P) -> P {
        let (first, caller) = (self.scope.children.len(), Location::caller().file());
        let part = self.declare(name, part, "");
        self.scope.children[first..].iter_mut().for_each(|child| child.2.added_in = caller);
        part
    }

    /// Adds a signal, a bundle or a block, with its comment.
    pub(crate) fn declare<P: Part>(&mut self, name: &str, mut part: P, doc: &str) -> P {
        part.describe(name, format!(" {doc}").trim_end(), &mut self.scope);
        part.bind(name);
        part
    }

    /// Adds a signal of a table, which needs no more of a name than its term.
    pub(crate) fn signal(&mut self, name: &str, signal: Bus, doc: &str) -> Term {
        self.declare(name, signal, doc).term()
    }

    /// Adds a port under a heading. Ports are printed by heading, in the order in which the headings first came.
    pub(crate) fn port<P: Part>(&mut self, title: &str, name: &str, port: P, doc: &str) -> P {
        let first = self.scope.signals.len();
        let port = self.declare(name, port, doc);
        self.scope.signals[first..].iter_mut().for_each(|it| it.interface.title = title.into());
        port
    }

    /// Adds an output that shows a signal.
    pub(crate) fn show<T>(&mut self, title: &str, name: &str, signal: &Signal<T>, doc: &str) -> Bus {
        self.give(title, name, signal.width(), signal, doc)
    }

    /// Adds an output that shows anything.
    pub(crate) fn give(
        &mut self,
        title: &str,
        name: &str,
        width: u32,
        source: impl Source,
        doc: &str,
    ) -> Bus {
        let port: Bus = self.port(title, name, output(width), doc);
        self.connect(&port, source);
        port
    }

    /// Adds another assembly.
    #[track_caller]
    pub(crate) fn nest(&mut self, name: &str, mut child: Assembly) -> Child {
        child.scope.added_in = Location::caller().file();
        let ports = child.scope.signals.iter().filter(|it| it.is_port()).cloned().collect();
        self.scope.children.push((name.into(), String::new(), child.scope));
        Child { name: name.into(), ports }
    }

    /// Drives a signal or a whole bundle. Two whole signals must be of one width.
    pub(crate) fn connect(&mut self, target: impl Source, source: impl Source) {
        let (target, source) = (target.term(), source.term());
        let name = if let Ast::Signal(name) = &target.ast { name.as_str() } else { "an expression" };
        if !self.driven.insert(name.into()) {
            self.scope.faults.push(format!("`{name}` is connected twice"));
        }
        if let Some((to, from)) = target.width.zip(source.width).filter(|(to, from)| to != from) {
            self.scope.faults.push(format!("`{name}` has {to} bits, but its source has {from}"));
        }
        self.logic(target.set(source));
    }

    pub(crate) fn logic(&mut self, statement: Statement) {
        self.scope.logic.push(statement);
    }

    /// Brings out the ports that `child` has under the heading `title`, with their names and comments.
    pub(crate) fn export_from(&mut self, child: &Child, title: &str) {
        for port in child.ports.iter().filter(|port| port.interface.title == title) {
            self.bring_out(&child.name, port, &port.interface);
        }
    }

    /// Brings out the ports of the block `child` whose names start with `prefix`.
    pub(crate) fn export(&mut self, child: &str, prefix: &str, interface: &Interface) {
        let blocks = self.scope.children.iter().filter(|it| it.0 == child);
        let signals = blocks.flat_map(|it| &it.2.signals);
        let ports: Vec<_> =
            signals.filter(|it| it.is_port() && it.name.starts_with(prefix)).cloned().collect();
        if ports.is_empty() {
            self.scope.faults.push(format!("`{child}` has no port that starts with `{prefix}`"));
        }
        ports.iter().for_each(|port| self.bring_out(child, port, interface));
    }

    fn bring_out(&mut self, child: &str, port: &Declaration, interface: &Interface) {
        let kind = if port.is_output { Kind::Wire } else { Kind::Input };
        let interface = interface.clone();
        self.scope.signals.push(Declaration { kind, interface, crossing: None, ..port.clone() });
        let (outer, inner) = (Term::named(&port.name), Term::named(&format!("{child}${}", port.name)));
        if port.is_output { self.connect(outer, inner) } else { self.connect(inner, outer) }
    }

    /// Says which clock times the ports under a heading.
    pub(crate) fn time(&mut self, interface: &Interface) {
        let ports = self.scope.signals.iter_mut().filter(|it| it.interface.title == interface.title);
        ports.for_each(|port| port.interface = interface.clone());
    }

    /// Replaces the comment of a port, or of one that was brought out, where it means something else here.
    pub(crate) fn redescribe<T>(&mut self, port: &Signal<T>, doc: &str) {
        match self.scope.signals.iter_mut().find(|it| it.name == port.name()) {
            Some(declared) => declared.doc = doc.into(),
            None => self.scope.faults.push(format!("`{}` is described, but is no port here", port.name())),
        }
    }

    /// Gives each port the attributes that `of` returns for its name.
    pub(crate) fn annotate(&mut self, of: impl Fn(&str) -> Option<String>) {
        self.scope.signals.iter_mut().filter(|it| it.is_port()).for_each(|it| it.attributes = of(&it.name));
    }
}

impl Part for Assembly {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        parent.children.push((name.into(), doc.into(), self.scope.clone()));
    }
}

/// Connects a block's inputs, in the way that a struct is written: `connect!(core, size { counts, clear: it.done })`.
/// With a last argument, each comes from its field of the same name: `connect!(core, gain { load, commit }, feed)`.
macro_rules! connect {
    ($assembly:expr, $block:ident { $($port:ident),* $(,)? }, $from:expr) => {
        $($assembly.connect(&$block.$port, &$from.$port);)*
    };
    ($assembly:expr, $block:ident { $($port:ident $(: $source:expr)?),* $(,)? }) => {
        $($assembly.connect(&$block.$port, connect!(@first $($source,)? $port));)*
    };
    (@first $source:expr $(, $port:ident)?) => {
        &$source
    };
}
pub(crate) use connect;
