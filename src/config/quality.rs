//! The fixed-point numbers of mode `quality`. `docs/reference/modes.md` derives them.

use super::{Config, ERROR_BITS, Mode, Transform};

/// The share of the budget that rounding may take, where it can be made to leave some for what clips.
const ROUNDING_SHARE: f64 = 0.875;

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

    /// Each channel's [`Self::rounding_levels`].
    pub(super) fn rounding(&self, dithers: bool) -> [[f64; 2]; 3] {
        [0, 1, 2].map(|channel| self.rounding_levels(channel, dithers))
    }

    /// The squared error of that rounding under a window of this span.
    fn rounding_error(&self, rounding: [[f64; 2]; 3], span: u32) -> f64 {
        let share = f64::from(span) / f64::from(self.color.top());
        rounding.iter().map(|[scaled, fixed]| self.squared(scaled * share + fixed)).sum()
    }

    pub(super) fn affords_dither(&self) -> bool {
        self.rounding_error(self.rounding(true), self.color.top())
            <= ROUNDING_SHARE * f64::from(self.squared_error_code())
    }

    /// Whether mode `quality` may leave out the windows whose rounding it cannot afford. A code is worth less under
    /// less light, so those are the wide ones.
    fn may_skip_windows(&self) -> bool {
        self.keeps_frames() && self.has(Mode::Quality) && !self.picture.is_plain()
    }

    /// The widest window short of the full one that mode `quality` takes, if it leaves some out.
    pub(crate) fn widest_dimmed(&self) -> Option<u32> {
        let rounding = self.may_skip_windows().then(|| self.rounding(self.dithers()))?;
        let ([lowest, top], budget) = (self.notches(), f64::from(self.squared_error_code()));
        let error = |span| self.rounding_error(rounding, span).ceil();
        let widest = (lowest..top).rfind(|&span| error(span) <= ROUNDING_SHARE * budget).unwrap_or(lowest);
        (error(top) > budget && error(widest) <= budget).then_some(widest)
    }

    /// The most squared error that rounding gives a pixel that does not clip, under any window that mode `quality` takes.
    pub(crate) fn rounding_error_code(&self) -> u32 {
        if !self.picture.is_plain() {
            let error = self.rounding_error(
                self.rounding(self.dithers()),
                self.widest_dimmed().unwrap_or(self.color.top()),
            );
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
        if self.may_skip_windows() {
            return self.psnr_of_rounding(self.min_span());
        }
        10.0 * (self.most_error() / f64::from(self.rounding_error_code())).log10()
    }

    /// What rounding alone can bring a picture down to under a window of this span, in dB, with a picture option.
    pub(crate) fn psnr_of_rounding(&self, span: u32) -> f64 {
        10.0 * (self.most_error() / self.rounding_error(self.rounding(self.dithers()), span).ceil()).log10()
    }

    /// The squared error of white that is shown as black.
    fn most_error(&self) -> f64 {
        3.0 * self.squared(f64::from(self.color.top()))
    }

    fn squared(&self, levels: f64) -> f64 {
        levels * levels * f64::from(1u32 << (ERROR_BITS - 2 * self.color.bits()))
    }
}
