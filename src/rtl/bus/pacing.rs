//! When written settings take effect, seen from each side.

use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Follows written settings on their way to the core, on the bus's clock.
    Progress() as "progress" {
        /// A setting is written. One clock.
        setting_written: Bit = input(1),
        /// Written settings wait.
        hold: Bit = input(1),
        /// Loads the `*_sent` registers. One clock.
        send: Bit = input(1),
        /// Copies the `*_shown` registers. One clock.
        receive: Bit = input(1),
        /// Settings that were sent wait for a frame's end.
        waiting_shown: Bit = input(1),
        /// The settings that were sent are new.
        fresh_sent: Bit = reg(1).reset(0u32).output(),
        /// The settings that were sent were written under `hold`.
        grouped_sent: Bit = reg(1).reset(0u32).output(),
        /// A written setting has not taken effect yet.
        pending: Bit = output(1),
        /// New settings have got this far.
        written: Bit = reg(1).reset(0u32),
        fresh: Bit = reg(1).reset(0u32),
        waiting: Bit = reg(1).reset(0u32),
        /// Those that are `fresh` were written under `hold`.
        grouped: Bit = reg(1).reset(0u32),
        held: Bit = reg(1),
    }
}

impl Logic for Progress {
    #[hdl_gen]
    fn update(&mut self) {
        self.pending.next =
            self.written.val() || self.fresh.val() || self.fresh_sent.val() || self.waiting.val();
        self.written.next = self.setting_written.val() || (self.written.val() && self.hold.val());
        self.held.next = self.hold.val();
        if self.send.val() {
            self.fresh_sent.next = self.fresh.val();
            self.grouped_sent.next = self.grouped.val();
            self.fresh.next = false;
            self.grouped.next = false;
        }
        if self.written.val() && !self.hold.val() {
            self.fresh.next = true;
            if self.held.val() {
                self.grouped.next = true;
            }
        }
        if self.receive.val() {
            self.waiting.next = self.waiting_shown.val();
        }
    }
}

block! {
    /// Counts frames, and keeps a group's brightness and gains back until the core samples the rest of it.
    Pacer(c: &Config) as "pacer"
    where bits = c.no_video_clocks().ilog2();
    {
        /// A frame ends, and the settings are sampled. One clock.
        frame_end: Bit = input(1),
        /// A counted frame's decision has been applied. One clock.
        frame_done: Bit = input(1),
        /// The latest frame is not counted.
        late: Bit = input(1),
        /// The last counted frame was too large.
        oversize: Bit = input(1),
        /// Loads the `*_shown` registers. One clock.
        show: Bit = input(1),
        /// Copies the `*_sent` registers. One clock.
        take: Bit = input(1),
        /// The settings that were sent are new.
        fresh_sent: Bit = input(1),
        /// They are a group.
        grouped_sent: Bit = input(1),
        /// Settings wait for a frame's end.
        waiting_shown: Bit = reg(1).output(),
        /// Lets through the settings that act at once.
        apply: Bit = output(1),
        /// Frames are arriving.
        video: Bit = output(1),
        /// The frames counted.
        frame_count: Bus = reg(32).reset(0u32).output(),
        /// A late frame ends. One clock.
        late_frame: Bit = output(1),
        /// An oversize frame is done. One clock.
        oversize_frame: Bit = output(1),
        /// The clocks since a frame's end. It stops when its top bit sets.
        silence: Bus = reg(bits + 1).reset(0u32),
        /// A frame has ended since reset.
        seen: Bit = reg(1).reset(0u32),
        /// Settings wait for a frame's end, and a group is among them.
        waiting: Bit = reg(1).reset(0u32),
        grouped: Bit = reg(1).reset(0u32),
        top: u32 = bits,
    }
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        self.late_frame.next = self.late.val() && self.frame_end.val();
        self.oversize_frame.next = self.oversize.val() && self.frame_done.val();
        if self.frame_done.val() {
            self.frame_count.next = self.frame_count.val() + 1;
        }
        self.video.next = self.seen.val() && !self.silence.val().get_bit(self.top);
        if self.frame_end.val() {
            self.silence.next = 0.into();
            self.seen.next = true;
        } else {
            self.silence.next = self.silence.val() + self.video.val();
        }

        self.apply.next = self.frame_end.val() || !self.grouped.val();
        if self.frame_end.val() || !self.video.val() {
            self.waiting.next = false;
            self.grouped.next = false;
        }
        if self.take.val() && self.fresh_sent.val() {
            self.waiting.next = true;
        }
        if self.take.val() && self.grouped_sent.val() {
            self.grouped.next = true;
        }
        if self.show.val() {
            self.waiting_shown.next = self.waiting.val();
        }
    }
}
