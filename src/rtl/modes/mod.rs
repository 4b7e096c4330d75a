//! The searches. Each reads the histogram after `start`, and pulses `found` once its answer stands.

mod cbcs;
mod hebs;
mod quality;
mod quality_histogram;
mod window;

use super::sizes::{MODE_BITS, SHARE_BITS};
use crate::config::{Config, ERROR_BITS, Mode};
use crate::hdl::prelude::*;
use cbcs::CbcsSearch;
use hebs::Weigher;
use quality::QualitySearch;
use window::WindowSearch;

pub(super) use cbcs::FIDELITY_BITS;
pub(super) use hebs::WEIGHT_BITS;
pub(super) use quality_histogram::ChannelHistograms;

/// Bit k is set if the mode with code k is built.
pub(super) fn built(c: &Config) -> u32 {
    c.modes.iter().map(|mode| 1 << *mode as u32).sum()
}

/// The most clocks from `start` to `found` in `mode`.
pub(super) fn clocks(c: &Config, mode: Mode) -> u32 {
    match mode {
        Mode::Off | Mode::Dls | Mode::Dce => window::clocks(c),
        Mode::Quality => quality::clocks(c),
        Mode::Cbcs => cbcs::clocks(c),
        Mode::Hebs | Mode::Equalize => hebs::clocks(c),
    }
}

/// Bit k is set if mode code k runs the search of `modes`. A code that is not built runs the first mode's, to no
/// effect.
fn codes(c: &Config, modes: &[Mode]) -> u32 {
    let own = built(c) & modes.iter().map(|mode| 1 << *mode as u32).sum::<u32>();
    let unbuilt = !built(c) & ((1 << (1 << MODE_BITS)) - 1);
    if modes.contains(c.modes.first().unwrap_or(&Mode::Dls)) { own | unbuilt } else { own }
}

block! {
    /// Runs the chosen mode's search.
    Modes(c: &Config) as "modes"
    where n = c.color.bits(), window_codes = codes(c, &[Mode::Dls, Mode::Dce]);
    {
        /// Starts the search. One clock.
        start: Bit = input(1),
        /// While high, the settings are sampled.
        idle: Bit = input(1),
        /// The mode of this decision.
        chosen: Bus = input(MODE_BITS),
        /// The share of pixels that may clip, in 1024ths.
        saturation: Bus = input(SHARE_BITS),
        /// The least contrast fidelity, in 1024ths.
        fidelity: Bus = input(FIDELITY_BITS),
        /// The distortion that is allowed, in 1024ths.
        distortion: Bus = input(SHARE_BITS),
        /// The squared error that the mean pixel may have.
        squared_error: Bus = input(ERROR_BITS),
        /// The samples in bin `fine_probe` of `channel`.
        samples: Bus = input(c.count_bits()),
        /// The histogram to read: 0 red, 1 green, 2 blue.
        channel: Bus = output(2),
        /// The bin of the channels' histograms to read.
        fine_probe: Bus = output(c.fine_digits()),
        /// The pixels in the frame.
        pixels: Bus = input(c.count_bits()),
        /// The pixels in bin `probe`.
        count: Bus = input(c.count_bits()),
        /// The bin to read.
        probe: Bus = output(c.d),
        /// The answer stands. One clock.
        found: Bit = output(1),
        /// The window's lowest level.
        low: Bus = output(n),
        /// The window's highest level less its lowest.
        span: Bus = output(n),
        /// The level at which the viewer is to see the top code. At most `span`.
        white: Bus = output(n),
        /// The weight of bin `probe`, for a curve that follows the histogram.
        weight: Bus = output(WEIGHT_BITS),
        /// `weight` has stood for three clocks. One clock.
        weighed: Bit = output(1),
        /// The mode is equalize.
        equalizes: Bit = reg(1).output(),
        /// Bit k is set if mode code k runs this search.
        window_codes: Bus = constant(1 << MODE_BITS, window_codes),
        cbcs_codes: Bus = constant(1 << MODE_BITS, codes(c, &[Mode::Cbcs])),
        runs_cbcs: Bit = wire(1),
        window: WindowSearch = WindowSearch::new(c),
        cbcs: CbcsSearch = CbcsSearch::new(c),
        weigher_codes: Bus = constant(1 << MODE_BITS, codes(c, &[Mode::Hebs, Mode::Equalize])),
        equalize: Bus = constant(MODE_BITS, Mode::Equalize as u32),
        runs_weigher: Bit = wire(1),
        weigher: Weigher = Weigher::new(c),
        has_weigher: bool = c.shapes(),
        has_equalize: bool = c.has(Mode::Equalize),
        has_window: bool = window_codes != 0,
        only_window: bool = c.modes.iter().all(|&mode| mode <= Mode::Dce),
        quality_codes: Bus = constant(1 << MODE_BITS, codes(c, &[Mode::Quality])),
        runs_quality: Bit = wire(1),
        quality: QualitySearch = QualitySearch::new(c),
        has_quality: bool = c.has(Mode::Quality),
        has_cbcs: bool = c.has(Mode::Cbcs),
        top: u32 = c.color.top(),
    }
}

impl Logic for Modes {
    #[hdl_gen]
    fn update(&mut self) {
        self.window.start.next =
            self.start.val() && (self.only_window || self.window_codes.val().get_bit(self.chosen.val()));
        if self.has_window {
            self.probe.next = self.window.probe.val();
            self.found.next = self.window.found.val();
            self.low.next = self.window.low.val();
            self.span.next = self.window.span.val();
            self.white.next = self.window.span.val();
        } else {
            self.probe.next = 0.into();
            self.found.next = false;
            self.low.next = 0.into();
            self.span.next = self.top.into();
            self.white.next = self.top.into();
        }

        self.runs_quality.next = self.has_quality && self.quality_codes.val().get_bit(self.chosen.val());
        self.quality.start.next = self.start.val() && self.runs_quality.val();
        if self.runs_quality.val() {
            self.found.next = self.quality.found.val();
            self.low.next = 0.into();
            self.span.next = self.quality.span.val();
            self.white.next = self.quality.span.val();
        }

        self.runs_cbcs.next = self.has_cbcs && self.cbcs_codes.val().get_bit(self.chosen.val());
        self.cbcs.start.next = self.start.val() && self.runs_cbcs.val();
        if self.runs_cbcs.val() {
            self.probe.next = self.cbcs.probe.val();
            self.found.next = self.cbcs.found.val();
            self.low.next = self.cbcs.low.val();
            self.span.next = self.cbcs.span.val();
            self.white.next = self.cbcs.white.val();
        }

        self.equalizes.next = self.has_equalize && self.chosen.val() == self.equalize.val();
        self.runs_weigher.next = self.has_weigher && self.weigher_codes.val().get_bit(self.chosen.val());
        self.weigher.start.next = self.start.val() && self.runs_weigher.val();
        if self.runs_weigher.val() {
            self.probe.next = self.weigher.probe.val();
            self.found.next = self.weigher.found.val();
            self.low.next = 0.into();
            self.span.next = self.top.into();
            self.white.next = self.weigher.white.val();
        }
    }
}
