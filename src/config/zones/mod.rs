//! The options of local dimming.

mod fit;
mod grid;
mod plan;
mod spread;
#[cfg(test)]
mod tests;
mod tone;
mod wiring;

pub(super) use fit::fit;
pub(crate) use grid::Grid;
pub(super) use grid::GridKind;
pub(crate) use plan::{BLACK, BRIGHT, DARK, FULL, Filter, Gathering, Kernel, LEVEL_BITS, Plan, WEIGHT_BITS};
pub(crate) use spread::Spread;
pub(super) use spread::SpreadKind;
pub(super) use wiring::WiringKind;
pub(crate) use wiring::{CHIP_CHANNELS, Wiring};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Zones {
    /// `None` for one backlight.
    pub grid: Option<Grid>,
    pub spread: Spread,
    /// The clocks that the video leaves for a decision. Zero if that is not known.
    pub blanking: u32,
    pub wiring: Wiring,
    /// The highest rate of the serial clock.
    pub led_mhz: f64,
    /// No resolution was given, so each input is shown on a panel of its own size. This is no option.
    pub follows_input: bool,
}

impl Default for Zones {
    fn default() -> Self {
        Self {
            grid: None,
            spread: Spread::Gaussian(0.6),
            blanking: 0,
            wiring: Wiring::Rows,
            led_mhz: 15.0,
            follows_input: false,
        }
    }
}
