use crate::hdl::prelude::*;

block! {
    /// Notices that the video has stopped.
    Silence(timeout: Option<u64>) as "silence"
    where bits = timeout.map_or(0, u64::ilog2);
    {
        /// An active pixel.
        pixel: Bit = input(1),
        /// No pixel has come for the whole timeout.
        stopped: Bit = output(1),
        /// The clocks since the last pixel. It stops when its top bit sets.
        idle: Bus = reg(bits + 1),
        enabled: bool = timeout.is_some(),
    }
}

impl Logic for Silence {
    #[logic]
    fn update(&mut self) {
        self.stopped.next = self.enabled && msb(self.idle.val());
        self.idle.next = select(self.rst.val() || self.pixel.val(), 0, self.idle.val() + !self.stopped.val());
    }
}
