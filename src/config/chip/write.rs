//! One entry of a chip file's lists: a message such as `BF 20 37 [L7:0 L11:8]`, or `wait 100 us`.

use std::ops::Range;

use toml::Value;

use super::{Bus, Chain, Chip};
use crate::config::values::Kind;

/// The longest wait, in microseconds.
pub(super) const LONGEST_US: f64 = 1e6;

/// The most bytes of a message as it is written, and the most channels of a chip.
pub(super) const MOST: u32 = 1024;

/// Bits of a level, and where they lie in a byte.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Field {
    pub low: u32,
    pub width: u32,
    pub shift: u32,
}

impl Field {
    /// Those bits of a level.
    pub fn mask(self) -> u32 {
        ((1 << self.width) - 1) << self.low
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Byte {
    pub fixed: u8,
    pub field: Option<Field>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Write {
    /// In microseconds.
    Wait(f64),
    /// `each` is sent for `count` channels, or else for all, between `head` and `tail`.
    Bytes { head: Vec<Byte>, each: Vec<Byte>, count: Option<u32>, tail: Vec<Byte> },
}

/// A stretch of a message on the wire.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Fixed(Vec<Byte>),
    /// The same bytes for each of some channels, which are counted through all chips.
    Levels(Vec<Byte>, Vec<u32>),
    Zeros(u32),
}

/// All that is sent while one select is low, or from a start to a stop.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Message {
    pub select: u32,
    pub parts: Vec<Part>,
}

impl Write {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        if let Some(time) = lower.strip_prefix("wait") {
            let units = [("us", 1.0), ("µs", 1.0), ("μs", 1.0), ("ms", 1000.0)];
            let us = units
                .iter()
                .find_map(|(unit, scale)| Some(time.strip_suffix(unit)?.trim().parse::<f64>().ok()? * scale));
            let us = us.filter(|us| (0.0..=LONGEST_US).contains(us));
            return us
                .map(Self::Wait)
                .ok_or("a wait is such as 'wait 100 us' or 'wait 2 ms', up to 1000 ms".into());
        }
        let Some((head, rest)) = lower.split_once('[') else {
            let head = bytes(&lower)?;
            return match head.is_empty() {
                true => Err("a write needs at least one byte".into()),
                false => Ok(Self::Bytes { head, each: Vec::new(), count: None, tail: Vec::new() }),
            };
        };
        let (each, tail) = rest.split_once(']').ok_or("'[' has no ']'")?;
        let (count, tail) = match tail.strip_prefix('*') {
            Some(rest) => {
                let (count, tail) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                (Some(repeats(count)?), tail)
            }
            None => (None, tail),
        };
        let (head, each, tail) = (bytes(head)?, bytes(each)?, bytes(tail)?);
        if fields_of(&each).next().is_none() {
            return Err("the brackets must hold bits of the level, such as [L7:0]".into());
        } else if fields_of(&head).chain(fields_of(&tail)).next().is_some() {
            return Err("a zone's level belongs inside the brackets".into());
        }
        Ok(Self::Bytes { head, each, count, tail })
    }

    /// One without a level in it.
    pub(super) fn parse_fixed(text: &str) -> Result<Self, String> {
        let write = Self::parse(text)?;
        match fields(std::slice::from_ref(&write)).is_empty() {
            true => Ok(write),
            false => Err("only the writes of [levels] can hold a level".into()),
        }
    }
}

fn repeats(count: &str) -> Result<u32, String> {
    let number = count.parse().ok().filter(|count| (1..=MOST).contains(count));
    number.ok_or_else(|| format!("'*{}' is no count from 1 to {MOST}", count.escape_debug()))
}

/// The bytes of a run of hex digits. Any other word stays whole.
fn pairs(word: &str) -> Vec<&str> {
    let is_run = word.len().is_multiple_of(2) && word.bytes().all(|it| it.is_ascii_hexdigit());
    if is_run { (0..word.len()).step_by(2).map(|at| &word[at..at + 2]).collect() } else { vec![word] }
}

fn bytes(text: &str) -> Result<Vec<Byte>, String> {
    let mut all = Vec::new();
    for word in text.split_whitespace().flat_map(pairs) {
        let (one, count) =
            word.split_once('*').map_or(Ok((word, 1)), |(one, count)| repeats(count).map(|it| (one, it)))?;
        let byte = byte(one).ok_or_else(|| {
            format!(
                "'{}' is no byte; a byte is two hex digits such as 2C, or up to eight bits of the level such as L7:0, \
                 L3:0<<4 or L6:0|80",
                word.to_uppercase().escape_debug()
            )
        })?;
        all.extend((0..count).map(|_| byte));
        if all.len() > MOST as usize {
            return Err(format!("a write has at most {MOST} bytes"));
        }
    }
    Ok(all)
}

