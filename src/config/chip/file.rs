//! Reads a chip file. Every error names its line.

use std::ops::{Range, RangeInclusive};

use serde::Deserialize;
use toml::{Spanned, Value};

use super::write::{self, LONGEST_US, MOST, Write};
use super::{Bus, Chain, Chip, Enable, Vsync};

/// A saved configuration holds the text, and must itself stay readable.
const MOST_BYTES: usize = 64 * 1024;

/// The ways to take bits of a level that a link tells apart.
const MOST_FIELDS: usize = 7;

/// The width of `spi_cs_n`, and the most chips of a chain.
const MOST_SELECTS: u32 = 32;
const MOST_CHAINED: u32 = 255;

type Texts = Vec<Spanned<String>>;
type Number = Option<Spanned<f64>>;
type Whole = Option<Spanned<i64>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    name: Option<Spanned<String>>,
    enable: Option<Enable>,
    wake_us: Number,
    refresh_ms: Number,
    spi: Option<Spanned<Spi>>,
    i2c: Option<Spanned<I2c>>,
    #[serde(default)]
    writes: Writes,
    levels: Option<Spanned<Levels>>,
    vsync: Option<Pulses>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
struct Spi {
    mhz: Spanned<f64>,
    mode: Whole,
    #[serde(default)]
    chain: Chain,
    most_chips: Whole,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
struct I2c {
    mhz: Spanned<f64>,
    address: Spanned<Value>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "a table")]
