//! The bound behind mode `quality` with `--highlights keep`. `docs/reference/modes.md` derives it.
//!
//! The search picks a bin of max(R, G, B), the knee, and charges a pixel that is k bins above it 8/3 · k (k + 1)
//! squared bins. This finds the narrowest window under which no pixel has more error than that and rounding.

use super::Config;
use super::precision::{FUSED_SHOULDER_BITS, SHOULDER_BITS};

/// The share of its light that white keeps, where there is more than a speck of it.
const WHITE_LIGHT: f64 = 0.6;

/// A speck is this many halvings of the frame.
pub(crate) const SPECK_BITS: u32 = 12;

pub(crate) struct Knees {
    /// The window's highest level for each knee.
    pub highs: Vec<u32>,
    /// The highest knee whose window is at the gain limit, or else the lowest one.
    pub lowest: u32,
    /// How many bins the knee may be below the top one, for white to keep its light.
    pub white_slack: u32,
}

impl Config {
    pub(crate) fn knees(&self) -> Knees {
        let (n, top) = (self.color.bits(), self.color.top());
        let (swing, bin_levels, last) = (self.picture.swing(n), 1 << (n - self.d), (1 << self.d) - 1);
        let (rounding, widest) = (self.rounding(self.dithers()), self.widest_dimmed().unwrap_or(top));
        let error = |loss: f64, high: u32| -> f64 {
            let share = f64::from(high.min(widest)) / f64::from(top);
            rounding.iter().map(|[scaled, fixed]| (loss + scaled * share + fixed).powi(2)).sum()
        };
        // The brightest code of a bin loses the most.
        let covers = |knee: u32, high: u32| {
            (knee..=last).all(|bin| {
                let code = ((bin + 1) * bin_levels - 1) * swing / top;
                let charge = f64::from((bin - knee) * (bin - knee + 1) * bin_levels * bin_levels) * 8.0 / 3.0;
                error(self.loss(code, high), high) <= charge + error(0.0, top)
            })
        };
        let mut highs = vec![top; last as usize + 1];
        for knee in (0..last).rev() {
            let mut high = highs[knee as usize + 1];
            while high > self.min_span() && covers(knee, high - 1) {
                high -= 1;
            }
            highs[knee as usize] = high;
        }
        // A shoulder may leave the limited range's white a code short.
        let short = if self.picture.is_limited() { f64::from(2 + (top >> 8)) } else { 0.0 };
        let white = (self.code_of(WHITE_LIGHT + 1e-4) * f64::from(top) + short).min(f64::from(top));
        let lowest = highs.partition_point(|&high| high <= self.min_span()).saturating_sub(1) as u32;
        let white_slack = last - highs.partition_point(|&high| f64::from(high) < white) as u32;
        Knees { highs, lowest, white_slack }
    }

    /// The most levels that the shoulder takes off a channel, if the pixel's largest is `code` above black.
    fn loss(&self, code: u32, high: u32) -> f64 {
        let (n, top) = (self.color.bits(), self.color.top());
        let (swing, narrow_code) = (self.picture.swing(n), f64::from(1 << (n - self.color.widths()[0])));
        let codes = if self.fuses_shoulder() {
            let shoulder = swing - ((swing - code) >> FUSED_SHOULDER_BITS);
            (f64::from(code) - f64::from(shoulder * high) / f64::from(top)).max(0.0)
        } else {
            let taken = (code + ((top - code) >> SHOULDER_BITS)).saturating_sub(high * swing / top);
            if taken > 0 { f64::from(taken) + 0.51 * narrow_code } else { 0.0 }
        };
        // The lower half of a narrow channel's codes are worth more than the levels that they widen to.
        let widened = if narrow_code > 1.0 && code <= top / 2 { 63.0 / 62.0 } else { 1.0 };
        codes * widened * f64::from(top) / f64::from(swing)
    }
}
