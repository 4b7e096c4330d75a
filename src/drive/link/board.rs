//! LED chips on a core's pins, wired to the zones.

use anyhow::Result;

use super::chips::{self, Chips, Side};
use super::heard::Rule;
use super::{i2c_model, spi_model};
use crate::config::Config;
use crate::config::chip::Chip;
use crate::drive::interface::{Board, Difference, Leds, Sample};
use crate::sim::pins::Pins;

/// A listener, and the places of its pins.
enum Listener {
    Spi(spi_model::Listener, [usize; 3], u32),
    /// With the ns for which a chip may stretch the clock.
    I2c(i2c_model::Listener, [usize; 5], f64),
}

pub(super) struct Wired {
    listener: Listener,
    chips: Box<dyn Chips>,
    channels: Vec<u32>,
    enable: usize,
    vsync: Option<usize>,
    side: Side,
    had_fault: bool,
    /// The pins take the reset at power-up a clock late.
    is_first: bool,
    /// What the chips show must be looked at again.
    is_stale: bool,
    clock_ns: f64,
}

impl Wired {
    pub fn new(c: &Config, chip: &Chip, pins: &Pins) -> Result<Self> {
        let (chips, limits) = chips::of(c, chip);
        let listener = match limits {
            chips::Limits::Spi(limits) => {
                let at = pins.offsets(["spi_sclk", "spi_mosi", "spi_cs_n"])?;
                Listener::Spi(
                    spi_model::Listener::new(limits),
                    at,
                    u32::MAX >> (32 - pins.find("spi_cs_n")?.width),
                )
            }
            chips::Limits::I2c { mhz } => {
                let at = pins.offsets(["i2c_scl_i", "i2c_sda_i", "i2c_scl_o", "i2c_sda_o", "led_fault"])?;
                Listener::I2c(i2c_model::Listener::new(mhz), at, 1e6 * chip.refresh_ms)
            }
        };
        Ok(Self {
            listener,
            chips,
            channels: c.channels(),
            enable: pins.find("led_enable")?.offset,
            vsync: pins.offset("led_vsync"),
            side: Side::default(),
            had_fault: false,
            is_first: true,
            is_stale: false,
            clock_ns: 1000.0 / c.clock_mhz,
        })
    }

    fn listen(&mut self, now: &Sample, leds: &mut Leds) -> Result<(), Rule> {
        let (time, is_high) = (now.clock as f64 * self.clock_ns, |pin: usize| now.outputs[pin] == 1);
        let (heard, is_selected) = match &mut self.listener {
            Listener::Spi(it, [sclk, mosi, cs_n], all) => {
                let selected = !now.outputs[*cs_n] & *all;
                let wires = spi_model::Wires { sclk: is_high(*sclk), mosi: is_high(*mosi), selected };
                (it.hear(time, wires)?, it.is_selected())
            }
            Listener::I2c(it, [scl_i, sda_i, scl_o, sda_o, fault], patience) => {
                let (scl_o, sda_o, fault) = (is_high(*scl_o), is_high(*sda_o), is_high(*fault));
                let [scl, sda] = [scl_o && now.inputs[*scl_i] & 1 == 1, sda_o && now.inputs[*sda_i] & 1 == 1];
                let (heard, stretch) =
                    (it.hear(time, i2c_model::Wires { scl, sda, scl_o, sda_o })?, it.stretch(time));
                // SDA can get stuck without an edge to show it.
                it.troubled |= stretch.is_some_and(|ns| ns > *patience) || (fault && sda_o && !sda);
                if fault && !it.troubled {
                    return Err("led_fault being low on a sound bus");
                }
                it.troubled &= fault || !self.had_fault;
                (self.had_fault, leds.lost) = (fault, it.troubled || stretch.is_some());
                (heard, it.is_selected())
            }
        };
        let side = Side { enable: is_high(self.enable), vsync: self.vsync.is_some_and(is_high), is_selected };
        if let Some(heard) = &heard {
            self.chips.take(time, heard).or_else(|rule| if leds.lost { Ok(()) } else { Err(rule) })?;
        }
        if side != self.side {
            self.chips.follow(time, [std::mem::replace(&mut self.side, side), side])?;
            self.is_stale = true;
        }
        Ok(())
    }
}

impl Board for Wired {
    #[cfg(test)]
    fn brown_out(&mut self) {
        self.chips.power_up();
        self.is_stale = true;
    }

    fn clock(&mut self, now: &Sample, leds: &mut Leds) -> Result<(), Difference> {
        if std::mem::take(&mut self.is_first) {
            return Ok(());
        }
        self.listen(now, leds).map_err(|rule| (rule, 1, 0))?;
        if !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let levels =
            self.chips.levels().or_else(|rule| if leds.lost { Ok(None) } else { Err((rule, 1, 0)) })?;
        leds.light(levels.filter(|_| self.side.enable).as_deref(), &self.channels)
    }
}
