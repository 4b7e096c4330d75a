//! What a stage of the pixel path is, and what it is given.

use super::intake::Intake;
use super::syncs::Syncs;
use crate::config::Config;
use crate::hdl::prelude::*;
use crate::rtl::interfaces::{Weighing, Window};

/// One step of the pixel path, as a configuration builds it.
pub(super) struct Stage {
    /// Clocks from its pixels in to its pixels out. At least one.
    pub latency: u32,
    /// The most clocks for which it loads a new decision.
    pub load_clocks: u32,
    pub add: fn(&mut Assembly, &Config, &Feed, &Pixels) -> Staged,
}

/// Red, green and blue of each lane, at some point of the path.
pub(super) struct Pixels {
    pub lanes: Vec<[Term; 3]>,
    /// The clocks since they were on the core's inputs.
    pub age: u32,
}

impl Pixels {
    /// Sends each code through what `add` makes of a block's name, the channel, the lane and the code.
    pub fn map(&self, stage: &str, mut add: impl FnMut(&str, usize, usize, &Term) -> Term) -> Staged {
        let lane = |(lane, pixel): (usize, &[Term; 3])| {
            [0, 1, 2].map(|channel| {
                add(&format!("{stage}_{}", channel_name(channel, lane)), channel, lane, &pixel[channel])
            })
        };
        Staged { lanes: self.lanes.iter().enumerate().map(lane).collect(), loading: None }
    }
}

/// What a stage gives back.
pub(super) struct Staged {
    /// Registered. Those of a stage that can be the last are zero unless [`Front::arriving`] was high.
    pub lanes: Vec<[Term; 3]>,
    /// High from the clock after `load` until the new decision can be committed.
    pub loading: Option<Term>,
}

/// The start of the path, which every stage and the histogram share.
pub(crate) struct Front {
    pub syncs: Syncs,
    pub intakes: Vec<Intake>,
    pub(super) pins: Pixels,
    pub(super) in_de: Term,
    pub(super) in_hsync: Term,
    pub(super) latency: u32,
}

impl Front {
    /// High while the pixels of this age are active ones.
    pub(super) fn active(&self, age: u32) -> Term {
        age.checked_sub(1).map_or(self.in_de.clone(), |tap| self.syncs.active.bit(tap))
    }

    /// High in the clock before active pixels reach this age.
    pub(super) fn arriving(&self, age: u32) -> Term {
        if age == self.latency { self.syncs.next_de.term() } else { self.active(age - 1) }
    }
}

/// What the rest of the core tells the stages.
pub(crate) struct Feed<'a> {
    pub front: &'a Front,
    /// A frame ends, in step with the pixels of age 1. One clock.
    pub frame_end: Term,
    /// The new decision stands. One clock.
    pub load: Term,
    /// It is put in force. One clock.
    pub commit: Term,
    /// Pixels are to pass unchanged again.
    pub restore: Term,
    /// The mode, lowest level, span and white level of the new decision.
    pub chosen: Term,
    pub low: Term,
    pub span: Term,
    pub white: Term,
    /// The window in force.
    pub threshold: Window,
    pub weighing: Option<Weighing>,
}

/// The name of a channel's block in a lane.
pub(super) fn channel_name(channel: usize, lane: usize) -> String {
    format!("{}_{lane}", ["red", "green", "blue"][channel])
}
