//! A sweep's plots: what is saved, against what it costs.

use std::ops::Range;

use anyhow::Result;
use plotters::prelude::*;

use super::advice::{Advice, Candidate};
use super::plot::{Canvas, FONT, Layout, color};
use super::table::Table;

/// A PSNR above this, in dB, is drawn at it, since that of an exact picture is infinite.
const FLAWLESS: f64 = 60.0;

/// A named line of points, each with the saving as its second number, and a label.
struct Line {
    name: String,
    points: Vec<(f64, f64, String)>,
}

/// A plot of the saving against something else.
pub(super) struct Chart {
    lines: Vec<Line>,
    axis: String,
    range: Range<f64>,
    /// How a place on the axis is written.
    tick: fn(f64) -> String,
    /// What lies left of it is shaded.
    floor: Option<f64>,
    /// Points to ring and number.
    picks: Vec<(f64, f64)>,
}

impl Chart {
    /// Against quality: a curve for each family, over its own setting.
    pub fn quality(candidates: &[Candidate], advice: &Advice) -> Self {
        let most = FLAWLESS.max(advice.floor + 5.0);
        let place = |it: &Candidate| (it.psnr_worst_input.min(most), it.saving);
        let mut lines = lines(
            candidates
                .iter()
                .filter(|it| it.on_curve)
                .map(|it| (it.family.clone(), (place(it).0, it.saving, String::new()))),
        );
        lines
            .iter_mut()
            .for_each(|line| line.points.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.total_cmp(&b.0))));
        let picks: Vec<_> = advice.picks.iter().map(|pick| place(&pick.candidate)).collect();
        let (low, high) = span(
            lines
                .iter()
                .flat_map(|line| &line.points)
                .map(|it| it.0)
                .chain(picks.iter().map(|it| it.0))
                .chain([advice.floor]),
        );
        let axis = "PSNR of the worst input, dB".into();
        Self { lines, axis, range: low - 2.0..high + 2.0, tick: whole, floor: Some(advice.floor), picks }
    }

    /// Against area: a line for each mode, over d. None if no area was measured.
    pub fn area(table: &Table) -> Option<Self> {
        let lines = lines(table.rows.iter().filter_map(|row| {
            Some((
                row.mode.to_string(),
                (row.area.as_ref()?.headline().0, row.summary.saving, row.d.to_string()),
            ))
        }));
        let (low, high) = span(lines.iter().flat_map(|line| &line.points).map(|it| it.0));
        let margin = 0.05 * (high - low) + 10.0;
        let range = (low - margin).max(0.0)..high + margin;
        Some(Self { axis: table.unit()?.into(), lines, range, tick: whole, floor: None, picks: Vec::new() })
    }

    /// Against the number of zones, which doubles at each step. None if no grid was tried.
    pub fn zones(candidates: &[Candidate]) -> Option<Self> {
        let point =
            |it: &Candidate| Some(("zones".into(), (f64::from(it.zones?).log2(), it.saving, String::new())));
        let mut lines = lines(candidates.iter().filter_map(point));
        let points = &mut lines.first_mut()?.points;
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let range = points[0].0.floor() - 0.3..(points[points.len() - 1].0).max(points[0].0 + 5.0) + 0.3;
        let tick = |place: f64| if place.fract() == 0.0 { whole(place.exp2()) } else { String::new() };
        Some(Self { lines, axis: "Zones".into(), range, tick, floor: None, picks: Vec::new() })
    }

    pub fn svg(&self, layout: Layout) -> Result<String> {
        let savings = self.lines.iter().flat_map(|line| &line.points).map(|it| it.1);
        let top = 1.08 * savings.chain(self.picks.iter().map(|it| it.1)).fold(0.05, f64::max) * 100.0;
        let names: Vec<_> = self.lines.iter().map(|line| line.name.as_str()).collect();
        let names = if names == ["zones"] { &[][..] } else { &names };
        let canvas = Canvas {
            layout,
            height: 400,
            names,
            x: self.range.clone(),
            y: -0.03 * top..top,
            axes: [&self.axis, "Saving"],
        };
        canvas.draw(&self.tick, |chart| {
            if let Some(floor) = self.floor {
                let (left, bottom) = (self.range.start, -0.03 * top);
                chart.draw_series([Rectangle::new(
                    [(left, bottom), (floor, top)],
                    RGBColor(200, 30, 45).mix(0.05).filled(),
                )])?;
                chart.draw_series(LineSeries::new([(floor, bottom), (floor, top)], BLACK.mix(0.6)))?;
                chart.draw_series([EmptyElement::at((floor, top)) + Text::new("Floor", (6, 4), FONT)])?;
            }
            for (index, line) in self.lines.iter().enumerate() {
                let (color, place) =
                    (color(&line.name, index), |it: &(f64, f64, String)| (it.0, 100.0 * it.1));
                chart.draw_series(LineSeries::new(
                    line.points.iter().map(place),
                    color.mix(0.7).stroke_width(2),
                ))?;
                chart.draw_series(line.points.iter().map(|it| {
                    let label = Text::new(it.2.clone(), (-3, -4), (FONT.0, 14).into_font().color(&WHITE));
                    EmptyElement::at(place(it))
                        + Circle::new((0, 0), if it.2.is_empty() { 4 } else { 8 }, color.filled())
                        + label
                }))?;
            }
            // Picks lie close together, so their numbers fan out.
            chart.draw_series(self.picks.iter().zip([(30, -34), (0, -44), (44, -12)]).zip(1..).map(
                |((&(x, y), (dx, dy)), number): (_, u32)| {
                    let dy = if 100.0 * y > 0.8 * top { -dy } else { dy };
                    let dx = if x > self.range.end - 8.0 { -dx } else { dx };
                    let label = Text::new(
                        number.to_string(),
                        (dx - 3, dy - 4),
                        (FONT.0, 14).into_font().color(&WHITE),
                    );
                    EmptyElement::at((x, 100.0 * y))
                        + PathElement::new([(0, 0), (dx, dy)], BLACK)
                        + Circle::new((0, 0), 2, BLACK.filled())
                        + Circle::new((dx, dy), 9, BLACK.filled())
                        + label
                },
            ))?;
            Ok(())
        })
    }
}

fn lines(points: impl Iterator<Item = (String, (f64, f64, String))>) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for (name, point) in points {
        match lines.iter_mut().find(|line| line.name == name) {
            Some(line) => line.points.push(point),
            None => lines.push(Line { name, points: vec![point] }),
        }
    }
    lines
}

/// The least and the most.
fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

fn whole(value: f64) -> String {
    format!("{value:.0}")
}
