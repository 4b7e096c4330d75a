//! The core: framing, a dimmer, and the light.

use super::dimmer::{Context, Dimmer};
use super::framing::Front;
use super::framing::watchdog::Alarm;
use super::light::{self, Events};
use super::ports::{self, Core, FRAMING, Pins, Settings, Timing};
use crate::rtl::prelude::*;

pub(super) fn build<D: Dimmer>(
    c: &Config,
    timing: Timing,
    dimmer: impl FnOnce(&mut Assembly, &Front) -> D,
) -> Core {
    let mut circuit = Assembly::new("core", D::DOC);
    let core = &mut circuit;
    let video_in = ports::video_in(core, c);
    let settings = &Settings::declare(core, c);
    let video_out = ports::video_out(core, c.panel_color().widths(), c.pixels_per_clock);

    let front = &Front::add(core, c, timing.latency, video_in.clone(), &video_out);
    let dimmer = dimmer(core, front);
    let progress = &dimmer.progress();
    let alarm = &Alarm::add(core, c, front, progress);
    let events = Events { front, progress, alarm, dimming: dimmer.dimming(), timing };
    let (ruling, lamps) = light::add(core, c, settings, &events);
    let filled = c.closes_frames().then(|| {
        let filled = events.dimming.complete.clone() & !progress.overflow.clone();
        core.give(FRAMING, "filled", 1, filled, "The frame has had exactly the panel's pixels.")
    });
    let flags = alarm.show(core, c, front, progress);
    let results =
        dimmer.finish(core, c, &Context { front, settings, alarm, ruling: &ruling, video_out: &video_out });
    Core { circuit, timing, pins: Pins { video_in, video_out, flags, lamps, results, filled } }
}
