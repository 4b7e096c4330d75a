//! Checks the drive from its pins.

use anyhow::Result;

use super::link::{Leeway, LinkCheck};
use super::pins::{Pin, Pins};
use crate::config::Config;
use crate::drive::{self, Board, Difference, Leds, Sample};
use crate::emit::Timing;

/// Follows a drive clock by clock, from the first reset on.
pub struct DriveCheck {
    /// What the drive of a core with zones, or with an LED chip, has lit.
    pub leds: Leds,
    pub leeway: Leeway,
    /// A frame ends inside the core on the next clock.
    pub frame_end: bool,
    config: Config,
    board: Option<Box<dyn Board>>,
    link: Option<LinkCheck>,
    /// The clocks from a reset to the first round of levels.
    reset_clocks: u32,
    clock: u64,
    was_reset: bool,
    brightness: Option<usize>,
    rst: usize,
    /// It is an input of a drive that stands alone.
    light: Option<Pin>,
}

impl DriveCheck {
    pub fn new(config: &Config, pins: &Pins) -> Result<Self> {
        let timing = Timing::of(config);
        Ok(Self {
            leds: Leds::default(),
            leeway: Leeway::default(),
            frame_end: false,
            config: config.clone(),
            board: drive::of(config).board(config, timing, pins)?,
            link: LinkCheck::new(config, pins),
            reset_clocks: timing.reset_clocks,
            clock: 0,
            was_reset: false,
            brightness: pins.offset("brightness"),
            rst: pins.find("rst")?.offset,
            light: pins.find("light").or_else(|_| pins.find("backlight")).ok().cloned(),
        })
    }

    /// The LED chips lose their power for a moment.
    #[cfg(test)]
    pub fn brown_out(&mut self) {
        self.board.iter_mut().for_each(|it| it.brown_out());
        self.link.iter_mut().for_each(|it| it.brown_out(self.clock));
    }

    /// Takes one clock's rows.
    #[inline]
    pub fn clock(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<(), Difference> {
        let Some(board) = &mut self.board else { return Ok(()) };
        let light =
            self.light.as_ref().map_or(0, |pin| if pin.is_input { inputs } else { outputs }[pin.offset]);
        let now = Sample {
            clock: self.clock,
            inputs,
            outputs,
            light,
            frame_end: std::mem::take(&mut self.frame_end),
        };
        self.clock += 1;
        if let Some(link) = self.link.as_mut().filter(|_| inputs[self.rst] == 1) {
            link.restart(now.clock, self.reset_clocks);
        }
        if self.was_reset {
            board.clock(&now, &mut self.leds)?;
            if let Some(link) = &mut self.link {
                self.leeway = link.step(&now, &self.leds)?;
            }
        }
        if inputs[self.rst] == 1 {
            let brightness = self.brightness.map_or(self.config.policy.user_level(), |pin| inputs[pin] & 255);
            board.reset(&self.config, if self.config.policy.starts_dark() { 0 } else { brightness });
            self.was_reset = true;
        }
        Ok(())
    }
}
