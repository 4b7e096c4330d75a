//! `--drive tlc5947`: a chain of TLC5947s lights the zones.

mod circuit;
mod model;

use anyhow::Result;
use askama::Template;

use super::interface::{Board, Difference, Drive, Driven, Leds, Sample};
use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::ports::{LIGHT, Lamp, Timing};
use crate::sim::pins::Pins;
use circuit::{Chain, Tlc5947};
use model::Wires;

#[derive(Template)]
#[template(path = "drive/tlc5947.md", escape = "none")]
struct Page<'a> {
    config: &'a Config,
    chain: Chain,
    columns: usize,
}

pub(super) struct Chips;

fn chain(c: &Config) -> Chain {
    let channels = c.zones.grid.map_or(vec![0], |grid| c.zones.wiring.channels(grid));
    Chain::new(channels, (c.clock_mhz / (2.0 * c.zones.led_mhz)).ceil() as u32)
}

impl Drive for Chips {
    fn add(&self, core: &mut Assembly, c: &Config, driven: &Driven, lamps: &mut Vec<Lamp>) -> Term {
        let (it, writes) = (core.add("drive", Tlc5947::new(&chain(c))), &driven.writes);
        connect!(core, it { write, index, level }, writes);
        connect!(core, it { latch, cancel }, writes);
        core.show(LIGHT, "tlc_sclk", &it.sclk, "To SCLK of every chip.");
        core.show(LIGHT, "tlc_sin", &it.sin, "To SIN of the first chip.");
        core.show(LIGHT, "tlc_xlat", &it.xlat, "To XLAT of every chip.");
        let doc =
            "To BLANK of every chip, with a pull-up. High from reset until the first levels are latched.";
        lamps.push(Lamp::show(core, "tlc_blank", &it.blank, 1, doc));
        it.shown.term()
    }

    fn transfer_clocks(&self, c: &Config) -> u32 {
        chain(c).clocks()
    }

    fn is_dark_in_reset(&self) -> bool {
        true
    }

    fn datasheet(&self, config: &Config, _: Timing) -> askama::Result<String> {
        Page {
            config,
            chain: chain(config),
            columns: config.zones.grid.map_or(1, |grid| grid.columns as usize),
        }
        .render()
    }

    fn board(&self, c: &Config, _: Timing, pins: &Pins) -> Result<Option<Box<dyn Board>>> {
        let (Chain { channels, chips, .. }, clock_ns) = (chain(c), 1000.0 / c.clock_mhz);
        let at = pins.offsets(["tlc_sclk", "tlc_sin", "tlc_xlat", "tlc_blank"])?;
        Ok(Some(Box::new(Wired { at, chips: model::Chain::new(chips, 5947), channels, clock_ns })))
    }

    fn testbench(&self, c: &Config) -> Option<(&'static str, Vec<u32>)> {
        Some((include_str!("../../../templates/drive/tlc5947.v"), chain(c).channels))
    }
}

/// The chips, wired to the zones.
struct Wired {
    at: [usize; 4],
    chips: model::Chain,
    channels: Vec<u32>,
    clock_ns: f64,
}

impl Board for Wired {
    fn reset(&mut self, _: &Config, _: u32) {
        self.chips.forget_times();
    }

    fn clock(&mut self, now: &Sample, leds: &mut Leds) -> Result<(), Difference> {
        let ([sclk, sin, xlat, blank], time) =
            (self.at.map(|pin| now.outputs[pin] == 1), now.clock as f64 * self.clock_ns);
        if !self.chips.drive(time, Wires { sclk, sin, xlat, blank }).map_err(|rule| (rule, 1, 0))? {
            return Ok(());
        }
        let gray = self.chips.outputs(time);
        leds.show(
            gray.as_ref().map(|gray| self.channels.iter().map(|&channel| gray[channel as usize]).collect()),
        );
        match gray.iter().flatten().sum::<u32>() - leds.shown.iter().flatten().sum::<u32>() {
            0 => Ok(()),
            stray => Err(("the channels without a zone", 0, stray)),
        }
    }
}
