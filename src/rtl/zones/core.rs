//! Wires the parts of a zoned core.

use super::super::ports::{self, Core, LIGHT, RESULTS, STATUS, Settings, Timing};
use super::delay::Delay;
use super::fade::Fading;
use super::gains::{self, Gains};
use super::gather::{self, Gather};
use super::intake::Intake;
use super::lane::{self, Lane};
use super::position::{Position, Raster};
use super::sender::{Sender, Sending};
use super::sequencer::Sequencer;
use super::silence::Silence;
use super::sizes::Tone;
use super::solver::Solver;
use super::tlc5947::{Chain, Tlc5947};
use crate::config::zones::Plan;
use crate::config::{Config, Drive, Mode, Video};
use crate::hdl::prelude::*;

const DOC: &str = "\
Local dimming for a grid of LED zones.

Each frame decides the zones' levels for the next. Each pixel is raised by as much as the light that
reaches it has fallen.";

/// The sequencer's own steps and the hand-overs between blocks, with a few clocks to spare.
const OVERHEAD: u32 = 8;

fn tone(c: &Config) -> Tone {
    Tone { bits: c.color.bits(), gamma: c.gamma, max_gain: c.max_gain }
}

/// The intake's register, and a lane.
fn latency(c: &Config, plan: &Plan) -> u32 {
    1 + lane::latency(tone(c), gains::latency(plan))
}

fn sending(c: &Config, plan: &Plan) -> Sending {
    Sending { zones: plan.grid.count(), scaled: c.policy.brightness, lead: latency(c, plan) }
}

fn chain(c: &Config, plan: &Plan) -> Option<Chain> {
    let (wiring, half_period) = (&c.zones.wiring, c.led_half_period());
    let chain =
        || Chain { channels: wiring.channels(plan.grid), chips: wiring.chips(plan.grid), half_period };
    (c.drive == Drive::Tlc5947).then(chain)
}

pub(crate) fn timing(c: &Config, plan: &Plan) -> Timing {
    let send = sending(c, plan).clocks() + chain(c, plan).map_or(0, |chain| chain.clocks()) + OVERHEAD;
    let solve = 2 * plan.grid.rows * plan.solve.row_clocks(plan.grid) + 2 * plan.map.row_clocks(plan.grid);
    Timing {
        latency: latency(c, plan),
        decision_clocks: gather::clocks(c.pixels_per_clock) + solve + send,
        reset_clocks: send,
    }
}

