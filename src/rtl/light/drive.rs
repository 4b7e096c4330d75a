//! The drive that `--drive` asks for, with its ports.

use super::locked::LockedPwm;
use super::pid::Pid;
use super::pwm::Pwm;
use crate::config::sizes::SAMPLE_BITS;
use crate::config::{Config, Drive, Polarity};
use crate::hdl::prelude::*;
use crate::rtl::ports::{LIGHT, SENSORS, Settings};

/// What a drive follows.
pub(super) struct Driven {
    pub light: Term,
    /// The user's level, which rules in reset.
    pub brightness: Term,
    pub frame_end: Term,
    pub decision_clocks: u32,
}

pub(super) fn add(core: &mut Assembly, c: &Config, settings: &Settings, driven: &Driven) {
    let Driven { light, brightness, frame_end, .. } = driven;
    if c.drive == Drive::Pwm {
        let pin = if let Some(lock) = c.frame_lock(driven.decision_clocks) {
            let led =
                core.add("led", LockedPwm::new(lock, c.pwm_min_pulse(), c.pwm.polarity == Polarity::Low));
            connect!(core, led { light: light, brightness: brightness, frame_end: frame_end });
            led.pwm
        } else {
            let led = core.add("led", Pwm::of(c));
            connect!(core, led { light: light, brightness: brightness });
            led.pwm
        };
        core.show(LIGHT, "pwm", &pin, "To the LED driver's dimming input.");
    } else if c.drive == Drive::Pid {
        let doc = "The lamp's measured light; 4095 is full. Sampled once a millisecond.";
        let photodiode: Bus = core.port(SENSORS, "photodiode", input(SAMPLE_BITS), doc);
        let ccfl = core.add("ccfl", Pid::of(c));
        connect!(
            core,
            ccfl {
                light: light,
                brightness: brightness,
                photodiode: photodiode,
                pid_kp: settings.get("pid_kp"),
                pid_ki: settings.get("pid_ki"),
                pid_kd: settings.get("pid_kd"),
            }
        );
        core.show(
            LIGHT,
            "lamp",
            &ccfl.lamp,
            "To the inverter's dimming input; 4095 is the lamp's rated drive.",
        );
        let doc = "High while the photodiode is dead. The lamp then runs open loop.";
        core.show(LIGHT, "sensor_fault", &ccfl.sensor_fault, doc);
    }
}

impl Pwm {
    pub(crate) fn of(c: &Config) -> Self {
        Self::new(c.pwm_period(), c.pwm_min_pulse(), c.pwm.polarity == Polarity::Low)
    }
}

impl Pid {
    pub(crate) fn of(c: &Config) -> Self {
        Self::new(c.pid_period())
    }
}
