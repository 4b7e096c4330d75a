use super::{FULL, LEVEL_BITS};
use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Hysteresis: follows a reading down at once, and up only when it has risen by 8 or more.
    Steady() as "steady" {
        /// The sensor's value.
        reading: Bus = input(LEVEL_BITS),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// The value for a frame that ends now.
        steadied: Bus = reg(LEVEL_BITS).output(),
        /// The value at the last frame's end.
        held: Bus = reg(LEVEL_BITS).reset(FULL),
        /// `reading` less `held`. The top bit is the sign.
        rise: Bus = reg(LEVEL_BITS + 1),
        /// `reading`, in step with `rise`.
        sample: Bus = reg(LEVEL_BITS),
    }
}

impl Logic for Steady {
    #[hdl_gen]
    fn update(&mut self) {
        self.rise.next = self.reading.val() - self.held.val();
        self.sample.next = self.reading.val();
        if (self.rise.val() >> 3).any() {
            self.steadied.next = self.sample.val();
        } else {
            self.steadied.next = self.held.val();
        }
        if self.frame_end.val() {
            self.held.next = self.steadied.val();
        }
    }
}

block! {
    /// Scales the light to the room, and says whether the panel can be read without it.
    Ambient(c: &Config) as "ambient" {
        /// The light in the room.
        ambient: Bus = input(LEVEL_BITS),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// The video has stopped.
        stopped: Bit = input(1),
        /// The room's share of the light; 255 is full.
        ambient_scale: Bus = output(LEVEL_BITS),
        /// There is light to read by, for a frame that ends now.
        readable: Bit = output(1),
        steady: Steady = Steady::new(),
        /// The scale before it is limited to full.
        raised: Bus = reg(LEVEL_BITS + 1),
        /// The scale in force.
        scale: Bus = reg(LEVEL_BITS),
        /// The reading is above the threshold that now applies.
        bright: Bit = reg(1),
        /// It was at the last frame's end.
        was_bright: Bit = reg(1).reset(0u32),
        /// The scale in the dark.
        floor: Bus = constant(LEVEL_BITS, c.policy.ambient_floor),
        /// The reading from which the panel is readable.
        enter: Bus = constant(LEVEL_BITS, c.policy.ambient_readable),
        /// The reading down to which it stays so.
        stay: Bus = constant(LEVEL_BITS, c.policy.ambient_readable * 3 / 4),
        built: bool = c.policy.ambient,
        full: u32 = FULL,
        carry: u32 = LEVEL_BITS,
    }
}

impl Logic for Ambient {
    #[hdl_gen]
    fn update(&mut self) {
        self.steady.reading.next = self.ambient.val();
        self.raised.next = self.steady.steadied.val() + self.floor.val();
        if self.rst.val()
            || self.stopped.val()
            || (self.frame_end.val() && self.raised.val().get_bit(self.carry))
        {
            self.scale.next = self.full.into();
        } else if self.frame_end.val() {
            self.scale.next = self.raised.val();
        }

        self.bright.next = self.ambient.val() >= self.enter.val()
            || (self.was_bright.val() && self.ambient.val() >= self.stay.val());
        if self.frame_end.val() {
            self.was_bright.next = self.bright.val();
        }

        self.readable.next = !self.built || self.bright.val();
        if self.built {
            self.ambient_scale.next = self.scale.val();
        } else {
            self.ambient_scale.next = self.full.into();
        }
    }
}
