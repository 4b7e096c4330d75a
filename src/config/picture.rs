//! What the picture's options mean for the others.

use super::error::Refusal;
use super::{Color, Config, Mode, Transform};

impl Config {
    /// The format of the outputs.
    pub(crate) fn panel_color(&self) -> Color {
        self.picture.panel_color.unwrap_or(self.color)
    }

    /// The panel's light for a code. Both run from 0 for black to 1 for white.
    pub(crate) fn light_of(&self, code: f64) -> f64 {
        self.picture.curve.light(code, self.gamma)
    }

    /// The inverse of [`Self::light_of`].
    pub(crate) fn code_of(&self, light: f64) -> f64 {
        self.picture.curve.code(light, self.gamma)
    }

    /// Whether the pattern of dither is added. On a panel that keeps its frame each pixel keeps its error of up to a
    /// code, so there the codes are rounded unless `--psnr` leaves room for that.
    pub(crate) fn dithers(&self) -> bool {
        self.picture.dither && (!self.keeps_frames() || !self.has(Mode::Quality) || self.affords_dither())
    }

    /// Whether that pattern turns from frame to frame, so that the viewer sees each pixel's mean.
    pub(crate) fn dithers_in_time(&self) -> bool {
        self.picture.dither && !self.keeps_frames()
    }

    /// Whether a mode is built whose window can start above black.
    pub(crate) fn moves_low_edge(&self) -> bool {
        self.modes.iter().any(|mode| mode.moves_low_edge())
    }
}

/// Settles the formats, and what the preset leaves to them. `rank` is the strength of the source that gives a key;
/// a preset's is 0. `saved_color` is the color of the source that gives `panel-color`.
pub(super) fn fit_formats(
    config: &mut Config,
    rank: impl Fn(&str) -> Option<usize>,
    saved_color: Option<&str>,
) -> Result<(), Refusal> {
    let (color, panel) = (config.color, config.panel_color());
    let fits = panel.widths().iter().zip(color.widths()).all(|(&panel, color)| panel <= color);
    // A saved configuration spells out the default, which must follow a new color.
    let follows = rank("panel-color") < rank("color") && saved_color == Some(&panel.to_string());
    if panel == color || follows {
        config.picture.panel_color = None;
    } else if !fits {
        return Err(("panel-color", format!("a format that is no wider than --color {color}")));
    }
    let panel = config.panel_color();
    if rank("dither") == Some(0) {
        config.picture.dither &= panel.widths()[0] <= 6;
    }
    if config.picture.is_limited() && color.bits() < 8 {
        return Err((
            "range",
            format!("full with {color}; limited needs a --color of 8 bits a channel or more"),
        ));
    }
    config.picture.curve.check_top([color, panel]).map_err(|allowed| ("panel-curve", allowed))
}

/// Settles what follows from these options and the modes. It comes before the slider picks its modes.
pub(super) fn fit_modes(config: &mut Config, rank: impl Fn(&str) -> Option<usize>) -> Result<(), Refusal> {
    let Some(flag) = config.picture.flag() else { return Ok(()) };
    if let Some(mode) = config.modes.iter().find(|mode| mode.shapes()) {
        let key = if *mode == config.mode && rank("mode").is_some() { "mode" } else { "modes" };
        return Err((
            key,
            format!(
                "off, dls, dce, cbcs and quality with {flag}, which needs a straight curve; that of {mode} is not"
            ),
        ));
    }
    config.transform = if config.picture.is_curved() { Transform::Table } else { Transform::Multiplier };
    if config.picture.keeps() && config.has(Mode::Quality) && !config.has_zones() && rank("d").is_none() {
        config.d = config.color.bits().min(8);
    }
    Ok(())
}
