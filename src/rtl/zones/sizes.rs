//! What the blocks of a zoned core are built from.

use super::splitter::index_bits;
use crate::config::zones::{FULL, LEVEL_BITS, Plan};

/// The pixels and the panel's response to them.
#[derive(Clone, Copy)]
pub(super) struct Tone {
    /// The bits of a channel.
    pub bits: u32,
    pub gamma: f64,
    pub max_gain: f64,
}

impl Tone {
    /// The bits of a gain below its point. One more than a code has makes a limited gain end on the top code.
    pub fn fraction_bits(self) -> u32 {
        self.bits + 1
    }

    fn one(self) -> u32 {
        1 << self.fraction_bits()
    }

    /// The largest boost. A boost is a gain less one, which spares the gain map a bit.
    pub fn most_boost(self) -> u32 {
        ((self.max_gain * f64::from(self.one())).ceil() as u32 - 1).saturating_sub(self.one())
    }

    pub fn boost_bits(self) -> u32 {
        index_bits(self.most_boost() + 1)
    }

    pub fn gain_bits(self) -> u32 {
        index_bits(self.one() + self.most_boost() + 1)
    }

    /// The low bits of a light that the table of boosts ignores.
    pub fn coarse_bits(self) -> u32 {
        LEVEL_BITS.saturating_sub(self.bits + 2)
    }

    /// The boost that makes up for the lights of one entry in that table.
    pub fn boost(self, entry: u32) -> u32 {
        let (first, last) = (entry << self.coarse_bits(), ((entry + 1) << self.coarse_bits()) - 1);
        let gain = (f64::from(FULL) / (f64::from(first + last) / 2.0)).powf(1.0 / self.gamma);
        (((f64::from(self.one()) * gain).round() as u32) - self.one()).min(self.most_boost())
    }

    /// The boost that takes `level` to the top code.
    pub fn headroom(self, level: u32) -> u32 {
        let top = (1 << self.bits) - 1;
        (((top - level) << self.fraction_bits()) / level.max(1)).min(self.most_boost())
    }

    /// The light that shows every code whose top `bits` bits are `peak`.
    pub fn light(self, peak: u32, bits: u32) -> u32 {
        let code = peak << (self.bits - bits) | ((1 << (self.bits - bits)) - 1);
        let share = f64::from(code) / f64::from((1 << self.bits) - 1);
        (f64::from(FULL) * share.powf(self.gamma)).ceil() as u32
    }
}

pub(super) fn column_bits(plan: &Plan) -> u32 {
    index_bits(plan.grid.columns)
}

/// The bits of a zone's address, which is its row above its column.
pub(super) fn address_bits(plan: &Plan) -> u32 {
    index_bits(plan.grid.rows) + column_bits(plan)
}

/// The bits that number the rows of zones, and those of nodes.
pub(super) fn row_bits(plan: &Plan) -> u32 {
    index_bits(plan.grid.rows.max(plan.map.down.count()).max(4))
}

/// The bits that number the zones of a row, and the nodes of a row.
pub(super) fn point_bits(plan: &Plan) -> u32 {
    index_bits(plan.grid.columns.max(plan.map.across.count()))
}
