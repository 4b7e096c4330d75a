//! The CCFL drive.

use crate::config::Config;

const FULL: i32 = 4095;
/// A gain of one.
const UNIT: i32 = 32;
/// The codes that count as no error, and as an end of the sensor's range.
const MARGIN: i32 = 16;
/// The periods that a sample may stand still.
const PATIENCE: u32 = 8;

// The clock of the period on which each thing happens.
const JUDGE: u32 = 16;
const READ_KP: u32 = 31;
const READ_KD: u32 = 47;
const COMMAND: u32 = 81;
const READ_KI: u32 = 111;

#[derive(Clone, Debug, Default)]
pub(crate) struct Pid {
    period: u32,
    phase: u32,
    target: i32,
    sample: Option<i32>,
    rise: i32,
    /// The command so far, in 32nds and not yet limited.
    wanted: i32,
    integral: i32,
    /// The sample has moved while the lamp was at its rated drive.
    weak: bool,
    suspect: bool,
    still: u32,
    pub lamp: u32,
    pub fault: bool,
}

impl Pid {
    /// The drive on the clock after a reset.
    pub fn new(config: &Config, brightness: u32) -> Self {
        Self { period: config.pid_period(), lamp: brightness * 257 / 16, ..Self::default() }
    }

    /// One rising edge. The gains are in 32nds.
    pub fn clock(&mut self, light: u32, photodiode: u32, [kp, ki, kd]: [u32; 3]) {
        let error = self.target - self.sample.unwrap_or(0);
        match self.phase {
            0 => {
                let sample = photodiode as i32;
                self.rise = sample - self.sample.replace(sample).unwrap_or(sample);
                self.target = light as i32 / 16;
            }
            JUDGE => self.judge(error),
            READ_KP => self.wanted = UNIT * self.target + self.integral + kp as i32 * error,
            READ_KD => self.wanted -= kd as i32 * self.rise,
            COMMAND if self.fault => (self.lamp, self.integral) = (self.target as u32, 0),
            COMMAND => self.lamp = (self.wanted / UNIT).clamp(0, FULL) as u32,
            READ_KI if !self.fault && self.still < PATIENCE => self.integrate(ki as i32 * error),
            _ => {}
        }
        self.phase = if self.phase + 1 == self.period { 0 } else { self.phase + 1 };
    }

    fn integrate(&mut self, change: i32) {
        let limit = UNIT * (FULL + 1);
        let winds_up = if change < 0 { self.wanted < 0 } else { self.wanted >= limit };
        if !winds_up && (-limit..limit).contains(&(self.integral + change)) {
            self.integral += change;
        }
    }

    fn judge(&mut self, error: i32) {
        let sample = self.target - error;
        let inside = (MARGIN..=FULL - MARGIN).contains(&sample);
        let lamp_is_weak = error >= 0 && (sample > FULL * 3 / 4 || (self.weak && inside));
        let suspect = !(-MARGIN..MARGIN).contains(&error) && !lamp_is_weak;
        self.weak = self.lamp == FULL as u32 && inside && (self.weak || self.rise != 0);
        if self.rise != 0 && inside {
            (self.still, self.fault) = (0, false);
        } else {
            self.still = if suspect == self.suspect { self.still.saturating_add(1) } else { 0 };
            self.fault |= suspect && self.still > PATIENCE;
        }
        self.suspect = suspect;
    }
}