pub(crate) fn build(c: &Config, plan: &Plan) -> Core {
    let mut circuit = Assembly::new("core", DOC);
    let (core, tone, lanes) = (&mut circuit, tone(c), c.pixels_per_clock);
    let video_in = ports::video_in(core, c);
    let settings = Settings::declare(core, c);
    let video_out = ports::video_out(core, c.color.widths(), lanes);
    let raster =
        Raster { beats: plan.size[0] / lanes, lines: plan.size[1], streamed: c.video == Video::Axis };
    let fading = Fading { smooth: c.smoothing, holds: [c.hold, c.long_hold], step: c.zone_step() };

    let intake = core.add("intake", Intake::new(tone.bits, lanes, latency(c, plan)));
    let position = core.add("position", Position::new(raster, plan.cell_bits[1]));
    let silence = core.add("silence", Silence::new(c.timeout_clocks()));
    let gather = core.add("gather", Gather::new(plan, tone, lanes));
    let sequencer = core.add("sequencer", Sequencer::new(plan, c.has(Mode::Dls)));
    let solver = core.add("solver", Solver::new(plan, fading));
    let gains = core.add("gains", Gains::new(plan, tone, raster, lanes));
    let sender = core.add("sender", Sender::new(sending(c, plan)));

    // Gather.
    connect!(core, intake { video: video_in });
    connect!(core, position { pixel: intake.pixel, marked: intake.marked, restart: intake.restart });
    connect!(core, silence { pixel: intake.pixel });
    connect!(
        core,
        gather {
            pixel: intake.pixel,
            beat: position.beat,
            line_end: position.line_end,
            restart: intake.restart
        }
    );

    // Decide.
    connect!(
        core,
        sequencer {
            pixel: intake.pixel,
            frame_start: intake.frame_start,
            band_start: position.band_start,
            frame_end: intake.frame_end,
            armed: intake.armed,
            complete: position.complete,
            misshapen: position.misshapen,
            mode: settings.get("mode"),
            stopped: silence.stopped,
            gathered: gather.finished,
            row_done: solver.row_done,
            sent: sender.sent,
        }
    );
    connect!(
        core,
        solver {
            write: gather.write,
            address: gather.address,
            need: gather.need,
            flat: gather.flat,
            start: sequencer.start,
            cancel: sequencer.cancel,
            row: sequencer.row,
            first_pass: sequencer.first_pass,
            second_pass: sequencer.second_pass,
            fresh: sequencer.fresh,
        }
    );

    // Brighten.
    connect!(
        core,
        gains {
            node_valid: solver.node_valid,
            node: solver.node,
            node_row: sequencer.row.slice(0, 2),
            node_light: solver.node_light,
            beat: position.beat,
            line: position.line,
        }
    );
    let raising = core.add("raising_wait", Delay::new(1, gains::latency(plan) + 1));
    connect!(core, raising { early: sequencer.raising });
    let add_lane = |index: usize| {
        let lane = core.add(&format!("lane_{index}"), Lane::new(tone, gains::latency(plan)));
        for (code, color) in lane.code.iter().zip([&intake.r, &intake.g, &intake.b]) {
            core.connect(code, color.slice(index as u32 * tone.bits, tone.bits));
        }
        connect!(core, lane { boost: gains.boost[index], raising: raising.late, next_de: intake.next_de });
        core.connect(&gather.level[index], &lane.top_level);
        lane
    };
    let lanes: Vec<_> = (0..lanes as usize).map(add_lane).collect();
    for (channel, color) in [&video_out.r, &video_out.g, &video_out.b].into_iter().enumerate() {
        core.connect(color, Term::packed(lanes.iter().map(|lane| lane.raised[channel].term())));
    }
    connect!(core, video_out { de: intake.out_de, hsync: intake.out_hsync, vsync: intake.out_vsync });

    // Light.
    connect!(
        core,
        sender {
            second_pass: sequencer.second_pass,
            level_valid: solver.level_valid,
            new_level: solver.level,
            fresh: sequencer.fresh,
            send: sequencer.send,
            solving: sequencer.solving,
            busy: sequencer.busy,
            brightness: settings.get("brightness"),
        }
    );
    add_leds(core, &sender, chain(c, plan));

    for (name, flag, doc) in [
        ("busy", &sequencer.busy, "High while the core decides. A frame that starts now is late."),
        (
            "late",
            &sequencer.late,
            "High if the latest frame started too soon. It passes unchanged under full light.",
        ),
        (
            "oversize",
            &sequencer.oversize,
            "High if the last frame had another size than the panel, larger or smaller. The next passes unchanged under full light.",
        ),
        (
            "stopped",
            &silence.stopped,
            "High if no pixel has come for the whole timeout. Full light then returns.",
        ),
    ] {
        core.show(STATUS, name, flag, doc);
    }
    if c.has_bus() {
        core.show(
            RESULTS,
            "frame_end",
            &intake.frame_end,
            "A frame ends, and the settings are sampled. One clock.",
        );
        core.show(
            RESULTS,
            "frame_done",
            &sequencer.frame_done,
            "That frame's decision has been applied. One clock.",
        );
    }
    Core { circuit, timing: timing(c, plan) }
}

/// The plain port, or the serial drive in its place.
fn add_leds(core: &mut Assembly, sender: &Sender, chain: Option<Chain>) {
    let Some(chain) = chain else {
        core.connect(&sender.shown, &sender.latch);
        core.show(
            LIGHT,
            "led_write",
            &sender.write,
            "High for each zone's level, which is to be held back until `led_latch`.",
        );
        core.show(LIGHT, "led_index", &sender.index, "The zone: row by row, from the top left.");
        core.show(LIGHT, "led_level", &sender.level, "Its level. Linear; 4095 is full.");
        core.show(
            LIGHT,
            "led_latch",
            &sender.latch,
            "Every zone has been written, and all are to take their levels up. One clock.",
        );
        return;
    };
    let drive = core.add("drive", Tlc5947::new(&chain));
    connect!(
        core,
        drive {
            write: sender.write,
            index: sender.index,
            level: sender.level,
            latch: sender.latch,
            cancel: sender.cancel
        }
    );
    core.connect(&sender.shown, &drive.shown);
    core.show(LIGHT, "tlc_sclk", &drive.sclk, "To SCLK of every chip.");
    core.show(LIGHT, "tlc_sin", &drive.sin, "To SIN of the first chip.");
    core.show(LIGHT, "tlc_xlat", &drive.xlat, "To XLAT of every chip.");
    core.show(
        LIGHT,
        "tlc_blank",
        &drive.blank,
        "To BLANK of every chip, with a pull-up. High from reset until the first levels are latched.",
    );
}
