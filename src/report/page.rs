//! One self-contained HTML page.

use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::advice::{Advice, Candidate};
use super::chart::Chart;
use super::closeup::Closeup;
use super::percent;
use super::picture::address;
use super::plot::{self, Layout};
use super::table::Table;
use super::track::Track;
use crate::config::Config;
use crate::measure::{Flash, Quality, Summary, psnr_text};

pub(crate) struct Page<'a> {
    pub config: &'a Config,
    /// The power model's name, if watts are to be shown.
    pub power: Option<&'a str>,
    /// Frames a second, if there is a clip.
    pub rate: Option<f64>,
    pub tracks: &'a [(&'a Track, Summary)],
    /// The panel in time, if one core has played a clip.
    pub flash: Option<&'a Flash>,
    pub findings: Option<Findings<'a>>,
}

/// What a sweep adds to a page.
pub(crate) struct Findings<'a> {
    pub table: &'a Table,
    pub candidates: &'a [Candidate],
    pub advice: &'a Advice,
    /// The worst frames of some candidates, each with its place among them.
    pub closeups: Vec<(usize, Closeup)>,
}

#[derive(Template)]
#[template(path = "report/page.html")]
struct Html<'a> {
    page: &'a Page<'a>,
    /// Each with the core that it is of.
    closeups: Vec<(String, &'a Closeup)>,
    /// Plots, which escape their own text.
    timeline: String,
    moment: Option<String>,
    quality: Option<String>,
    zones: Option<String>,
    area: Option<String>,
}

impl Page<'_> {
    pub fn write(&self, path: &Path) -> Result<()> {
        let lines: Vec<_> =
            self.tracks.iter().map(|(track, _)| (&track.name[..], &track.levels[..])).collect();
        let draw = |chart: fn(&Findings) -> Option<Chart>| {
            self.findings.as_ref().and_then(chart).map(|chart| both(|layout| chart.svg(layout))).transpose()
        };
        let own =
            self.tracks.iter().filter_map(|(track, _)| Some((track.name.clone(), track.worst.as_ref()?)));
        let swept = self.findings.iter().flat_map(|found| {
            found.closeups.iter().map(|(index, closeup)| (found.candidates[*index].name(), closeup))
        });
        let trace = self.flash.and_then(|flash| flash.trace.as_ref());
        let html = Html {
            page: self,
            closeups: own.chain(swept).collect(),
            timeline: both(|layout| plot::backlight(&lines, self.rate, layout))?,
            moment: trace.map(|trace| both(|layout| plot::moment(trace, layout))).transpose()?,
            quality: draw(|found| Some(Chart::quality(found.candidates, found.advice)))?,
            zones: draw(|found| Chart::zones(found.candidates))?,
            area: draw(|found| Chart::area(found.table))?,
        };
        crate::host::atomic::write(path, html.render()?.as_bytes())
    }

    /// The headline figures: each one's name and value.
    fn tiles(&self, summary: &Summary) -> Vec<(String, String)> {
        let mut tiles = vec![("Backlight saved".into(), percent(summary.saving))];
        tiles.extend(self.power.map(|power| {
            (format!("of {:.2} W ({power})", summary.watts_undimmed), format!("{:.2} W", summary.watts))
        }));
        if let Some(Quality { clipped, psnr, ssim, hue_shift, .. }) = summary.quality {
            let values =
                [psnr_text(psnr), format!("{ssim:.4}"), percent(clipped), format!("{hue_shift:.1}°")];
            tiles.extend(
                ["PSNR", "SSIM", "Clipped", "Largest hue shift"].map(String::from).into_iter().zip(values),
            );
        }
        tiles.extend(self.flash.map(|it| ("Dip and flash".into(), format!("{:.2}–{:.2}", it.dip, it.flash))));
        tiles
    }
}

/// A plot in both layouts. The style sheet shows one.
fn both(svg: impl Fn(Layout) -> Result<String>) -> Result<String> {
    Ok(format!(
        r#"<div class="wide">{}</div><div class="narrow">{}</div>"#,
        svg(Layout::Wide)?,
        svg(Layout::Narrow)?
    ))
}
