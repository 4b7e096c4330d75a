//! The core with one backlight.

use super::count::frames::Frames;
use super::count::{self, Counted, Samples, statistics};
use super::decide::applied::{Applied, Lights};
use super::decide::modes::{self, Question};
use super::decide::sequencer::Sequencer;
use super::decide::{self, adjust, watchdog};
use super::interfaces::Window;
use super::light::redraw::{self, Kept};
use super::light::{self, Events};
use super::pixel::{self, Feed, Front};
use super::ports::{self, Core, LIGHT, RESULTS, STATUS, Settings, Timing};
use super::shape::Shape;
use crate::config::{Config, Mode, Video};
use crate::hdl::prelude::*;

const DOC: &str = "\
Content-adaptive backlight dimming, after Shim, Chang and Pedram's EDLS-d.

Each frame's histogram decides the next frame's window. The pixels are stretched from that window to
the full range, and the backlight is dimmed to match.";

/// The sequencer's own states and the hand-overs between blocks, with a few clocks to spare.
const OVERHEAD: u32 = 32;

/// No decision is ready sooner than this after a frame's end, apart from the clocks that adjust its window.
const LEAST_CLOCKS: u32 = 8;

pub(super) fn timing(c: &Config) -> Timing {
    let clear = 1 << c.most_digits();
    let listing = if c.has_bus() { statistics::clocks(Shape::of(c)) } else { 0 };
    let latency = pixel::latency(c);
    let work = count::clocks(c) + listing + modes::clocks(c) + pixel::load_clocks(c).max(clear);
    Timing { latency, decision_clocks: work.max(latency) + OVERHEAD, reset_clocks: clear + OVERHEAD }
}

