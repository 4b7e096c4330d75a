//! The bins' weights, from which `tone` draws its curve.

use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::modes::WEIGHT_BITS;

/// A smoothed weight moves by its gap over 2 to this power.
const LAG_BITS: u32 = 4;
/// Every bin's weight in a flat histogram.
const EVEN: u32 = 512;

block! {
    /// Stores the weights. With smoothing, those in force are kept in one half while the new ones, a sixteenth of
    /// the way on, go to the other.
    Weights(c: &Config) as "weights"
    where address_bits = c.d + u32::from(c.smoothing);
    {
        /// The bin that is being weighed.
        probe: Bus = input(c.d),
        /// Its weight in the last frame.
        weight: Bus = input(WEIGHT_BITS),
        /// `weight` has stood for three clocks.
        weighed: Bit = input(1),
        /// The half that is in force.
        half: Bit = input(1),
        /// This decision makes a curve of the weights.
        shapes: Bit = input(1),
        /// It is applied.
        commit: Bit = input(1),
        /// Takes any curve out of force.
        restore: Bit = input(1),
        /// High to read the new weights.
        loading: Bit = input(1),
        /// The bin to read.
        bin: Bus = input(c.d),
        /// The weight of `bin`, a clock later.
        stored: Bus = stage(!c.pipelined(), WEIGHT_BITS).output(),
        /// The curve in force was made of weights.
        shaped: Bit = reg(1).reset(0u32),
        /// The weight in force.
        old: Bus = reg(WEIGHT_BITS),
        /// `weight` less that. The top bit is the sign.
        gap: Bus = reg(WEIGHT_BITS + 1),
        /// The gap's share, rounded down, with its sign extended.
        part: Bus = wire(WEIGHT_BITS),
        /// Rounds a positive share up, so that the weight arrives.
        rounds: Bit = reg(1),
        /// The smoothed weight.
        moved: Bus = reg(WEIGHT_BITS),
        words: Ram = if c.pipelined() {
            Ram::block(address_bits, WEIGHT_BITS)
        } else {
            Ram::distributed(address_bits, WEIGHT_BITS, false)
        },
        in_block_ram: bool = c.pipelined(),
        smooths: bool = c.smoothing,
        d: u32 = c.d,
        even: u32 = EVEN,
        sign: u32 = WEIGHT_BITS,
        lag_bits: u32 = LAG_BITS,
        lag_mask: u32 = (1 << LAG_BITS) - 1,
        extension: u32 = (1 << WEIGHT_BITS) - (1 << (WEIGHT_BITS - LAG_BITS)),
    }
}

impl Logic for Weights {
    #[hdl_gen]
    fn update(&mut self) {
        if self.restore.val() {
            self.shaped.next = false;
        } else if self.commit.val() {
            self.shaped.next = self.shapes.val();
        }
        if self.shaped.val() {
            self.old.next = self.stored.val();
        } else {
            self.old.next = self.even.into();
        }
        self.gap.next = self.weight.val() - self.old.val();
        self.rounds.next = !self.gap.val().get_bit(self.sign) && (self.gap.val() & self.lag_mask).any();
        if self.gap.val().get_bit(self.sign) {
            self.part.next = (self.gap.val() >> self.lag_bits) | self.extension;
        } else {
            self.part.next = self.gap.val() >> self.lag_bits;
        }
        self.moved.next = self.old.val() + self.part.val() + self.rounds.val();

        if self.in_block_ram {
            self.words.read.next = !self.weighed.val();
        }
        if self.loading.val() || !self.smooths {
            self.words.address.next = ((!self.half.val()).to_bits() << self.d) | self.bin.val();
        } else {
            self.words.address.next = (self.half.val().to_bits() << self.d) | self.probe.val();
        }
        self.stored.next = self.words.data.val();
        self.words.write.next = self.weighed.val();
        self.words.write_address.next = ((!self.half.val()).to_bits() << self.d) | self.probe.val();
        if self.smooths {
            self.words.write_data.next = self.moved.val();
        } else {
            self.words.write_data.next = self.weight.val();
        }
    }
}
