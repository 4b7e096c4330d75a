//! `--drive tlc5947`: a chain of TLC5947s lights the zones.

mod circuit;
mod model;

use anyhow::Result;
use askama::Template;

use super::interface::{Board, Difference, Drive, Driven, Leds, Sample};
use super::store_circuit;
use crate::config::Config;
use crate::config::chip::Slot;
use crate::hdl::prelude::*;
use crate::rtl::ports::{LIGHT, Lamp, Timing};
use crate::sim::pins::Pins;
use circuit::Tlc5947;
use model::Wires;

/// The half periods of SCLK that a latch's blank may last without counting as darkness.
const BLANK_TICKS: u32 = 6;

#[derive(Template)]
#[template(path = "drive/tlc5947.md", escape = "none")]
struct Page<'a> {
    config: &'a Config,
    half_period: u32,
}

pub(super) struct Chips;

impl Drive for Chips {
    fn add(&self, core: &mut Assembly, c: &Config, driven: &Driven, lamps: &mut Vec<Lamp>) -> Term {
        let channels = (0..c.chips() * c.chip_channels()).rev();
        let slots = Vec::from_iter(channels.map(|channel| Slot { channel, ends: channel == 0 }));
        let (store, [half_period, pwm_period]) =
            (store_circuit::add(core, c, &slots, true, &driven.writes), c.tlc_clocks());
        let it = core.add("drive", Tlc5947::new(half_period, pwm_period));
        connect!(core, store { reading, advances }, it);
        connect!(core, store { forgets: false });
        connect!(core, it { fresh: store.fresh, urgent: store.urgent, level: store.sent, ends: store.ends });
        core.show(LIGHT, "tlc_sclk", &it.sclk, "To SCLK of every chip.");
        core.show(LIGHT, "tlc_sin", &it.sin, "To SIN of the first chip.");
        core.show(LIGHT, "tlc_xlat", &it.xlat, "To XLAT of every chip.");
        let doc =
            "To BLANK of every chip, with a pull-up. High from reset until the first levels are latched.";
        lamps.push(Lamp::show(core, "tlc_blank", &it.blank, 1, doc));
        false.term()
    }

    fn is_dark_in_reset(&self) -> bool {
        true
    }

    fn datasheet(&self, config: &Config, _: Timing) -> askama::Result<String> {
        Page { config, half_period: config.tlc_clocks()[0] }.render()
    }

    fn board(&self, c: &Config, _: Timing, pins: &Pins) -> Result<Option<Box<dyn Board>>> {
        Ok(Some(Box::new(Wired {
            at: pins.offsets(["tlc_sclk", "tlc_sin", "tlc_xlat", "tlc_blank"])?,
            chips: model::Chain::new(c.chips(), 5947),
            channels: c.channels(),
            clock_ns: 1000.0 / c.clock_mhz,
            brief: (BLANK_TICKS * c.tlc_clocks()[0]).into(),
            goes_dark: None,
        })))
    }

    fn testbench(&self, c: &Config) -> Option<(&'static str, Vec<u32>)> {
        Some((include_str!("../../../templates/drive/tlc5947.v"), c.channels()))
    }
}

/// The chips, wired to the zones.
struct Wired {
    at: [usize; 4],
    chips: model::Chain,
    channels: Vec<u32>,
    clock_ns: f64,
    /// The clocks of a blank that is only for a latch, and the clock from which the present one is more.
    brief: u64,
    goes_dark: Option<u64>,
}

impl Board for Wired {
    fn reset(&mut self, _: &Config, _: u32) {
        self.chips.forget_times();
        self.goes_dark = Some(0);
    }

    fn clock(&mut self, now: &Sample, leds: &mut Leds) -> Result<(), Difference> {
        let ([sclk, sin, xlat, blank], time) =
            (self.at.map(|pin| now.outputs[pin] == 1), now.clock as f64 * self.clock_ns);
        let changed =
            self.chips.drive(time, Wires { sclk, sin, xlat, blank }).map_err(|rule| (rule, 1, 0))?;
        match changed.then(|| self.chips.outputs(time)) {
            Some(None) => _ = self.goes_dark.get_or_insert(now.clock + self.brief),
            Some(gray) => {
                self.goes_dark = None;
                return leds.light(gray.as_deref(), &self.channels);
            }
            None => {}
        }
        if self.goes_dark.is_some_and(|clock| now.clock >= clock) { leds.light(None, &[]) } else { Ok(()) }
    }
}