fn byte(word: &str) -> Option<Byte> {
    let hex = |word: &str| {
        let digits = word.strip_prefix("0x").unwrap_or(word);
        u8::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 2 && !digits.starts_with('+'))
    };
    let Some(bits) = word.strip_prefix('l') else { return Some(Byte { fixed: hex(word)?, field: None }) };
    let (bits, fixed) =
        bits.split_once('|').map_or(Some((bits, 0)), |(bits, fixed)| Some((bits, hex(fixed)?)))?;
    let (bits, shift) = bits.split_once("<<").unwrap_or((bits, "0"));
    let (high, low) = bits.split_once(':').unwrap_or((bits, bits));
    let [high, low, shift] = [high, low, shift].map(|it| it.parse::<u32>().ok().filter(|&it| it < 16));
    let field = Field { low: low?, width: high?.checked_sub(low?)? + 1, shift: shift? };
    let taken = field.mask() >> field.low << field.shift;
    (taken < 256 && taken & u32::from(fixed) == 0).then_some(Byte { fixed, field: Some(field) })
}

pub(super) fn fields_of(bytes: &[Byte]) -> impl Iterator<Item = Field> {
    bytes.iter().filter_map(|byte| byte.field)
}

/// Each field of `writes`, once.
pub(super) fn fields(writes: &[Write]) -> Vec<Field> {
    let mut all = Vec::new();
    for write in writes {
        let Write::Bytes { head, each, .. } = write else { continue };
        for field in fields_of(head).chain(fields_of(each)) {
            if !all.contains(&field) {
                all.push(field);
            }
        }
    }
    all
}

/// The channels of one chip that each of `writes` is for. Past the last channel they start again.
pub(super) fn spans(writes: &[Write], channels: u32) -> Vec<Range<u32>> {
    let mut next = 0;
    let span = |write: &Write| match write {
        Write::Bytes { each, count, .. } if !each.is_empty() => {
            let first = next % channels;
            next = first + count.unwrap_or(channels);
            first..next
        }
        _ => 0..0,
    };
    writes.iter().map(span).collect()
}

impl Chip {
    /// The messages that take each of `writes` to so many chips. A wait has none.
    pub fn messages(&self, writes: &[Write], chips: u32) -> Vec<Vec<Message>> {
        let channels = self.channels.unwrap_or(1);
        let messages = |(write, span): (&Write, Range<u32>)| {
            let Write::Bytes { head, each, tail, .. } = write else { return Vec::new() };
            let parts = |chips: Range<u32>| {
                let all = chips.flat_map(|chip| span.clone().map(move |channel| chip * channels + channel));
                let levels = (!each.is_empty()).then(|| Part::Levels(each.clone(), all.collect()));
                [Part::Fixed(head.clone())].into_iter().chain(levels).chain([Part::Fixed(tail.clone())])
            };
            let own = |chip: u32| parts(chip..chip + 1);
            let joined = |parts: Vec<Part>| vec![Message { select: 0, parts }];
            match &self.bus {
                Bus::Spi { chain: Chain::None, .. } => {
                    (0..chips).map(|select| Message { select, parts: own(select).collect() }).collect()
                }
                Bus::Spi { chain: Chain::Addressed, .. } => {
                    joined(parts(0..chips).chain((chips > 1).then_some(Part::Zeros(chips - 1))).collect())
                }
                Bus::Spi { chain: Chain::Shift, .. } => joined((0..chips).rev().flat_map(own).collect()),
                Bus::I2c { addresses } => {
                    let address = |address: &u8| Part::Fixed(vec![Byte { fixed: address << 1, field: None }]);
                    let parts =
                        (0..chips).zip(addresses).map(|it| [address(it.1)].into_iter().chain(own(it.0)));
                    parts.map(|parts| Message { select: 0, parts: parts.collect() }).collect()
                }
            }
        };
        writes.iter().zip(spans(writes, channels)).map(messages).collect()
    }
}

/// The user's own start-up writes, with commas between them.
pub(in crate::config) struct ExtraWrites;

impl Kind for ExtraWrites {
    type Value = Vec<(String, Write)>;

    fn parse(&self, text: &str) -> Result<Self::Value, String> {
        let texts =
            text.split(',').map(str::trim).filter(|it| !it.is_empty() && !it.eq_ignore_ascii_case("none"));
        texts
            .map(|text| Ok((text.into(), Write::parse_fixed(text).map_err(|why| format!("; {why}"))?)))
            .collect()
    }

    fn allowed(&self) -> String {
        "writes as in a chip file with commas between them, such as '15 B8, wait 1 ms'".into()
    }

    fn write(&self, value: &Self::Value) -> Value {
        if value.is_empty() {
            "none".into()
        } else {
            Vec::from_iter(value.iter().map(|it| it.0.clone())).into()
        }
    }
}
