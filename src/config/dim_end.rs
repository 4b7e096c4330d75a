//! How far and how fast the light may fall. `docs/reference/light.md` gives the rules.

use super::{Config, Control, Drive};

/// The most that `light` may fall in a frame, as a share of full.
const MOST_FALL: f64 = 0.04;

impl Config {
    /// The 255ths by which the slider's or the room's share falls in a frame: what the window's step leaves of
    /// [`MOST_FALL`]. If it leaves nothing, the usual step.
    pub(crate) fn share_step(&self) -> u32 {
        match ((MOST_FALL - self.window_fall()) * 255.0) as u32 {
            0 => 5,
            step => step,
        }
    }

    /// The most that smoothing lets the light fall in a frame, as a share of full.
    pub(crate) fn most_fall(&self) -> f64 {
        let fades = self.policy.has_slider() || self.policy.ambient;
        self.window_fall() + if fades { f64::from(self.share_step()) / 255.0 } else { 0.0 }
    }

    fn window_fall(&self) -> f64 {
        1.0 - self.light_at(self.color.top() - self.dim_levels())
    }

    /// The backlight that a window of this span needs.
    pub(super) fn light_at(&self, span: u32) -> f64 {
        self.light_of(f64::from(span) / f64::from(self.color.top()))
    }

    /// The light below which the lamp does not follow: the least light, or the shortest pulse.
    fn lamp_floor(&self) -> f64 {
        let pulse = f64::from(self.pwm_min_pulse()) / f64::from(self.pwm_period());
        self.policy.min_light.max(if self.drive == Drive::Pwm { pulse } else { 0.0 })
    }

    /// The narrowest window whose backlight, scaled by `share` 255ths, is not below that.
    pub(crate) fn least_span(&self, share: u32) -> u32 {
        let spans: Vec<u32> = (self.min_span()..self.color.top()).collect();
        let is_dim = |&span: &u32| self.light_at(span) * f64::from(share) / 255.0 < self.lamp_floor();
        self.min_span() + spans.partition_point(is_dim) as u32
    }

    /// Whether that window can change while the core runs.
    pub(crate) fn least_span_varies(&self) -> bool {
        let policy = &self.policy;
        let varies =
            policy.has_slider() || policy.ambient || (policy.brightness && self.control != Control::Fixed);
        varies && self.lamp_floor() > 0.0 && self.least_span(255) < self.color.top()
    }

    /// The narrowest window otherwise. Light that is off needs no limit.
    pub(crate) fn fixed_least_span(&self) -> u32 {
        self.least_span(Some(self.policy.user_level()).filter(|&level| level > 0).unwrap_or(255))
    }
}
