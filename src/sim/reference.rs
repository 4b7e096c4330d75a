//! The rules of the parallel interface: which frames the model sees, and when its decisions must show.

use std::sync::Arc;

use super::follow::Follow;
use crate::config::Config;
use crate::emit::Timing;
use crate::model::{Curve, Frame, Model, Scan, Settings};

/// The clocks within which `late` follows the start of a frame.
pub const PROMPT: u64 = 8;

/// With patches, the clocks within which the pins follow a whole picture's last pixel.
const COVERING: u64 = 6;

/// No decision takes fewer clocks than this.
const SHORTEST_DECISION: u64 = 16;

/// The outputs that change together, between frames.
pub const DECISION_PORTS: [&str; 3] = ["threshold_low", "threshold_high", "backlight"];
pub type DecisionValues = [u32; DECISION_PORTS.len()];

fn decision(model: &Model) -> DecisionValues {
    let decision = model.decision();
    [decision.threshold_low, decision.threshold_high, decision.backlight].map(u32::from)
}

/// A dimmer's levels, with the slider's share and the room's that belong to them.
#[derive(Clone, PartialEq)]
pub struct Dimming {
    pub levels: Arc<[u32]>,
    pub shares: [u8; 2],
    /// While a wave runs down the zones: the first that it has not reached, and the shares from there on.
    pub ahead: Option<(usize, [u8; 2])>,
}

fn dimming(model: &Model) -> Dimming {
    Dimming { levels: model.levels().into(), shares: model.shares(), ahead: None }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// No edge of `in_vsync` has come since reset.
    Unlocked,
    Blanking,
    Counting,
    /// In a frame that started late.
    Skipping,
}

/// What a core must do, given the events on its inputs. All times are clock numbers.
pub struct Reference {
    config: Config,
    timing: Timing,
    phase: Phase,
    /// The model whose decision is in force.
    model: Model,
    /// The model after the last frame, which takes over if the next frame leaves the core time to decide.
    candidate: Option<Model>,
    curve: Curve,
    /// Its caller tells it where lines end.
    pub scan: Scan,
    /// The frame's pixels so far.
    frame: Frame,
    /// Zones also need each of its lines to be of the panel's width, and the frame not to start on this clock.
    is_regular: bool,
    restarted: u64,
    /// `busy` must be high on these clocks, and low from `ready` on.
    surely_busy: std::ops::Range<u64>,
    ready: u64,
    /// The video has stopped for longer than the timeout, and no pixel has come since.
    stopped: bool,
    /// With patches, the fail safe has acted, and the pins follow at the next pixel.
    gave_up: bool,
    /// The pins `redraw` and `unheld` on this clock, and the first as the latest frame started.
    pub asking: [bool; 2],
    answered: bool,
    /// The last counted frame did not fit.
    was_oversize: bool,
    /// A decision has been applied, or will be by this clock.
    recovers: Option<u64>,
    /// That of [`Self::model`].
    pub dimming: Dimming,
    /// The dimming before that, and the clock up to which it may still hold.
    before: (Dimming, u64),
    /// The decision for the pixels now coming in.
    pub applied: DecisionValues,
    pub decision: Follow<DecisionValues>,
    pub late: Follow<u32>,
    pub oversize: Follow<u32>,
}

impl Reference {
    /// A core whose `rst` is high at `clock`.
    pub fn new(config: &Config, timing: Timing, clock: u64) -> Self {
        let model = Model::new(config);
        Self {
            config: config.clone(),
            timing,
            phase: Phase::Unlocked,
            candidate: None,
            curve: model.curve(),
            scan: Scan::default(),
            frame: Frame {
                width: config.resolution.width,
                height: config.resolution.height,
                pixels: Vec::new(),
            },
            is_regular: true,
            restarted: 0,
            surely_busy: 0..0,
            ready: clock + 1 + u64::from(timing.reset_clocks),
            stopped: false,
            gave_up: false,
            asking: [false; 2],
            answered: false,
            was_oversize: false,
            recovers: None,
            dimming: dimming(&model),
            before: (dimming(&model), 0),
            applied: decision(&model),
            decision: Follow::new(decision(&model)),
            late: Follow::new(0),
            oversize: Follow::new(0),
            model,
        }
    }

    /// The model as it stands for a next frame that starts in time.
    pub fn model(&self) -> &Model {
        self.candidate.as_ref().unwrap_or(&self.model)
    }

    /// Whether zones have levels of their own, or are about to.
    #[inline]
    pub fn raises(&self) -> bool {
        self.model().zones().is_some_and(|zones| zones.raises())
    }

