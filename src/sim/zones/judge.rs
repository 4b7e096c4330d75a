//! Holds a zoned core's pixels and LEDs to the model. It is told of the video as that leaves the core.

use anyhow::{Context, Result};

use super::super::check::Mismatch;
use super::super::pins::Pins;
use super::leds::Leds;
use crate::config::zones::FULL;
use crate::config::{Config, Mode};
use crate::emit::Timing;
use crate::model::zones::{Gains, driven};
use crate::model::{Frame, Model};

pub(super) type Verdict = Result<(), Mismatch>;

pub(super) struct Judge {
    pub model: Model,
    pub timing: Timing,
    /// The clocks since power-up.
    pub clock: u64,
    config: Config,
    gains: Gains,
    leds: Leds,
    /// The places of the ports `rst`, `mode` and `brightness`.
    inputs: (usize, Option<usize>, Option<usize>),
    /// The clock of the last reset.
    reset_at: Option<u64>,
    brightness: u8,
    /// The highest brightness since the LEDs were last right.
    brightest: u8,
    /// What [`Leds::shown`] must be, and whether it is.
    due: Vec<u32>,
    right: bool,
    /// Until this clock the LEDs may lag, even behind pixels.
    grace: u64,
    /// The pixels of this frame so far, and whether each of its lines had the panel's width.
    frame: Frame,
    regular: bool,
    frames: u64,
}

impl Judge {
    pub fn new(config: &Config, timing: Timing, pins: &Pins) -> Result<Self> {
        let model = Model::new(config);
        let (grid, dimmer) = config.zones.grid.zip(model.zones()).context("the core has no zones")?;
        let offset = |name| pins.find(name).map(|pin| pin.offset);
        let (width, height) = config.frame_size();
        Ok(Self {
            gains: dimmer.gains(),
            leds: Leds::new(config, grid, pins)?,
            inputs: (offset("rst")?, offset("mode").ok(), offset("brightness").ok()),
            config: config.clone(),
            timing,
            clock: 0,
            reset_at: None,
            brightness: config.policy.user_level() as u8,
            brightest: 0,
            due: Vec::new(),
            right: false,
            grace: 0,
            frame: Frame { width, height, pixels: Vec::new() },
            regular: true,
            frames: 0,
            model,
        })
    }

    /// Follows reset, brightness and the LEDs. Returns whether the outputs mean anything, as they do after a reset.
    #[inline]
    pub fn begin_clock(&mut self, inputs: &[u32], outputs: &[u32]) -> Result<bool, Mismatch> {
        let brightness = self.inputs.2.map_or(self.brightness, |at| inputs[at] as u8);
        self.brightest = self.brightest.max(brightness);
        if std::mem::replace(&mut self.brightness, brightness) != brightness {
            self.expect(self.timing.decision_clocks + 2 * self.timing.reset_clocks);
        }
        let Some(reset_at) = self.reset_at else { return Ok(false) };
        let changed = self.leds.clock(self.clock, outputs, self.clock == reset_at + 1);
        if changed.map_err(|rule| self.mismatch(rule, 1, 0))? {
            let most = self.leds.shown.iter().flatten().copied().max().unwrap_or(0);
            let allowed = driven(FULL, self.brightest);
            self.compare("the brightest LED", most.min(allowed), most)?;
            self.right = self.leds.shown.as_ref() == Some(&self.due);
            if self.right && self.clock >= self.grace {
                self.brightest = brightness;
            }
        }
        Ok(true)
    }

    /// Returns whether the clock was one of reset.
    #[inline]
    pub fn end_clock(&mut self, inputs: &[u32]) -> bool {
        let is_reset = inputs[self.inputs.0] == 1;
        if is_reset {
            (self.reset_at, self.regular, self.brightest) = (Some(self.clock), true, self.brightness);
            self.frame.pixels.clear();
            self.restore();
        }
        self.clock += 1;
        is_reset
    }

