//! The four-phase handshake that paces everything that crosses between the clocks.
//!
//! The pixel side loads its `*_shown` registers, and raises `ask`. The bus side copies them and loads its `*_sent`
//! registers as it raises `answer`. The pixel side copies those and lowers `ask`. So each is steady when it is read.
//!
//! A reset of one side could leave a second pulse in the ring, to circle for ever at some clock ratios. But no pulse
//! shorter than two bus clocks or nine pixel clocks is passed on, and the ring is too short for three such phases.

use crate::rtl::prelude::*;

/// Registers that power up at random match the key once in a million times. All zeros and all ones never do.
const KEY_BITS: u32 = 20;
const KEY: u32 = 0x5_5555;

block! {
    /// The pixel clock's side of the handshake. It takes nothing until `answer` has been low and then high, so a bus
    /// whose clock has never ticked leaves the configured settings in force.
    Asker() as "asker" {
        /// From the bus's clock.
        answer: Bit = input(1),
        /// The results of a frame are changing.
        busy: Bit = input(1),
        /// All that `show` has started is done. One clock, at most six after it.
        shown: Bit = input(1),
        /// To the bus's clock.
        ask: Bit = reg(1).reset(0u32).output(),
        /// Loads the `*_shown` registers. One clock.
        show: Bit = reg(1).reset(0u32).output(),
        /// Copies the settings that the core needs two clocks sooner than the others. One clock.
        take_early: Bit = output(1),
        /// Copies the others. One clock.
        take: Bit = output(1),
        /// The synchronizer.
        answer_sync: Bus = reg(2).synchronizer(),
        /// The clocks since the last step. It stops when its top bit sets.
        rest: Bus = reg(4).reset(0u32),
        taking: Bus = reg(3).reset(0u32),
        was_busy: Bit = reg(1),
        /// The last step has been answered, and the next is due: to lower `ask`, or to `show`.
        in_step: Bit = wire(1),
        lowers: Bit = wire(1),
        shows: Bit = wire(1),
    }
}

#[logic(Asker)]
fn update(&mut self) {
    self.answer_sync.next = cat(self.answer_sync.val(), self.answer.val());
    self.was_busy.next = self.busy.val();
    self.take_early.next = self.taking.val().get_bit(0);
    self.take.next = self.taking.val().get_bit(2);
    self.in_step.next = msb(self.rest.val()) && self.ask.val() == self.answer_sync.val().get_bit(1);
    self.lowers.next = self.in_step.val() && self.ask.val();
    self.shows.next = self.in_step.val() && !self.ask.val() && !self.was_busy.val();
    self.taking.next = cat(self.taking.val(), self.lowers.val());
    self.show.next = self.shows.val();
    self.ask.next = self.shown.val() || (self.ask.val() && !self.lowers.val());
    if self.shown.val() || self.lowers.val() || self.shows.val() {
        self.rest.next = self.shown.val().into();
    } else {
        self.rest.next = self.rest.val() + !msb(self.rest.val());
    }
}

block! {
    /// The bus clock's side of the handshake. It carries on in reset, so that the core learns of that.
    Answerer() as "answerer" {
        /// From the pixel clock.
        ask: Bit = input(1),
        /// To the pixel clock.
        answer: Bit = reg(1).output(),
        /// Loads the `*_sent` registers. One clock.
        send: Bit = output(1),
        /// Copies the `*_shown` registers. One clock.
        receive: Bit = output(1),
        /// The synchronizer.
        ask_sync: Bus = reg(2).synchronizer(),
        asked: Bit = reg(1),
        /// Fills after reset. Until then, `ask` may seem to rise though the pixel clock has never ticked.
        awake: Bus = reg(4).reset(0u32),
    }
}

#[logic(Answerer)]
fn update(&mut self) {
    self.ask_sync.next = cat(self.ask_sync.val(), self.ask.val());
    self.asked.next = self.ask_sync.val().get_bit(1);
    self.awake.next = cat(self.awake.val(), 1);
    if self.asked.val() == self.ask_sync.val().get_bit(1) {
        self.answer.next = self.asked.val();
    }
    self.send.next = self.asked.val() && self.ask_sync.val().get_bit(1) && !self.answer.val();
    self.receive.next = self.send.val() && self.awake.val().get_bit(3);
}

block! {
    /// Tells the pixel clock, without a handshake, that the bus's registers hold more than their power-up state.
    ///
    /// One bit could power up set, so this is a pattern. It is kept by a ring of inverters, or synthesis would make
    /// a constant of it.
    Witness() as "witness" {
        /// The bus has been reset, and so its clock has ticked.
        was_reset: Bit = output(1),
        key: Bus = reg(KEY_BITS).reset(KEY),
        pattern: Bus = constant(KEY_BITS, KEY),
    }
}

#[logic(Witness)]
fn update(&mut self) {
    self.key.next = !cat(self.key.val(), msb(self.key.val()));
    self.was_reset.next = self.key.val() == self.pattern.val();
}
