//! The registers, on a bus with a clock of its own. `docs/guides/software.md` describes them for users.
//!
//! ```text
//!        bus clock                          │            pixel clock
//! axi_lite or wishbone ─► file ─── *_sent ──┼─► shadow ─► settings ─► core
//!                          ▲ ◄─── *_shown ──┼──   ▲   ◄── status ◄───┤
//!                          ▲ ◄─── RAM ──────┼── copy ◄── results ◄──┘
//!                     answerer ◄── ask ─────┼── asker
//!                              ─── answer ──┼─►
//! ```
//!
//! The bus only ever reaches `file`, so it never waits for the pixel clock. `file` and `shadow` are made from the
//! register map. They swap copies of everything, again and again, under the handshake in `handshake`.

mod axi_lite;
mod capture;
mod copy;
mod file;
mod handshake;
mod pacing;
mod shadow;
mod transfer;
mod wishbone;

use super::inner::Inner;
use super::watch;
use crate::config::Control;
use crate::config::registers::signals::*;
use crate::config::registers::{self, Link, Register};
use crate::config::settings::Read;
use crate::rtl::ports::{Flags, Listing, Results};
use crate::rtl::prelude::*;

/// The two sides of the registers, for a part that has registers of its own.
pub(super) struct Registers {
    pub file: file::File,
    pub shadow: shadow::Shadow,
    /// The bus's clock, and its reset, active high.
    pub clocking: [Term; 2],
}

/// Puts the bus's parts beside the core, and gives the core its settings.
pub(super) fn add(system: &mut Assembly, core: &Inner, results: &Results, c: &Config) -> Registers {
    let map = registers::map(c);
    let is_wishbone = c.control == Control::Wishbone;
    let title = if is_wishbone { "Registers: Wishbone" } else { "Registers: AXI4-Lite" };
    let (interface, doc) = (
        Interface::new(title).on(c.bus_clock()),
        "The bus's clock, rising edge. It need not be related to `clk`.",
    );
    let clk: Bit = system.port(title, c.bus_clock(), input(1), doc);
    let (slave, rst, bus, read_data) = if is_wishbone {
        let it = system.add("wishbone", wishbone::Wishbone::new());
        system.export("wishbone", "wb_", &interface);
        ([it.clk, it.rst], it.reset, it.bus, it.read_data)
    } else {
        let it = system.add("axi_lite", axi_lite::AxiLite::new());
        system.export("axi_lite", "s_axi_", &interface);
        ([it.clk, it.rst], it.reset, it.bus, it.read_data)
    };
    let file = file::add(system, &map);
    let progress = system.add("progress", pacing::Progress::new());
    let answerer = system.add("answerer", handshake::Answerer::new());
    let asker = system.add("asker", handshake::Asker::new());
    let shadow = shadow::add(system, &map);
    system.export("registers", "irq", &interface);
    let watch = watch::add(system, core, title, [&clk.term(), &rst.term()]);
    system.time(&interface);

    // The bus's side.
    system.connect(&slave[0], &clk);
    system.connect(&slave[1], &rst);
    connect!(system, file { clk, rst, bus, send: answerer.send, receive: answerer.receive });
    system.connect(read_data, &file.read_data);
    system.connect(file.value(PENDING), &progress.pending);
    system.connect(file.value(CLOCK_STOPPED), &watch.stopped);
    system.connect(file.event(CLOCK_STOP), &watch.stops);
    connect!(system, answerer { clk, rst, ask: asker.ask });
    connect!(system, progress { clk, rst, send: answerer.send, receive: answerer.receive });
    connect!(system, progress { setting_written: file.setting_written, hold: file.value(HOLD) });
    let (witness, gates) = (system.add("witness", handshake::Witness::new()), &shadow.gates);
    connect!(system, witness { clk, rst });
    connect!(system, gates { bus_was_reset: witness.was_reset });

    // The pixel clock's side.
    connect!(system, asker { answer: answerer.answer, busy: core.busy() });
    connect!(system, gates { show, take_early, take }, asker);
    let registers = Registers { file, shadow, clocking: [clk.term(), rst.term()] };
    let parts = Parts { core, map: &map, registers: &registers, asker: &asker };
    let paced = parts.pace(system, c, results, &progress);
    let copier = results.listing.as_ref().map(|listing| parts.copy(system, listing, &answerer, &bus));
    connect!(system, asker { shown: copier.as_ref().map_or(asker.show.term(), |it| it.written.clone()) });
    let Registers { file, shadow, .. } = &registers;
    for field in registers::crossing(&map) {
        let signal = field.signal;
        let port = match (field.link, &copier) {
            (Link::Copied(_), Some(copier)) => copier.child.port(signal),
            _ => {
                file.join(system, shadow, field);
                shadow.value(signal)
            }
        };
        if field.is_setting() {
            system.connect(core.child.port(signal), port);
            continue;
        }
        // What neither has is for the part that the register belongs to.
        let source =
            paced.iter().find(|it| it.0 == signal).map(|it| it.1.clone()).or(core.child.find(signal));
        source.into_iter().for_each(|source| system.connect(&port, source));
    }
    registers
}

