use crate::config::sizes::LEVEL_BITS;
use crate::hdl::prelude::*;

block! {
    /// Pulse-width modulation for an LED driver.
    ///
    /// Each period starts with an allowance of light and spends an equal share of full light a clock. The pulse
    /// ends when the allowance is overdrawn, so no multiplier is needed.
    Pwm(period: u32, min_pulse: u32, active_low: bool) as "pwm"
    where shortest = min_pulse.min(period / 2),
        // Enough for a share of eleven significant bits.
        places = width_of(period).max(7) - 6,
        share = (65535u64 << places) / u64::from(period),
        whole = (share >> places) as u32, part = (share % (1 << places)) as u32;
    {
        /// Linear light; 65535 is full. Read once a period.
        light: Bus = input(16),
        /// The user's level, which rules in reset.
        brightness: Bus = input(LEVEL_BITS),
        /// The pin.
        pwm: Bit = reg(1).output(),
        /// Reads `light`.
        first: Bit = reg(1).reset(true),
        /// The clock after `first`.
        second: Bit = reg(1).reset(false),
        /// Starts the pulse.
        third: Bit = reg(1).reset(false),
        /// The clocks since `second`.
        count: Bus = reg(width_of(period - 1)),
        /// `light` was above zero a clock ago.
        lit: Bit = reg(1),
        /// And two clocks ago.
        was_lit: Bit = reg(1),
        /// What is left of the allowance. The top bit is the sign.
        left: Bus = reg(17),
        /// Its fraction, a clock ahead to keep the carry chain short. The top bit is the borrow.
        fraction: Bus = reg(places + 1),
        /// What this clock adds to `left`.
        change: Bus = wire(17),
        /// A pulse that ends now is long enough, and so is the gap after it.
        may_end: Bit = reg(1).reset(false),
        /// Less the share's whole part.
        spend: Bus = constant(17, ((1 << 17) - whole) % (1 << 17)),
        /// The same, with a borrow.
        spend_more: Bus = constant(17, (1 << 17) - whole - 1),
        part: u32 = part,
        first_fraction: u32 = ((2 << places) - part) % (2 << places),
        places: u32 = places,
        wraps_at: u32 = period - 2,
        opens_at: u32 = shortest,
        closes_at: u32 = period - shortest + 1,
        active_low: bool = active_low,
    }
}

#[logic(Pwm)]
fn update(&mut self) {
    self.first.next = self.count.val() == self.wraps_at;
    self.second.next = self.first.val();
    self.third.next = self.second.val();
    self.count.next = select(self.rst.val() || self.first.val(), 0, self.count.val() + 1);
    if self.count.val() == self.opens_at {
        self.may_end.next = true;
    } else if self.count.val() == self.closes_at {
        self.may_end.next = false;
    }

    self.change.next = select(msb(self.fraction.val()), self.spend_more.val(), self.spend.val());
    if self.first.val() {
        self.left.next = self.light.val();
        self.fraction.next = self.first_fraction.into();
    } else {
        self.left.next = self.left.val() + self.change.val();
        self.fraction.next = slice(self.fraction.val(), 0, self.places) - self.part;
    }

    self.lit.next = self.light.val().any();
    self.was_lit.next = self.lit.val();
    if self.rst.val() {
        /// No period can be timed in reset, and a steady pin is full light.
        self.pwm.next = self.brightness.val().all() ^ self.active_low;
    } else if self.third.val() {
        self.pwm.next = self.was_lit.val() ^ self.active_low;
    } else if self.may_end.val() && self.left.val().get_bit(16) {
        self.pwm.next = self.active_low;
    }
}
