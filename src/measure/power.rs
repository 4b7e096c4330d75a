//! Watts from light.

use crate::config::Color;
use crate::model::Frame;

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
        let rows = text.lines().zip(1..).map(|(line, at)| (cells(line), at));
        let rows = rows.filter(|(cells, _)| cells.first().is_some_and(|first| !first.starts_with('#')));
        let mut points: Vec<(f64, f64)> = Vec::new();
        let mut swapped = false;
        for (index, (cells, line)) in rows.enumerate() {
            if index == 0 && cells.iter().all(|cell| number(cell).is_none()) {
                let first = cells[0].to_lowercase();
                swapped = first.starts_with("watt") || first.starts_with("power");
                continue;
            }
            let [first, second] = &cells[..] else {
                return Err(format!(
                    "line {line}: expected two values, light and watts, and found {}",
                    cells.len()
                ));
            };
            let read = |cell: &String| {
                let value = number(cell).filter(|value| value.is_finite() && *value >= 0.0);
                value.ok_or_else(|| {
                    format!("line {line}: '{}' is not a number from 0 up", cell.escape_debug())
                })
            };
            let (first, second) = (read(first)?, read(second)?);
            let (light, watts) = if swapped { (second, first) } else { (first, second) };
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

/// A line's cells, less quotes and the empty ones at its end.
fn cells(line: &str) -> Vec<String> {
    let separator = [';', '\t', ','].into_iter().find(|&mark| line.contains(mark)).unwrap_or(' ');
    let mut quoted = false;
    let cells = line.trim().split(|letter| {
        quoted ^= letter == '"';
        letter == separator && !quoted
    });
    let cells = cells.map(|cell| cell.trim().trim_matches('"').to_owned());
    let mut cells: Vec<_> = cells.filter(|cell| separator != ' ' || !cell.is_empty()).collect();
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }
    cells
}

/// A number, perhaps with a decimal comma, `%` or `W`.
fn number(cell: &str) -> Option<f64> {
    let value: f64 = cell.trim_end_matches(['%', 'W']).trim().replace(',', ".").parse().ok()?;
    Some(if cell.ends_with('%') { value / 100.0 } else { value })
}
