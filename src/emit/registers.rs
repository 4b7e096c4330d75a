//! The register map for software and for readers: a C header, SystemRDL, and the datasheet's table.

use askama::Template;

use super::Core;
use crate::config::registers::{self, ADDRESS_BITS, Access, Field, Register};
use crate::config::{Config, Mode};

/// It names every register, built or not, so that one driver serves every build.
#[derive(Template)]
#[template(path = "package/registers.h", escape = "none")]
struct Header<'a> {
    config: &'a Config,
    prefix: String,
    map: Vec<Register>,
}

impl Header<'_> {
    /// A register of one plain value needs no name for its field.
    fn stem(&self, register: &Register, field: &Field) -> String {
        match field.name {
            "value" => format!("{}_{}", self.prefix, register.name),
            name => format!("{}_{}_{name}", self.prefix, register.name),
        }
        .to_uppercase()
    }

    fn modes(&self) -> impl Iterator<Item = (u32, Mode)> {
        Mode::all().map(|mode| (mode as u32, mode))
    }
}

#[derive(Template)]
#[template(path = "package/registers.rdl", escape = "none")]
struct Rdl<'a> {
    config: &'a Config,
    map: Vec<Register>,
}

#[derive(Template)]
#[template(path = "package/registers.md", escape = "none")]
struct Table<'a> {
    config: &'a Config,
    map: Vec<Register>,
}

/// The registers and fields that this build has.
fn built(config: &Config) -> Vec<Register> {
    let mut map = registers::map(config);
    map.iter_mut().for_each(|register| register.fields.retain(|field| field.built));
    map.retain(|register| !register.fields.is_empty());
    map
}

impl Register {
    /// `None` if it follows the hardware.
    fn reset_word(&self) -> Option<u32> {
        self.fields.iter().map(|field| Some(field.fixed_reset()? << field.lsb)).sum()
    }
}

impl Field {
    fn msb(&self) -> u32 {
        self.lsb + self.width - 1
    }

    fn in_place_mask(&self) -> u32 {
        u32::MAX >> (32 - self.width) << self.lsb
    }

    fn fixed_reset(&self) -> Option<u32> {
        (self.access != Access::ReadOnly).then_some(self.reset)
    }

    fn access_label(&self) -> &'static str {
        match self.access {
            Access::Constant | Access::ReadOnly => "RO",
            Access::ReadWrite => "RW",
            Access::WriteOneToClear => "W1C",
            Access::WriteOneToSet => "W1S",
        }
    }

    fn rdl_properties(&self) -> &'static str {
        match self.access {
            Access::Constant => "sw = r; hw = na;",
            Access::ReadOnly => "sw = r; hw = w;",
            Access::ReadWrite => "sw = rw; hw = r;",
            Access::WriteOneToClear => "sw = rw; hw = r; onwrite = woclr; hwset;",
            Access::WriteOneToSet => "sw = rw; hw = r; onwrite = woset; hwclr;",
        }
    }
}

pub(super) fn add(config: &Config, core: &mut Core) -> askama::Result<()> {
    let header = Header { config, prefix: config.name.to_uppercase(), map: registers::map(config) };
    core.add("_regs.h", header.render()?);
    core.add(".rdl", Rdl { config, map: built(config) }.render()?);
    Ok(())
}

pub(super) fn table(config: &Config) -> askama::Result<String> {
    Table { config, map: built(config) }.render()
}
