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

use super::watch;
use crate::config::registers::{self, Link, Register};
use crate::config::settings::Read;
use crate::config::{Config, Control};
use crate::hdl::prelude::*;

/// The two sides of the registers, for a part that has registers of its own.
pub(super) struct Registers {
    pub file: Child,
    pub shadow: Child,
    /// The bus's clock, and its reset, active high.
    pub clocking: [Term; 2],
}

/// Puts the bus's parts beside the core, and gives the core its settings.
pub(super) fn add(system: &mut Assembly, core: &Child, c: &Config) -> Registers {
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
    let file = system.nest("registers", file::file(&map));
    let progress = system.add("progress", pacing::Progress::new());
    let answerer = system.add("answerer", handshake::Answerer::new());
    let asker = system.add("asker", handshake::Asker::new());
    let shadow = system.nest("shadow", shadow::shadow(&map));
    system.export("registers", "irq", &interface);
    let watch = watch::add(system, core, c, title, [&clk.term(), &rst.term()]);
    system.time(&interface);

    // The bus's side.
    for (port, source) in
        [(slave[0].term(), &clk), (slave[1].term(), &rst), (file.port("clk"), &clk), (file.port("rst"), &rst)]
    {
        system.connect(port, source);
    }
    system.connect(read_data, file.port("read_data"));
    system.connect(file.port("bus"), &bus);
    for (port, source) in [
        ("send", &answerer.send),
        ("receive", &answerer.receive),
        ("pending", &progress.pending),
        ("clock_stopped", &watch.stopped),
        ("clock_stop_event", &watch.stops),
    ] {
        system.connect(file.port(port), source);
    }
    connect!(system, answerer { clk: clk, rst: rst, ask: asker.ask });
    connect!(
        system,
        progress {
            clk: clk,
            rst: rst,
            setting_written: file.port("setting_written"),
            hold: file.port("hold"),
            send: answerer.send,
            receive: answerer.receive,
        }
    );
    let witness = system.add("witness", handshake::Witness::new());
    connect!(system, witness { clk: clk, rst: rst });
    system.connect(shadow.port("bus_was_reset"), &witness.was_reset);
    let released = format!("{}_released", shadow::KEPT);
    shadow.find(&released).into_iter().for_each(|port| system.connect(port, file.port(&released)));

    // The pixel clock's side.
    connect!(system, asker { answer: answerer.answer, busy: core.port("busy") });
    for (port, source) in [("show", &asker.show), ("take_early", &asker.take_early), ("take", &asker.take)] {
        system.connect(shadow.port(port), source);
    }
    let registers = Registers { file, shadow, clocking: [clk.term(), rst.term()] };
    let parts = Parts { core, map: &map, registers: &registers, asker: &asker };
    let paced = parts.pace(system, c, &progress);
    let copier = parts.copy(system, c, &answerer, &bus);
    let Registers { file, shadow, .. } = &registers;
    for field in registers::crossing(&map) {
        let signal = field.signal;
        if field.is_setting() {
            let sent = format!("{signal}_sent");
            system.connect(shadow.port(&sent), file.port(&sent));
            system.connect(core.port(signal), shadow.port(signal));
            continue;
        }
        let target = match (field.link, &copier) {
            (Link::Copied(_), Some(copier)) => copier,
            _ => {
                let shown = format!("{signal}_shown");
                system.connect(file.port(&shown), shadow.port(&shown));
                shadow
            }
        };
        // What neither has is for the part that the register belongs to.
        let source = paced.iter().find(|it| it.0 == signal).map(|it| it.1.clone()).or(core.find(signal));
        source.into_iter().for_each(|source| system.connect(target.port(signal), source));
    }
    registers
}

