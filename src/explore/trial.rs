//! One point of a sweep, on its way through the inputs.

use std::sync::Arc;

use super::sweep::Point;
use crate::measure::{HeldError, Meter, Totals, View, decibels};
use crate::media::Shot;
use crate::model::Model;
use crate::report::{Candidate, Closeup, Gallery, Track};

pub(crate) struct Trial<'a> {
    pub point: &'a Point,
    model: Model,
    pub totals: Totals,
    errors: Errors,
    /// For the page.
    pub track: Option<Track>,
    /// Likewise the worst frame, with its PSNR and the model that showed it. Trials share the frame.
    worst: Option<(f64, Arc<Shot>, Model)>,
    page: bool,
}

/// Squared errors, to find the input whose mean is the largest.
#[derive(Default)]
struct Errors {
    /// Of the input at hand.
    latest: HeldError,
    /// Of those before it.
    largest: f64,
}

impl Errors {
    fn add(&mut self, index: u64, psnr: Option<f64>) {
        if index == 0 {
            *self = Self { largest: self.largest.max(self.latest.mean()), ..Self::default() };
        }
        self.latest.add(psnr);
    }

    fn worst_psnr(&self) -> f64 {
        decibels(self.largest.max(self.latest.mean()))
    }
}

impl<'a> Trial<'a> {
    /// `page` keeps what a page needs.
    pub fn new(point: &'a Point, page: bool) -> Self {
        let track =
            (point.shown && page).then(|| Track::new(&point.model, Gallery::new(4)).named(&point.family));
        let (totals, errors) = Default::default();
        Self { point, model: Model::new(&point.model), totals, errors, track, worst: None, page }
    }

    pub fn show(&mut self, shot: &Arc<Shot>, meter: &Meter) {
        let (config, frame) = (&self.point.model, &shot.frame);
        self.model.follow(frame);
        if shot.still {
            self.model.settle(frame);
        }
        let decision = self.model.decision();
        let output = meter.measures(shot.still, shot.index).then(|| self.model.transform(frame));
        let view = output.as_ref().map(|output| View::of(config, frame, output, &self.model));
        let quality = view.as_ref().filter(|_| self.point.row || self.track.is_some()).map(View::quality);
        let psnr = view.as_ref().map(|view| quality.map_or_else(|| view.psnr(), |quality| quality.psnr));
        self.totals.add(shot.index, decision, meter.watts(&self.model, frame, config), quality);
        self.errors.add(shot.index, psnr);
        if let Some(psnr) =
            psnr.filter(|&psnr| self.page && self.worst.as_ref().is_none_or(|worst| psnr < worst.0))
        {
            self.worst = Some((psnr, shot.clone(), self.model.clone()));
        }
        if let Some(track) = &mut self.track {
            track.push(shot, decision, view.as_ref().zip(quality));
        }
        if !shot.still {
            self.model.observe(frame);
        }
    }

    /// What came of it, without its area.
    pub fn candidate(&self) -> Candidate {
        let Point { family, setting, core, options, on_curve, standing, .. } = self.point;
        Candidate {
            family: family.clone(),
            setting: setting.clone(),
            d: core.d,
            zones: core.zones.grid.map(|grid| grid.count()),
            saving: self.totals.summary().saving,
            psnr_worst_input: self.errors.worst_psnr(),
            area: None,
            command: format!("edls generate {} -o core", options.words()),
            on_curve: *on_curve,
            standing: *standing,
        }
    }

    pub fn closeup(&self) -> Option<Closeup> {
        let (_, shot, model) = self.worst.as_ref()?;
        let output = model.transform(&shot.frame);
        let view = View::of(&self.point.model, &shot.frame, &output, model);
        Some(Closeup::new(shot, &view, view.quality()))
    }
}
