//! The loader of a core that has mode `hebs` or `equalize`.

use super::table::Curve;
use super::tone::Tone;
use super::weights::Weights;
use crate::config::{Config, Mode};
use crate::hdl::prelude::*;
use crate::rtl::modes::WEIGHT_BITS;
use crate::rtl::sizes::MODE_BITS;

block! {
    /// Fills the tables with the mode's curve: a window's straight line, or one that follows the histogram.
    Curves(c: &Config) as "curves"
    where n = c.color.bits();
    {
        /// Starts drawing. One clock.
        load: Bit = input(1),
        /// The mode of this decision.
        chosen: Bus = input(MODE_BITS),
        /// The mode is equalize.
        equalizes: Bit = input(1),
        /// The window's lowest level.
        low: Bus = input(n),
        /// Its highest level less its lowest.
        span: Bus = input(n),
        /// The level at which the viewer is to see the top code.
        white: Bus = input(n),
        /// The bin that is being weighed.
        probe: Bus = input(c.d),
        /// Its weight.
        weight: Bus = input(WEIGHT_BITS),
        /// `weight` has stood for three clocks.
        weighed: Bit = input(1),
        /// Puts the new curve in force.
        commit: Bit = input(1),
        /// Takes any curve out of force.
        restore: Bit = input(1),
        /// Drawing is under way.
        loading: Bit = reg(1).reset(0u32).output(),
        /// Writes an entry.
        fill: Bit = output(1),
        /// The entry's level.
        fill_level: Bus = output(n),
        /// The entry's value.
        fill_value: Bus = output(n),
        /// The table half that is in force.
        half: Bit = output(1),
        /// No curve is in force.
        bypass: Bit = output(1),
        /// This decision's curve follows the histogram.
        shapes: Bit = reg(1),
        line: Curve = Curve::new(c),
        weights: Weights = Weights::new(c),
        tone: Tone = Tone::new(c),
        always_shapes: bool = c.modes.iter().all(|mode| mode.shapes()),
        hebs: Bus = constant(MODE_BITS, Mode::Hebs as u32),
        has_hebs: bool = c.has(Mode::Hebs),
    }
}

impl Logic for Curves {
    #[hdl_gen]
    fn update(&mut self) {
        self.shapes.next = self.always_shapes
            || self.equalizes.val()
            || (self.has_hebs && self.chosen.val() == self.hebs.val());
        self.line.load.next = self.load.val() && !self.shapes.val();
        self.tone.load.next = self.load.val() && self.shapes.val();
        self.loading.next =
            self.load.val() || self.tone.loading.val() || (!self.always_shapes && self.line.loading.val());
        if self.always_shapes || self.shapes.val() {
            self.fill.next = self.tone.fill.val();
            self.fill_level.next = self.tone.fill_level.val();
            self.fill_value.next = self.tone.fill_value.val();
        } else {
            self.fill.next = self.line.fill.val();
            self.fill_level.next = self.line.fill_level.val();
            self.fill_value.next = self.line.fill_value.val();
        }
    }
}
