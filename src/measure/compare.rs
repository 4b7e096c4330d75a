//! A picture of what the viewer sees.

use super::{Eye, View};
use crate::model::Frame;

/// The black gap between panels, in pixels.
const GAP: usize = 8;

impl View<'_> {
    /// Side by side, in RGB888: the original, the original under the dimmed backlight, and the output under it. With
    /// zones, a fourth panel is their light, as a white picture would show it.
    pub fn comparison(&self) -> Frame {
        let (width, height) = (self.input.width as usize, self.input.height);
        let code = |shares: [f64; 3]| shares.map(|share| (255.0 * share.min(1.0) + 0.5) as u16);
        let whole = if self.has_zones() { 4 } else { 3 } * (width + GAP) - GAP;
        let (eye, mut pixels) = (Eye::new(self), Vec::with_capacity(whole * height as usize));
        for line in (0..height as usize).map(|y| y * width..(y + 1) * width) {
            pixels.extend(line.clone().map(|at| code(eye.original(at))).chain([[0; 3]; GAP]));
            pixels.extend(line.clone().map(|at| code(eye.dimmed(at))).chain([[0; 3]; GAP]));
            pixels.extend(line.clone().map(|at| code(eye.seen(at))));
            if self.has_zones() {
                pixels.extend([[0; 3]; GAP].into_iter().chain(line.map(|at| code([self.dimming_at(at); 3]))));
            }
        }
        Frame { width: whole as u32, height, pixels }
    }
}