    /// The model as it would stand if the frame ended now, with its settings unchanged.
    pub fn after_frame(&self) -> Model {
        let mut next = self.model().clone();
        if self.phase == Phase::Counting {
            self.end_frame(&mut next, self.fits());
        }
        next
    }

    /// The model sees for itself that a frame has too many pixels for a histogram, and can settle on such a still.
    fn end_frame(&self, model: &mut Model, is_used: bool) {
        let is_counted = !self.config.has_zones() && !self.fits();
        if is_used || is_counted { model.observe(&self.frame) } else { model.skip() }
    }

    /// Whether the frame would be of use if it ended now.
    fn fits(&self) -> bool {
        let (pixels, most) = (self.frame.pixels.len(), self.config.resolution.pixels() as usize);
        if self.config.has_zones() { self.is_regular && pixels == most } else { pixels <= most }
    }

    /// Whether a frame in this phase is taken in. Zones have no histogram to wait for, so even a late one is.
    fn gathers(&self, phase: Phase) -> bool {
        phase == Phase::Counting || (phase == Phase::Skipping && self.config.has_zones())
    }

    /// The dimmings that may hold at `clock`, the latest last.
    #[inline]
    pub fn dimmings(&self, clock: u64) -> impl Iterator<Item = &Dimming> {
        (clock <= self.before.1).then_some(&self.before.0).into_iter().chain([&self.dimming])
    }

    /// Whether a pixel now goes into a decision that can be applied, as far as the core can tell.
    #[inline]
    pub fn counts(&self) -> bool {
        self.phase == Phase::Counting
            && !self.was_oversize
            && self.is_regular
            && self.frame.pixels.len() < self.config.resolution.pixels() as usize
    }

    /// Once for each decision that is applied, and for the first edge after reset: the clock by which that is done.
    #[inline]
    pub fn take_recovery(&mut self, clock: u64) -> Option<u64> {
        self.recovers.take_if(|due| *due <= clock || self.candidate.is_none())
    }

    /// Lets the pins change to the latest decision, and requires that by clock `due`. Where the panel keeps its
    /// frame, they wait for [`draw`](Self::draw) instead.
    fn expect(&mut self, due: u64) {
        let new = dimming(self.model());
        let old = std::mem::replace(&mut self.dimming, new);
        if self.config.takes_patches() {
            self.before = (old, due);
        } else if !self.config.keeps_frames() {
            self.decision.expect(decision(self.model()), due);
            self.before = (old, due);
        } else if self.before.1 != u64::MAX {
            self.before = (old, u64::MAX);
        }
    }

    /// Zones return to full light, which keeps the core busy for a round.
    fn restore_zones(&mut self, clock: u64) {
        if self.config.has_zones() {
            self.model.spoil();
            (self.curve, self.dimming) = (self.model.curve(), dimming(&self.model));
            self.ready = self.ready.max(clock + 1 + u64::from(self.timing.reset_clocks));
        }
    }

    /// Whether a line ends after the pixels so far.
    #[inline]
    pub fn line_ends(&mut self, ends: bool) {
        if self.config.has_zones() && self.phase != Phase::Unlocked {
            self.is_regular &= ends == (self.frame.pixels.len() as u32).is_multiple_of(self.frame.width);
        }
    }

    /// A pixel enters at `clock`.
    #[inline]
    pub fn draw(&mut self, clock: u64) {
        if self.frame.pixels.len() == self.config.resolution.pixels() as usize {
            self.restore_zones(clock);
        }
        if self.before.1 == u64::MAX {
            self.decision.expect(self.applied, clock + 2);
            self.before.1 = clock + 2;
        } else if self.config.takes_patches()
            && (self.lacks(self.config.pixels_per_clock) | std::mem::take(&mut self.gave_up))
        {
            self.model.draw();
            self.decision.expect(self.applied, clock + COVERING);
        }
    }

    /// Whether a frame is being counted, and is so many pixels short of the panel's size.
    #[inline]
    pub fn lacks(&self, pixels: u32) -> bool {
        self.phase == Phase::Counting
            && self.frame.pixels.len() + pixels as usize == self.config.resolution.pixels() as usize
    }

    /// Whether a pixel now would be a frame's first.
    pub fn awaits_frame(&self) -> bool {
        self.phase == Phase::Blanking
    }

    /// What `busy` must be at `clock`, where that does not depend on the data.
    #[inline]
    pub fn busy(&self, clock: u64) -> Option<bool> {
        if self.surely_busy.contains(&clock) { Some(true) } else { (clock >= self.ready).then_some(false) }
    }

