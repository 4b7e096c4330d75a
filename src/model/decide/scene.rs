//! Tells a change of scene from something that comes and goes within one, and holds the window open for that.
//! `docs/reference/smoothing.md` gives the rule.

use crate::config::{Config, Mode, SCENE_AGE};

/// How far each of a window's edges reaches outward, the high one first.
pub type Reaches = [u32; 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// The frames since the scene changed.
    Young(u32),
    Steady,
    /// The frames since something last came or went.
    Holding(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scene {
    phase: Phase,
    /// The mean level by which the scene is known. None before the first frame.
    mean: Option<u32>,
    /// What the last frame wanted.
    last: Reaches,
    /// What smoothing is to follow.
    pub held: Reaches,
    /// The last frame's window jumped, and its scene did not change.
    pub overlaid: bool,
}

impl Scene {
    pub const RESET: Self =
        Self { phase: Phase::Steady, mean: None, last: [0; 3], held: [0; 3], overlaid: false };

    /// After a frame of this mean level, in 64ths of full scale. `cooler` says that the slider has moved.
    pub fn next(self, config: &Config, wanted: Reaches, mean: u32, cooler: bool) -> Self {
        let Some(known) = self.mean else {
            return Self { mean: Some(mean), last: wanted, held: wanted, ..self };
        };
        let (top, least) = (config.color.top(), 1 << config.color.bits().saturating_sub(6));
        let rises = |edge: usize| wanted[edge] > self.last[edge] + least;
        let jumps = (0..3).any(|edge| rises(edge) || wanted[edge] + least <= self.last[edge]);
        let changed = cooler || mean.abs_diff(known) > if jumps { 3 } else { 1 };
        let phase = match self.phase {
            _ if changed => Phase::Young(0),
            Phase::Young(frames) if frames + 1 < SCENE_AGE => Phase::Young(frames + 1),
            Phase::Young(_) => Phase::Steady,
            _ if jumps => Phase::Holding(0),
            Phase::Holding(frames) if frames < config.long_hold => Phase::Holding(frames + 1),
            _ => Phase::Steady,
        };
        let mut held = wanted;
        if let Phase::Holding(_) = phase {
            // Error is area times loss squared, so half of the loss leaves room for four times as much text.
            if config.has(Mode::Quality) && self.phase == Phase::Steady && rises(0) && wanted[0] > top * 3 / 4
            {
                held[0] = (wanted[0] + top).div_ceil(2);
            }
            held = [0, 1, 2].map(|edge| held[edge].max(self.held[edge]));
        }
        let mean = if changed || jumps { mean } else { known };
        Self { phase, mean: Some(mean), last: wanted, held, overlaid: jumps && !changed }
    }
}
