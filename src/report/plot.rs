//! Plots, as SVG text.

use anyhow::Result;
use plotters::prelude::*;

const SIZE: (u32, u32) = (900, 320);
const FONT: (&str, u32) = ("sans-serif", 16);

/// The lines' colors, the most prominent first.
const COLORS: [RGBColor; 6] = [
    RGBColor(0, 90, 181),
    RGBColor(225, 130, 20),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(90, 90, 90),
    RGBColor(200, 30, 45),
];

/// Backlight over time: a named line of levels, one a frame, where 65535 is full. The first line is on top.
/// Time is in seconds where `rate` gives the frames in one, and else in frames.
pub(crate) fn backlight(lines: &[(&str, &[u16])], rate: Option<f64>) -> Result<String> {
    let frames = lines.iter().map(|line| line.1.len()).max().unwrap_or(0).max(1);
    let time = |frame: usize| frame as f64 / rate.unwrap_or(1.0);
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .margin_top(36)
            .margin_left(8)
            .margin_right(20)
            .x_label_area_size(44)
            .y_label_area_size(68)
            .build_cartesian_2d(0.0..time(frames), 0.0..101.0)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .x_labels(12.min(frames + 1))
            .y_labels(6)
            .x_label_formatter(&|time| format!("{}", (time * 1e4).round() / 1e4))
            .y_label_formatter(&|share| format!("{share:.0}%"))
            .x_desc(if rate.is_some() { "Seconds" } else { "Frame" })
            .y_desc("Backlight")
            .label_style(FONT)
            .draw()?;
        for (index, (name, levels)) in lines.iter().enumerate().rev() {
            let style = COLORS[index % COLORS.len()].stroke_width(if index == 0 { 2 } else { 1 });
            let points =
                corners(levels).into_iter().map(|(frame, level)| (time(frame), f64::from(level) / 655.35));
            chart.draw_series(LineSeries::new(points, style))?;
            let left = 76 + (816 / lines.len().max(3) * index) as i32;
            area.draw(&PathElement::new([(left, 16), (left + 24, 16)], style))?;
            area.draw(&Text::new(*name, (left + 32, 10), FONT))?;
        }
        area.present()?;
    }
    Ok(svg)
}

/// A core's d, area and saving.
type Core = (u32, f64, f64);

/// Saving against area, in `unit`: a named line for each mode.
pub(super) fn trade_off(modes: &[(String, Vec<Core>)], unit: &str) -> Result<String> {
    let cores = || modes.iter().flat_map(|mode| &mode.1);
    let (least, most) =
        cores().fold((f64::MAX, 0.0), |(low, high), core| (core.1.min(low), core.1.max(high)));
    let margin = 0.05 * (most - least) + 10.0;
    let best = cores().map(|core| 100.0 * core.2).fold(5.0, f64::max);
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (SIZE.0, 440)).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin_top(36)
            .margin_left(8)
            .margin_right(20)
            .x_label_area_size(44)
            .y_label_area_size(68)
            .build_cartesian_2d((least - margin).max(0.0)..most + margin, 0.0..1.1 * best)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .y_labels(8)
            .x_label_formatter(&|area| format!("{area:.0}"))
            .y_label_formatter(&|share| format!("{share:.0}%"))
            .x_desc(unit)
            .y_desc("Saving")
            .label_style(FONT)
            .draw()?;
        for (index, (name, cores)) in modes.iter().enumerate() {
            let color = COLORS[index % COLORS.len()];
            let place = |core: &Core| (core.1, 100.0 * core.2);
            chart.draw_series(LineSeries::new(cores.iter().map(place), color.mix(0.6).stroke_width(2)))?;
            chart.draw_series(cores.iter().map(|core| {
                let digit = Text::new(core.0.to_string(), (-3, -4), (FONT.0, 14).into_font().color(&WHITE));
                EmptyElement::at(place(core)) + Circle::new((0, 0), 8, color.filled()) + digit
            }))?;
            let left = 84 + 130 * index as i32;
            area.draw(&Circle::new((left, 15), 6, color.filled()))?;
            area.draw(&Text::new(name.as_str(), (left + 14, 10), FONT))?;
        }
        area.present()?;
    }
    Ok(svg)
}

/// The corners of a stepped line. Where frames outnumber the plot's columns, each column keeps its extremes, so
/// the file stays small and no flash is lost.
fn corners(levels: &[u16]) -> Vec<(usize, u16)> {
    let run = levels.len().div_ceil(2 * SIZE.0 as usize).max(1);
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
        let svg = backlight(&[("<b>&", &levels)], Some(60.0)).unwrap();
        assert!(svg.len() < 80_000 && svg.contains("&lt;b&gt;&amp;"), "{}", svg.len());
        assert_eq!(corners(&[5, 5, 5, 9]), [(0, 5), (3, 5), (3, 9), (4, 9)]);
    }
}
