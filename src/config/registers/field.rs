//! What a register is made of.

use crate::config::settings::Read;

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
    /// It drives one of the core's inputs.
    Setting(Read),
    /// It follows a signal of the pixel clock's side.
    Status,
    /// Likewise, but it shows even the shortest high.
    Condition,
    /// It follows such a signal by way of the RAM that holds the histogram's copy.
    Copied(Pace),
    /// A signal of the pixel clock's side sets it.
    Event,
    /// The start of the condition with this signal sets it.
    Onset(&'static str),
}

/// When a result is copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pace {
    EachRound,
    EachFrame,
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
        matches!(self.link, Link::Setting(_))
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

impl Register {
    /// When it is copied, if it is built and its fields are [`Link::Copied`].
    pub(crate) fn pace(&self) -> Option<Pace> {
        self.fields.iter().find_map(|field| match field.link {
            Link::Copied(pace) if field.built => Some(pace),
            _ => None,
        })
    }
}

/// The built fields that cross between the clocks. Of several that show one signal, only the first.
pub(crate) fn crossing(map: &[Register]) -> Vec<&Field> {
    let mut fields: Vec<&Field> = Vec::new();
    for field in map.iter().flat_map(|register| &register.fields) {
        let crosses = !matches!(field.link, Link::Local | Link::Onset(_));
        if field.built && crosses && fields.iter().all(|it| it.signal != field.signal) {
            fields.push(field);
        }
    }
    fields
}
