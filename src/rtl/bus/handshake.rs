//! The four-phase handshake that paces everything that crosses between the clocks.
//!
//! The pixel side loads its `*_shown` registers as it raises `ask`. The bus side copies them and loads its `*_sent`
//! registers as it raises `answer`. The pixel side copies those and lowers `ask`. So each is steady when it is read.
//!
//! A reset of one side could leave a second pulse in the ring, to circle for ever at some clock ratios. But no pulse
//! shorter than two bus clocks or nine pixel clocks is passed on, and the ring is too short for three such phases.

use crate::hdl::prelude::*;

block! {
    /// The pixel clock's side of the handshake. It takes nothing until `answer` has been low and then high, so a bus
    /// whose clock has never ticked leaves the configured settings in force.
    Asker() as "asker" {
        /// From the bus's clock.
        answer: Bit = input(1),
        /// The results of a frame are changing.
        busy: Bit = input(1),
        /// To the bus's clock.
        ask: Bit = reg(1).reset(0u32).output(),
        /// Loads the `*_shown` registers. One clock.
        show: Bit = reg(1).reset(0u32).output(),
        /// Copies the settings that the core needs two clocks sooner than the others. One clock.
        take_early: Bit = output(1),
        /// Copies the others. One clock.
        take: Bit = output(1),
        /// The synchronizer.
        answer_sync: Bus = reg(2),
        /// The clocks since the last step. It stops when its top bit sets.
        rest: Bus = reg(4).reset(0u32),
        taking: Bus = reg(3).reset(0u32),
        was_busy: Bit = reg(1),
    }
}

impl Logic for Asker {
    #[hdl_gen]
    fn update(&mut self) {
        self.answer_sync.next = (self.answer_sync.val() << 1) | self.answer.val();
        self.was_busy.next = self.busy.val();
        self.take_early.next = self.taking.val().get_bit(0);
        self.take.next = self.taking.val().get_bit(2);
        self.taking.next = self.taking.val() << 1;
        self.show.next = false;
        if self.show.val() {
            self.ask.next = true;
        }
        if !self.rest.val().get_bit(3) {
            self.rest.next = self.rest.val() + 1;
        } else if self.ask.val() && self.answer_sync.val().get_bit(1) {
            self.ask.next = false;
            self.taking.next = 1.into();
            self.rest.next = 0.into();
        } else if !self.ask.val() && !self.answer_sync.val().get_bit(1) && !self.was_busy.val() {
            self.show.next = true;
            self.rest.next = 0.into();
        }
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
        ask_sync: Bus = reg(2),
        asked: Bit = reg(1),
        /// Fills after reset. Until then, `ask` may seem to rise though the pixel clock has never ticked.
        awake: Bus = reg(4).reset(0u32),
    }
}

impl Logic for Answerer {
    #[hdl_gen]
    fn update(&mut self) {
        self.ask_sync.next = (self.ask_sync.val() << 1) | self.ask.val();
        self.asked.next = self.ask_sync.val().get_bit(1);
        self.awake.next = (self.awake.val() << 1) | 1;
        if self.asked.val() == self.ask_sync.val().get_bit(1) {
            self.answer.next = self.asked.val();
        }
        self.send.next = self.asked.val() && self.ask_sync.val().get_bit(1) && !self.answer.val();
        self.receive.next = self.send.val() && self.awake.val().get_bit(3);
    }
}
