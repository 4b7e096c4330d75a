//! All that differs between one backlight and zones.

use std::sync::Arc;

use super::count::Histogram;
use super::frame::Frame;
use super::global::Global;
use super::light::Ruling;
use super::pixel::{Applied, Curve};
use super::window::Window;
use super::zones::{Picture, Zoned};
use crate::config::Config;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Dimmer {
    Global(Global),
    Zoned(Zoned),
}

/// What a dimmer keeps of a frame.
#[derive(Clone, Debug)]
pub(super) enum Seen {
    Histogram(Histogram),
    /// Nothing, unless it has the panel's size.
    Picture(Option<Arc<Picture>>),
}

impl Dimmer {
    pub fn new(config: &Config) -> Self {
        config
            .plan()
            .map_or_else(|| Self::Global(Global::new(config)), |plan| Self::Zoned(Zoned::new(config, plan)))
    }

    /// With full light and unchanged pixels.
    pub fn full(&self, config: &Config) -> Self {
        match self {
            Self::Global(it) => Self::Global(it.full(config)),
            Self::Zoned(it) => Self::Zoned(it.full()),
        }
    }

    /// After a frame that decides nothing. A window suits any frame, and stays; zones' gains do not.
    pub fn undecided(&self, config: &Config) -> Self {
        if let Self::Global(it) = self { Self::Global(it.undecided()) } else { self.full(config) }
    }

    /// One backlight's dimmer, which is the only kind behind a panel that keeps its frame.
    pub fn global(&mut self) -> Option<&mut Global> {
        if let Self::Global(it) = self { Some(it) } else { None }
    }

    pub fn see(&self, config: &Config, frame: &Frame) -> Seen {
        match self {
            Self::Global(_) => Seen::Histogram(Histogram::new(config, frame)),
            Self::Zoned(it) => Seen::Picture(it.see(config, frame)),
        }
    }

    /// After a frame, if that can be used.
    pub fn next(&self, config: &Config, seen: &Seen, ruling: &Ruling) -> Option<Self> {
        match (self, seen) {
            (Self::Global(it), Seen::Histogram(histogram)) => {
                it.next(config, histogram, ruling).map(Self::Global)
            }
            (Self::Zoned(it), Seen::Picture(Some(picture))) => {
                Some(Self::Zoned(it.next(config, picture, ruling)))
            }
            _ => None,
        }
    }

    /// With zones it stays full.
    pub fn window(&self, config: &Config) -> Window {
        if let Self::Global(it) = self { it.window } else { Window::full(config) }
    }

    /// What happens to the pixels of the frame with this number. With `averaged`, dither gives its mean.
    pub fn curve(&self, config: &Config, frame: u32, averaged: bool) -> Curve {
        let applied = Applied { frame, averaged, ..self.window(config).into() };
        match self {
            Self::Global(it) => {
                let codes = it.tone.as_ref().map(|tone| tone.codes(config, it.window.white()));
                Curve::new(config, &Applied { codes, ..applied })
            }
            Self::Zoned(it) => {
                Curve::around(config, &Applied { raised: it.raises(), ..applied }, it.stages(config))
            }
        }
    }
}
