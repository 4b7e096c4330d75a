//! One self-contained HTML page.

use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::{Gallery, Table, percent, plot};
use crate::config::Config;
use crate::measure::{Quality, Summary, View, psnr_text};
use crate::media::Shot;
use crate::model::Decision;

/// What a page keeps of one core's run.
pub(crate) struct Track {
    mode: String,
    d: u32,
    levels: Vec<u16>,
    gallery: Gallery,
}

impl Track {
    pub fn new(config: &Config, gallery: Gallery) -> Self {
        Self { mode: config.mode.to_string(), d: config.d, levels: Vec::new(), gallery }
    }

    pub fn push(&mut self, shot: &Shot, decision: Decision, measured: Option<(View, Quality)>) {
        if let Some((view, quality)) = measured {
            self.gallery.offer(self.levels.len(), shot, &view, quality, self.d);
        }
        self.levels.push(decision.backlight);
    }
}

pub(crate) struct Page<'a> {
    pub config: &'a Config,
    /// The power model's name.
    pub power: &'a str,
    /// Frames a second, if there is a clip.
    pub rate: Option<f64>,
    pub tracks: &'a [(&'a Track, Summary)],
    /// A sweep's.
    pub table: Option<&'a Table>,
}

#[derive(Template)]
#[template(path = "report/page.html")]
struct Html<'a> {
    page: &'a Page<'a>,
    /// Plots, which escape their own text.
    timeline: String,
    trade_off: Option<String>,
}

impl Page<'_> {
    pub fn write(&self, path: &Path) -> Result<()> {
        let lines: Vec<_> =
            self.tracks.iter().map(|(track, _)| (&track.mode[..], &track.levels[..])).collect();
        let timeline = plot::backlight(&lines, self.rate)?;
        let trade_off = self.table.and_then(|table| Some(trade_off(table, table.unit()?))).transpose()?;
        crate::atomic::write(path, Html { page: self, timeline, trade_off }.render()?.as_bytes())
    }

    /// The headline figures: each one's name and value.
    fn tiles(&self, summary: &Summary) -> Vec<(String, String)> {
        let mut tiles = vec![
            ("Backlight saved".into(), percent(summary.saving)),
            (
                format!("of {:.2} W ({})", summary.watts_undimmed, self.power),
                format!("{:.2} W", summary.watts),
            ),
        ];
        if let Some(Quality { clipped, psnr, ssim, uqi }) = summary.quality {
            let values = [percent(clipped), psnr_text(psnr), format!("{ssim:.4}"), format!("{uqi:.4}")];
            tiles.extend(["Clipped", "PSNR", "SSIM", "UQI"].map(String::from).into_iter().zip(values));
        }
        tiles
    }
}

fn trade_off(table: &Table, unit: &str) -> Result<String> {
    let modes = table.rows.chunk_by(|a, b| a.mode == b.mode).map(|rows| {
        let points =
            rows.iter().filter_map(|row| Some((row.d, row.area.as_ref()?.headline().0, row.summary.saving)));
        (rows[0].mode.to_string(), points.collect())
    });
    plot::trade_off(&modes.collect::<Vec<_>>(), unit)
}
