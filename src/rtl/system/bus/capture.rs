//! A copy of one frame's histogram. It is written only while it is asked for, and read only after that.

use crate::rtl::prelude::*;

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
        wanted_sent: Bit = reg(1).reset(0u32).output().handshaken(),
        /// Software has asked, and there is no copy yet.
        capture_request: Bit = reg(1).reset(0u32).output().handshaken(),
        /// The copy may be read.
        capture_ready: Bit = reg(1).reset(0u32).output().handshaken(),
    }
}

#[logic(Request)]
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

block! {
    /// Picks the next histogram that the core lists, from its first bin to its last.
    Capture() as "capture" {
        /// The core lists a bin.
        list_write: Bit = input(1),
        /// A list is about to start. One clock.
        list_start: Bit = input(1),
        /// A list has ended. One clock.
        list_end: Bit = input(1),
        /// Loads the `*_shown` registers. One clock.
        show: Bit = input(1),
        /// Copies the `*_sent` registers. One clock.
        take: Bit = input(1),
        /// A copy is wanted.
        wanted_sent: Bit = input(1),
        /// The copy is whole.
        copied_shown: Bit = reg(1).output(),
        /// The bin that is listed goes into the copy.
        keeps_bin: Bit = output(1),
        wanted: Bit = reg(1).reset(0u32).handshaken(),
        /// This list is being copied, and one has been.
        copying: Bit = reg(1).reset(0u32),
        copied: Bit = reg(1).reset(0u32),
    }
}

#[logic(Capture)]
fn update(&mut self) {
    self.keeps_bin.next = self.list_write.val() && self.copying.val();
    self.copying.next =
        self.wanted.val() && !self.copied.val() && (self.copying.val() || self.list_start.val());
    self.copied.next =
        self.wanted.val() && (self.copied.val() || (self.copying.val() && self.list_end.val()));
    if self.take.val() {
        self.wanted.next = self.wanted_sent.val();
    }
    if self.show.val() {
        self.copied_shown.next = self.copied.val();
    }
}
