//! Watts from light.

use crate::config::Color;
use crate::model::Frame;
use crate::sheet::{Column, Sheet};

const LIGHT: Column = &["light", "lum", "bright", "cd", "nit", "lux", "lm"];
const WATTS: Column = &["watts", "power", "w"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Power {
    /// In proportion to the light, with these watts at full.
    Led(f64),
    /// The lamp and panel of the LG Philips LP064V1, as Iranli, Fatemi and Pedram fitted them.
    Ccfl,
    /// Measured light (0 to 1, rising, ending at 1) and watts.
    Table(Vec<(f64, f64)>),
}

impl Power {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Led(_) => "led",
            Self::Ccfl => "ccfl",
            Self::Table(_) => "table",
        }
    }

    /// The watts at `light` (0 to 1). `panel` gives the pixels shown, or a sample, to a model that needs them.
    pub fn watts(&self, light: f64, color: Color, panel: impl FnOnce() -> Frame) -> f64 {
        match self {
            Self::Led(full) => full * light,
            // As printed, the two pieces miss each other and the first goes negative. The largest does neither.
            Self::Ccfl => {
                (1.96 * light - 0.2372).max(6.944 * light - 4.324).max(0.0) + panel_watts(&panel(), color)
            }
            Self::Table(points) => {
                let next = points.partition_point(|point| point.0 < light).min(points.len() - 1);
                let ((x0, y0), (x1, y1)) = (points[next.saturating_sub(1)], points[next]);
                if next == 0 { y1 } else { y0 + (y1 - y0) * (light - x0) / (x1 - x0) }
            }
        }
    }

    /// Reads rows of light and watts, as a spreadsheet saves them. Light is a share of the largest in the table.
    pub fn from_csv(text: &str) -> Result<Self, String> {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for (line, light, watts) in Sheet::parse(text)?.pairs(LIGHT, WATTS)? {
            if light < 0.0 || watts < 0.0 {
                return Err(format!("line {line}: '{}' is not a number from 0 up", light.min(watts)));
            }
            if points.iter().any(|point| point.0 == light) {
                return Err(format!("line {line}: the light {light} is given twice"));
            }
            points.push((light, watts));
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        match points[..] {
            [_, .., (_, 0.0)] => Err("full light must take more than 0 watts".into()),
            [_, .., (full, _)] => Ok(Self::Table(points.iter().map(|p| (p.0 / full, p.1)).collect())),
            _ => Err("it needs two rows or more of light and watts".into()),
        }
    }
}

fn panel_watts(frame: &Frame, color: Color) -> f64 {
    let tops = color.widths().map(|width| f64::from((1 << width) - 1));
    let codes = frame.pixels.iter().flat_map(|pixel| [0, 1, 2].map(|c| f64::from(pixel[c]) / tops[c]));
    codes.map(|x| 0.02449 * x * x - 0.04984 * x + 0.993).sum::<f64>() / (3 * frame.pixels.len()) as f64
}
