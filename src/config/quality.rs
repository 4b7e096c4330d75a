//! The fixed-point numbers of mode `quality`. `docs/reference/modes.md` derives them.

use super::{Config, ERROR_BITS, Mode, Transform};

impl Config {
    /// The digits of the histograms that mode `quality` reads: its own of each channel, or the shared one.
    pub(crate) fn fine_digits(&self) -> u32 {
        if self.picture.keeps() { self.d } else { (self.d + 3).min(self.color.bits()).min(8) }
    }

    /// The digits of the largest histogram that is built.
    pub(crate) fn most_digits(&self) -> u32 {
        if self.has(Mode::Quality) { self.fine_digits() } else { self.d }
    }

    /// The squared error that the floor allows the mean pixel, summed over its channels. It is rounded down.
    pub(crate) fn squared_error_code(&self) -> u32 {
        (self.most_error() * 10f64.powf(-self.psnr / 10.0)) as u32
    }

    /// The most squared error that rounding gives a pixel that does not clip, under any window from black.
    pub(crate) fn rounding_error_code(&self) -> u32 {
        if !self.picture.is_plain() {
            let error: f64 =
                (0..3).map(|channel| self.squared(self.rounding_levels(channel).iter().sum())).sum();
            return (error.ceil() as u32).min((1 << ERROR_BITS) - 1);
        }
        let n = self.color.bits();
        let curve = match self.transform {
            Transform::Table => 0.5,
            Transform::Multiplier => 1.0,
        };
        // The gamma curve looks at ten bits of the span, and gives sixteen.
        let unindexed = f64::from((1u32 << n.saturating_sub(10)) - 1);
        let light = unindexed + f64::from(self.color.top()) * self.max_gain.powf(self.gamma - 1.0) / 65535.0;
        let channel = |width: u32| self.squared(curve + light + f64::from(n - width));
        self.color.widths().map(channel).iter().sum::<f64>().ceil() as u32
    }

    /// Mode `quality` is built, and rounding alone uses up its budget.
    pub(crate) fn quality_never_dims(&self) -> bool {
        self.has(Mode::Quality) && !self.has_zones() && self.squared_error_code() < self.rounding_error_code()
    }

    /// The floor in dB above which rounding alone rules out dimming.
    pub(crate) fn highest_psnr(&self) -> f64 {
        10.0 * (self.most_error() / f64::from(self.rounding_error_code())).log10()
    }

    /// The squared error of white that is shown as black.
    fn most_error(&self) -> f64 {
        3.0 * self.squared(f64::from(self.color.top()))
    }

    fn squared(&self, levels: f64) -> f64 {
        levels * levels * f64::from(1u32 << (ERROR_BITS - 2 * self.color.bits()))
    }
}
