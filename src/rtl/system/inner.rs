//! The core, as a wrapper sees it.

use crate::rtl::ports::Pins;
use crate::rtl::prelude::*;

pub(super) struct Inner {
    pub child: Child,
    pub pins: Pins,
}

impl Inner {
    /// One of its pins, from outside.
    pub fn at(&self, pin: impl Source) -> Term {
        self.child.at(pin)
    }

    pub fn busy(&self) -> Term {
        self.at(&self.pins.flags.busy)
    }
}
