//! A choice that another clock makes, for when this one cannot be waited for.

use askama::Template;

use super::describe::{Part, Primitive, Scope, bind};
use super::signal::{Bit, Bus, input, output};

#[derive(Template)]
#[template(path = "verilog/bypass.v", escape = "none")]
struct Body {
    width: u32,
}

/// A multiplexer whose `bypasses` and `other` may come from any clock, unsynchronized.
///
/// An unknown `bypasses` gives `usual`, so a clock that never starts puts no X into a simulation.
pub(crate) struct Bypass {
    pub(crate) usual: Bus,
    pub(crate) bypasses: Bit,
    pub(crate) other: Bus,
    pub(crate) chosen: Bus,
}

impl Bypass {
    pub(crate) fn new(width: u32) -> Self {
        let (bypasses, other) = (input(1).handshaken(), input(width).handshaken());
        Self { usual: input(width), bypasses, other, chosen: output(width) }
    }
}

impl Part for Bypass {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        let body = Body { width: self.chosen.width() }.to_string();
        let mut scope = Scope {
            module: "bypass",
            doc: " A choice that another clock makes, without a synchronizer.".into(),
            primitive: Some(Primitive { body, clocks: Vec::new() }),
            ..Scope::default()
        };
        self.usual.describe("usual", "What normally passes.", &mut scope);
        self.bypasses.describe("bypasses", "High to pass the other.", &mut scope);
        self.other.describe("other", "What passes then.", &mut scope);
        self.chosen.describe("chosen", "One of the two.", &mut scope);
        parent.children.push((name.into(), doc.into(), scope));
    }

    fn bind(&mut self, path: &str) {
        bind!(self, path: usual, bypasses, other, chosen);
    }
}
