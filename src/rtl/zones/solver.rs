use super::fade::{self, Fade, Fading};
use super::filter::Filter;
use super::follower::Follower;
use super::sizes::{address_bits, column_bits, point_bits, row_bits};
use crate::config::Strides;
use crate::config::zones::{FULL, LEVEL_BITS, Plan};
use crate::rtl::delay::Delay;
use crate::rtl::prelude::*;

/// The clocks from a zone's light to its lack.
const LACK_CLOCKS: u32 = 5;

/// The clocks from a zone's light to its new level.
const LEVEL_CLOCKS: u32 = 3 + fade::CLOCKS;

block! {
    /// Holds each zone's need, lack and level, and makes one from another, a row at a time.
    ///
    /// The first pass lights each zone by its need, and finds what its edges lack. The second spreads the lacks over
    /// the neighbours, which gives the levels. After those, the rows are the light at the gain map's nodes.
    Solver(plan: &Plan, fading: Fading, strides: Option<&Strides>) as "solver"
    where address_bits = address_bits(plan);
    {
        /// A zone's need comes in.
        write: Bit = input(1),
        /// The zone: its row, above its column.
        address: Bus = input(address_bits),
        /// The light that shows its peak.
        need: Bus = input(LEVEL_BITS),
        /// Much of it is exactly at that peak.
        flat: Bit = input(1),
        /// Starts a row.
        start: Bit = input(1),
        /// Drops the row.
        cancel: Bit = input(1),
        /// The row.
        row: Bus = input(row_bits(plan)),
        /// This is the first pass.
        first_pass: Bit = input(1),
        /// This is the second pass.
        second_pass: Bit = input(1),
        /// The zones were fully on.
        fresh: Bit = input(1),
        /// The lowest level that the least light allows.
        least: Bus = input(LEVEL_BITS),
        /// Nothing stands still, so the levels may go anywhere.
        cut: Bit = input(1),
        /// The row is done, and written.
        row_done: Bit = output(1),
        /// A zone has its new level. Zones come in order.
        level_valid: Bit = output(1),
        /// That level.
        level: Bus = output(LEVEL_BITS),
        /// A node's light is known.
        node_valid: Bit = output(1),
        /// The node's place in its row.
        node: Bus = output(point_bits(plan)),
        /// Its light.
        node_light: Bus = output(LEVEL_BITS),
        mapping: Bit = wire(1),
        /// The zone whose light has just been found.
        found: Bus = wire(address_bits),
        /// What is read: for the filter's sums down, and then for the zones that it has found.
        reading: Bus = wire(address_bits),
        /// Delay lines, with bit 0 the newest: a zone is found, the row is done.
        valids: Bus = reg(LEVEL_CLOCKS),
        lasts: Bus = reg(LEVEL_CLOCKS),
        /// What the three RAMs have read.
        own: Bus = reg(LEVEL_BITS),
        is_flat: Bus = reg(3),
        old_lack: Bus = reg(LEVEL_BITS),
        history: Bus = reg(fading.history_bits()),
        old_history: Bus = reg(fading.history_bits()),
        /// What the zone's edges fall short by. The top bit sets if they do not.
        short: Bus = reg(LEVEL_BITS + 1),
        /// What a zone that is not flat puts up with: half of the way from its need to white.
        tolerance: Bus = reg(LEVEL_BITS - 1),
        /// The shortfall beyond that. The top bit sets if there is none.
        beyond: Bus = reg(LEVEL_BITS + 2),
        /// The lack, in eights.
        lack: Bus = reg(LEVEL_BITS),
        raised: Bus = wire(LEVEL_BITS + 4),
        wanted: Bus = reg(LEVEL_BITS),
        filter: Filter = Filter::new(plan),
        light_wait: Delay = Delay::new(LEVEL_BITS, 2),
        lack_place: Delay = Delay::new(address_bits, LACK_CLOCKS),
        level_place: Bus = reg(address_bits),
        needs: Ram = Ram::block(address_bits, LEVEL_BITS + 1),
        lacks: Ram = Ram::block(address_bits, LEVEL_BITS),
        histories: Ram = Ram::block(address_bits, fading.history_bits()),
        fade: Fade = Fade::new(fading),
        /// A zone's fade has moved.
        faded: Bit = wire(1),
        /// The level in force that has been read.
        in_force: Bus = wire(LEVEL_BITS),
        follower: Follower = Follower::new(strides.unwrap_or(&Strides::none(LEVEL_BITS)), address_bits),
        gentle: bool = strides.is_some(),
        full: Bus = constant(LEVEL_BITS, FULL),
        level_bits: u32 = LEVEL_BITS,
        lack_tap: u32 = LACK_CLOCKS - 1,
        column_bits: u32 = column_bits(plan),
        zone_row_bits: u32 = index_bits(plan.grid.rows),
    }
}

