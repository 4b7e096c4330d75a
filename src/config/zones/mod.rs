//! The options of local dimming.

mod fit;
mod grid;
mod plan;
mod spread;
#[cfg(test)]
mod tests;
mod tone;
mod wiring;

use super::values::with_defaults;
pub(super) use fit::fit;
pub(crate) use grid::Grid;
pub(super) use grid::GridKind;
pub(crate) use plan::{BLACK, BRIGHT, DARK, FULL, Filter, Gathering, Kernel, LEVEL_BITS, Plan, WEIGHT_BITS};
pub(crate) use spread::Spread;
pub(super) use spread::SpreadKind;
pub(super) use wiring::WiringKind;
pub(crate) use wiring::{CHIP_CHANNELS, Wiring};

with_defaults! {
    pub(crate) struct Zones {
        /// `None` for one backlight.
        pub grid: Option<Grid> = None,
        pub spread: Spread = Spread::Gaussian(0.6),
        /// The clocks that the video leaves for a decision. Zero if that is not known.
        pub blanking: u32 = 0,
        pub wiring: Wiring = Wiring::Rows,
        /// The highest rate of the serial clock.
        pub led_mhz: f64 = 15.0,
        /// No resolution was given, so each input is shown on a panel of its own size. This is no option.
        pub follows_input: bool = false,
    }
}
