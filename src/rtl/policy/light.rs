use super::LEVEL_BITS;
use crate::hdl::prelude::*;

states! {
    Factor {
        /// Start from the backlight, and multiply by the zone's level.
        Zone,
        /// Multiply by the room's scale.
        Room,
        /// Multiply by the user's brightness.
        User,
    }
}

block! {
    /// Multiplies the backlight by three levels, a bit a clock and without pause, video or not.
    ///
    /// A level's bits are used twice over, which makes it a share of 255 instead of 256. Every step rounds up,
    /// so a full level changes nothing and only a zero gives zero.
    Light() as "light" {
        /// The adaptive level.
        backlight: Bus = input(16),
        /// The slider's level.
        zone_level: Bus = input(LEVEL_BITS),
        /// The room's.
        ambient_scale: Bus = input(LEVEL_BITS),
        /// The user's.
        brightness: Bus = input(LEVEL_BITS),
        /// The product. In reset it is the user's level.
        product: Bus = reg(16).output(),
        /// The factor that is taken next.
        factor: Signal<Factor> = state(),
        /// Counts a factor's 17 steps, of which the first only fills `addend`. The top bit marks the clock between two factors.
        steps: Bus = reg(6).reset(32u32),
        /// A round has started since reset.
        primed: Bit = reg(1).reset(0u32),
        /// The product of the earlier factors.
        operand: Bus = reg(16),
        /// This factor, rotating.
        bits: Bus = reg(LEVEL_BITS),
        /// The product so far.
        partial: Bus = reg(16),
        /// What this step adds.
        addend: Bus = reg(16),
        /// The sum, above a bit that brings the carry in.
        sum: Bus = wire(18),
    }
}

impl Logic for Light {
    #[hdl_gen]
    fn update(&mut self) {
        if self.bits.val().get_bit(0) && !self.steps.val().get_bit(5) {
            self.addend.next = self.operand.val();
        } else {
            self.addend.next = 0.into();
        }
        self.sum.next = ((self.partial.val() << 1) | 1) + ((self.addend.val() << 1) | 1);

        if self.steps.val().get_bit(5) {
            self.steps.next = 15.into();
            self.primed.next = true;
            self.partial.next = 0.into();
            self.operand.next = self.partial.val();
            match self.factor.val() {
                Factor::Zone => {
                    self.operand.next = self.backlight.val();
                    self.bits.next = self.zone_level.val();
                    self.factor.next = Factor::Room;
                }
                Factor::Room => {
                    self.bits.next = self.ambient_scale.val();
                    self.factor.next = Factor::User;
                }
                Factor::User => {
                    self.bits.next = self.brightness.val();
                    self.factor.next = Factor::Zone;
                }
            }
        } else {
            self.steps.next = self.steps.val() + 1;
            self.partial.next = self.sum.val() >> 2;
            self.bits.next = (self.bits.val().get_bit(0).to_bits() << 7) | (self.bits.val() >> 1);
        }

        if self.rst.val() {
            self.product.next = (self.brightness.val() << 8) | self.brightness.val();
        } else if self.steps.val().get_bit(5) && self.factor.val() == Factor::Zone && self.primed.val() {
            self.product.next = self.partial.val();
        }
    }
}
