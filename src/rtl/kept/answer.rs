use crate::config::sizes::MODE_BITS;
use crate::rtl::prelude::*;

block! {
    /// Tells whether the frame that is being decided is a whole picture, and whether the core had asked for it.
    Answer(built: u32, patches: bool, streams: bool) as "answer" {
        /// An active pixel.
        pixel: Bit = input(1),
        /// Two frames part here.
        vsync_edge: Bit = input(1),
        /// A frame has started and not ended.
        active: Bit = input(1),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// The core asks for the picture.
        redraw: Bit = input(1),
        /// It does so because a hold is over, or because a setting has changed.
        unheld: Bit = input(1),
        /// The frame has as many pixels as the panel.
        reached: Bit = input(1),
        /// The mode of this decision.
        chosen: Bus = input(MODE_BITS),
        /// The mode looks for its window.
        searching: Bit = input(1),
        /// The new window stands. One clock.
        load: Bit = input(1),
        /// The frame was too large.
        oversize: Bit = input(1),
        /// The decision is applied.
        commit: Bit = input(1),
        /// The frame is not a patch.
        whole: Bit = stage(patches, 1).output(),
        /// `redraw` was high as it started, and as it ended.
        asked: Bit = reg(1).reset(0u32).output(),
        /// `unheld` was high too as it ended.
        hurries: Bit = output(1),
        /// The source saw `redraw` high before it sent the frame.
        replies: Bit = reg(1).reset(0u32).output(),
        /// The next frame can be expected to be a whole picture too.
        moves: Bit = reg(1).output(),
        /// The mode is off, or one that is not built.
        off: Bit = reg(1).output(),
        /// A clock after `load`.
        ends: Bit = reg(1).reset(0u32).output(),
        /// The same, for a frame that can be used.
        decides: Bit = reg(1).reset(0u32).output(),
        /// `redraw`, in step with `pixel`.
        was_high: Bit = reg(1),
        /// `unheld`, likewise, and as the last frame ended.
        was_unheld: Bit = reg(1),
        ended_unheld: Bit = reg(1).reset(0u32),
        /// `redraw` was high when two frames last parted, and when this one started.
        at_edge: Bit = reg(1).reset(0u32),
        at_start: Bit = reg(1).reset(0u32),
        /// A whole picture has been decided. The first is sent whatever `redraw` says, and a patch may follow it.
        primed: Bit = reg(1).reset(0u32),
        /// Bit k is set if mode k is built.
        built: Bus = constant(1 << MODE_BITS, built),
        patches: bool = patches,
        streams: bool = streams,
    }
}

#[logic(Answer)]
fn update(&mut self) {
    self.was_high.next = self.redraw.val();
    if self.vsync_edge.val() {
        self.at_edge.next = self.was_high.val();
    }
    if self.pixel.val() && !self.active.val() {
        self.at_start.next = self.was_high.val();
        /// A stream's frame is decided only once the source has begun the next.
        self.replies.next = self.was_high.val() || (self.streams && self.at_edge.val());
    }
    self.was_unheld.next = self.unheld.val();
    self.hurries.next = self.asked.val() && self.ended_unheld.val();
    if self.frame_end.val() {
        self.ended_unheld.next = self.was_unheld.val();
        self.asked.next = self.at_start.val() && self.was_high.val() && (self.primed.val() || !self.patches);
    }
    if !self.patches {
        self.whole.next = true;
    } else if self.searching.val() {
        self.whole.next = self.reached.val();
    }
    self.primed.next = self.primed.val() || (self.commit.val() && self.whole.val());
    self.moves.next = self.whole.val() && self.asked.val();
    self.off.next = !self.built.val().get_bit(self.chosen.val());
    self.ends.next = self.load.val();
    self.decides.next = self.load.val() && !self.oversize.val();
}
