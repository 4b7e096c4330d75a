use crate::rtl::prelude::*;

block! {
    /// Follows what patches may have done unseen, since the core does not know where on the panel they go.
    ///
    /// A patch may have covered the thing that raised the light, and small losses may have added up. Either is worth one
    /// look at the whole picture, once such patches have stopped.
    Doubt(c: Shape) as "doubt" {
        /// A pixel is counted.
        counted: Bit = input(1),
        /// The frame's pixels so far.
        pixels: Bus = input(c.count_bits),
        /// A pixel outside the window has passed.
        clips: Bit = input(1),
        /// The frame loses far more to the window than the last picture did.
        loses: Bit = input(1),
        /// The count is about to restart. One clock.
        load: Bit = input(1),
        /// The frame's decision stands. One clock.
        decides: Bit = input(1),
        /// The frame is not a patch.
        whole: Bit = input(1),
        /// The source sent it because `redraw` was high.
        replies: Bit = input(1),
        /// Its decision changes the window.
        differs: Bit = input(1),
        /// The wait for a look is over.
        due: Bit = input(1),
        /// The core asks for a look.
        asks: Bit = output(1),
        /// It waits to do so.
        waits: Bit = output(1),
        /// Patches have been found to bring ever more highlights, so their losses are added up.
        sums: Bit = reg(1).reset(0u32).output(),
        /// A patch has asked for more light since the last look or new screen; since the last whole picture.
        raised: Bit = reg(1).reset(0u32),
        alarmed: Bit = reg(1).reset(0u32),
        /// Half of the pixels of the largest such patch.
        half_size: Bus = reg(c.count_bits).reset(0u32),
        /// This frame has at least as many, so it could cover that patch.
        big: Bit = reg(1),
        /// A look may be taken. One that finds nothing is the last for this screen.
        curious: Bit = reg(1).reset(1u32),
        /// A pixel gives cause for one; such a pixel has come since the last whole picture.
        stirs: Bit = reg(1).reset(0u32),
        doubts: Bit = reg(1).reset(0u32),
        /// That pixel's patch has ended; a later one has given cause too, as those of a slow clock do not.
        once: Bit = reg(1).reset(0u32),
        again: Bit = reg(1).reset(0u32),
        /// The next whole picture is that look.
        looks: Bit = reg(1).reset(0u32),
    }
}

#[logic(Doubt)]
fn update(&mut self) {
    self.big.next = self.pixels.val() >= self.half_size.val();
    self.stirs.next = self.curious.val()
        && select(self.raised.val(), self.big.val() && self.counted.val(), self.clips.val());
    self.waits.next = self.doubts.val() && !self.stirs.val();
    if self.load.val() && !self.whole.val() && self.loses.val() && (self.big.val() || !self.raised.val()) {
        self.half_size.next = self.pixels.val() >> 1;
    }
    self.doubts.next = self.stirs.val() || (self.doubts.val() && !self.due.val());
    self.once.next = self.doubts.val() && (self.once.val() || self.decides.val());
    self.again.next = self.doubts.val() && (self.again.val() || (self.once.val() && self.stirs.val()));
    self.asks.next = self.due.val() && (self.raised.val() || self.again.val());
    self.looks.next = self.looks.val() || self.asks.val();
    if self.decides.val() && self.whole.val() {
        self.doubts.next = false;
        self.looks.next = false;
        self.alarmed.next = false;
        if !self.replies.val() {
            self.raised.next = false;
            self.curious.next = true;
            self.sums.next = false;
        } else if self.alarmed.val() {
            self.sums.next = self.loses.val();
        } else if self.looks.val() {
            self.raised.next = false;
            self.curious.next = self.loses.val() || self.differs.val();
        }
    } else if self.decides.val() && self.loses.val() {
        self.raised.next = true;
        self.alarmed.next = true;
        self.curious.next = true;
    }
}
