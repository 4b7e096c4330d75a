//! The options that suit the picture to a real panel. `docs/reference/modes.md` says what each does.

use crate::config::Color;
use crate::config::panel_curve::PanelCurve;
use crate::config::values::choices;

choices! {
    /// What becomes of the levels above the window.
    #[derive(Default)]
    pub(crate) enum Highlights {
        /// Each channel stops at its top code.
        #[default]
        Clip => "clip",
        /// The pixel's three channels share a gain, which eases off.
        Keep => "keep",
    }

    /// The codes of black and white.
    #[derive(Default)]
    pub(crate) enum Range {
        #[default]
        Full => "full",
        /// 16 and 235, scaled to the depth.
        Limited => "limited",
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Picture {
    pub highlights: Highlights,
    pub dither: bool,
    /// None if the outputs have the inputs' format.
    pub panel_color: Option<Color>,
    pub curve: PanelCurve,
    pub range: Range,
}

impl Picture {
    /// Whether none of these options is in use, so that `--transform` alone makes the pixel path.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    pub fn keeps(&self) -> bool {
        self.highlights == Highlights::Keep
    }

    pub fn is_limited(&self) -> bool {
        self.range == Range::Limited
    }

    /// Whether the panel's response is other than a power of the code.
    pub fn is_curved(&self) -> bool {
        self.curve != PanelCurve::Gamma
    }

    /// Black's code in a channel of this width.
    pub fn black(&self, width: u32) -> u32 {
        if self.is_limited() { 16 << width >> 8 } else { 0 }
    }

    /// The codes from black to white in an input's channel of this width.
    pub fn swing(&self, width: u32) -> u32 {
        self.exact_swing(width) as u32
    }

    /// The same for any channel. With under 8 bits, the limited range's white lies between two codes.
    pub fn exact_swing(&self, width: u32) -> f64 {
        if self.is_limited() { f64::from(219 << width) / 256.0 } else { f64::from((1 << width) - 1) }
    }

    /// The first of these options that is in use, as it would be typed.
    pub fn flag(&self) -> Option<String> {
        let flags = [
            self.keeps().then(|| "--highlights keep".into()),
            self.is_curved().then(|| "--panel-curve".into()),
            self.is_limited().then(|| "--range limited".into()),
            self.panel_color.map(|color| format!("--panel-color {color}")),
            self.dither.then(|| "--dither on".into()),
        ];
        flags.into_iter().flatten().next()
    }
}
