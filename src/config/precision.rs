//! The fixed-point formats of the pixel path that the picture options build, and the most error that they leave.

use super::Config;

/// The fraction bits of a code on its way to being dithered or narrowed.
pub(crate) const FINE_BITS: u32 = 4;

/// A shoulder rises by one code in this many levels, as a power of two: where it is part of the gain, and where it
/// is a stage of its own, which the gain then steepens.
pub(crate) const FUSED_SHOULDER_BITS: u32 = 4;
pub(crate) const SHOULDER_BITS: u32 = 5;

impl Config {
    /// Whether one multiplier a channel does both shoulder and gain, as it can for a gamma curve and windows from black.
    pub(crate) fn fuses_shoulder(&self) -> bool {
        self.picture.keeps() && !self.picture.is_curved() && !self.moves_low_edge()
    }

    /// Whether the shoulder is a stage of its own.
    pub(crate) fn has_shoulder_stage(&self) -> bool {
        self.picture.keeps() && !self.fuses_shoulder()
    }

    /// Whether the window's low edge is taken off each channel alone.
    pub(crate) fn subtracts_low_edge(&self) -> bool {
        !self.picture.keeps() && self.moves_low_edge()
    }

    /// The fraction bits that taking off the low edge leaves in a channel of this width.
    pub(crate) fn offset_bits(&self, width: u32) -> u32 {
        if self.subtracts_low_edge() && !self.picture.is_curved() { self.color.bits() - width } else { 0 }
    }

    /// The fraction bits of a code after the gain.
    pub(crate) fn fine_bits(&self) -> u32 {
        if self.picture.dither || self.picture.panel_color.is_some() { FINE_BITS } else { 0 }
    }

    /// The gain's fraction bits. They hold its error to a quarter of a code, and to a sixteenth for dither.
    pub(crate) fn gain_fraction_bits(&self) -> u32 {
        let dithered = self.panel_color().bits() + 3 + u32::from(self.picture.panel_color.is_some());
        (self.color.bits() + 1).max(if self.picture.dither { dithered } else { 0 })
    }

    /// The fraction bits to which a panel curve is drawn for a channel: for dither, eighths of the panel's codes.
    pub(crate) fn curve_fraction_bits(&self, channel: usize) -> u32 {
        let dropped = self.color.widths()[channel] - self.panel_color().widths()[channel];
        if self.picture.dither { 3u32.saturating_sub(dropped) } else { 0 }
    }

    /// The fraction bits of the logarithms of light with which that curve is drawn.
    pub(crate) fn log_fraction_bits(&self, channel: usize) -> u32 {
        self.color.widths()[channel] + self.curve_fraction_bits(channel) + 3
    }

    /// The most by which a channel that loses no light is seen wrong, in levels. With dither in time it is the mean's error.
    /// The first part shrinks with the window, and the second does not.
    pub(super) fn rounding_levels(&self, channel: usize, dithers: bool) -> [f64; 2] {
        let (picture, top) = (&self.picture, f64::from(self.color.top()));
        let (width, panel_width) = (self.color.widths()[channel], self.panel_color().widths()[channel]);
        let [input, output] = [width, panel_width].map(|width| 1.0 / picture.exact_swing(width));
        let step = |bits: u32| 0.5f64.powi(bits as i32);
        let mut share = if picture.dither { output / 32.0 } else { output / 2.0 };
        if picture.dither && self.keeps_frames() {
            share += output * if dithers { 1.0 - step(FINE_BITS) } else { 0.5 };
        }
        if panel_width < width {
            share += input * (step(FINE_BITS + 1) + step(FINE_BITS) + step(panel_width));
        }
        // Widening puts the lower half of a narrow channel's codes up to half a level too low.
        let widened =
            if width < self.color.bits() && self.min_span() <= self.color.top() / 2 { 0.5 } else { 0.0 };
        if picture.is_curved() {
            let exact = !picture.dither && panel_width == width;
            let drawn = if exact { 0.0 } else { input * step(self.curve_fraction_bits(channel) + 1) };
            return [0.0, widened + top * self.through_curve(share + drawn, self.log_fraction_bits(channel))];
        }
        let light = top * self.max_gain.powf(self.gamma - 1.0) / 65535.0 / self.gamma;
        [top * (share + step(self.gain_fraction_bits() + 1)), widened + light]
    }

    /// The most that an output which is `error` of full scale off is seen to be off, on the panel's own curve.
    fn through_curve(&self, error: f64, log_bits: u32) -> f64 {
        const WINDOWS: u32 = 16;
        // For what lies between the windows and the codes that are tried.
        const MARGIN: f64 = 1.1;
        let lights = |offset: f64| {
            (0..256).map(move |code| self.light_of((f64::from(code) / 255.0 + offset).max(0.0)))
        };
        let codes: Vec<_> = lights(-error).zip(lights(0.0)).zip(lights(error)).collect();
        let narrowest = f64::from(self.min_span()) / f64::from(self.color.top());
        let worst = |window: u32| {
            let backlight =
                self.light_of(narrowest + (1.0 - narrowest) * f64::from(window) / f64::from(WINDOWS));
            // Three rounded logarithms, and the backlight's 16 bits.
            let slack = (1.5 * 0.5f64.powi(log_bits as i32)).exp2() + 0.5 / 65535.0 / backlight;
            let seen = |light: f64| self.code_of(light * backlight);
            let off = |&((below, light), above): &((f64, f64), f64)| {
                (seen(light) - seen(below / slack)).max(seen(above * slack) - seen(light))
            };
            codes.iter().map(off).fold(0.0, f64::max)
        };
        MARGIN * (0..=WINDOWS).map(worst).fold(0.0, f64::max)
    }
}