struct Writes {
    once: Texts,
    start: Texts,
    on: Texts,
    off: Texts,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
struct Levels {
    channels: Whole,
    bits: Spanned<i64>,
    writes: Spanned<Texts>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
struct Pulses {
    pulse_us: Spanned<f64>,
    steady_hz: Option<Spanned<[f64; 2]>>,
    settle: Whole,
}

/// Where the file is wrong, and why.
type Fault = (Range<usize>, String);

pub(super) fn parse(text: &str) -> Result<Chip, String> {
    if text.len() > MOST_BYTES {
        return Err(format!("a chip file has at most {} KiB", MOST_BYTES / 1024));
    }
    let file = toml::from_str(text).map_err(|it| (it.span().unwrap_or(0..0), it.message().replace('`', "'")));
    file.and_then(|file| check(file, text)).map_err(|(span, why)| {
        let before = &text.as_bytes()[..span.start.min(text.len())];
        let why = why.replace(char::is_control, " ");
        format!("line {}: {}", 1 + before.iter().filter(|&&it| it == b'\n').count(), why.trim())
    })
}

fn within<T: PartialOrd + Copy + std::fmt::Display>(
    key: &str,
    value: &Spanned<T>,
    range: RangeInclusive<T>,
) -> Result<T, Fault> {
    let number = Some(*value.get_ref()).filter(|it| range.contains(it));
    number.ok_or_else(|| (value.span(), format!("{key} must be from {} to {}", range.start(), range.end())))
}

fn number(key: &str, value: &Number, range: RangeInclusive<f64>) -> Result<Option<f64>, Fault> {
    value.as_ref().map(|it| within(key, it, range)).transpose()
}

fn whole(key: &str, value: &Whole, least: u32, most: u32) -> Result<Option<u32>, Fault> {
    value.as_ref().map(|it| Ok(within(key, it, least.into()..=most.into())? as u32)).transpose()
}

fn list(texts: &Texts, parse: fn(&str) -> Result<Write, String>) -> Result<Vec<Write>, Fault> {
    texts.iter().map(|text| parse(text.get_ref()).map_err(|why| (text.span(), why))).collect()
}

fn check(file: File, text: &str) -> Result<Chip, Fault> {
    let end = text.trim_end().len();
    let lacks = |what: &str| (end..end, format!("the file ends without {what}"));
    let name = file.name.ok_or_else(|| lacks("a name"))?;
    let is_plain = |it: char| it.is_ascii_alphanumeric() || " -.+/".contains(it);
    if name.get_ref().trim().is_empty() || name.get_ref().len() > 40 || !name.get_ref().chars().all(is_plain)
    {
        return Err((name.span(), "a name is 1 to 40 letters, digits, spaces and any of - . + /".into()));
    }
    let (bus, mhz, most_chips) = match (file.spi, file.i2c) {
        (Some(it), None) => spi(it.get_ref())?,
        (None, Some(it)) => i2c(it.get_ref())?,
        (Some(_), Some(it)) => return Err((it.span(), "give [spi] or [i2c], and not both".into())),
        (None, None) => return Err(lacks("[spi] or [i2c]")),
    };
    let levels = file.levels.ok_or_else(|| lacks("[levels]"))?.into_inner();
    let Writes { once, start, on, off } = &file.writes;
    let chip = Chip {
        text: text.trim().into(),
        name: name.into_inner(),
        enable: file.enable.unwrap_or(Enable::Chip),
        wake_us: number("wake-us", &file.wake_us, 0.0..=LONGEST_US)?.unwrap_or(0.0),
        refresh_ms: number("refresh-ms", &file.refresh_ms, 1.0..=1000.0)?.unwrap_or(16.0),
        bus,
        mhz,
        most_chips,
        once: list(once, Write::parse_fixed)?,
        start: list(start, Write::parse_fixed)?,
        levels: list(levels.writes.get_ref(), Write::parse)?,
        on: list(on, Write::parse_fixed)?,
        off: list(off, Write::parse_fixed)?,
        channels: whole("channels", &levels.channels, 1, MOST)?,
        bits: within("bits", &levels.bits, 6..=16)? as u32,
        vsync: file.vsync.map(vsync).transpose()?,
    };
    check_levels(&chip, &levels.writes).map(|()| chip)
}

fn spi(spi: &Spi) -> Result<(Bus, f64, u32), Fault> {
    let most = if spi.chain == Chain::None { MOST_SELECTS } else { MOST_CHAINED };
    let bus = Bus::Spi { mode: whole("mode", &spi.mode, 0, 3)?.unwrap_or(0), chain: spi.chain };
    Ok((
        bus,
        within("mhz", &spi.mhz, 0.1..=100.0)?,
        whole("most-chips", &spi.most_chips, 1, most)?.unwrap_or(most),
    ))
}

fn i2c(i2c: &I2c) -> Result<(Bus, f64, u32), Fault> {
    let (given, mut addresses) = (i2c.address.get_ref(), Vec::new());
    let wrong = || {
        let why = "address must be one of 7 bits from 0x08 to 0x77, or a list of different ones";
        (i2c.address.span(), why.to_owned())
    };
    for value in
        given.as_array().filter(|it| !it.is_empty()).map_or(std::slice::from_ref(given), Vec::as_slice)
    {
        let address = value.as_integer().filter(|it| (0x08..=0x77).contains(it)).map(|it| it as u8);
        addresses.push(address.filter(|it| !addresses.contains(it)).ok_or_else(wrong)?);
    }
    let chips = addresses.len();
    Ok((Bus::I2c { addresses }, within("mhz", &i2c.mhz, 0.1..=1.0)?, chips as u32))
}

fn vsync(it: Pulses) -> Result<Vsync, Fault> {
    let is_range = |&[least, most]: &[f64; 2]| 1.0 <= least && least <= most && most <= 100_000.0;
    if let Some(hz) = it.steady_hz.as_ref().filter(|hz| !is_range(hz.get_ref())) {
        return Err((
            hz.span(),
            "steady-hz is the lowest rate and then the highest, from 1 to 100000".into(),
        ));
    } else if let Some(settle) = it.settle.as_ref().filter(|_| it.steady_hz.is_none()) {
        return Err((settle.span(), "settle needs steady-hz".into()));
    }
    Ok(Vsync {
        pulse_us: within("pulse-us", &it.pulse_us, 0.0..=LONGEST_US)?,
        steady_hz: it.steady_hz.map(Spanned::into_inner),
        settle: whole("settle", &it.settle, 1, 16)?.unwrap_or(1),
    })
}

/// Every bit of every channel must be sent.
fn check_levels(chip: &Chip, texts: &Spanned<Texts>) -> Result<(), Fault> {
    let channels = chip.channels.unwrap_or(1);
    let mut sent = vec![0; channels as usize];
    for ((write, span), text) in
        chip.levels.iter().zip(write::spans(&chip.levels, channels)).zip(texts.get_ref())
    {
        let Write::Bytes { head, each, .. } = write else { continue };
        let [outside, inside] =
            [head, each].map(|it| write::fields_of(it).fold(0, |all, it| all | it.mask()));
        let why = if chip.channels.is_some() && outside != 0 {
            "a zone's level belongs inside brackets, such as [L7:0]".into()
        } else if chip.channels.is_none() && inside != 0 {
            "brackets repeat for each channel, so give channels".into()
        } else if outside | inside > chip.top() {
            format!("a level of {} bits ends at L{}", chip.bits, chip.bits - 1)
        } else if span.end > channels {
            format!("this write goes on to channel {}, and the last is {}", span.end - 1, channels - 1)
        } else {
            sent[0] |= outside;
            span.for_each(|channel| sent[channel as usize] |= inside);
            continue;
        };
        return Err((text.span(), why));
    }
    if let Some((channel, bits)) = sent.iter().enumerate().find(|it| *it.1 != chip.top()) {
        let whose = if chip.channels.is_some() { format!("channel {channel}") } else { "the level".into() };
        return Err((texts.span(), format!("no write has bit {} of {whose}", bits.trailing_ones())));
    } else if chip.fields().len() > MOST_FIELDS {
        return Err((texts.span(), format!("a level can be cut in at most {MOST_FIELDS} ways")));
    }
    Ok(())
}
