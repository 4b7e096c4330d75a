use crate::config::zones::{BLACK, BRIGHT, DARK, Gathering};
use crate::rtl::prelude::*;

/// The bits of the level that is followed.
pub(super) const PEAK_BITS: u32 = 8;

fn count_bits(rules: Gathering) -> u32 {
    width_of(rules.flat_groups - 1) + 1
}

pub(super) fn state_bits(rules: Gathering) -> u32 {
    count_bits(rules) + PEAK_BITS + rules.creep_bits
}

/// The count that is `flat_groups` short of setting its top bit.
fn no_groups(rules: Gathering) -> u32 {
    (1 << (count_bits(rules) - 1)) - rules.flat_groups
}

/// The state of a zone that has had no pixel.
pub(super) fn empty(rules: Gathering) -> u64 {
    u64::from(no_groups(rules)) << (PEAK_BITS + rules.creep_bits)
}

block! {
    /// Follows the brightest part of one zone, but gives way on a few stray pixels.
    ///
    /// The peak jumps to a fixed allowance under a bright group, and creeps the rest of the way as more such groups come.
    /// A bright group right after a dark one is text or a small object, and gets no allowance.
    Peak(rules: Gathering) as "peak"
    where height_bits = PEAK_BITS + rules.creep_bits;
    {
        /// A group's level, a clock before it is taken.
        brightest: Bus = input(PEAK_BITS),
        /// `brightest` is a whole group's.
        arrives: Bit = input(1),
        /// The next group starts a line.
        line_break: Bit = input(1),
        /// The group counts.
        take: Bit = input(1),
        /// It is the first of another zone.
        switch: Bit = input(1),
        /// The state in which that zone was left.
        stored: Bus = input(state_bits(rules)),
        /// The zone's state, a clock later.
        zone: Bus = output(state_bits(rules)),
        /// Its peak.
        peak: Bus = output(PEAK_BITS),
        /// Much of it is exactly at that peak, or the peak stands out against black.
        flat: Bit = output(1),
        level: Bus = reg(PEAK_BITS),
        /// The group to the left was dark, and it was black.
        after_dark: Bit = reg(1),
        after_black: Bit = reg(1),
        is_bright: Bit = wire(1),
        /// This group is bright on black.
        stark: Bit = reg(1),
        under: Bus = wire(PEAK_BITS + 1),
        /// The least peak that this group allows.
        least: Bus = reg(PEAK_BITS),
        /// The peak, and the fraction by which it has crept.
        height: Bus = reg(height_bits),
        /// Counts the groups at the peak since it last jumped, until the top bit sets.
        count: Bus = reg(count_bits(rules)),
        old_height: Bus = wire(height_bits),
        old_count: Bus = wire(count_bits(rules)),
        old_peak: Bus = wire(PEAK_BITS),
        jumps: Bit = wire(1),
        level_with: Bit = wire(1),
        counted: Bus = wire(count_bits(rules)),
        allowance: Bus = constant(PEAK_BITS, rules.allowance),
        no_groups: Bus = constant(count_bits(rules), no_groups(rules)),
        bright: u32 = BRIGHT >> DARK.ilog2(),
        dark_bits: u32 = DARK.ilog2(),
        black_bits: u32 = BLACK.ilog2(),
        low_bits: u32 = count_bits(rules) - 1,
        creep_bits: u32 = rules.creep_bits,
        height_bits: u32 = height_bits,
    }
}

#[logic(Peak)]
fn update(&mut self) {
    self.level.next = self.brightest.val();
    self.under.next = self.brightest.val() - self.allowance.val();
    self.is_bright.next = (self.brightest.val() >> self.dark_bits) == self.bright;
    self.stark.next = self.is_bright.val() && self.after_black.val();
    if self.is_bright.val() && self.after_dark.val() {
        self.least.next = self.brightest.val();
    } else {
        self.least.next = select(msb(self.under.val()), 0, self.under.val());
    }
    if self.line_break.val() {
        self.after_dark.next = false;
        self.after_black.next = false;
    } else if self.arrives.val() {
        self.after_dark.next = !(self.brightest.val() >> self.dark_bits).any();
        self.after_black.next = !(self.brightest.val() >> self.black_bits).any();
    }

    self.old_height.next = select(self.switch.val(), self.stored.val(), self.height.val());
    self.old_count.next = select(self.switch.val(), self.stored.val() >> self.height_bits, self.count.val());
    self.old_peak.next = self.old_height.val() >> self.creep_bits;
    self.jumps.next = self.least.val() > self.old_peak.val();
    self.level_with.next = self.level.val() == self.old_peak.val();
    if self.jumps.val() {
        self.counted.next = self.no_groups.val();
    } else {
        self.counted.next = select(
            self.level_with.val() && !msb(self.old_count.val()),
            self.old_count.val() + 1,
            self.old_count.val(),
        );
    }
    if self.take.val() {
        if self.jumps.val() {
            self.height.next = cat(self.least.val(), zeros(self.creep_bits));
        } else {
            self.height.next = select(
                self.level.val() > self.old_peak.val(),
                self.old_height.val() + 1,
                self.old_height.val(),
            );
        }
        self.count.next = cat(
            msb(self.counted.val()) || (self.stark.val() && (self.jumps.val() || self.level_with.val())),
            slice(self.counted.val(), 0, self.low_bits),
        );
    }
    self.zone.next = cat(self.count.val(), self.height.val());
    self.peak.next = self.height.val() >> self.creep_bits;
    self.flat.next = msb(self.count.val());
}
