//! Checks the backlight's drive from the pins, and gives its photodiode a lamp to look at.

use anyhow::Result;

use super::pins::Pins;
use crate::config::{Config, Drive, FrameLock};
use crate::model::drive::{Lamp, LockedPwm, Pid, Pwm};

const GAIN_PORTS: [&str; 3] = ["pid_kp", "pid_ki", "pid_kd"];

/// An output's name, the model's value and the core's.
pub type Difference = (&'static str, u32, u32);

/// A drive's model, and the places of its ports in their rows.
enum Twin {
    Pwm { model: Pwm, pin: usize },
    Locked { model: LockedPwm, lock: FrameLock, pin: usize },
    Pid { model: Pid, photodiode: usize, gains: Option<[usize; 3]>, lamp: usize, fault: usize },
}

/// Follows a drive clock by clock, from the first reset on.
pub struct DriveCheck {
    config: Config,
    twin: Twin,
    was_reset: bool,
    brightness: Option<usize>,
    rst: usize,
    /// Whether the light is an input, and its place.
    light: (bool, usize),
    fixed_gains: [u32; 3],
    /// A frame ends inside the core on the next clock.
    frame_end: bool,
}

impl DriveCheck {
    /// `None` for a core without a drive.
    pub fn new(config: &Config, pins: &Pins) -> Result<Option<Self>> {
        let twin = match config.drive {
            Drive::None | Drive::Tlc5947 => return Ok(None),
            Drive::Pwm => {
                let pin = pins.find("pwm")?.offset;
                match config.frame_lock(crate::emit::Timing::of(config).decision_clocks) {
                    Some(lock) => Twin::Locked { model: LockedPwm::new(config, lock, 0), lock, pin },
                    None => Twin::Pwm { model: Pwm::new(config, 0), pin },
                }
            }
            Drive::Pid => {
                let [photodiode, lamp, fault] = pins.offsets(["photodiode", "lamp", "sensor_fault"])?;
                let gains = pins.offsets(GAIN_PORTS).ok();
                Twin::Pid { model: Pid::new(config, 0), photodiode, gains, lamp, fault }
            }
        };
        let light = pins.find("light").or_else(|_| pins.find("backlight"))?;
        Ok(Some(Self {
            config: config.clone(),
            twin,
            was_reset: false,
            brightness: pins.find("brightness").ok().map(|pin| pin.offset),
            rst: pins.find("rst")?.offset,
            light: (light.is_input, light.offset),
            fixed_gains: config.pid.codes(),
            frame_end: false,
        }))
    }

    /// A frame has ended on the core's pins, in the clock that was taken last.
    pub fn end_frame(&mut self) {
        self.frame_end = true;
    }

    /// Takes one clock's rows, and returns the first output that is wrong.
    pub fn clock(&mut self, inputs: &[u32], outputs: &[u32]) -> Option<Difference> {
        let light = if self.light.0 { inputs[self.light.1] } else { outputs[self.light.1] };
        let differs =
            |port, expected, pin: usize| (expected != outputs[pin]).then(|| (port, expected, outputs[pin]));
        let difference = match &mut self.twin {
            Twin::Pwm { model, pin } => {
                let difference = differs("pwm", model.pin().into(), *pin);
                model.clock(light);
                difference
            }
            Twin::Locked { model, pin, .. } => {
                let difference = differs("pwm", model.pin().into(), *pin);
                model.clock(light, std::mem::take(&mut self.frame_end));
                difference
            }
            Twin::Pid { model, photodiode, gains, lamp, fault } => {
                let difference = differs("lamp", model.lamp, *lamp).or(differs(
                    "sensor_fault",
                    model.fault.into(),
                    *fault,
                ));
                let gains = gains.map_or(self.fixed_gains, |pins| pins.map(|pin| inputs[pin] & 1023));
                model.clock(light, inputs[*photodiode] & 4095, gains);
                difference
            }
        };
        let difference = difference.filter(|_| self.was_reset);
        if inputs[self.rst] == 1 {
            let brightness = self.brightness.map_or(self.config.policy.user_level(), |pin| inputs[pin] & 255);
            let brightness = if self.config.policy.starts_dark() { 0 } else { brightness };
            match &mut self.twin {
                Twin::Locked { model, lock, .. } => *model = LockedPwm::new(&self.config, *lock, brightness),
                Twin::Pwm { model, .. } => *model = Pwm::new(&self.config, brightness),
                Twin::Pid { model, .. } => *model = Pid::new(&self.config, brightness),
            }
            self.was_reset = true;
        }
        difference
    }
}

/// Closes the PID loop around the model's lamp, a batch of clocks at a time.
pub struct Plant {
    lamp: Lamp,
    clocks_per_ms: f64,
    /// The places of `photodiode` and `lamp` in their rows, and the rows' lengths.
    at: [usize; 2],
    words: [usize; 2],
}

impl Plant {
    /// `None` for a core without a photodiode.
    pub fn new(config: &Config, pins: &Pins) -> Option<Self> {
        Some(Self {
            lamp: Lamp::default(),
            clocks_per_ms: config.pid_period().into(),
            at: pins.offsets(["photodiode", "lamp"]).ok()?,
            words: [pins.input_words, pins.output_words],
        })
    }

    /// Puts the lamp's light into rows that are about to be played.
    pub fn sense(&self, inputs: &mut [u32]) {
        let sample = self.lamp.photodiode();
        inputs.chunks_mut(self.words[0]).for_each(|row| row[self.at[0]] = sample);
    }

    /// Runs the lamp on the commands in rows that were just played.
    pub fn follow(&mut self, outputs: &[u32]) {
        let commands: Vec<u32> = outputs.chunks(self.words[1]).map(|row| row[self.at[1]]).collect();
        for run in commands.chunk_by(|a, b| a == b) {
            self.lamp.run(run[0], run.len() as f64 / self.clocks_per_ms);
        }
    }
}
