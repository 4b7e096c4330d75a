use super::filter::{self, Filter};
use super::follower::{self, Follower};
use super::sizes::{address_bits, column_bits, point_bits, row_bits};
use crate::config::Strides;
use crate::config::zones::{DEMAND_BITS, FULL, LEVEL_BITS, Plan};
use crate::rtl::prelude::*;

/// The most clocks from the start of one row of levels to that of the next.
pub(super) fn row_clocks(plan: &Plan) -> u32 {
    plan.reach.taps_in_row(plan.grid) + 2 * (filter::DOME_CLOCKS + 2) + follower::CLOCKS + 2
}

block! {
    /// Makes the zones' levels from their demands in the second pass, a row at a time. After that, its rows are the
    /// light at the gain map's nodes.
    Solver(plan: &Plan, goes_dark: bool, strides: Option<&Strides>) as "solver"
    where address_bits = address_bits(plan);
    {
        /// Starts a row.
        start: Bit = input(1),
        /// Drops the row.
        cancel: Bit = input(1),
        /// The row.
        row: Bus = input(row_bits(plan)),
        /// The demands are being moved.
        first_pass: Bit = input(1),
        /// The levels are being made.
        second_pass: Bit = input(1),
        /// The zones were fully on.
        fresh: Bit = input(1),
        /// The lowest level of a zone that is lit.
        least: Bus = input(LEVEL_BITS),
        /// Nothing stands still, so the levels may go anywhere.
        cut: Bit = input(1),
        /// The zone whose level is wanted in the first pass: its row, above its column.
        judging: Bus = input(address_bits),
        /// That level, two clocks later.
        in_force: Bus = output(LEVEL_BITS),
        /// The zone whose demand is wanted in the second pass.
        reading: Bus = output(address_bits),
        /// That demand, two clocks later.
        demand: Bus = input(DEMAND_BITS),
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
        /// The zone whose dome has just been found.
        found: Bus = wire(address_bits),
        filter: Filter = Filter::new(plan, goes_dark),
        follower: Follower = Follower::new(strides, address_bits),
        full: Bus = constant(LEVEL_BITS, FULL),
        level_bits: u32 = LEVEL_BITS,
        column_bits: u32 = column_bits(plan),
        zone_row_bits: u32 = index_bits(plan.grid.rows),
        gentle: bool = strides.is_some(),
    }
}

#[logic(Solver)]
fn update(&mut self) {
    self.filter.start.next = self.start.val() && !self.first_pass.val();
    self.filter.cancel.next = self.cancel.val();
    self.filter.mapping.next = !self.second_pass.val();
    self.filter.row.next = self.row.val();
    self.filter.least.next = self.least.val();
    self.reading.next = self.filter.address.val();
    self.filter.level.next = select(self.second_pass.val(), self.demand.val(), self.follower.in_force.val());
    self.node_valid.next = self.filter.valid.val() && !self.second_pass.val();
    self.node.next = self.filter.point.val();
    self.node_light.next = self.filter.light.val();

    self.found.next = cat(
        slice(self.row.val(), 0, self.zone_row_bits),
        slice(self.filter.point.val(), 0, self.column_bits),
    );
    self.follower.reading.next = select(
        self.first_pass.val(),
        self.judging.val(),
        select(self.gentle && self.second_pass.val(), self.found.val(), self.filter.address.val()),
    );
    self.in_force.next = self.follower.in_force.val();
    self.follower.fresh.next = self.fresh.val();
    self.follower.cut.next = self.cut.val();
    self.follower.cancel.next = self.cancel.val();
    self.follower.aims.next = self.filter.valid.val() && self.second_pass.val();
    self.follower.last.next = self.filter.last.val();
    self.follower.place.next = self.found.val();
    self.follower.aim.next =
        select((self.filter.light.val() >> self.level_bits).any(), self.full.val(), self.filter.light.val());
    self.level_valid.next = self.follower.valid.val();
    self.level.next = self.follower.level.val();
    self.row_done.next = self.follower.row_done.val();
}
