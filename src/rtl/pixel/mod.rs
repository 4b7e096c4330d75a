//! The pixel path: a list of stages, whose latencies add up.

mod by_level;
mod curves;
mod dither;
mod fixed;
mod in_force;
mod intake;
mod line;
mod multiplier;
mod offset;
mod panel;
mod product;
mod quantize;
mod shift_add;
mod shoulder;
mod stage;
mod stretch;
mod syncs;
mod table;
mod tone;
mod weights;

use super::interfaces::Video;
use crate::config::Config;
use crate::hdl::prelude::*;
use intake::Intake;
pub(super) use stage::{Feed, Front};
use stage::{Pixels, Stage, Staged};
use syncs::Syncs;

/// In the order in which a pixel passes them. Each says whether a configuration builds it.
const STAGES: &[fn(&Config) -> Option<Stage>] = &[
    table::build,
    multiplier::build,
    held,
    offset::take_off,
    shoulder::build,
    stretch::build,
    panel::build,
    quantize::build,
    offset::put_back,
];

/// The stages of the picture options start from the intakes' registers.
fn held(c: &Config) -> Option<Stage> {
    let add = |_: &mut Assembly, _: &Config, feed: &Feed, _: &Pixels| Staged {
        lanes: feed.front.intakes.iter().map(|intake| intake.held.channels()).collect(),
        loading: None,
    };
    (!c.picture.is_plain()).then_some(Stage { latency: 1, load_clocks: 0, add })
}

fn stages(c: &Config) -> impl Iterator<Item = Stage> {
    STAGES.iter().filter_map(|stage| stage(c))
}

/// Clocks from a pixel on the inputs to that pixel on the outputs.
pub(super) fn latency(c: &Config) -> u32 {
    stages(c).map(|stage| stage.latency).sum()
}

/// The most clocks that the stages take to load a decision. They load side by side.
pub(super) fn load_clocks(c: &Config) -> u32 {
    stages(c).map(|stage| stage.load_clocks).max().unwrap_or(0)
}

impl Front {
    /// Takes the video in, and gives `out` its data enable and syncs.
    pub(super) fn add(core: &mut Assembly, c: &Config, video: &Video, out: &Video) -> Self {
        let (latency, [r, g, b]) = (latency(c), c.color.widths());
        let syncs = core.add("syncs", Syncs::new(latency, c.frame_gap()));
        let (pins, delayed) = (&syncs.r#in, &syncs.out);
        connect!(core, pins { de: video.de, hsync: video.hsync, vsync: video.vsync });
        connect!(core, out { de: delayed.de, hsync: delayed.hsync, vsync: delayed.vsync });
        let (mut intakes, mut lanes) = (Vec::new(), Vec::new());
        for lane in 0..c.pixels_per_clock {
            let [r, g, b] =
                [video.r.slice(lane * r, r), video.g.slice(lane * g, g), video.b.slice(lane * b, b)];
            let intake = core.add(&format!("intake_{lane}"), Intake::new(c.color));
            let pixel = &intake.pixel;
            connect!(core, intake { active: video.de });
            connect!(core, pixel { r: r, g: g, b: b });
            intakes.push(intake);
            lanes.push([r, g, b]);
        }
        Self {
            syncs,
            intakes,
            pins: Pixels { lanes, age: 0 },
            in_de: video.de.term(),
            in_hsync: video.hsync.term(),
            latency,
        }
    }
}

/// Adds the stages, and gives `out` its colors. The result is high while any stage loads.
pub(super) fn add(core: &mut Assembly, c: &Config, feed: &Feed, out: &Video) -> Term {
    let (mut pixels, mut loading) = (Pixels { lanes: feed.front.pins.lanes.clone(), age: 0 }, Vec::new());
    for stage in stages(c) {
        let staged = (stage.add)(core, c, feed, &pixels);
        pixels = Pixels { lanes: staged.lanes, age: pixels.age + stage.latency };
        loading.extend(staged.loading);
    }
    for (channel, port) in [&out.r, &out.g, &out.b].into_iter().enumerate() {
        core.connect(port, Term::packed(pixels.lanes.iter().map(|lane| lane[channel].clone())));
    }
    Term::any_of(loading)
}
