//! Checks the light. It follows its factors within a stated time, and a turn of the scan on the very clock where it can.

use std::sync::Arc;

use super::drive::DriveCheck;
use super::pins::Pins;
use super::recent::Recent;
use super::reference::{Dimming, Reference};
use crate::config::{Config, Policy};
use crate::drive::{self, Difference, Leds};
use crate::emit::Timing;
use crate::model;

/// The light must be the product of a dimming and a brightness that held within that time. So it is exact once they
/// have been steady for as long, and never mixes one decision's levels with another's, or with another's shares.
pub struct LightCheck {
    config: Config,
    /// With one backlight, the places of `light` and `backlight`.
    pins: Option<[usize; 2]>,
    busy: usize,
    brightness: Option<usize>,
    /// With a dark start, the places of `led_enable` and `stopped`.
    enable: Option<usize>,
    stopped: Option<usize>,
    /// That enable is a link's, and so follows the dark start late.
    enable_lags: bool,
    /// It has yet to fall.
    goes_dark: bool,
    /// With one backlight, what its pin shows.
    lamp: Leds,
    /// With patches, what the pin `backlight` shows.
    backlight: Arc<[u32]>,
    dimmings: Recent<Dimming>,
    levels: Recent<u8>,
    /// The light is known to be such a product.
    is_allowed: bool,
    last_reset: Option<u64>,
    /// For zones that follow the scan through a drive without delays of its own.
    latches: Option<Latches>,
}

/// Holds each band's latch to its clock. Where a round for another cause may be in its way, it is only due soon.
struct Latches {
    /// The clocks from a turn to its latch, and those within which any other cause has had its round.
    round: u64,
    settling: u64,
    due: Option<u64>,
    /// The last clock on which such a round may latch.
    unsure: u64,
}

impl Latches {
    fn step(&mut self, clock: u64, turns: bool, disturbed: bool, latched: bool) -> Result<(), Difference> {
        let expected = self.due.take_if(|due| *due == clock).is_some();
        if disturbed || (turns && (self.due.is_some() || clock <= self.unsure)) {
            // A turn's round then waits for one other at most.
            (self.due, self.unsure) = (None, clock + self.settling);
        } else if turns {
            self.due = Some(clock + self.round);
        }
        if clock <= self.unsure || latched == expected {
            return Ok(());
        }
        Err(("a band's latch", expected.into(), latched.into()))
    }
}

impl LightCheck {
    /// `None` for a core whose light is its backlight.
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> anyhow::Result<Option<Self>> {
        // A round of levels may have to wait for the one before it, and a new brightness for a decision too.
        let rounds = 2 * timing.reset_clocks;
        let (lights, lags) = match config.has_zones() {
            true if config.has_link() => {
                // A decision can break off the round that the link was to take next.
                let (lag, core) = (config.lag(), rounds + timing.decision_clocks);
                (None, [core + lag.most, core + lag.unhurried])
            }
            true => (None, [rounds, rounds + timing.decision_clocks]),
            false if config.has_light() => {
                let lag = if config.policy.scales() { Policy::LIGHT_CLOCKS } else { 1 };
                (Some(pins.offsets(["light", "backlight"])?), [lag; 2])
            }
            false => return Ok(None),
        };
        Ok(Some(Self {
            config: config.clone(),
            pins: lights,
            busy: pins.find("busy")?.offset,
            brightness: pins.offset("brightness"),
            enable: pins.offset("led_enable").filter(|_| config.policy.starts_dark()),
            stopped: pins.offset("stopped").filter(|_| config.policy.starts_dark()),
            enable_lags: drive::of(config).has_enable(),
            goes_dark: false,
            lamp: Leds::default(),
            backlight: [0].into(),
            dimmings: Recent::new(lags[0]),
            levels: Recent::new(lags[1]),
            is_allowed: false,
            last_reset: None,
            latches: (config.follows_scan() && config.has_zones() && !config.has_link()).then_some(Latches {
                round: timing.round_clocks.into(),
                settling: rounds.into(),
                due: None,
                unsure: 0,
            }),
        }))
    }

    /// A clock with `rst` high. One backlight shows nothing from before it again, while zones need a round.
    pub fn reset(&mut self, clock: u64, reference: &Reference, inputs: &[u32]) {
        if self.pins.is_some() {
            (self.dimmings.values, self.levels.values, self.is_allowed) = Default::default();
        }
        // A reset breaks a round off as it begins, so what the LEDs still have may stay for as long again.
        if self.last_reset.replace(clock).is_none_or(|last| last + 1 < clock) {
            self.dimmings.values.iter_mut().for_each(|entry| entry.1 = clock);
            self.levels.values.iter_mut().for_each(|entry| entry.1 = clock);
        }
        self.goes_dark = true;
        self.dimmings.add(&reference.dimming, clock);
        self.levels.add(&if self.enable.is_some() { 0 } else { self.brightness(inputs) }, clock);
    }

