//! Plots, as SVG text: what they share, and the backlight over time.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::measure::Trace;

pub(super) const FONT: (&str, u32) = ("sans-serif", 16);

/// The lines' colors, the most prominent first, and the line that has each on every plot.
const COLORS: [(&str, RGBColor); 8] = [
    ("display", RGBColor(0, 90, 181)),
    ("dls", RGBColor(225, 130, 20)),
    ("quality", RGBColor(0, 158, 115)),
    ("dce", RGBColor(204, 121, 167)),
    ("equalize", RGBColor(90, 90, 90)),
    ("cbcs", RGBColor(200, 30, 45)),
    ("hebs", RGBColor(86, 180, 233)),
    ("zones", RGBColor(110, 60, 170)),
];

/// The color of the line of this name, which comes at `index` in its plot.
pub(super) fn color(name: &str, index: usize) -> RGBColor {
    COLORS.iter().find(|it| it.0 == name).unwrap_or(&COLORS[index % COLORS.len()]).1
}

/// The screen that a plot is drawn for, so that its text is of a readable size there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    Wide,
    Narrow,
}

impl Layout {
    fn width(self) -> u32 {
        if self == Self::Wide { 900 } else { 370 }
    }
}

/// The frame of a plot whose y is a percentage.
pub(super) struct Canvas<'a> {
    pub layout: Layout,
    /// Without the legend.
    pub height: u32,
    /// Of the lines.
    pub names: &'a [&'a str],
    pub x: Range<f64>,
    pub y: Range<f64>,
    pub axes: [&'a str; 2],
}

type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

impl Canvas<'_> {
    /// Draws legend and axes, and then `content`. `tick` writes a value of x.
    pub fn draw(
        self,
        tick: &dyn Fn(f64) -> String,
        content: impl FnOnce(&mut Plot) -> Result<()>,
    ) -> Result<String> {
        let (width, wide) = (self.layout.width(), self.layout == Layout::Wide);
        let left = if wide { 68 } else { 54 };
        let (mut legend, mut x, mut y) = (Vec::new(), left, 14);
        for name in self.names {
            let length = 34 + 7 * name.chars().count() as i32;
            if x > left && x + length > width as i32 {
                (x, y) = (left, y + 20);
            }
            legend.push((x, y));
            x += length;
        }
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, (width, self.height + y as u32)).into_drawing_area();
            area.fill(&WHITE)?;
            for (index, (name, (x, y))) in self.names.iter().zip(legend).enumerate() {
                area.draw(&Circle::new((x + 6, y), 5, color(name, index).filled()))?;
                area.draw(&Text::new(*name, (x + 16, y - 5), FONT))?;
            }
            let mut plot = ChartBuilder::on(&area)
                .margin_top(y + 18)
                .margin_right(16)
                .x_label_area_size(44)
                .y_label_area_size(left)
                .build_cartesian_2d(self.x, self.y)?;
            plot.configure_mesh()
                .max_light_lines(0)
                .bold_line_style(BLACK.mix(0.1))
                .x_labels(if wide { 12 } else { 6 })
                .y_labels(8)
                .x_label_formatter(&|x| tick(*x))
                .y_label_formatter(&|share| format!("{:.0}%", share.abs()))
                .x_desc(self.axes[0])
                .y_desc(self.axes[1])
                .label_style(FONT)
                .draw()?;
            content(&mut plot)?;
            area.present()?;
        }
        Ok(svg)
    }
}

