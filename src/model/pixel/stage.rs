//! What every stage of the pixel path is given, and does.

use crate::config::{Color, Config};
use crate::model::frame::Tables;
use crate::model::window::Window;

/// What a frame is shown with.
pub struct Applied {
    pub window: Window,
    /// The code for each level, if the curve is not the window's straight line.
    pub codes: Option<Vec<u32>>,
    /// The frames that have ended since reset.
    pub frame: u32,
    /// Dither is to give its mean over the pattern, in sixteenths of a code.
    pub averaged: bool,
    /// Zones raise the pixels.
    pub raised: bool,
}

impl Applied {
    /// Whether there is any gain. Without, even codes outside the range pass.
    pub fn dims(&self, config: &Config) -> bool {
        self.raised || self.window.span() < config.color.top()
    }
}

impl From<Window> for Applied {
    fn from(window: Window) -> Self {
        Self { window, codes: None, frame: 0, averaged: false, raised: false }
    }
}

/// Where a pixel is in its frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub column: u32,
    pub line: u32,
    /// The pixels before it.
    pub count: u32,
}

/// One step of the pixel path, set up for one frame.
pub trait Stage: Send + Sync {
    fn pixel(&self, pixel: [u16; 3], place: Place) -> [u16; 3];

    /// Changes a whole line, at the price of one indirect call.
    fn line(&self, pixels: &mut [[u16; 3]], line: u32) {
        let before = line * pixels.len() as u32;
        for (pixel, column) in pixels.iter_mut().zip(0..) {
            *pixel = self.pixel(*pixel, Place { column, line, count: before + column });
        }
    }
}

/// A stage that is a function of each channel's own code.
pub struct PerChannel([Vec<u16>; 3]);

impl PerChannel {
    /// Tabulates `entry(channel, code)` for codes of these widths. A larger code counts as the top one.
    pub fn stage(widths: [u32; 3], entry: impl Fn(usize, u32) -> u32) -> Box<dyn Stage> {
        let table =
            |channel: usize| (0..1 << widths[channel]).map(|code| entry(channel, code) as u16).collect();
        Box::new(Self([0, 1, 2].map(table)))
    }
}

impl Stage for PerChannel {
    #[inline]
    fn pixel(&self, [r, g, b]: [u16; 3], _: Place) -> [u16; 3] {
        let entry = |table: &[u16], code: u16| table[usize::from(code).min(table.len() - 1)];
        [entry(&self.0[0], r), entry(&self.0[1], g), entry(&self.0[2], b)]
    }
}

/// A stage that gives a pixel's three channels one factor, which is a function of the largest.
pub struct ByLevel {
    widened: Tables,
    factors: Vec<u32>,
    dropped: u32,
    limits: [u32; 3],
}

impl ByLevel {
    /// Tabulates `factor(level)`. Each product is rounded to lose `dropped` bits, and stops at its channel's limit.
    pub fn stage(
        color: Color,
        factor: impl Fn(u32) -> u32,
        dropped: u32,
        limits: [u32; 3],
    ) -> Box<dyn Stage> {
        let (widened, factors) =
            (Tables::new(color, |level, _| level), (0..=color.top()).map(factor).collect());
        Box::new(Self { widened, factors, dropped, limits })
    }
}

impl Stage for ByLevel {
    #[inline]
    fn pixel(&self, pixel: [u16; 3], _: Place) -> [u16; 3] {
        let [r, g, b] = self.widened.look_up(pixel);
        let (factor, half) = (self.factors[usize::from(r.max(g).max(b))], 1 << (self.dropped - 1));
        let scale =
            |at: usize| ((u32::from(pixel[at]) * factor + half) >> self.dropped).min(self.limits[at]) as u16;
        [scale(0), scale(1), scale(2)]
    }
}