    /// A frame starts in time. Zones must have the levels that its pixels are raised for, unless a link is to bring them.
    pub fn start_frame(&mut self, reference: &Reference) {
        if self.pins.is_none() && !self.config.has_link() {
            self.dimmings.values.retain(|entry| entry.0.levels == reference.dimming.levels);
            self.is_allowed = false;
        }
    }

    /// Takes a clock. With zones, `drive` has what is lit. With scan timing, `scheduled` is the dimming that
    /// is due, and whether it has just turned.
    pub fn step(
        &mut self,
        clock: u64,
        reference: &Reference,
        scheduled: Option<(&Dimming, bool)>,
        [inputs, outputs]: [&[u32]; 2],
        drive: &mut DriveCheck,
    ) -> Result<(), Difference> {
        let (is, user) = (
            |pin: Option<usize>, level| pin.is_some_and(|pin| outputs[pin] == level),
            self.brightness(inputs),
        );
        let level = if is(self.enable, 0) { 0 } else { user };
        self.levels.add(&level, clock);
        if self.enable_lags {
            self.goes_dark = is(self.stopped, 1) || (self.goes_dark && is(self.enable, 1));
            self.levels.add(&user, clock);
            self.levels.add(&if self.goes_dark { 0 } else { user }, clock);
        }
        let leds = if self.pins.is_some() { &mut self.lamp } else { &mut drive.leds };
        // The `backlight` pin tells which dimming holds, since it is checked too.
        let holds = |it: &&Dimming| self.pins.is_none_or(|[_, backlight]| it.levels[0] == outputs[backlight]);
        let is_undimmed = self.pins.is_none() && !reference.raises();
        if let Some([_, backlight]) = self.pins.filter(|_| self.config.takes_patches()) {
            // The shares come with a decision, and its backlight with the next whole picture.
            if self.backlight[0] != outputs[backlight] {
                self.backlight = [outputs[backlight]].into();
            }
            for it in reference.dimmings(clock) {
                self.dimmings.add(&Dimming { levels: self.backlight.clone(), ..*it }, clock);
            }
        } else if scheduled.is_none() || is_undimmed {
            reference.dimmings(clock).filter(holds).for_each(|dimming| self.dimmings.add(dimming, clock));
        }
        if let Some((dimming, turns)) = scheduled {
            self.dimmings.add(dimming, clock);
            if let Some(latches) = &mut self.latches {
                latches.step(clock, turns, is_undimmed || self.levels.values.len() > 1, leds.changed)?;
            }
        }
        if let Some([light, _]) =
            self.pins.filter(|pins| leds.shown.as_ref().is_none_or(|it| it[0] != outputs[pins[0]]))
        {
            leds.show(Some(vec![outputs[light]]));
        }
        self.is_allowed &=
            !(self.dimmings.expire(clock) | self.levels.expire(clock) | std::mem::take(&mut leds.changed));
        if self.is_allowed || (drive.leeway.anything && self.pins.is_none()) {
            return Ok(());
        }
        let Some(shown) = &leds.shown else {
            // LEDs are dark until their first latch.
            let may_be_dark =
                if self.config.has_link() { drive.leeway.dark } else { outputs[self.busy] == 1 };
            return if may_be_dark { Ok(()) } else { Err(("the LEDs being lit", 1, 0)) };
        };
        // This owes nothing to the model.
        let (sum, zones) = (|| shown.iter().sum::<u32>(), self.config.zone_count());
        let most = self.config.mean_limit().map(|limit| match self.config.chip() {
            // The limit is no whole number of a chip's own steps.
            Some(chip) => (self.config.zones.power_limit * f64::from(chip.top() * zones)) as u32,
            None => limit * zones,
        });
        if let Some(most) = most.filter(|&most| sum() > most) {
            return Err(("the most that the levels add up to", most, sum()));
        }
        let differs = |Dimming { levels, shares, ahead }: &Dimming, user: u8| {
            let due = model::limited(&self.config, levels).into_iter().enumerate().map(|(zone, level)| {
                let [slider, room] = ahead.filter(|ahead| zone >= ahead.0).map_or(*shares, |ahead| ahead.1);
                let level = model::driven(&self.config, level, [slider, room, user]);
                if self.pins.is_some() { level } else { model::chip_level(&self.config, level) }
            });
            due.zip(shown.iter().copied()).find(|(due, shown)| due != shown)
        };
        let gives = |dimming| self.levels.values.iter().any(|level| differs(dimming, level.0).is_none());
        self.is_allowed = self.dimmings.values.iter().any(|entry| gives(&entry.0));
        let (due, shown) =
            differs(scheduled.map_or(&reference.dimming, |it| it.0), level).unwrap_or_default();
        if self.is_allowed {
            Ok(())
        } else {
            Err((if self.pins.is_some() { "light" } else { "a zone's level" }, due, shown))
        }
    }

    fn brightness(&self, inputs: &[u32]) -> u8 {
        self.brightness.map_or(self.config.policy.user_level(), |pin| inputs[pin]) as u8
    }
}
