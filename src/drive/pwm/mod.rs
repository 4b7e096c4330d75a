//! `--drive pwm`: one pin dims the LEDs. `docs/guides/leds.md` gives the rules.

pub(crate) mod circuit;
pub(crate) mod locked_circuit;
mod locked_model;
mod model;

use anyhow::Result;
use askama::Template;

use super::interface::{Board, Drive, Driven};
use crate::config::{Config, FrameLock, Polarity};
use crate::hdl::prelude::*;
use crate::rtl::ports::{Lamp, Timing};
use crate::sim::pins::Pins;

#[derive(Template)]
#[template(path = "drive/pwm.md", escape = "none")]
struct Page<'a> {
    config: &'a Config,
    lock: Option<FrameLock>,
}

pub(super) struct Led;

/// The circuit of a PWM that runs free.
pub(crate) fn free(c: &Config) -> circuit::Pwm {
    circuit::Pwm::new(c.pwm_period(), c.pwm_min_pulse(), c.pwm_most_skips(), c.pwm.polarity == Polarity::Low)
}

/// The circuit of one that is locked to the frame.
pub(crate) fn locked(c: &Config, lock: FrameLock) -> locked_circuit::LockedPwm {
    locked_circuit::LockedPwm::new(
        lock,
        c.pwm_min_pulse(),
        c.pwm_most_skips(),
        c.pwm.polarity == Polarity::Low,
    )
}

impl Drive for Led {
    fn add(&self, core: &mut Assembly, c: &Config, driven: &Driven, lamps: &mut Vec<Lamp>) -> Term {
        let (Driven { writes, brightness, frame_end, timing, .. }, is_low) =
            (driven, c.pwm.polarity == Polarity::Low);
        let pin = if let Some(lock) = c.frame_lock(timing.decision_clocks) {
            let led = core.add("led", locked(c, lock));
            connect!(core, led { light: writes.level, brightness, frame_end });
            led.pwm
        } else {
            let led = core.add("led", free(c));
            connect!(core, led { light: writes.level, brightness });
            led.pwm
        };
        lamps.push(Lamp::show(core, "pwm", &pin, is_low.into(), "To the LED driver's dimming input."));
        false.term()
    }

    fn datasheet(&self, config: &Config, timing: Timing) -> askama::Result<String> {
        Page { config, lock: config.frame_lock(timing.decision_clocks) }.render()
    }

    fn board(&self, c: &Config, timing: Timing, pins: &Pins) -> Result<Option<Box<dyn Board>>> {
        let pin = pins.find("pwm")?.offset;
        Ok(Some(match c.frame_lock(timing.decision_clocks) {
            Some(lock) => Box::new(locked_model::LockedPwm::new(c, lock, pin, 0)),
            None => Box::new(model::Pwm::new(c, pin, 0)),
        }))
    }
}