/// What the pacer and the copier are joined to.
struct Parts<'a> {
    core: &'a Inner,
    map: &'a [Register],
    registers: &'a Registers,
    asker: &'a handshake::Asker,
}

impl Parts<'_> {
    /// Adds what follows the frames, and returns the results that it gives.
    fn pace(
        &self,
        system: &mut Assembly,
        c: &Config,
        results: &Results,
        progress: &pacing::Progress,
    ) -> [(&'static str, Term); 4] {
        let Self { core, asker, .. } = self;
        let Flags { late, oversize, stopped, stalled, no_sync, .. } = &core.pins.flags;
        let (frame_end, frame_done) = (core.at(&results.frame_end), core.at(&results.frame_done));
        let (late, oversize) = (core.at(late) & &frame_end, core.at(oversize) & &frame_done);

        // The core's own timeout serves, if it is as long.
        let lost = stopped
            .as_ref()
            .zip(no_sync.as_ref())
            .map(|(stopped, no_sync)| core.at(stopped) | core.at(no_sync));
        let lost = lost.filter(|_| c.timeout_clocks() == Some(c.no_video_clocks()));
        let tally = system.add("tally", pacing::Tally::new(lost.is_none().then(|| c.no_video_clocks())));
        let counted = results.listing.as_ref().map_or(frame_done, |listing| core.at(&listing.start));
        connect!(system, tally { frame_end, counted, lost: lost.unwrap_or(false.term()) });

        let acts_at_once =
            registers::crossing(self.map).iter().any(|it| it.link == Link::Setting(Read::Always));
        let stalled = stalled.as_ref().map_or(late.clone() | &oversize, |stalled| core.at(stalled));
        let (pacer, gates) = (system.add("pacer", pacing::Pacer::new()), &self.registers.shadow.gates);
        connect!(system, pacer { frame_end, applies: core.at(&results.applies), video: tally.video });
        connect!(system, pacer { stalled, show: asker.show, take: asker.take });
        let grouped_sent = progress.grouped_sent.term() & acts_at_once;
        connect!(system, pacer { fresh_sent: progress.fresh_sent, grouped_sent });
        connect!(system, progress { waiting_shown: pacer.waiting_shown });
        connect!(system, gates { sample, apply }, pacer);
        [
            (VIDEO, tally.video.term()),
            (FRAME_COUNT, tally.frame_count.term()),
            (LATE_FRAME, late),
            (OVERSIZE_FRAME, oversize),
        ]
    }

    /// Adds the RAM for the histogram and the wide results. The caller connects the results.
    fn copy(
        &self,
        system: &mut Assembly,
        listing: &Listing,
        answerer: &handshake::Answerer,
        bus: &transfer::Transfer,
    ) -> copy::Copier {
        let Self { core, asker, map, registers: Registers { file, clocking: [clk, rst], .. } } = self;
        let request = system.add("request", capture::Request::new());
        let capture = system.add("capture", capture::Capture::new());
        let reader = &system.add("reader", copy::Reader::new(listing.bin.width(), copy::frame_places(map)));
        connect!(system, request { clk, rst, send: answerer.send, copied_shown: capture.copied_shown });
        connect!(system, request { capture_request_set: file.set(CAPTURE_REQUEST) });
        system.connect(file.value(CAPTURE_REQUEST), &request.capture_request);
        system.connect(file.value(CAPTURE_READY), &request.capture_ready);
        connect!(system, capture { show: asker.show, take: asker.take, wanted_sent: request.wanted_sent });
        connect!(system, capture { list_start: core.at(&listing.start), list_end: core.at(&listing.end) });
        connect!(system, capture { list_write: core.at(&listing.write) });
        connect!(system, reader { clk, rst, index: bus.read_index, receive: answerer.receive });

        let (show, keeps_bin) = (&asker.show, &capture.keeps_bin);
        let copier = copy::add(
            system,
            map,
            &copy::Around { core, listing, show, keeps_bin, clk, read: &bus.read, reader },
        );
        let sources = [reader.has_round.term(), reader.has_frame.term(), copier.read_word.clone()];
        file.copy.iter().flatten().zip(sources).for_each(|(port, source)| system.connect(port, source));
        copier
    }
}
