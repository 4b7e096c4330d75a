use super::peak::{self, PEAK_BITS, Peak};
use super::sizes::{Tone, address_bits, column_bits};
use super::splitter::Splitter;
use crate::config::zones::{LEVEL_BITS, Plan};
use crate::rtl::delay::Delay;
use crate::rtl::prelude::*;

/// The clocks from a beat's place to its lanes' levels.
pub(super) const LEVEL_CLOCKS: u32 = 2;

/// The clocks from a beat's place to its largest level.
pub(super) fn lag(lanes: u32) -> u32 {
    LEVEL_CLOCKS + lanes.ilog2()
}

/// The clocks from `restart` to `finished`.
pub(super) fn clocks(lanes: u32) -> u32 {
    lag(lanes) + 5
}

block! {
    /// Finds the light that each zone needs, as the frame passes. It keeps the peaks of one row of zones.
    Gather(plan: &Plan, tone: Tone, lanes: u32) as "gather"
    where rules = plan.gathering, lag = lag(lanes), state_bits = peak::state_bits(rules),
        lights = (0..1 << PEAK_BITS).map(|peak| tone.light(peak, PEAK_BITS).max(plan.floor)).collect();
    {
        /// A beat of pixels.
        pixel: Bit = input(1),
        /// Its place in the line.
        beat: Bus = input(index_bits(plan.size[0] / lanes)).ignored(),
        /// It is the line's last.
        line_end: Bit = input(1),
        /// The next beat starts a frame.
        restart: Bit = input(1),
        /// The top bits of a pixel's largest channel, two clocks after its beat. They stand until the next.
        level: Vec<Bus> = vec![input(PEAK_BITS); lanes as usize],
        /// A beat's largest level comes out of the tree.
        leveled: Bit = input(1),
        /// A zone's need so far. The last one for each zone is the frame's.
        write: Bit = output(1),
        /// The zone: its row, above its column.
        address: Bus = output(address_bits(plan)),
        /// The light that shows its peak.
        need: Bus = reg(LEVEL_BITS).output(),
        /// Much of it is exactly at that peak.
        flat: Bit = reg(1).output(),
        /// All that came before `restart` has been written.
        finished: Bit = output(1),
        /// A tree that finds the beat's largest level.
        larger: Vec<Bus> = (0..2 * lanes - 1).map(|node| stage(node >= lanes, PEAK_BITS)).collect(),
        /// The largest level of a group of pixels.
        brightest: Bus = reg(PEAK_BITS),
        /// Delay lines, with bit 0 the newest: a group ends, a line ends, a frame ends.
        group_ends: Bus = reg(clocks(lanes)),
        line_ends: Bus = reg(lag),
        restarts: Bus = reg(clocks(lanes)),
        /// The next beat starts a group.
        opening: Bit = reg(1),
        /// The columns start again.
        returning: Bit = wire(1),
        returned: Bit = reg(1),
        /// The group lies in its zone's first line.
        topmost: Bit = reg(1),
        /// The group starts another zone: on its way, and then in step with `stored`.
        entering: Bit = reg(1),
        switch: Bit = reg(1),
        stored: Bus = reg(state_bits),
        flat_soon: Bit = reg(1),
        columns: Splitter = Splitter::new(rules.groups, plan.grid.columns),
        rows: Splitter = Splitter::new(plan.size[1], plan.grid.rows),
        early_place: Delay = Delay::new(address_bits(plan), 3),
        late_place: Delay = Delay::new(address_bits(plan), 2),
        /// Each zone of the row, as the line above left it.
        peaks: Ram = Ram::block(column_bits(plan), state_bits),
        tracker: Peak = Peak::new(rules),
        /// The light for each peak.
        lights: Rom = Rom::new("light_table", PEAK_BITS, LEVEL_BITS, 0, lights),
        empty: Bus = constant(state_bits, peak::empty(rules)),
        lanes: usize = lanes as usize,
        pairs: usize = lanes as usize - 1,
        root: usize = 2 * lanes as usize - 2,
        beat_bits: u32 = rules.group_bits - lanes.ilog2(),
        column_bits: u32 = column_bits(plan),
        lag: u32 = lag,
        several: bool = plan.grid.columns > 1,
        spans_beats: bool = rules.group_bits > lanes.ilog2(),
    }
}

#[logic(Gather)]
fn update(&mut self) {
    for i in 0..self.lanes {
        self.larger[i].next = self.level[i].val();
    }
    for i in 0..self.pairs {
        self.larger[self.lanes + i].next = select(
            self.larger[2 * i].val() > self.larger[2 * i + 1].val(),
            self.larger[2 * i].val(),
            self.larger[2 * i + 1].val(),
        );
    }
    if self.spans_beats {
        self.group_ends.next = cat(
            self.group_ends.val(),
            self.pixel.val() && (self.line_end.val() || slice(self.beat.val(), 0, self.beat_bits).all()),
        );
    } else {
        self.group_ends.next = cat(self.group_ends.val(), self.pixel.val());
    }
    self.line_ends.next = cat(self.line_ends.val(), self.pixel.val() && self.line_end.val());
    self.restarts.next = cat(self.restarts.val(), self.restart.val());

    self.opening.next = self.group_ends.val().get_bit(self.lag - 1)
        || self.restarts.val().get_bit(self.lag - 1)
        || (self.opening.val() && !self.leveled.val());
    if !self.spans_beats || self.opening.val() || self.larger[self.root].val() > self.brightest.val() {
        self.brightest.next = self.larger[self.root].val();
    }

    self.returning.next = self.restarts.val().get_bit(self.lag - 1) || msb(self.line_ends.val());
    self.columns.restart.next = self.returning.val();
    self.columns.step.next = self.group_ends.val().get_bit(self.lag - 1);
    self.rows.restart.next = self.restarts.val().get_bit(self.lag - 1);
    self.rows.step.next = msb(self.line_ends.val());
    self.early_place.early.next = cat(self.rows.zone.val(), self.columns.zone.val());
    self.late_place.early.next = self.early_place.late.val();

    self.peaks.read.next = true;
    self.peaks.address.next = self.columns.zone.val();
    self.topmost.next = self.rows.first.val();
    self.entering.next = self.columns.first.val() && (self.several || self.rows.first.val());
    self.switch.next = self.entering.val();
    self.stored.next = select(self.topmost.val(), self.empty.val(), self.peaks.data.val());

    self.tracker.brightest.next = self.brightest.val();
    self.returned.next = self.returning.val();
    self.tracker.arrives.next = self.group_ends.val().get_bit(self.lag);
    self.tracker.line_break.next = self.returned.val();
    self.tracker.take.next = self.group_ends.val().get_bit(self.lag + 1);
    self.tracker.switch.next = self.switch.val();
    self.tracker.stored.next = self.stored.val();
    self.peaks.write.next = self.group_ends.val().get_bit(self.lag + 2);
    self.peaks.write_address.next = slice(self.early_place.late.val(), 0, self.column_bits);
    self.peaks.write_data.next = self.tracker.zone.val();

    self.lights.address.next = self.tracker.peak.val();
    self.need.next = self.lights.data.val();
    self.flat_soon.next = self.tracker.flat.val();
    self.flat.next = self.flat_soon.val();
    self.address.next = self.late_place.late.val();
    self.write.next = msb(self.group_ends.val());
    self.finished.next = msb(self.restarts.val());
}