pub(super) fn build(c: &Config) -> Core {
    let timing = timing(c);
    let (mut circuit, shape) = (Assembly::new("core", DOC), Shape::of(c));
    let core = &mut circuit;
    let video_in = ports::video_in(core, c);
    let settings = Settings::declare(core, c);
    let video_out = ports::video_out(core, c.panel_color().widths(), shape.lanes);
    let backlight: Bus = core.port(LIGHT, "backlight", output(16), "Linear light; 65535 is full.");
    let shown = core.port(STATUS, "threshold", Window::new(c.color.bits(), output), "");
    core.redescribe("threshold_low", "The window in force: levels up to this one come out black.");
    core.redescribe(
        "threshold_high",
        "The window in force: levels from this one up come out at the top code.",
    );

    let front = Front::add(core, c, &video_in, &video_out);
    let frames = core.add("frames", Frames::new(shape));
    let sequencer = core.add("sequencer", Sequencer::new(modes::built(c), decide::adjust_clocks(c)));
    let applied = core.add("applied", Applied::new(Lights::of(c)));
    let syncs = &front.syncs;
    connect!(
        core,
        frames {
            pixel: syncs.pixel,
            vsync_edge: syncs.vsync_edge,
            busy: sequencer.busy,
            clear: sequencer.clear
        }
    );
    for (name, flag, doc) in [
        ("busy", &sequencer.busy, "High while the core decides. A frame that starts now is late."),
        (
            "late",
            &frames.late,
            "High if the latest frame started too soon. It keeps the old settings and is not counted.",
        ),
        (
            "oversize",
            &sequencer.oversize,
            "High if the last counted frame had too many pixels. It was not used.",
        ),
    ] {
        core.show(STATUS, name, flag, doc);
    }
    let [stopped, stalled] = watchdog::add(core, c, &frames, &sequencer, [&syncs.pixel, &syncs.quiet]);

    // Light. The pins follow the pixel path, or wait for its next frame where the panel keeps the last.
    let threshold = applied.threshold.clone();
    let kept = c.keeps_frames().then(|| core.add("kept", Kept::new(c.color.bits())));
    let (window, level, applies) = match &kept {
        Some(kept) => {
            connect!(core, kept { pixel: syncs.pixel, applies: sequencer.applies });
            connect!(core, kept { decided: threshold, decided_backlight: applied.backlight });
            (&kept.threshold, &kept.backlight, &kept.draws)
        }
        None => (&threshold, &applied.backlight, &sequencer.applies),
    };
    core.connect(&shown, window);
    core.connect(&backlight, level);
    if c.has_bus() {
        core.show(
            RESULTS,
            "applies",
            applies,
            "The light takes a frame's decision at the end of this clock.",
        );
    }
    let events = Events {
        vsync_edge: syncs.vsync_edge.term(),
        frame_end: frames.frame_end.term(),
        idle: sequencer.idle.term(),
        commit: sequencer.commit.term(),
        applies: applies.term(),
        abandons: sequencer.abandons.term(),
        shown: sequencer.applies.term(),
        complete: frames.complete.term() & (c.keeps_frames() && c.video == Video::Axis),
        stopped,
        stalled,
        decision_clocks: timing.decision_clocks,
    };
    let ruling = light::add(core, c, &settings, &events, &backlight.term());

    // Count.
    let samples = Samples {
        lanes: front.intakes.iter().map(|intake| intake.wide.clone()).collect(),
        counts: frames.counts.term(),
        searching: sequencer.searching.term(),
        clear: sequencer.clear.term(),
    };
    let Counted { samples, histogram, mean, mut start } =
        count::add(core, c, samples, sequencer.start.term(), &frames.pixels);
    let statistics = c.has_bus().then(|| {
        let statistics = statistics::add(core, shape, &samples, &threshold, &histogram, &events.frame_end);
        connect!(core, statistics { start: start, idle: sequencer.idle, pixels: frames.pixels });
        start = statistics.complete.term();
        statistics
    });

    // Decide.
    let question = Question {
        start,
        idle: sequencer.idle.term(),
        chosen: sequencer.chosen.term(),
        pixels: frames.pixels.term(),
        count: histogram.count.clone(),
        clearing: histogram.clearing.clone(),
        kept: histogram.kept.clone(),
        saturation: ruling.saturation.clone(),
        settings: &settings,
        samples: &samples,
    };
    let answer = modes::add(core, c, &question);
    let probe = answer.probe.unwrap_or(0.term());
    match statistics {
        Some(it) => core.connect(&histogram.probe, it.listing.select(&it.listed, probe)),
        None => core.connect(&histogram.probe, probe),
    }
    let new =
        adjust(core, c, &answer.wish, &sequencer, &threshold, [&ruling.cooler, &ruling.least_span], mean);
    connect!(
        core,
        applied {
            commit: sequencer.commit,
            restore: sequencer.restore,
            low: new.low,
            high: new.high,
            white: new.white
        }
    );
    if let Some(kept) = &kept {
        let pixels: Vec<_> = front.intakes.iter().map(|intake| intake.held.clone()).collect();
        let it = redraw::add(core, c, &pixels, &settings, [&ruling.mode, &ruling.saturation]);
        let shaping = Mode::mask(c.modes.iter().filter(|mode| mode.shapes()));
        connect!(core, it { pixel: syncs.pixel, active: frames.active, frame_end: frames.frame_end });
        connect!(core, it { applies: sequencer.applies, commit: sequencer.commit, arrived: new.arrived });
        let shaped = core.signal(
            "shaping",
            constant(8, shaping),
            "Bit k is set if mode k's curve follows the histogram.",
        );
        let shaped = shaped.bit(&sequencer.chosen) & c.shapes();
        connect!(core, it { shaped: shaped, unchanged: kept.unchanged, restless: ruling.restless });
    }

    // Brighten.
    let feed = Feed {
        front: &front,
        frame_end: frames.frame_end.term(),
        load: sequencer.load.term(),
        commit: sequencer.commit.term(),
        restore: sequencer.restore.term(),
        chosen: sequencer.chosen.term(),
        low: new.low,
        span: new.span,
        white: new.white,
        threshold,
        weighing: answer.weighing,
    };
    let mut loading = pixel::add(core, c, &feed, &video_out);
    // A quick decision waits for the frame's last pixel to leave a long path.
    if pixel::latency(c) > LEAST_CLOCKS + decide::adjust_clocks(c) {
        loading = loading | !(syncs.quiet.term() | &frames.late);
    }

    connect!(
        core,
        sequencer {
            mode: ruling.mode,
            active: frames.active,
            frame_end: frames.frame_end,
            late: frames.late,
            overflow: frames.overflow,
            quiet: syncs.quiet,
            found: answer.found,
            clearing: answer.clearing.unwrap_or(histogram.clearing),
            loading: loading,
        }
    );
    Core { circuit, timing }
}