/// What the pacer and the copier are joined to.
struct Parts<'a> {
    core: &'a Child,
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
        progress: &pacing::Progress,
    ) -> [(&'static str, Term); 4] {
        let Self { core, asker, .. } = self;
        let (frame_end, frame_done) = (core.port("frame_end"), core.port("frame_done"));
        let (late, oversize) = (core.port("late") & &frame_end, core.port("oversize") & &frame_done);

        // The core's own timeout serves, if it is as long.
        let lost = core.find("stopped").zip(core.find("no_sync")).map(|(stopped, no_sync)| stopped | no_sync);
        let lost = lost.filter(|_| c.timeout_clocks() == Some(c.no_video_clocks()));
        let tally = system.add("tally", pacing::Tally::new(lost.is_none().then(|| c.no_video_clocks())));
        let counted = core.find("list_start").unwrap_or(frame_done.clone());
        connect!(
            system,
            tally { frame_end: frame_end, counted: counted, lost: lost.unwrap_or(false.term()) }
        );

        let acts_at_once =
            registers::crossing(self.map).iter().any(|it| it.link == Link::Setting(Read::Always));
        let pacer = system.add("pacer", pacing::Pacer::new());
        connect!(
            system,
            pacer {
                frame_end: frame_end,
                applies: core.find("applies").unwrap_or(frame_done),
                video: tally.video,
                stalled: core.find("stalled").unwrap_or(late.clone() | &oversize),
                show: asker.show,
                take: asker.take,
                fresh_sent: progress.fresh_sent,
                grouped_sent: progress.grouped_sent.term() & acts_at_once,
            }
        );
        connect!(system, progress { waiting_shown: pacer.waiting_shown });
        system.connect(self.registers.shadow.port("sample"), &pacer.sample);
        system.connect(self.registers.shadow.port("apply"), &pacer.apply);
        [
            ("video", tally.video.term()),
            ("frame_count", tally.frame_count.term()),
            ("late_frame", late),
            ("oversize_frame", oversize),
        ]
    }

    /// Adds the RAM for the histogram and the wide results, if the core has a histogram. The caller connects the results.
    fn copy(
        &self,
        system: &mut Assembly,
        c: &Config,
        answerer: &handshake::Answerer,
        bus: &transfer::Transfer,
    ) -> Option<Child> {
        let Self { core, asker, map, registers: Registers { file, clocking: [clk, rst], .. } } = self;
        let Some(list_write) = core.find("list_write") else {
            connect!(system, asker { shown: asker.show });
            return None;
        };
        let request = system.add("request", capture::Request::new());
        let capture = system.add("capture", capture::Capture::new());
        let copier = system.nest("copier", copy::writer(map, c.d, c.count_bits()));
        let reader = system.add("reader", copy::Reader::new(c.d, copy::frame_places(map)));
        connect!(system, asker { shown: copier.port("written") });
        connect!(
            system,
            request {
                clk: clk,
                rst: rst,
                capture_request_set: file.port("capture_request_set"),
                send: answerer.send,
                copied_shown: capture.copied_shown,
            }
        );
        connect!(
            system,
            capture {
                list_write: list_write,
                list_start: core.port("list_start"),
                list_end: core.port("list_end"),
                show: asker.show,
                take: asker.take,
                wanted_sent: request.wanted_sent,
            }
        );
        connect!(
            system,
            reader {
                clk: clk,
                rst: rst,
                index: bus.read_index,
                receive: answerer.receive,
                shown_round: copier.port("shown_round"),
                shown_frame: copier.port("shown_frame"),
                shown_counted: copier.port("shown_counted"),
            }
        );
        for port in ["list_start", "list_end", "list_bin", "list_count"] {
            system.connect(copier.port(port), core.port(port));
        }
        for (port, source) in [
            (copier.port("show"), asker.show.term()),
            (copier.port("keeps_bin"), capture.keeps_bin.term()),
            (copier.port("read_clk"), clk.clone()),
            (copier.port("read"), bus.read.term()),
            (copier.port("read_address"), reader.address.term()),
            (file.port("copied"), copier.port("read_word")),
            (file.port("has_round"), reader.has_round.term()),
            (file.port("has_frame"), reader.has_frame.term()),
            (file.port("capture_request"), request.capture_request.term()),
            (file.port("capture_ready"), request.capture_ready.term()),
        ] {
            system.connect(port, source);
        }
        Some(copier)
    }
}
