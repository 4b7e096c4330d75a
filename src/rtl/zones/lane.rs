use super::delay::Delay;
use super::peak::PEAK_BITS;
use super::sizes::Tone;
use super::weigher::{self, Weigher};
use crate::hdl::prelude::*;

/// The clocks from a pixel to its headroom, at the least.
const HEADROOM_CLOCKS: u32 = 4;

/// The clocks from a pixel to the raised pixel, if its boost comes after `boost_clocks`.
pub(super) fn latency(tone: Tone, boost_clocks: u32) -> u32 {
    boost_clocks + 2 + weigher::latency(tone.bits) + 1
}

block! {
    /// Raises one pixel a clock. All three channels get one gain, which takes the largest no further than the top
    /// code, so the hue holds.
    Lane(tone: Tone, boost_clocks: u32) as "lane"
    where bits = tone.bits, boost_bits = tone.boost_bits(),
        headrooms = (0..1 << bits).map(|level| tone.headroom(level)).collect();
    {
        /// Red, green or blue.
        code: Vec<Bus> = vec![input(bits); 3],
        /// The top bits of the largest of them, two clocks later.
        top_level: Bus = output(PEAK_BITS),
        /// The gain less one that would make up for this pixel's light.
        boost: Bus = input(boost_bits),
        /// The pixel is to be raised. It comes a clock after `boost`.
        raising: Bit = input(1),
        /// The pixel that reaches the outputs next is active.
        next_de: Bit = input(1),
        /// Red, green or blue for the panel.
        raised: Vec<Bus> = vec![reg(bits).output(); 3],
        red_or_green: Bus = reg(bits),
        blue: Bus = reg(bits),
        level: Bus = reg(bits),
        /// The boost that takes `level` to the top code.
        headroom: Bus = reg(boost_bits),
        /// The two boosts, a clock later, and which is the smaller.
        asked: Bus = reg(boost_bits),
        allowed: Bus = reg(boost_bits),
        limited: Bit = reg(1),
        gain: Bus = reg(tone.gain_bits()),
        level_wait: Delay = Delay::new(bits, boost_clocks - HEADROOM_CLOCKS),
        headrooms: Rom = Rom::new("headroom_table", bits, boost_bits, 0, headrooms),
        code_wait: Vec<Delay> = (0..3).map(|_| Delay::new(bits, boost_clocks + 2)).collect(),
        product: Vec<Weigher> = (0..3).map(|_| Weigher::new(tone.gain_bits(), bits)).collect(),
        one: u32 = 1 << tone.fraction_bits(),
        half: u32 = 1 << (tone.fraction_bits() - 1),
        bits: u32 = bits,
        spare_bits: u32 = bits - PEAK_BITS,
        fraction_bits: u32 = tone.fraction_bits(),
    }
}

impl Logic for Lane {
    #[logic]
    fn update(&mut self) {
        self.red_or_green.next =
            select(self.code[0].val() > self.code[1].val(), self.code[0].val(), self.code[1].val());
        self.blue.next = self.code[2].val();
        self.level.next =
            select(self.red_or_green.val() > self.blue.val(), self.red_or_green.val(), self.blue.val());
        self.top_level.next = self.level.val() >> self.spare_bits;
        self.level_wait.early.next = self.level.val();
        self.headrooms.address.next = self.level_wait.late.val();
        self.headroom.next = self.headrooms.data.val();

        self.asked.next = self.boost.val();
        self.allowed.next = self.headroom.val();
        self.limited.next = self.boost.val() > self.headroom.val();
        if self.raising.val() {
            self.gain.next = select(self.limited.val(), self.allowed.val(), self.asked.val()) + self.one;
        } else {
            self.gain.next = self.one.into();
        }

        for i in 0..3 {
            self.code_wait[i].early.next = self.code[i].val();
            self.product[i].start.next = self.half.into();
            self.product[i].weight.next = self.code_wait[i].late.val();
            self.product[i].if_set.next = self.gain.val();
            self.product[i].if_clear.next = 0.into();
            self.raised[i].next = select(
                self.next_de.val(),
                slice(self.product[i].sum.val(), self.fraction_bits, self.bits),
                0,
            );
        }
    }
}
