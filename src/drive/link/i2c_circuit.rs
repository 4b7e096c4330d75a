use crate::hdl::prelude::*;

block! {
    /// Writes on I²C, as its only master. A bit is five ticks: SCL is low for three, and high for two.
    ///
    /// Once something has failed, it ends the message and drops the rest of the pass. The stop also clocks a chip once
    /// that holds SDA low, so each new try brings that chip nearer to letting go.
    I2c() as "i2c" {
        /// The beat.
        tick: Bit = input(1),
        /// There is something to send.
        offers: Bit = input(1),
        /// It is a start, or with a `data` of zero a stop. Otherwise it is a byte.
        selects: Bit = input(1),
        /// The byte.
        data: Bus = input(8),
        /// A pass begins.
        begins: Bit = input(1),
        /// A refresh falls due. One clock.
        wraps: Bit = input(1),
        /// The clock line.
        scl_i: Bit = input(1),
        /// The data line.
        sda_i: Bit = input(1),
        /// What was offered has been taken. One clock.
        takes: Bit = reg(1).reset(0u32).output(),
        /// It is on its way.
        busy: Bit = reg(1).reset(0u32).output(),
        /// An acknowledge was missing, or a line was stuck low.
        failed: Bit = reg(1).reset(0u32).output(),
        /// Low to pull the clock line low.
        scl_o: Bit = output(1),
        /// Low to pull the data line low.
        sda_o: Bit = output(1),
        /// Held active high, so that flip-flops which power up at zero leave the lines alone.
        pulls_scl: Bit = reg(1).reset(0u32),
        pulls_sda: Bit = reg(1).reset(0u32),
        /// The synchronizers, and `pulls_scl` as late as they are.
        scl_sync: Bus = reg(2).synchronizer(),
        sda_sync: Bus = reg(2).synchronizer(),
        pulled: Bus = reg(2).reset(3u32),
        /// Something else held SCL low in this tick, which therefore does not count.
        stretched: Bit = reg(1).reset(0u32),
        /// Fills with ones as `wraps` find it so. The second says that SCL is stuck.
        patience: Bus = reg(2).reset(0u32),
        /// The tick within a bit, one-hot.
        phase: Bus = reg(5),
        starting: Bit = reg(1),
        stopping: Bit = reg(1),
        /// A start has had no stop yet.
        open: Bit = reg(1).reset(0u32),
        /// The bits so far. The top bit sets for the acknowledge.
        count: Bus = reg(4),
        shifter: Bus = reg(8),
        /// What is offered needs the bus.
        acts: Bit = wire(1),
        /// SDA is not as it should be at the end of a bit.
        wrong: Bit = reg(1),
    }
}

#[logic(I2c)]
fn update(&mut self) {
    self.scl_o.next = !self.pulls_scl.val();
    self.sda_o.next = !self.pulls_sda.val();
    self.scl_sync.next = cat(self.scl_sync.val(), self.scl_i.val());
    self.sda_sync.next = cat(self.sda_sync.val(), self.sda_i.val());
    self.pulled.next = cat(self.pulled.val(), self.pulls_scl.val());
    self.stretched.next =
        (!msb(self.pulled.val()) && !msb(self.scl_sync.val())) || (self.stretched.val() && !self.tick.val());
    if !self.stretched.val() {
        self.patience.next = 0.into();
    } else if self.wraps.val() {
        self.patience.next = cat(self.patience.val(), true);
    }
    /// The message waits for a stuck clock, since letting go of SDA could give the chip a wrong bit.
    self.failed.next = (self.failed.val() && !self.begins.val()) || msb(self.patience.val());

    self.wrong.next = select(
        msb(self.count.val()),
        msb(self.sda_sync.val()),
        !self.pulls_sda.val() && !msb(self.sda_sync.val()),
    );
    self.acts.next =
        select(self.selects.val() && !self.data.val().get_bit(0), self.open.val(), !self.failed.val());
    self.takes.next = self.tick.val() && !self.busy.val() && self.offers.val();
    if !self.busy.val() {
        self.starting.next = self.selects.val() && self.data.val().get_bit(0);
        self.stopping.next = self.selects.val() && !self.data.val().get_bit(0);
        self.shifter.next = self.data.val();
        self.count.next = 0.into();
        self.phase.next = 1.into();
        if self.tick.val() && self.offers.val() && self.acts.val() {
            self.busy.next = true;
            self.pulls_scl.next = !(self.selects.val() && self.data.val().get_bit(0));
        }
    } else if self.tick.val() && !self.stretched.val() {
        self.phase.next = cat(self.phase.val(), msb(self.phase.val()));
        if self.phase.val().get_bit(0) && !self.starting.val() {
            self.pulls_sda.next = !msb(self.shifter.val()) && !msb(self.count.val());
        }
        if self.phase.val().get_bit(2) {
            self.pulls_scl.next = false;
            if self.starting.val() {
                self.open.next = true;
                self.pulls_sda.next = !self.wrong.val();
                if self.wrong.val() {
                    self.failed.next = true;
                }
            }
        }
        if msb(self.phase.val()) {
            self.shifter.next = self.shifter.val() << 1;
            self.count.next = self.count.val() + 1;
            if self.wrong.val() {
                self.failed.next = true;
            }
            if self.stopping.val() {
                self.pulls_sda.next = false;
                self.open.next = false;
            }
            if self.starting.val() || self.stopping.val() || msb(self.count.val()) || self.wrong.val() {
                self.busy.next = false;
            } else {
                self.pulls_scl.next = true;
            }
        }
    }
}
