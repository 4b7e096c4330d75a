//! The pixel path: a list of stages, whose latencies add up. The dimmer's gain is in the middle of it.

pub(super) mod by_level;
mod curves;
mod dither;
mod fixed;
mod in_force;
mod line;
mod multiplier;
mod offset;
mod panel;
mod product;
mod quantize;
mod shift_add;
mod shoulder;
pub(super) mod stage;
mod stretch;
mod table;
mod tone;
mod weights;
mod window;

use super::interfaces::Video;
use crate::rtl::prelude::*;
pub(super) use in_force::Dimming;
use stage::{Build, Gain, Pixels, Stage, Staged};
pub(super) use window::Feed;

/// The gain that stretches a window. The first two do all that is needed where no picture option is in use.
pub(super) fn window_stages<'a>() -> Vec<Build<Feed<'a>>> {
    vec![table::build, multiplier::build, shoulder::build, stretch::build, panel::build]
}

/// In the order in which a pixel passes them. Each says whether a configuration builds it.
fn stages<G: Gain>(c: &Config, gain: Vec<Build<G>>) -> impl Iterator<Item = Stage<G>> {
    let (before, after): ([Build<G>; 2], [Build<G>; 2]) =
        ([held, offset::take_off], [quantize::build, offset::put_back]);
    before.into_iter().chain(gain).chain(after).filter_map(|stage| stage(c))
}

/// Most stages start from the intakes' registers.
fn held<G: Gain>(c: &Config) -> Option<Stage<G>> {
    let add = |_: &mut Assembly, _: &Config, feed: &G, _: &Pixels| Staged {
        lanes: feed.front().intakes.iter().map(|intake| intake.held.channels()).collect(),
        loading: None,
    };
    (!c.picture.is_plain() || c.has_zones()).then_some(Stage { latency: 1, load_clocks: 0, add })
}

/// Clocks from a pixel on the inputs to that pixel on the outputs.
pub(super) fn latency<G: Gain>(c: &Config, gain: Vec<Build<G>>) -> u32 {
    stages(c, gain).map(|stage| stage.latency).sum()
}

/// The most clocks that the stages take to load a window. They load side by side.
pub(super) fn load_clocks(c: &Config) -> u32 {
    stages(c, window_stages()).map(|stage| stage.load_clocks).max().unwrap_or(0)
}

/// Adds the stages, and gives `out` its colors. The result is high while any stage loads.
pub(super) fn add<G: Gain>(
    core: &mut Assembly,
    c: &Config,
    gain: Vec<Build<G>>,
    feed: &G,
    out: &Video,
) -> Term {
    let (mut pixels, mut loading) = (Pixels { lanes: feed.front().lanes.clone(), age: 0 }, Vec::new());
    for stage in stages(c, gain) {
        let staged = (stage.add)(core, c, feed, &pixels);
        pixels = Pixels { lanes: staged.lanes, age: pixels.age + stage.latency };
        loading.extend(staged.loading);
    }
    for (channel, port) in [&out.r, &out.g, &out.b].into_iter().enumerate() {
        core.connect(port, Term::packed(pixels.lanes.iter().map(|lane| lane[channel].clone())));
    }
    Term::any_of(loading)
}