/// Backlight over time: a named line of levels, one a frame, where 65535 is full. The first line is on top.
/// Time is in seconds where `rate` gives the frames in one, and else in frames.
pub(crate) fn backlight(lines: &[(&str, &[u16])], rate: Option<f64>, layout: Layout) -> Result<String> {
    let frames = lines.iter().map(|line| line.1.len()).max().unwrap_or(0).max(1);
    let time = |frame: usize| frame as f64 / rate.unwrap_or(1.0);
    let names: Vec<_> = lines.iter().map(|line| line.0).collect();
    let axes = [if rate.is_some() { "Seconds" } else { "Frame" }, "Backlight"];
    let tick = |time: f64| {
        if rate.is_some() || time.fract() == 0.0 {
            ((time * 1e4).round() / 1e4).to_string()
        } else {
            String::new()
        }
    };
    Canvas { layout, height: 300, names: &names, x: 0.0..time(frames), y: 0.0..101.0, axes }.draw(
        &tick,
        |plot| {
            for (index, (name, levels)) in lines.iter().enumerate().rev() {
                let style = color(name, index).stroke_width(if index == 0 { 2 } else { 1 });
                let points = corners(levels)
                    .into_iter()
                    .map(|(frame, level)| (time(frame), f64::from(level) / 655.35));
                plot.draw_series(LineSeries::new(points, style))?;
            }
            Ok(())
        },
    )
}

/// What is seen of one pixel around its worst moment, beside an undimmed panel.
pub(super) fn moment(trace: &Trace, layout: Layout) -> Result<String> {
    // A point between two like it adds nothing to the line.
    let level = |at: usize| trace.points.get(at).map(|point| (1e4 * point.1).round());
    let bends = |at: &usize| level(at.wrapping_sub(1)) != level(*at) || level(at + 1) != level(*at);
    let kept = (0..trace.points.len()).filter(bends).map(|at| trace.points[at]);
    let points: Vec<_> = kept.map(|(time, ratio)| (time, 100.0 * ratio)).collect();
    let (start, end) = (points.first().map_or(0.0, |it| it.0), points.last().map_or(1.0, |it| it.0));
    let (low, high) = points.iter().fold((85.0, 115.0), |(low, high), it| (it.1.min(low), it.1.max(high)));
    let (names, margin) = (["With dimming", "Undimmed panel"], 0.05 * (high - low));
    let (y, axes) =
        ((low - margin).max(0.0)..high + margin, ["Milliseconds from the worst moment", "Light seen"]);
    Canvas { layout, height: 300, names: &names, x: start..end, y, axes }.draw(
        &|time| format!("{:.0}", time + 0.0),
        |plot| {
            plot.draw_series(LineSeries::new(
                [(start, 100.0), (end, 100.0)],
                color(names[1], 1).stroke_width(2),
            ))?;
            plot.draw_series(LineSeries::new(points, color(names[0], 0).stroke_width(2)))?;
            Ok(())
        },
    )
}

/// The corners of a stepped line. Where frames outnumber the plot's columns, each column keeps its extremes, so
/// the file stays small and no flash is lost.
fn corners(levels: &[u16]) -> Vec<(usize, u16)> {
    let run = levels.len().div_ceil(2 * Layout::Wide.width() as usize).max(1);
    let mut points = Vec::new();
    for (column, levels) in levels.chunks(run).enumerate() {
        let (low, high) = levels.iter().fold((u16::MAX, 0), |(low, high), &x| (low.min(x), high.max(x)));
        let (start, last) = (column * run, levels[levels.len() - 1]);
        for point in [(start, low), (start, high), (start, last), (start + levels.len(), last)] {
            match points[..] {
                [.., (_, before), (_, level)] if before == level && level == point.1 => drop(points.pop()),
                [.., previous] if previous == point => continue,
                _ => {}
            }
            points.push(point);
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_clip_keeps_its_flash_in_a_small_file_and_names_stay_text() {
        let mut levels: Vec<u16> = (0..200_000).map(|frame| 20_000 + (frame % 7) as u16 * 999).collect();
        levels[123_457] = 65535;
        assert!(corners(&levels).iter().any(|point| point.1 == 65535));
        let svg = backlight(&[("<b>&", &levels)], Some(60.0), Layout::Wide).unwrap();
        assert!(svg.len() < 80_000 && svg.contains("&lt;b&gt;&amp;"), "{}", svg.len());
        assert_eq!(corners(&[5, 5, 5, 9]), [(0, 5), (3, 5), (3, 9), (4, 9)]);
    }
}
