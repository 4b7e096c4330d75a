//! The parts and modes that the light's options ask for.

use super::parts::policy::Slider;
use super::{Config, Mode};

/// Builds each part that is given a value by a stronger source than its switch, and the slider's modes.
/// `rank` is the strength of the source that gives a key; a preset's is 0.
pub(super) fn fit(config: &mut Config, rank: impl Fn(&str) -> Option<usize>) {
    let asks = |switch, keys: &[&str]| keys.iter().any(|key| rank(key) > rank(switch));
    let policy = &mut config.policy;
    if asks("slider", &["battery-level", "external-power"]) {
        policy.slider = Slider::Auto;
    } else if !policy.has_slider() && asks("slider", &["slider-position", "dim-level"]) {
        policy.slider = Slider::On;
    }
    policy.ambient |= asks("ambient", &["ambient-level", "ambient-floor", "ambient-readable"]);
    policy.brightness |= asks("brightness", &["brightness-level"]);
    // A preset without a timeout must not leave these parts' dimming on for good.
    if (policy.has_slider() || policy.ambient || policy.starts_dark())
        && rank("timeout-ms") == Some(0)
        && config.timeout_ms == 0
    {
        config.timeout_ms = Config::default().timeout_ms;
    }
    if policy.has_slider() {
        config.modes.extend([Mode::Dls, Mode::Dce]);
        config.modes.extend(config.policy.reflects().then_some(config.reflective_mode()));
        config.modes.sort();
        config.modes.dedup();
    }
}
