//! How far and how fast the light may fall. `docs/reference/light.md` gives the rules.

use super::zones::FULL;
use super::{Config, Control, Drive};

/// The most that `light` may fall in a frame, as a share of full.
const MOST_FALL: f64 = 0.04;

/// The fewest clocks that a PWM is lit for in a second. One clock more or less is then 2% of a frame's at 60 Hz.
const LEAST_LIT_CLOCKS: f64 = 3000.0;

/// The fewest steps of an LED chip's level that a picture is dimmed to. Half a step is then 1.6% of the light.
const LEAST_STEPS: u32 = 32;

/// Where each step costs a redraw, a share goes the whole way in 16 of them.
const KEPT_SHARE_STEP: u32 = 16;

impl Config {
    /// The 255ths by which the slider's or the room's share falls in a frame: what the dimmer's step leaves of
    /// [`MOST_FALL`]. If it leaves nothing, the usual step.
    pub(crate) fn share_step(&self) -> u32 {
        if self.keeps_frames() {
            return KEPT_SHARE_STEP;
        }
        match ((MOST_FALL - self.own_fall()) * 255.0) as u32 {
            0 => 5,
            step => step,
        }
    }

    /// The most that smoothing lets the light fall in a frame, as a share of full.
    pub(crate) fn most_fall(&self) -> f64 {
        let fades = self.policy.has_slider() || self.policy.ambient;
        self.own_fall() + if fades { f64::from(self.share_step()) / 255.0 } else { 0.0 }
    }

    fn own_fall(&self) -> f64 {
        if self.paces() {
            return self.steepest_fall();
        }
        let step = if self.has_zones() { self.zone_step() } else { self.dim_levels() };
        1.0 - self.light_at(self.notches()[1] - step)
    }

    /// The lowest and the highest notch. A notch is what a dimmer decides in: a window's span, or a zone's level.
    pub(crate) fn notches(&self) -> [u32; 2] {
        if self.has_zones() { [self.zone_floor(), FULL] } else { [self.min_span(), self.color.top()] }
    }

    /// The backlight at a notch.
    pub(super) fn light_at(&self, notch: u32) -> f64 {
        let share = f64::from(notch) / f64::from(self.notches()[1]);
        if self.has_zones() { share } else { self.light_of(share) }
    }

    /// The least level other than off that a zone's LEDs get.
    pub(crate) fn least_level(&self) -> u32 {
        (self.policy.min_light * f64::from(FULL)).ceil() as u32
    }

    /// The least level other than off that an LED chip gets, in its own steps.
    pub(crate) fn least_code(&self) -> u32 {
        self.chip().map_or(0, |chip| (self.policy.min_light * f64::from(chip.top())).ceil() as u32).max(1)
    }

    /// The light below which the lamp does not follow: the least light, or what a PWM or a chip's steps give steadily.
    fn lamp_floor(&self) -> f64 {
        let pulse = f64::from(self.pwm_min_pulse()) / f64::from(self.pwm_period());
        let pulse = pulse.max(LEAST_LIT_CLOCKS / self.clock_hz() as f64);
        match self.chip() {
            Some(chip) => {
                let top = chip.top().min(if self.has_zones() { FULL } else { u32::MAX });
                (f64::from(LEAST_STEPS) / f64::from(top))
                    .max(f64::from(self.least_code()) / f64::from(chip.top()))
            }
            None => self.policy.min_light.max(if self.drive == Drive::Pwm { pulse } else { 0.0 }),
        }
    }

    /// The lowest notch whose backlight, scaled by `share` 255ths, is not below that.
    pub(crate) fn least_notch(&self, share: u32) -> u32 {
        let [lowest, highest] = self.notches();
        let is_dim = |&notch: &u32| self.light_at(notch) * f64::from(share) / 255.0 < self.lamp_floor();
        lowest + Vec::from_iter(lowest..highest).partition_point(is_dim) as u32
    }

    /// Whether that notch can change while the core runs.
    pub(crate) fn least_notch_varies(&self) -> bool {
        let policy = &self.policy;
        let varies =
            policy.has_slider() || policy.ambient || (policy.brightness && self.control != Control::Fixed);
        varies && self.lamp_floor() > 0.0 && self.least_notch(255) < self.notches()[1]
    }

    /// The lowest notch otherwise. Light that is off needs no limit.
    pub(crate) fn fixed_least_notch(&self) -> u32 {
        self.least_notch(Some(self.policy.user_level()).filter(|&level| level > 0).unwrap_or(255))
    }
}
