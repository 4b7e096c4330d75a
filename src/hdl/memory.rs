//! RAM and ROM. Their bodies are fixed idioms, in `templates/verilog`, that every tool infers.

use askama::Template;
use rust_hdl_core::logic::Logic;

use super::describe::{Part, Scope};
use super::signal::{Bit, Bus, input, output, reg};

/// A module body that comes from a template.
#[derive(Clone)]
pub(crate) enum Primitive {
    Ram(RamBody),
    Rom(RomBody),
}

impl Primitive {
    pub(super) fn render(&self) -> askama::Result<String> {
        match self {
            Self::Ram(body) => body.render(),
            Self::Rom(body) => body.render(),
        }
    }
}

#[derive(Clone, Template)]
#[template(path = "verilog/ram.v", escape = "none")]
pub(crate) struct RamBody {
    address_bits: u32,
    width: u32,
    registered: bool,
    single_port: bool,
    two_clocks: bool,
}

#[derive(Clone, Template)]
#[template(path = "verilog/rom.v", escape = "none")]
pub(crate) struct RomBody {
    address_bits: u32,
    width: u32,
    first: usize,
    words: Vec<u32>,
}

/// A RAM with one write port and one read port.
pub(crate) struct Ram {
    pub(crate) clk: Bit,
    pub(crate) write: Bit,
    pub(crate) write_address: Bus,
    pub(crate) write_data: Bus,
    /// Only on a RAM made by [`Ram::with_two_clocks`].
    pub(crate) read_clk: Bit,
    /// Only on a RAM with a registered read: `data` holds while this is low.
    pub(crate) read: Bit,
    pub(crate) address: Bus,
    pub(crate) data: Bus,
    body: RamBody,
}

impl Ram {
    /// Block RAM: `data` comes a clock after `address`, and is undefined for the word being written.
    pub(crate) fn block(address_bits: u32, width: u32) -> Self {
        Self::new(RamBody { address_bits, width, registered: true, single_port: false, two_clocks: false })
    }

    /// Block RAM that is read on `read_clk`.
    pub(crate) fn with_two_clocks(address_bits: u32, width: u32) -> Self {
        Self::new(RamBody { address_bits, width, registered: true, single_port: false, two_clocks: true })
    }

    /// LUT RAM: `data` follows `address` at once. A single port writes to `address` too.
    pub(crate) fn distributed(address_bits: u32, width: u32, single_port: bool) -> Self {
        Self::new(RamBody { address_bits, width, registered: false, single_port, two_clocks: false })
    }

    fn new(body: RamBody) -> Self {
        Self {
            clk: input(1),
            write: input(1),
            write_address: input(body.address_bits),
            write_data: input(body.width),
            read_clk: input(1),
            read: input(1),
            address: input(body.address_bits),
            data: if body.registered { reg(body.width).output() } else { output(body.width) },
            body,
        }
    }
}

impl Part for Ram {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        let mut scope = Scope {
            module: "ram",
            doc: " A RAM, written so that synthesis tools infer it. It needs no initial contents.",
            primitive: Some(Primitive::Ram(self.body.clone())),
            ..Scope::default()
        };
        self.clk.describe("clk", "Clock, rising edge.", &mut scope);
        self.write.describe("write", "High to write.", &mut scope);
        if !self.body.single_port {
            self.write_address.describe("write_address", "The word to write.", &mut scope);
        }
        self.write_data.describe("write_data", "What to write.", &mut scope);
        if self.body.two_clocks {
            self.read_clk.describe("read_clk", "The read port's clock.", &mut scope);
        }
        if self.body.registered {
            self.read.describe("read", "High to read.", &mut scope);
        }
        self.address.describe("address", "The word to read.", &mut scope);
        self.data.describe("data", "What was read.", &mut scope);
        parent.children.push((name.into(), doc.into(), scope));
    }
}

/// A ROM whose `data` comes a clock after `address`.
pub(crate) struct Rom {
    pub(crate) address: Bus,
    pub(crate) data: Bus,
    module: &'static str,
    body: RomBody,
}

impl Rom {
    /// `words` start at address `first`. Every other address reads as the first word.
    pub(crate) fn new(
        module: &'static str,
        address_bits: u32,
        width: u32,
        first: usize,
        words: Vec<u32>,
    ) -> Self {
        let body = RomBody { address_bits, width, first, words };
        Self { address: input(address_bits), data: reg(width).output(), module, body }
    }
}

impl Part for Rom {
    fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
        let mut scope = Scope {
            module: self.module,
            doc: " A table of constants.",
            primitive: Some(Primitive::Rom(self.body.clone())),
            ..Scope::default()
        };
        input::<bool>(1).describe("clk", "Clock, rising edge.", &mut scope);
        self.address.describe("address", "The entry to read.", &mut scope);
        self.data.describe("data", "The entry, a clock later.", &mut scope);
        parent.children.push((name.into(), doc.into(), scope));
    }
}

impl Logic for Ram {
    fn update(&mut self) {}
}
