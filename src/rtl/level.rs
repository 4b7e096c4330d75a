use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// The histogram bin of a pixel: the top digits of max(R, G, B).
    Level(c: &Config) as "level"
    where n = c.color.bits();
    {
        /// Red, at full width.
        red: Bus = input(n),
        /// Green.
        green: Bus = input(n),
        /// Blue, at full width.
        blue: Bus = input(n),
        /// The pixel of a clock ago is to be counted.
        counts: Bit = input(1),
        /// The pixel's bin.
        bin: Bus = reg(c.d).output(),
        /// `bin` is to be counted.
        valid: Bit = stage(c.pipelined(), 1).output(),
        /// The larger of red and green.
        larger: Bus = stage(c.pipelined(), c.d),
        /// Blue, in step with that.
        third: Bus = stage(c.pipelined(), c.d),
        dropped: u32 = n - c.d,
    }
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        if (self.red.val() >> self.dropped) > (self.green.val() >> self.dropped) {
            self.larger.next = self.red.val() >> self.dropped;
        } else {
            self.larger.next = self.green.val() >> self.dropped;
        }
        self.third.next = self.blue.val() >> self.dropped;
        if self.third.val() > self.larger.val() {
            self.bin.next = self.third.val();
        } else {
            self.bin.next = self.larger.val();
        }
        self.valid.next = self.counts.val();
    }
}
