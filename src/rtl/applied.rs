use crate::config::Config;
use crate::hdl::prelude::*;

/// The gamma table is indexed by at most this many of the span's top bits.
const INDEX_BITS: u32 = 10;

/// Linear light for each span that can occur.
fn gamma_table(c: &Config) -> Rom {
    let bits = c.color.bits().min(INDEX_BITS);
    let (first, last) = (c.min_span() >> (c.color.bits() - bits), (1u32 << bits) - 1);
    let light = |index| (65535.0 * (f64::from(index) / f64::from(last)).powf(c.gamma)).round() as u32;
    // Top bits that are set in every span are left out of the address, which makes the table smaller.
    let address_bits = width_of(last - first);
    let first_address = first & ((1 << address_bits) - 1);
    Rom::new("gamma", address_bits, 16, first_address as usize, (first..=last).map(light).collect())
}

block! {
    /// The window and the backlight that are in force. They change in the same clock.
    Applied(c: &Config) as "applied"
    where n = c.color.bits();
    {
        /// Applies the new decision.
        commit: Bit = input(1),
        /// Returns to the full window.
        restore: Bit = input(1),
        /// The new window's lowest level.
        low: Bus = input(n),
        /// Its highest level.
        high: Bus = input(n),
        /// The level at which the viewer is to see the top code.
        white: Bus = input(n),
        /// Levels up to this one come out black.
        threshold_low: Bus = reg(n).output(),
        /// Levels from this one up come out at the top code.
        threshold_high: Bus = reg(n).output(),
        /// Linear light; 65535 is full.
        backlight: Bus = reg(16).output(),
        /// `white` as a 16-bit fraction: its bits, repeated.
        linear: Bus = wire(16),
        /// Light for each level.
        gamma: Rom = gamma_table(c),
        is_linear: bool = c.gamma == 1.0,
        top: u32 = c.color.top(),
        n: u32 = n,
        unindexed: u32 = n.saturating_sub(INDEX_BITS),
    }
}

impl Logic for Applied {
    #[hdl_gen]
    fn update(&mut self) {
        self.gamma.address.next = self.white.val() >> self.unindexed;
        self.linear.next = ((self.white.val() << (3 * self.n))
            | (self.white.val() << (2 * self.n))
            | (self.white.val() << self.n)
            | self.white.val())
            >> (4 * self.n - 16);
        if self.rst.val() || self.restore.val() {
            self.threshold_low.next = 0.into();
            self.threshold_high.next = self.top.into();
            self.backlight.next = 65535.into();
        } else if self.commit.val() {
            self.threshold_low.next = self.low.val();
            self.threshold_high.next = self.high.val();
            if self.is_linear {
                self.backlight.next = self.linear.val();
            } else {
                self.backlight.next = self.gamma.data.val();
            }
        }
    }
}
