//! The light of each zone, as a board would make it from the core's pins.

use anyhow::Result;

use super::super::pins::Pins;
use super::tlc5947::{Chain, Wires};
use crate::config::zones::Grid;
use crate::config::{Config, Drive};

enum Driver {
    /// The user's own, on the plain port.
    Plain {
        at: [usize; 4],
        written: Vec<u32>,
    },
    Chips {
        at: [usize; 4],
        chain: Chain,
        channels: Vec<u32>,
        clock_ns: f64,
    },
}

pub(super) struct Leds {
    driver: Driver,
    /// Each zone's level, row by row, and then the sum of the channels that are not wired. `None` while dark.
    pub shown: Option<Vec<u32>>,
}

impl Leds {
    pub fn new(config: &Config, grid: Grid, pins: &Pins) -> Result<Self> {
        let driver = if config.drive == Drive::Tlc5947 {
            let wiring = &config.zones.wiring;
            Driver::Chips {
                at: pins.offsets(["tlc_sclk", "tlc_sin", "tlc_xlat", "tlc_blank"])?,
                chain: Chain::new(wiring.chips(grid), 5947),
                channels: wiring.channels(grid),
                clock_ns: 1000.0 / config.clock_mhz,
            }
        } else {
            let at = pins.offsets(["led_write", "led_index", "led_level", "led_latch"])?;
            Driver::Plain { at, written: vec![u32::MAX; grid.count() as usize] }
        };
        Ok(Self { driver, shown: None })
    }

    /// Takes a clock's outputs. Returns whether `shown` was set anew, or else the rule that the pins broke.
    #[inline]
    pub fn clock(&mut self, clock: u64, outputs: &[u32], after_reset: bool) -> Result<bool, &'static str> {
        match &mut self.driver {
            Driver::Plain { at: [write, index, level, latch], written } => {
                if outputs[*write] == 1 {
                    *written.get_mut(outputs[*index] as usize).ok_or("the range of led_index")? =
                        outputs[*level];
                }
                if outputs[*latch] == 1 {
                    // A latch must follow a write of every zone, so none is kept for the next.
                    self.shown = Some(
                        written.iter_mut().map(|it| std::mem::replace(it, u32::MAX)).chain([0]).collect(),
                    );
                }
                Ok(outputs[*latch] == 1)
            }
            Driver::Chips { at: [sclk, sin, xlat, blank], chain, channels, clock_ns } => {
                let (now, high) = (clock as f64 * *clock_ns, |at: &usize| outputs[*at] == 1);
                if after_reset {
                    chain.forget_times();
                }
                let wires = Wires { sclk: high(sclk), sin: high(sin), xlat: high(xlat), blank: high(blank) };
                let changed = chain.drive(now, wires)?;
                if changed {
                    self.shown = chain.outputs(now).map(|gray| {
                        let mut levels: Vec<_> =
                            channels.iter().map(|&channel| gray[channel as usize]).collect();
                        levels.push(gray.iter().sum::<u32>() - levels.iter().sum::<u32>());
                        levels
                    });
                }
                Ok(changed)
            }
        }
    }
}
