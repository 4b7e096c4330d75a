use crate::hdl::prelude::*;

/// The clocks for which a core must have run before a reset counts as warm.
const WARM_BITS: u32 = 12;

block! {
    /// Lets what feeds the LEDs run on through a reset, since they keep whatever it leaves them with.
    ///
    /// At power-up it has to be reset instead. Its state then means nothing, and is all but sure to have a zero
    /// in `warm`. Even if it has none, the round that follows every reset puts it right.
    WarmReset() as "warm_reset" {
        /// Resets it.
        halts: Bit = output(1),
        /// The same, a clock later.
        halted: Bit = reg(1).output(),
        /// A reset begins. One clock.
        begins: Bit = output(1),
        /// Fills with ones while the core runs, and with zeros in a reset that finds it otherwise.
        warm: Bus = reg(WARM_BITS),
        was_reset: Bit = reg(1),
    }
}

#[logic(WarmReset)]
fn update(&mut self) {
    self.halts.next = self.rst.val() && !self.warm.val().all();
    /// As a branch, so that an unknown state counts as power-up in simulation too.
    if self.warm.val().all() {
        self.halted.next = false;
    } else {
        self.halted.next = self.rst.val();
    }
    self.warm.next = cat(self.warm.val(), !self.halts.val());
    self.was_reset.next = self.rst.val();
    self.begins.next = self.rst.val() && !self.was_reset.val();
}
