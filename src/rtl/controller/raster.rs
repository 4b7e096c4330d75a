//! The timing generator.

use crate::config::{Config, Sweep};
use crate::hdl::prelude::*;

block! {
    /// Counts through front porch, sync, back porch and picture, in that order.
    Counter(sweep: Sweep) as "sweep"
    where bits = width_of(sweep.total() - 1);
    {
        /// Moves on by one.
        step: Bit = input(1),
        /// The sync signal, with its polarity.
        sync: Bit = reg(1).reset(!sweep.positive).output(),
        /// In the picture.
        active: Bit = reg(1).reset(0u32).output(),
        /// Sync has just started. One clock.
        synced: Bit = reg(1).reset(0u32).output(),
        position: Bus = reg(bits).reset(0u32),
        /// The last position of each part.
        front_end: Bus = constant(bits, sweep.front - 1),
        sync_end: Bus = constant(bits, sweep.front + sweep.sync - 1),
        back_end: Bus = constant(bits, sweep.front + sweep.sync + sweep.back - 1),
        last: Bus = constant(bits, sweep.total() - 1),
        positive: bool = sweep.positive,
    }
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        self.synced.next = false;
        if self.step.val() {
            self.position.next = self.position.val() + 1;
            if self.position.val() == self.front_end.val() {
                self.sync.next = self.positive;
                self.synced.next = true;
            }
            if self.position.val() == self.sync_end.val() {
                self.sync.next = !self.positive;
            }
            if self.position.val() == self.back_end.val() {
                self.active.next = true;
            }
            // Counting up, the first number that has all of the limit's one bits is the limit.
            if (self.position.val() & self.last.val()) == self.last.val() {
                self.active.next = false;
                self.position.next = 0.into();
            }
        }
    }
}

block! {
    /// The video timing. It starts in the vertical front porch, and vertical sync changes as horizontal sync starts.
    Raster(c: &Config) as "raster" {
        /// High for an active pixel.
        raster_de: Bit = reg(1).reset(0u32).output(),
        /// Horizontal sync.
        raster_hsync: Bit = reg(1).reset(!c.controller.timing.h.positive).output(),
        /// Vertical sync.
        raster_vsync: Bit = output(1),
        /// Vertical blanking.
        raster_blank: Bit = output(1),
        columns: Counter = Counter::new(c.controller.timing.h),
        lines: Counter = Counter::new(c.controller.timing.v),
    }
}

impl Logic for Raster {
    #[hdl_gen]
    fn update(&mut self) {
        self.columns.step.next = true;
        self.lines.step.next = self.columns.synced.val();
        self.raster_de.next = self.columns.active.val() && self.lines.active.val();
        self.raster_hsync.next = self.columns.sync.val();
        self.raster_vsync.next = self.lines.sync.val();
        self.raster_blank.next = !self.lines.active.val();
    }
}
