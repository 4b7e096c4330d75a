//! The options of local dimming.

mod accuracy;
mod fit;
mod grid;
mod kernel;
mod plan;
mod reach;
mod rule;
mod spread;
#[cfg(test)]
mod tests;
mod tone;
mod wiring;

use super::values::{choices, with_defaults};
pub(super) use fit::fit;
pub(crate) use grid::Grid;
pub(super) use grid::GridKind;
pub(crate) use kernel::{FULL, Filter, Kernel, LEVEL_BITS, WEIGHT_BITS};
pub(crate) use plan::Plan;
pub(crate) use reach::{DEMAND_BITS, DROP_SHIFT};
pub(crate) use rule::{LOSS_BITS, MEAN_SQUARE_BITS, ROOT_FINE_BITS, Rule, SIGNATURE, Supply};
pub(super) use spread::SpreadKind;
pub(crate) use spread::{Lighting, Profile, Spread};
pub(crate) use wiring::Wiring;
pub(super) use wiring::WiringKind;

choices! {
    /// What a zone does with only black in reach of its light.
    pub(crate) enum Black {
        /// It stays at the light that the largest gain makes up for.
        Lit => "lit",
        Dark => "dark",
    }
}

with_defaults! {
    pub(crate) struct Zones {
        /// `None` for one backlight.
        pub grid: Option<Grid> = None,
        pub spread: Spread = Spread::round(Profile::Gaussian(0.6)),
        pub black: Black = Black::Lit,
        /// The most that the mean level may be.
        pub power_limit: f64 = 1.0,
        /// The clocks that the video leaves for a decision. Zero if that is not known.
        pub blanking: u32 = 0,
        pub wiring: Wiring = Wiring::Rows,
        /// No resolution was given, so each input is shown on a panel of its own size. This is no option.
        pub follows_input: bool = false,
    }
}
