//! The register map, described once. The register file's RTL, the C header, the SystemRDL file and the
//! datasheet's table are all made from [`map`].
//!
//! Registers are 32 bits wide. Addresses and bit positions are the same in every build, and never change.

mod map;

pub(crate) use map::map;

/// The bits of a byte address that are decoded.
pub(crate) const ADDRESS_BITS: u32 = 12;
/// What register `id` reads: "EDLS".
pub(crate) const ID: u32 = u32::from_be_bytes(*b"EDLS");

/// What software can do with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// Always reads as its reset value.
    Constant,
    /// Follows the hardware.
    ReadOnly,
    /// Reads back what was written.
    ReadWrite,
    /// Hardware sets it, and writing 1 clears it.
    WriteOneToClear,
    /// Writing 1 sets it, and hardware clears it.
    WriteOneToSet,
}

/// How a field is joined to the core, which has another clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// It stays on the bus's side.
    Local,
    /// It drives an input that the core samples at a frame's end.
    Sampled,
    /// Likewise, but the core takes two clocks longer to digest it.
    SampledEarly,
    /// It drives an input that acts at once.
    Live,
    /// It follows a signal of the pixel clock's side.
    Status,
    /// A signal of the pixel clock's side sets it.
    Event,
}

/// A run of bits in a register.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: &'static str,
    pub lsb: u32,
    pub width: u32,
    pub access: Access,
    /// Not shifted. Zero unless `built`.
    pub reset: u32,
    pub doc: &'static str,
    /// Whether this build has it. If not, it reads zero and ignores writes.
    pub built: bool,
    pub link: Link,
    /// The hardware's name for it. For a setting, that is the core's port.
    pub signal: &'static str,
    /// How many of its bits this build uses. The others read zero.
    pub used: u32,
}

impl Field {
    /// Whether it is one of the core's run-time settings.
    pub(crate) fn is_setting(&self) -> bool {
        matches!(self.link, Link::Sampled | Link::SampledEarly | Link::Live)
    }
}

/// A register, or an array of like registers at consecutive words.
#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub name: &'static str,
    /// In bytes.
    pub address: u32,
    /// The words in this build: 1, unless it is an array.
    pub count: u32,
    pub doc: &'static str,
    /// Lowest first.
    pub fields: Vec<Field>,
}
