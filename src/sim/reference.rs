//! The rules of the parallel interface: which frames the model sees, and when its decisions must show.

use super::follow::Follow;
use crate::config::{Config, Mode};
use crate::emit::Timing;
use crate::model::{Curve, Frame, Model, Settings};

/// The clocks within which `late` follows the start of a frame, and mode `off` its end.
pub const PROMPT: u64 = 8;

/// No decision takes fewer clocks than this.
const SHORTEST_DECISION: u64 = 16;

/// The outputs that change together, between frames.
pub const DECISION_PORTS: [&str; 3] = ["threshold_low", "threshold_high", "backlight"];
pub type DecisionValues = [u32; DECISION_PORTS.len()];

fn decision(model: &Model) -> DecisionValues {
    let decision = model.decision();
    [decision.threshold_low, decision.threshold_high, decision.backlight].map(u32::from)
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
    /// The pixels counted so far, as one line.
    frame: Frame,
    /// `busy` must be high on these clocks, and low from `ready` on.
    surely_busy: std::ops::Range<u64>,
    ready: u64,
    /// The video has stopped for longer than the timeout, and no pixel has come since.
    stopped: bool,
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
            frame: Frame { width: 0, height: 1, pixels: Vec::new() },
            surely_busy: 0..0,
            ready: clock + 1 + u64::from(timing.reset_clocks),
            stopped: false,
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

    /// The model as it would stand if the frame ended now, with its settings unchanged.
    pub fn after_frame(&self) -> Model {
        let mut next = self.model().clone();
        if self.phase == Phase::Counting {
            next.observe(&self.frame);
        }
        next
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
    pub fn start_frame(&mut self, clock: u64, seems_late: bool) {
        let late = clock < self.ready && (clock < self.surely_busy.end || seems_late);
        self.late.expect(late.into(), clock + PROMPT);
        self.phase = if late { Phase::Skipping } else { Phase::Counting };
        match self.candidate.take() {
            Some(candidate) if !late => self.model = candidate,
            Some(_) => {
                // If the core has changed its outputs all the same, the next step reports it.
                self.decision = Follow::new(decision(&self.model));
            }
            None => {}
        }
        (self.applied, self.curve) = (decision(&self.model), self.model.curve());
    }

    /// Takes an active pixel, and returns what it must become.
    #[inline]
    pub fn pixel(&mut self, pixel: [u16; 3]) -> [u16; 3] {
        self.stopped = false;
        if self.phase == Phase::Counting {
            self.frame.pixels.push(pixel);
        }
        self.curve.pixel(pixel)
    }

    /// The timeout has passed without a pixel.
    pub fn time_out(&mut self, clock: u64) {
        self.model.time_out();
        (self.stopped, self.candidate) = (true, None);
        (self.applied, self.curve) = (decision(&self.model), self.model.curve());
        self.decision.redirect(self.applied, clock + 2);
    }

    /// An edge of `in_vsync`. `sample` reads the settings ports. Returns whether the edge ended a frame.
    pub fn vsync_edge(&mut self, clock: u64, sample: impl FnOnce(&mut Settings)) -> bool {
        let ended = std::mem::replace(&mut self.phase, Phase::Blanking);
        if !matches!(ended, Phase::Counting | Phase::Skipping) {
            return false;
        }
        let mut settings = self.model.settings();
        sample(&mut settings);
        self.model.set_settings(settings);

        let mut next = self.model.clone();
        let mut searching = false;
        if ended == Phase::Counting {
            self.ready = clock + 1 + u64::from(self.timing.decision_clocks);
            let oversize = self.frame.pixels.len() > self.config.resolution.pixels() as usize;
            self.oversize.expect(oversize.into(), self.ready);
            self.frame.width = self.frame.pixels.len() as u32;
            next.observe(&self.frame);
            searching = !oversize && next.mode() != Mode::Off;
            self.frame.pixels.clear();
        } else {
            next.skip();
        }
        // The sensors and the slider's level are taken even if the decision is not.
        self.model.skip();
        if self.stopped {
            self.model.time_out();
            return true;
        }
        if searching {
            self.decision.expect(decision(&next), self.ready);
            self.surely_busy = clock + PROMPT..clock + SHORTEST_DECISION;
            self.candidate = Some(next);
        } else {
            self.decision.expect(decision(&next), clock + PROMPT);
            self.model = next;
        }
        true
    }
}
