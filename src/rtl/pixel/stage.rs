//! What a stage of the pixel path is, and what it is given.

use crate::rtl::framing::Front;
use crate::rtl::prelude::*;

/// One step of the pixel path, as a configuration builds it.
pub(crate) struct Stage<G> {
    /// Clocks from its pixels in to its pixels out. At least one.
    pub latency: u32,
    /// The most clocks for which it loads a new decision.
    pub load_clocks: u32,
    pub add: fn(&mut Assembly, &Config, &G, &Pixels) -> Staged,
}

/// A stage, if the configuration has it.
pub(crate) type Build<G> = fn(&Config) -> Option<Stage<G>>;

/// Red, green and blue of each lane, at some point of the path.
pub(crate) struct Pixels {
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
pub(crate) struct Staged {
    /// Registered. Those of a stage that can be the last are zero unless [`Front::arriving`] was high.
    pub lanes: Vec<[Term; 3]>,
    /// High from the clock after `load` until the new decision can be committed.
    pub loading: Option<Term>,
}

/// What a dimmer tells the stages that every core may have.
pub(crate) trait Gain {
    fn front(&self) -> &Front;

    /// Whether the pixels of this age are raised. Otherwise every code passes unchanged. `stage` names what is added.
    fn dims(&self, core: &mut Assembly, stage: &str, age: u32) -> Term;

    /// The code that comes out black in a channel of this width, if that can be above black's own.
    fn low_edge(&self, _: &mut Assembly, _: &Config, _name: &'static str, _width: u32) -> Option<Term> {
        None
    }
}

/// The name of a channel's block in a lane.
pub(crate) fn channel_name(channel: usize, lane: usize) -> String {
    format!("{}_{lane}", ["red", "green", "blue"][channel])
}