#[logic(Solver)]
fn update(&mut self) {
    self.mapping.next = !self.first_pass.val() && !self.second_pass.val();
    self.filter.start.next = self.start.val();
    self.filter.cancel.next = self.cancel.val();
    self.filter.mapping.next = self.mapping.val();
    self.filter.row.next = self.row.val();
    self.filter.level.next = select(
        self.first_pass.val(),
        self.own.val(),
        select(self.second_pass.val(), self.old_lack.val(), self.in_force.val()),
    );
    self.node_valid.next = self.filter.valid.val() && self.mapping.val();
    self.node.next = self.filter.point.val();
    self.node_light.next = self.filter.light.val();

    self.found.next = cat(
        slice(self.row.val(), 0, self.zone_row_bits),
        slice(self.filter.point.val(), 0, self.column_bits),
    );
    self.reading.next = select(self.filter.across.val(), self.found.val(), self.filter.address.val());
    self.needs.read.next = true;
    self.needs.address.next = self.reading.val();
    self.lacks.read.next = true;
    self.lacks.address.next = self.filter.address.val();
    self.histories.read.next = true;
    self.histories.address.next = self.reading.val();
    self.own.next = slice(self.needs.data.val(), 0, self.level_bits);
    self.is_flat.next = cat(self.is_flat.val(), msb(self.needs.data.val()));
    self.old_lack.next = self.lacks.data.val();
    self.history.next = self.histories.data.val();
    self.light_wait.early.next = self.filter.light.val();
    self.lack_place.early.next = self.found.val();
    self.level_place.next = self.lack_place.late.val();
    self.valids.next = cat(self.valids.val(), self.filter.valid.val());
    self.lasts.next = cat(self.lasts.val(), self.filter.last.val());
    if self.cancel.val() {
        self.valids.next = 0.into();
        self.lasts.next = 0.into();
    }
    self.row_done.next = msb(self.lasts.val());

    self.needs.write.next = self.write.val();
    self.needs.write_address.next = self.address.val();
    self.needs.write_data.next = cat(self.flat.val(), self.need.val());

    self.short.next = self.own.val() - self.light_wait.late.val();
    self.tolerance.next = select(self.is_flat.val().get_bit(0), 0, !self.own.val() >> 1);
    self.beyond.next = sign_extend(self.short.val(), self.level_bits + 2) - self.tolerance.val();
    /// A flat zone's shortfall counts 16 times, and any other's 4 times.
    if msb(self.beyond.val()) {
        self.lack.next = 0.into();
    } else if !msb(self.is_flat.val()) {
        self.lack.next = slice(self.beyond.val(), 1, self.level_bits - 1);
    } else if self.beyond.val().get_bit(self.level_bits - 1) {
        self.lack.next = self.full.val();
    } else {
        self.lack.next = self.beyond.val() << 1;
    }
    self.lacks.write.next = self.valids.val().get_bit(self.lack_tap) && self.first_pass.val();
    self.lacks.write_address.next = self.lack_place.late.val();
    self.lacks.write_data.next = self.lack.val();

    self.raised.next = self.own.val() + (self.light_wait.late.val() << 3);
    self.wanted.next =
        select((self.raised.val() >> self.level_bits).any(), self.full.val(), self.raised.val());
    self.old_history.next = self.history.val();
    self.fade.wanted.next = self.wanted.val();
    self.fade.least.next = self.least.val();
    self.fade.old.next = self.old_history.val();
    self.fade.fresh.next = self.fresh.val();
    self.faded.next = msb(self.valids.val()) && self.second_pass.val();
    self.histories.write.next = self.faded.val();
    self.histories.write_address.next = self.level_place.val();
    self.histories.write_data.next = self.fade.updated.val();

    self.follower.reading.next = self.reading.val();
    self.follower.fresh.next = self.fresh.val();
    self.follower.cut.next = self.cut.val();
    self.follower.faded.next = self.faded.val();
    self.follower.place.next = self.level_place.val();
    self.follower.aim.next = slice(self.fade.updated.val(), 0, self.level_bits);
    if self.gentle {
        self.in_force.next = self.follower.in_force.val();
        self.level_valid.next = self.follower.valid.val();
        self.level.next = self.follower.level.val();
    } else {
        self.in_force.next = slice(self.history.val(), 0, self.level_bits);
        self.level_valid.next = self.faded.val();
        self.level.next = slice(self.fade.updated.val(), 0, self.level_bits);
    }
}