    /// The mode that `inputs` ask for.
    pub fn mode(&self, inputs: &[u32]) -> Mode {
        let Some(at) = self.inputs.1 else { return self.config.mode };
        Mode::all().find(|&mode| mode as u32 == inputs[at]).unwrap_or(Mode::Off)
    }

    /// Pixels pass unchanged from now on, and full light is to follow.
    pub fn restore(&mut self) {
        self.model.time_out();
        self.expect(self.timing.reset_clocks);
    }

    /// Whether the frame so far is one whole picture of the panel's size.
    pub fn is_whole(&self) -> bool {
        self.regular && self.frame.pixels.len() == self.config.resolution.pixels() as usize
    }

    /// Whether the frame has more pixels than the panel.
    pub fn overflows(&self) -> bool {
        self.frame.pixels.len() > self.config.resolution.pixels() as usize
    }

    /// `model` after the end of the frame so far.
    pub fn after_frame(&self, mut model: Model, usable: bool, mode: Mode) -> Model {
        let mut settings = model.settings();
        settings.mode = mode;
        model.set_settings(settings);
        if usable && self.is_whole() {
            model.observe(&self.frame)
        } else {
            model.skip()
        }
        model
    }

    pub fn end_frame(&mut self, usable: bool, mode: Mode) {
        self.model = self.after_frame(self.model.clone(), usable, mode);
        self.frame.pixels.clear();
        self.regular = true;
        self.frames += 1;
        self.expect(0);
    }

    /// One pixel, and what the core made of it.
    #[inline]
    pub fn pixel(&mut self, input: [u16; 3], output: [u16; 3]) -> Verdict {
        let count = self.frame.pixels.len() as u32;
        if count == self.config.resolution.pixels() {
            self.restore();
        }
        let expected = self.gains.raise(count, input);
        if expected != output {
            for (channel, signal) in ["out_r", "out_g", "out_b"].into_iter().enumerate() {
                self.compare(signal, expected[channel].into(), output[channel].into())?;
            }
        }
        self.check_leds()?;
        self.frame.pixels.push(input);
        Ok(())
    }

    /// Whether a line ends with the pixel before.
    #[inline]
    pub fn line_ends(&mut self, ends: bool) {
        self.regular &= ends == (self.frame.pixels.len() as u32).is_multiple_of(self.frame.width);
    }

    /// The frame cannot be of the panel's shape.
    pub fn spoil(&mut self) {
        self.regular = false;
    }

    pub fn is_lit(&self) -> bool {
        self.leds.shown.is_some()
    }

    /// The LEDs must have the model's levels, unless they are still allowed to lag.
    #[inline]
    pub fn check_leds(&self) -> Verdict {
        if self.right || self.clock < self.grace {
            return Ok(());
        }
        let Some(shown) = &self.leds.shown else { return Err(self.mismatch("the LEDs being lit", 1, 0)) };
        self.due.iter().zip(shown).try_for_each(|(&due, &shown)| self.compare("a zone's level", due, shown))
    }

    #[inline]
    pub fn compare(&self, signal: &'static str, expected: u32, actual: u32) -> Verdict {
        if expected == actual { Ok(()) } else { Err(self.mismatch(signal, expected, actual)) }
    }

    fn mismatch(&self, signal: &'static str, expected: u32, actual: u32) -> Mismatch {
        let (count, width) = (self.frame.pixels.len() as u32, self.frame.width);
        Mismatch {
            frame: self.frames,
            x: count % width,
            y: count / width,
            signal,
            expected,
            actual,
            clock: self.clock,
        }
    }

    /// Takes up the model's levels, which the LEDs may lag by `clocks`.
    fn expect(&mut self, clocks: u32) {
        let Some(dimmer) = self.model.zones() else { return };
        self.gains = dimmer.gains();
        self.due =
            dimmer.levels().into_iter().map(|level| driven(level, self.brightness)).chain([0]).collect();
        self.right = self.leds.shown.as_ref() == Some(&self.due);
        self.grace = self.grace.max(self.clock + u64::from(clocks));
    }
}
