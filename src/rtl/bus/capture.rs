//! A copy of one frame's histogram. It is written only while it is asked for, and read only after that.

use super::INDEX_BITS;
use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Asks for a copy of the histogram until there is one, on the bus's clock.
    Request() as "request" {
        /// Software asks. One clock.
        capture_request_set: Bit = input(1),
        /// Loads the `*_sent` registers. One clock.
        send: Bit = input(1),
        /// The copy is whole.
        copied_shown: Bit = input(1),
        /// A copy is wanted.
        wanted_sent: Bit = reg(1).reset(0u32).output(),
        /// Software has asked, and there is no copy yet.
        capture_request: Bit = reg(1).reset(0u32).output(),
        /// The copy may be read.
        capture_ready: Bit = reg(1).reset(0u32).output(),
    }
}

impl Logic for Request {
    #[hdl_gen]
    fn update(&mut self) {
        if self.capture_request_set.val() {
            self.capture_request.next = true;
            self.capture_ready.next = false;
        }
        if self.send.val() {
            self.wanted_sent.next = self.capture_request.val() && !self.copied_shown.val();
            if self.wanted_sent.val() && self.copied_shown.val() {
                self.capture_request.next = false;
                self.capture_ready.next = true;
            }
        }
    }
}

block! {
    /// Copies the next histogram that the core lists, from its first bin to its last.
    Capture(c: &Config) as "capture" {
        /// The bus's clock.
        read_clk: Bit = input(1),
        /// Reads a register. One clock of the bus.
        bus_read: Bit = input(1),
        /// Its number.
        bus_read_index: Bus = input(INDEX_BITS),
        /// `tally_count` is the pixels in `tally_bin`.
        tally_write: Bit = input(1),
        /// The bin.
        tally_bin: Bus = input(c.d),
        /// Its pixels.
        tally_count: Bus = input(c.count_bits()),
        /// Loads the `*_shown` registers. One clock.
        show: Bit = input(1),
        /// Copies the `*_sent` registers. One clock.
        take: Bit = input(1),
        /// A copy is wanted.
        wanted_sent: Bit = input(1),
        /// The copy is whole.
        copied_shown: Bit = reg(1).output(),
        /// The bin that was read, on the bus's clock.
        bin_count: Bus = output(c.count_bits()),
        wanted: Bit = reg(1).reset(0u32),
        /// The first bin, and the last, has been written.
        started: Bit = reg(1).reset(0u32),
        copied: Bit = reg(1).reset(0u32),
        writes: Bit = wire(1),
        copy: Ram = Ram::with_two_clocks(c.d, c.count_bits()),
    }
}

impl Logic for Capture {
    #[hdl_gen]
    fn update(&mut self) {
        self.writes.next = self.tally_write.val()
            && self.wanted.val()
            && !self.copied.val()
            && (self.started.val() || !self.tally_bin.val().any());
        if !self.wanted.val() {
            self.started.next = false;
            self.copied.next = false;
        } else if self.writes.val() {
            self.started.next = true;
            self.copied.next = self.tally_bin.val().all();
        }
        if self.take.val() {
            self.wanted.next = self.wanted_sent.val();
        }
        if self.show.val() {
            self.copied_shown.next = self.copied.val();
        }

        self.copy.write.next = self.writes.val();
        self.copy.write_address.next = self.tally_bin.val();
        self.copy.write_data.next = self.tally_count.val();
        self.copy.read.next = self.bus_read.val();
        self.copy.address.next = self.bus_read_index.val();
        self.bin_count.next = self.copy.data.val();
    }
}
