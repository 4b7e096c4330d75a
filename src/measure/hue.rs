//! How far colors turn.

use super::pair::Pair;

/// A pixel is colored if its channels differ by this much. Nearer to grey, rounding alone turns the hue.
const COLORED: f64 = 48.0 / 255.0 - 1e-5;

/// The largest change of a colored pixel's hue, in degrees. One that turns grey has lost its hue, and counts as 180.
pub(super) fn largest_shift(pair: &Pair) -> f64 {
    let shift = |at: usize| {
        let before = hue(pair.given(at), COLORED)?;
        let turn = hue(pair.seen(at), 1e-9).map_or(180.0, |after| (after - before).abs());
        Some(turn.min(360.0 - turn))
    };
    (0..pair.given.pixels.len()).filter_map(shift).fold(0.0, f64::max)
}

/// The hue of HSV, from -60 to 300 degrees, if the channels differ by `least`.
fn hue([r, g, b]: [f64; 3], least: f64) -> Option<f64> {
    let most = r.max(g).max(b);
    let chroma = most - r.min(g).min(b);
    (chroma >= least).then(|| match most {
        _ if most == r => 60.0 * (g - b) / chroma,
        _ if most == g => 120.0 + 60.0 * (b - r) / chroma,
        _ => 240.0 + 60.0 * (r - g) / chroma,
    })
}
