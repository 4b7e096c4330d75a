//! Chips that do as their chip file says. This shows that the link sends what the file asks for, and not that the file
//! is right about the chip.

use super::{Chips, Heard, Limits, Rule, Side, Waking, at_least};
use crate::config::Config;
use crate::config::chip::{Bus, Byte, Chip, Enable, Message, Part, Write};
use crate::drive::link::spi_model;

pub(super) fn limits(chip: &Chip) -> Limits {
    let Bus::Spi { mode, .. } = chip.bus else { return Limits::I2c { mhz: chip.mhz } };
    let (period, pulse) = (1000.0 / chip.mhz, 500.0 / chip.mhz);
    Limits::Spi(spi_model::Limits {
        mode,
        period,
        pulse,
        setup: period,
        hold: period,
        idle: period,
        data: pulse,
    })
}

/// A message's select, and each of its bytes with the channel that it is for.
struct Pattern(u32, Vec<(Byte, u32)>);

impl Pattern {
    fn new(message: Message) -> Self {
        let bytes = |part: Part| -> Vec<_> {
            match part {
                Part::Fixed(bytes) => bytes.into_iter().map(|byte| (byte, 0)).collect(),
                Part::Levels(bytes, channels) => channels
                    .into_iter()
                    .flat_map(|channel| bytes.iter().map(move |&it| (it, channel)))
                    .collect(),
                Part::Zeros(count) => vec![(Byte { fixed: 0, field: None }, 0); count as usize],
            }
        };
        Self(message.select, message.parts.into_iter().flat_map(bytes).collect())
    }

    fn fits(&self, heard: &Heard) -> bool {
        let fits = |((byte, _), &got): (&(Byte, u32), &u8)| {
            let free = byte.field.map_or(0, |it| it.mask() >> it.low << it.shift);
            got & !(free as u8) == byte.fixed
        };
        self.0 == heard.select
            && self.1.len() == heard.bytes.len()
            && self.1.iter().zip(&heard.bytes).all(fits)
    }
}

pub(super) struct Described {
    /// The messages that the chips need before they are lit, and whether each has come.
    needed: Vec<(Pattern, bool)>,
    levels: Vec<Pattern>,
    off: Vec<Pattern>,
    /// How many of the last two lists have just come, in order.
    progress: [usize; 2],
    written: Vec<u32>,
    shown: Option<Vec<u32>>,
    waking: Option<Waking>,
    /// The least width of VSYNC, and when it last rose.
    vsync: Option<(f64, f64)>,
}

impl Described {
    pub fn new(c: &Config, chip: &Chip) -> Self {
        let patterns = |writes: &[Write]| -> Vec<_> {
            chip.messages(writes, c.chips()).into_iter().flatten().map(Pattern::new).collect()
        };
        let extra = c.link.writes();
        let needed = [&chip.start, &extra, &chip.on].into_iter().flat_map(|writes| patterns(writes));
        Self {
            needed: needed.map(|it| (it, false)).collect(),
            levels: patterns(&chip.levels),
            off: patterns(&chip.off),
            progress: [0; 2],
            written: vec![0; (c.chips() * c.chip_channels()) as usize],
            shown: None,
            waking: (chip.enable == Enable::Chip).then(|| Waking::new(1000.0 * chip.wake_us)),
            vsync: chip.vsync.map(|it| (1000.0 * it.pulse_us, f64::NEG_INFINITY)),
        }
    }
}

/// How many of `list` have come in order, once `heard` has come after `before` of them.
fn follow(list: &[Pattern], before: usize, heard: &Heard) -> usize {
    [before, 0].into_iter().find(|&at| list.get(at).is_some_and(|it| it.fits(heard))).map_or(0, |at| at + 1)
}

impl Chips for Described {
    fn power_up(&mut self) {
        self.needed.iter_mut().for_each(|it| it.1 = false);
        self.shown = None;
    }

    fn take(&mut self, _: f64, heard: &Heard) -> Result<(), Rule> {
        if self.waking.as_ref().is_some_and(|it| !it.hears(heard)) {
            return Ok(());
        }
        self.needed.iter_mut().for_each(|it| it.1 |= it.0.fits(heard));
        let [levels, off] = self.progress;
        self.progress = [follow(&self.levels, levels, heard), follow(&self.off, off, heard)];
        if let Some(Pattern(_, bytes)) = self.progress[0].checked_sub(1).map(|at| &self.levels[at]) {
            for (&(Byte { field, .. }, channel), &byte) in bytes.iter().zip(&heard.bytes) {
                let (Some(field), level) = (field, &mut self.written[channel as usize]) else { continue };
                *level = *level & !field.mask() | u32::from(byte) >> field.shift << field.low & field.mask();
            }
        }
        if self.progress[0] == self.levels.len() && self.vsync.is_none() {
            self.shown = Some(self.written.clone());
        } else if self.progress[1] == self.off.len().max(1) && self.progress[0] == 0 {
            self.power_up();
        }
        Ok(())
    }

    fn follow(&mut self, now: f64, [old, new]: [Side; 2]) -> Result<(), Rule> {
        if self.waking.as_mut().is_some_and(|it| it.follow(now, new.enable)) {
            self.power_up();
        }
        match &mut self.vsync {
            Some((_, rose)) if new.vsync && !old.vsync => {
                (*rose, self.shown) = (now, Some(self.written.clone()))
            }
            Some((width, rose)) if old.vsync && !new.vsync => {
                at_least(now - *rose, *width, "VSYNC's pulse width")?
            }
            _ => {}
        }
        Ok(())
    }

    fn levels(&self) -> Result<Option<Vec<u32>>, Rule> {
        Ok(self.shown.clone().filter(|_| self.needed.iter().all(|it| it.1)))
    }
}
