//! PWM whose periods fit the frame. `docs/guides/leds.md` gives the rule.

use crate::config::FrameLock;
use crate::config::sizes::LEVEL_BITS;
use crate::hdl::prelude::*;
use crate::rtl::divider::Divider;

block! {
    /// Measures each frame, and finds the period nearest the nominal one that fits it a whole number of times.
    Fitter(lock: FrameLock) as "fitter"
    where bits = lock.frame_bits, period_bits = width_of(2 * lock.period);
    {
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// The light of that frame's decision stands, and a period is to start. One clock.
        restart: Bit = reg(1).reset(0u32).output(),
        /// The period to restart with.
        fitted: Bus = output(period_bits),
        /// The clocks since a frame's end. It stops when its top bit sets.
        since: Bus = reg(bits + 1).reset(1u32 << bits),
        /// The clocks of the last frame.
        frame: Bus = reg(bits),
        /// It was short enough to measure, and at least half a period long.
        measured: Bit = reg(1).reset(0u32),
        /// The half periods in it, and then the periods.
        divisor: Bus = reg(bits),
        /// The first division is under way.
        counting: Bit = reg(1).reset(0u32),
        /// Starts a division.
        start: Bit = reg(1).reset(0u32),
        /// The first one's result stands.
        counted: Bit = wire(1),
        /// The half periods, plus one.
        rounded: Bus = wire(bits + 1),
        divider: Divider = Divider::new(true, bits, bits),
        half_period: u32 = lock.period / 2,
        delay: u32 = lock.delay,
        bits: u32 = bits,
        period_bits: u32 = period_bits,
    }
}

#[logic(Fitter)]
fn update(&mut self) {
    self.divider.start.next = self.start.val();
    self.divider.dividend.next = self.frame.val();
    self.divider.divisor.next = self.divisor.val();
    self.fitted.next = slice(self.divider.quotient.val(), 0, self.period_bits);
    self.rounded.next = self.divider.quotient.val() + 1;
    self.counted.next = self.counting.val() && !self.start.val() && !self.divider.dividing.val();
    self.start.next = self.frame_end.val() || self.counted.val();
    self.restart.next = self.measured.val() && self.since.val() == self.delay && !self.frame_end.val();
    self.since.next = self.since.val() + !msb(self.since.val());
    if self.frame_end.val() {
        self.since.next = 1.into();
        self.frame.next = slice(self.since.val(), 0, self.bits);
        self.measured.next = !msb(self.since.val());
        self.divisor.next = self.half_period.into();
        self.counting.next = true;
    } else if self.counted.val() {
        self.divisor.next = slice(self.rounded.val(), 1, self.bits);
        self.measured.next = self.measured.val() && self.divider.quotient.val().any();
        self.counting.next = false;
    }
}

block! {
    /// Pulse-width modulation for an LED driver, with a period that starts as each frame's light stands.
    LockedPwm(lock: FrameLock, shortest: u32, active_low: bool) as "locked_pwm"
    where bits = width_of(2 * lock.period);
    {
        /// Linear light; 65535 is full. Read once a period.
        light: Bus = input(16),
        /// The user's level, which rules in reset.
        brightness: Bus = input(LEVEL_BITS),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// The pin.
        pwm: Bit = reg(1).output(),
        fitter: Fitter = Fitter::new(lock),
        period: Bus = reg(bits).reset(lock.period),
        /// The clocks until the period is over, plus two.
        left: Bus = reg(bits),
        /// The period is over.
        over: Bit = reg(1).reset(1u32),
        /// Counts the clocks from reading `light` to the pulse: one to start, sixteen to multiply, two to compare.
        steps: Bus = reg(5).reset(31u32),
        /// `light`, shifted out from the bottom.
        factor: Bus = reg(16),
        lit: Bit = reg(1),
        /// The period times one more than the light, over 65536.
        width: Bus = reg(bits),
        sum: Bus = wire(bits + 1),
        /// `width` and the shortest gap.
        padded: Bus = reg(bits + 1),
        /// The pulse would be too short, or the gap after it.
        short: Bit = reg(1),
        long: Bit = reg(1),
        /// The clocks that the pulse still lasts, unless it is `endless`.
        remaining: Bus = reg(bits),
        endless: Bit = reg(1).reset(1u32),
        shortest: u32 = shortest,
        active_low: bool = active_low,
    }
}

#[logic(LockedPwm)]
fn update(&mut self) {
    self.fitter.frame_end.next = self.frame_end.val();
    self.sum.next = self.width.val() + select(self.factor.val().get_bit(0), self.period.val(), 0);
    self.padded.next = self.width.val() + self.shortest;
    self.short.next = self.width.val() < self.shortest;
    self.long.next = self.padded.val() > self.period.val();
    self.left.next = self.left.val() - 1;
    self.over.next = self.left.val() == 3 && self.steps.val() != 0;
    self.steps.next = self.steps.val() + !self.steps.val().all();
    if self.steps.val() == 0 {
        self.left.next = self.period.val();
        self.width.next = self.period.val();
    } else if self.steps.val() <= 16 {
        self.width.next = self.sum.val() >> 1;
        self.factor.next = self.factor.val() >> 1;
    }
    if self.over.val() || self.fitter.restart.val() {
        self.steps.next = 0.into();
        self.over.next = false;
        self.factor.next = self.light.val();
        self.lit.next = self.light.val().any();
    }
    if self.fitter.restart.val() {
        self.period.next = self.fitter.fitted.val();
    }

    self.remaining.next = self.remaining.val() - 1;
    if self.rst.val() {
        self.pwm.next = self.brightness.val().all() ^ self.active_low;
    } else if self.steps.val() == 19 {
        self.pwm.next = self.lit.val() ^ self.active_low;
        self.remaining.next = select(self.short.val(), self.shortest, self.width.val());
        self.endless.next = self.long.val();
    } else if self.remaining.val() == 1 && !self.endless.val() {
        self.pwm.next = self.active_low;
    }
}
