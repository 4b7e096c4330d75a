//! The drive's times, in clocks.

use super::error::Refusal;
use super::owners::ONE_LIGHT;
use super::values::Spelled;
use super::{Config, Drive, PwmOptions};

/// The fewest clocks in a PWM period.
const MIN_PERIOD: f64 = 16.0;

/// The lowest rate to which leaving pulses out may bring a PWM. IEEE 1789 counts any flicker above it as of low risk.
const LEAST_PULSE_HZ: u32 = 1250;

impl Config {
    pub(super) fn clock_hz(&self) -> u64 {
        (self.clock_mhz * 1e6).round() as u64
    }

    /// The clocks in a PWM period.
    pub(crate) fn pwm_period(&self) -> u32 {
        (self.clock_hz() as f64 / f64::from(self.pwm.hz)).max(MIN_PERIOD).round() as u32
    }

    /// The clocks in the shortest pulse, and in the shortest gap.
    pub(crate) fn pwm_min_pulse(&self) -> u32 {
        (self.clock_hz() * u64::from(self.pwm.min_pulse_ns)).div_ceil(1_000_000_000).max(2) as u32
    }

    /// The most periods on end that may go without a pulse, where the light is too dim for the shortest.
    pub(crate) fn pwm_most_skips(&self) -> u32 {
        (self.pwm.hz / LEAST_PULSE_HZ).saturating_sub(1)
    }

    /// The clocks in the PID loop's millisecond.
    pub(crate) fn pid_period(&self) -> u32 {
        (self.clock_mhz * 1000.0).round() as u32
    }

    /// What is allowed, if the drive cannot light this kind of backlight.
    pub(super) fn drive_conflict(&self) -> Option<Refusal> {
        let suits = |drive: &Drive| self.suits(*drive);
        let others: Vec<_> =
            Drive::ALL.iter().map(|it| it.0).filter(suits).map(|drive| drive.to_string()).collect();
        let why = match (self.has_zones(), self.chip()) {
            (true, Some(chip)) => format!("with --zones, since the {} lights one backlight", chip.name),
            (true, None) => format!("with --zones, {ONE_LIGHT}"),
            (false, Some(chip)) => format!("without --zones, since the {} lights zones", chip.name),
            (false, None) => "without --zones".into(),
        };
        (!suits(&self.drive)).then(|| ("drive", format!("{} {why}", others.join(" or "))))
    }

    /// The PWM option that does not fit the others: its key, its value, and what is allowed.
    pub(super) fn pwm_conflict(&self) -> Option<(&'static str, u32, String)> {
        let PwmOptions { hz, min_pulse_ns, .. } = self.pwm;
        let (most_hz, half) = (self.clock_hz() / MIN_PERIOD as u64, self.pwm_period() / 2);
        if self.drive != Drive::Pwm {
            None
        } else if u64::from(hz) > most_hz {
            let why = format!("a period needs {MIN_PERIOD} clocks, and clock-mhz is {}", self.clock_mhz);
            Some(("pwm-hz", hz, format!("up to {most_hz} ({why})")))
        } else if self.pwm_min_pulse() > half {
            let most = u64::from(half) * 1_000_000_000 / self.clock_hz();
            Some(("pwm-min-pulse-ns", min_pulse_ns, format!("up to {most} (half a period at pwm-hz {hz})")))
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::config::{Config, PidGains};

    fn pwm(options: &str) -> Result<Config, String> {
        Config::from_toml(&format!("drive='pwm'\n{}", options.replace(';', "\n"))).map_err(|e| e.to_string())
    }

    #[test]
    fn times_become_clocks() {
        let config = pwm("clock-mhz=148.5").unwrap();
        assert_eq!((config.pwm_period(), config.pwm_min_pulse(), config.pid_period()), (7425, 30, 148_500));
        assert_eq!(PidGains { kp: PidGains::MAX, ki: 0.001, kd: 0.0 }.codes(), [1023, 1, 0]);
    }

    #[test]
    fn an_impossible_pwm_is_refused_by_value_with_the_true_limit() {
        for (others, key, most) in [
            ("clock-mhz=1", "pwm-hz", 62_500),
            ("clock-mhz=25", "pwm-min-pulse-ns", 25_000),
            ("clock-mhz=148.5", "pwm-min-pulse-ns", 24_996),
        ] {
            assert!(pwm(&format!("{others};{key}={most}")).is_ok());
            let error = pwm(&format!("{others};{key}={}", most + 1)).unwrap_err();
            assert!(error.contains(&format!("'{}' for key '{key}'", most + 1)), "{error}");
            assert!(error.contains(&format!("up to {most} ")), "{error}");
        }
        let error = pwm("pwm-hz=5000000").unwrap_err();
        assert!(error.contains("'200' for --pwm-min-pulse-ns") && error.contains("5000000"), "{error}");
    }
}
