//! A view as pictures show it. A real panel's black lets some light through, so halos show.

use super::View;

/// The steps in each of the two tables.
const STEPS: f64 = 16383.0;

/// Pixels, as shares of full scale.
pub(crate) struct Eye<'a> {
    view: &'a View<'a>,
    /// The share of the light that black lets through.
    leak: f64,
    /// The light of each code, and the code for each root of light.
    lights: Vec<f64>,
    codes: Vec<f64>,
}

impl<'a> Eye<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        let (config, steps) = (view.config, (0..=STEPS as u32).map(|step| f64::from(step) / STEPS));
        Self {
            view,
            leak: 1.0 / config.contrast,
            lights: steps.clone().map(|code| config.light_of(code)).collect(),
            codes: steps.map(|root| config.code_of(root * root)).collect(),
        }
    }

    /// On an undimmed panel.
    pub fn original(&self, at: usize) -> [f64; 3] {
        self.leaking(self.view.given(at), 1.0)
    }

    /// Under the dimmed light, had the core not changed it.
    pub fn dimmed(&self, at: usize) -> [f64; 3] {
        self.leaking(self.view.dimmed(at), self.view.dimming_at(at))
    }

    pub fn seen(&self, at: usize) -> [f64; 3] {
        self.leaking(self.view.seen(at), self.view.dimming_at(at))
    }

    /// `white` is the code that the light behind the pixel makes of white.
    fn leaking(&self, pixel: [f64; 3], white: f64) -> [f64; 3] {
        let entry = |table: &[f64], share: f64| table[(share.min(1.0) * STEPS + 0.5) as usize];
        let leaked = self.leak * entry(&self.lights, white);
        pixel.map(|code| entry(&self.codes, ((1.0 - self.leak) * entry(&self.lights, code) + leaked).sqrt()))
    }
}
