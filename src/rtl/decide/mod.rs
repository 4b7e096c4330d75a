//! The work between frames. `sequencer` runs a search from `modes`, has its wish adjusted by `limit`, `smoother`
//! and `gentle`, and has the pixel path loaded. `applied` then switches window and backlight together.

pub(super) mod applied;
mod gentle;
mod limit;
pub(super) mod modes;
mod scene;
pub(super) mod sequencer;
mod slide;
mod smoother;
mod tables;

use crate::config::Mode;
use crate::rtl::prelude::*;
use gentle::Adjusted;
use limit::GainLimit;
use scene::{Edges, Scene};
use sequencer::Sequencer;
use slide::Slide;
use smoother::{Pace, Smoother};

fn slides(c: &Config) -> bool {
    c.smoothing && c.policy.has_slider()
}

/// The registers between a mode's wish and the last of what [`adjust`] makes of it.
pub(super) fn adjust_clocks(c: &Config) -> u32 {
    let scene = if c.tells_scenes() { scene::CLOCKS } else { 0 };
    let slide = if slides(c) { slide::CLOCKS } else { 0 };
    let smoothing = if c.smoothing { smoother::CLOCKS } else { 0 };
    let gentle = if c.is_gentle() { gentle::clocks(c) } else { 0 };
    limit::CLOCKS + slide + scene + smoothing + u32::from(c.squeezes()) + gentle
}

/// Turns what a mode asks for into what is applied. `cut` is there for a gentle light, and lets that go anywhere.
pub(super) fn adjust(
    core: &mut Assembly,
    c: &Config,
    wish: &modes::Wished,
    sequencer: &Sequencer,
    threshold: &Window,
    ruling: [&Term; 2],
    [mean, cut]: [Option<Term>; 2],
) -> Adjusted {
    let Some(cut) = cut else { return smooth(core, c, wish, sequencer, threshold, ruling, mean) };
    let last = gentle::last_aim(core, c, sequencer);
    let (aim, new) = (smooth(core, c, wish, sequencer, &last.aim, ruling, mean), &last.new);
    connect!(core, new { low, high }, aim);
    gentle::add(core, c, aim, sequencer, threshold, &cut)
}

/// Brings a wish within the gain limit, and moves the window toward it from `threshold`.
fn smooth(
    core: &mut Assembly,
    c: &Config,
    wish: &modes::Wished,
    sequencer: &Sequencer,
    threshold: &Window,
    [cooler, least_notch]: [&Term; 2],
    mean: Option<Term>,
) -> Adjusted {
    let shape = Shape::of(c);
    let limit = core.add("limit", GainLimit::new(shape, c.moves_low_edge()));
    let wanted = &limit.wanted;
    connect!(core, limit { idle: sequencer.idle, min_span: least_notch });
    connect!(core, wanted { low, span, white }, wish);
    let (mut window, mut span, mut squeeze) = (limit.new.clone(), limit.span, limit.squeeze.clone());
    if slides(c) {
        let slide = core.add("slide", Slide::new(c.color.bits()));
        connect!(core, slide { cooler, wanted: window, threshold });
        window = slide.slid;
    }
    let (two_edges, mut overlaid) = (c.moves_low_edge(), false.term());
    if let Some(mean) = &mean {
        let edges = Edges { low: two_edges, squeeze: c.squeezes(), leaves_room: c.has(Mode::Quality) };
        let scene = core.add("scene", Scene::new(c.color.bits(), c.long_hold, edges));
        connect!(core, scene { commit: sequencer.commit, restore: sequencer.restore, cooler });
        connect!(core, scene { mean, wanted: window, wanted_squeeze: squeeze });
        (window, squeeze, overlaid) = (scene.held, scene.squeeze, scene.overlaid.term());
    }
    if c.smoothing {
        let pace = Pace {
            hold: c.hold,
            long_hold: c.blink_hold(),
            step: c.dim_levels(),
            origin_digits: c.origin_digits(),
            scenes: c.scenes,
        };
        let mean = mean.unwrap_or(0.term());
        let smoother = core.add("smoother", Smoother::new(shape, pace, two_edges, c.squeezes()));
        connect!(core, smoother { idle, commit, restore }, sequencer);
        connect!(core, smoother { cooler, wanted: window, wanted_squeeze: squeeze });
        connect!(core, smoother { threshold, mean, overlaid });
        (window, span, squeeze) = (smoother.new, smoother.span, smoother.squeeze);
    }
    let mut white = span.term();
    if c.squeezes() {
        let doc = "The level at which the viewer is to see the top code.";
        let level: Bus = core.declare("new_white", reg(c.color.bits()), doc);
        core.connect(&level, span.term() - &squeeze);
        white = level.term();
    }
    let arrived = window.low.equals(&limit.new.low)
        & window.high.equals(&limit.new.high)
        & (squeeze.equals(&limit.squeeze) | !c.squeezes());
    let arrived = arrived | !c.smoothing;
    Adjusted { arrived, low: window.low.term(), high: window.high.term(), span: span.term(), white }
}
