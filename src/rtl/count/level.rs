use crate::rtl::prelude::*;

block! {
    /// The histogram bin of a pixel: the top digits of max(R, G, B).
    Level(c: Shape) as "level"
    where n = c.color.bits();
    {
        /// The pixel of a clock ago is to be counted.
        counts: Bit = input(1),
        /// The pixel's bin.
        bin: Bus = reg(c.d).output(),
        /// `bin` is to be counted.
        valid: Bit = stage(c.pipelined, 1).output(),
        /// At full width
        pixel: Rgb = Rgb::new([n; 3], input),
        /// The larger of red and green.
        larger: Bus = stage(c.pipelined, c.d),
        /// Blue, in step with that.
        third: Bus = stage(c.pipelined, c.d),
        d: u32 = c.d,
        dropped: u32 = n - c.d,
    }
}

#[logic(Level)]
fn update(&mut self) {
    self.larger.next = select(
        slice(self.pixel.r.val(), self.dropped, self.d) > slice(self.pixel.g.val(), self.dropped, self.d),
        slice(self.pixel.r.val(), self.dropped, self.d),
        slice(self.pixel.g.val(), self.dropped, self.d),
    );
    self.third.next = slice(self.pixel.b.val(), self.dropped, self.d);
    self.bin.next = select(self.third.val() > self.larger.val(), self.third.val(), self.larger.val());
    self.valid.next = self.counts.val();
}
