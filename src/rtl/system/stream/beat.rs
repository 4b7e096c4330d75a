//! What the two ends of a stream share.

/// The clocks that inlet and outlet add to the core's latency.
pub(super) const LATENCY: u32 = 3;

/// The pixels of one transfer.
#[derive(Clone, Copy)]
pub(crate) struct Beat {
    pub widths: [u32; 3],
    pub lanes: u32,
}

impl Beat {
    pub fn pixel_bits(self) -> u32 {
        self.widths.iter().sum()
    }

    pub fn bits(self) -> u32 {
        self.pixel_bits() * self.lanes
    }

    pub fn tdata_bits(self) -> u32 {
        self.bits().next_multiple_of(8)
    }
}
