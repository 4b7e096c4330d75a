use crate::config::Config;
use crate::hdl::prelude::*;

block! {
    /// Notices that the video has stopped.
    Watchdog(c: &Config) as "watchdog"
    where bits = c.timeout_clocks().map_or(0, u64::ilog2);
    {
        /// An active pixel.
        pixel: Bit = input(1),
        /// No pixel has come for the whole timeout.
        stopped: Bit = output(1),
        /// The clocks since the last pixel. It stops when its top bit sets.
        idle: Bus = reg(bits + 1),
        top: u32 = bits,
        enabled: bool = c.timeout_clocks().is_some(),
    }
}

impl Logic for Watchdog {
    #[hdl_gen]
    fn update(&mut self) {
        self.stopped.next = self.enabled && self.idle.val().get_bit(self.top);
        if self.rst.val() || self.pixel.val() {
            self.idle.next = 0.into();
        } else {
            self.idle.next = self.idle.val() + !self.stopped.val();
        }
    }
}