    /// A frame starts. `seems_late` is the core's own view, which counts only where both answers are allowed.
    /// Returns whether it is late.
    pub fn start_frame(&mut self, clock: u64, seems_late: bool) -> bool {
        let late = clock < self.ready && (clock < self.surely_busy.end || seems_late);
        self.late.expect(late.into(), clock + PROMPT);
        self.phase = if late { Phase::Skipping } else { Phase::Counting };
        self.answered = self.asking[0];
        match self.candidate.take() {
            Some(candidate) if !late => self.model = candidate,
            Some(_) => {
                // If the core has changed its outputs all the same, the next step reports it.
                if !self.config.keeps_frames() {
                    self.decision = Follow::new(decision(&self.model));
                }
                self.recovers = None;
            }
            None => {}
        }
        (self.applied, self.curve) = (decision(&self.model), self.model.curve());
        self.dimming = dimming(&self.model);
        self.is_regular = !(self.config.has_zones() && clock == self.restarted);
        if late {
            self.restore_zones(clock);
        }
        late
    }

    /// Takes an active pixel, and returns what it must become.
    #[inline]
    pub fn pixel(&mut self, pixel: [u16; 3]) -> [u16; 3] {
        self.stopped = false;
        if self.gathers(self.phase) {
            self.frame.pixels.push(pixel);
        }
        self.curve.pixel_at(pixel, self.scan.pixel())
    }

    /// The timeout has passed without a pixel.
    pub fn time_out(&mut self, clock: u64) {
        self.give_up(clock + 2);
        self.stopped = true;
    }

    /// The fail safe acts, by clock `due`.
    pub fn give_up(&mut self, due: u64) {
        let old = if self.before.1 == u64::MAX { &self.before.0 } else { &self.dimming }.clone();
        self.model.time_out();
        self.candidate = None;
        (self.applied, self.curve) = (decision(&self.model), self.model.curve());
        self.dimming = dimming(&self.model);
        self.restore_zones(due);
        if self.config.takes_patches() {
            (self.before, self.gave_up) = ((old, due), true);
        } else if self.config.keeps_frames() {
            self.before = (Dimming { shares: [255; 2], ..old }, u64::MAX);
        } else {
            self.decision.redirect(self.applied, due);
            self.before = (old, due);
        }
    }

    /// An edge of `in_vsync`. `busy` and `fault` are the core's, and `sample` reads the settings ports. Returns whether
    /// the edge ended a frame.
    pub fn vsync_edge(
        &mut self,
        clock: u64,
        [busy, fault]: [bool; 2],
        sample: impl FnOnce(&mut Settings),
    ) -> bool {
        let ended = std::mem::replace(&mut self.phase, Phase::Blanking);
        if ended != Phase::Blanking {
            self.restarted = clock;
        }
        if !matches!(ended, Phase::Counting | Phase::Skipping) {
            if ended == Phase::Unlocked {
                self.recovers = Some(clock);
            }
            return false;
        }
        self.scan.end_frame();
        let mut settings = self.model.settings();
        sample(&mut settings);
        self.model.set_settings(settings);
        self.model.cut_off(fault);
        self.model.set_redraw([self.answered && self.asking[0], self.asking[1]]);

        let (mut next, mut is_used) = (self.model.clone(), false);
        if self.gathers(ended) {
            self.ready = clock + 1 + u64::from(self.timing.decision_clocks);
            self.was_oversize = !self.fits();
            self.oversize.expect(self.was_oversize.into(), self.ready);
            is_used = self.fits() && !(busy && self.config.has_zones());
        }
        self.end_frame(&mut next, is_used);
        self.frame.pixels.clear();
        // With patches, mode off is a decision like any other.
        let is_off = !self.config.has(next.mode()) && !self.config.takes_patches();
        let searching = is_used && !is_off;
        // The sensors are read even if the decision is not.
        self.model.skip();
        if self.stopped {
            self.model.time_out();
            self.dimming = dimming(&self.model);
            return true;
        }
        if searching {
            self.surely_busy = clock + PROMPT..clock + SHORTEST_DECISION;
            (self.candidate, self.recovers) = (Some(next), Some(self.ready));
            self.expect(self.ready);
        } else {
            let due = clock + u64::from(self.timing.off_clocks());
            if is_off {
                self.recovers = Some(due);
            }
            self.model = next;
            self.expect(due);
        }
        true
    }
}
