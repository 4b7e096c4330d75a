//! Keeps the light from changing faster than a panel that scans can hide. `docs/reference/scan.md` gives the rule.

use std::sync::Arc;

use super::window::Window;
use crate::config::{Config, Strides, TONE_BITS};

/// The tones that a frame has. Bit k stands for the levels whose top bits are k.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tones(u32);

impl Tones {
    /// Of these levels, which have `bits` bits. Those that are surely under an eighth of full scale are left out.
    pub fn of(levels: impl Iterator<Item = u32>, bits: u32) -> Self {
        let tones = levels.fold(0, |tones, level| tones | 1 << (level >> bits.saturating_sub(TONE_BITS)));
        Self(tones & !u32::from(bits >= TONE_BITS))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Gentle {
    strides: Arc<Strides>,
    /// Of the last frame, if that was decided.
    tones: Option<Tones>,
    /// It shared no tone with the one before, so nothing stands still.
    is_cut: bool,
    knows_cuts: bool,
}

impl Gentle {
    /// None for a core whose light goes where it is wanted at once.
    pub fn new(config: &Config) -> Option<Self> {
        let knows_cuts = config.knows_cuts();
        config.has_strides().then(|| Self {
            strides: config.strides().into(),
            tones: None,
            is_cut: false,
            knows_cuts,
        })
    }

    /// After a frame of these tones, or one that decides nothing.
    pub fn after(&self, tones: Option<Tones>) -> Self {
        let tones = tones.filter(|_| self.knows_cuts);
        let is_cut = self.tones.zip(tones).is_some_and(|(old, new)| old.0 & new.0 == 0);
        Self { tones, is_cut, ..self.clone() }
    }

    /// Where a notch gets to on its way from `now` to `aim`.
    pub fn toward(&self, now: u32, aim: u32) -> u32 {
        let Strides { dropped, up, down } = &*self.strides;
        let entry = (now >> dropped) as usize;
        let floor = down.as_ref().map_or(0, |down| now.saturating_sub(down[entry]));
        if self.is_cut { aim } else { aim.clamp(floor, now + up[entry]) }
    }

    /// The same for a window. Its low edge moves only as far as that leaves it inside `aim`, or around it.
    pub fn window(&self, now: Window, aim: Window) -> Window {
        let span = self.toward(now.span(), aim.span());
        let white = self.toward(now.white(), aim.white()).min(span);
        let flush = aim.high.saturating_sub(span);
        let low = now.low.clamp(aim.low.min(flush), aim.low.max(flush));
        Window { low, high: low + span, squeeze: span - white }
    }
}
