//! One zone's demand over time: it rises at once, and falls late and gently.

use super::watch::{Finding, Mark};
use crate::config::Config;
use crate::config::zones::{DEMAND_BITS, FULL, LEVEL_BITS, Rule};

/// What holds for all zones at a frame's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Terms {
    /// The least RMS loss that is too much.
    pub limit: u32,
    /// The lowest level of a zone that is lit.
    pub least: u32,
}

/// What a zone's last frame calls for.
#[derive(Clone, Copy)]
enum Verdict {
    /// So much more light than it had.
    Rise(u32),
    Stay,
    Fall(u32),
}

/// `level` is the light that the zone had. A picture that is new is given some to spare, since the next frame will differ too.
fn judge(finding: Finding, level: u32, is_new: bool, rule: &Rule, limit: u32, smooth: bool) -> Verdict {
    let (slope, level) = (rule.slopes[(level >> (LEVEL_BITS - 4)) as usize], level as i32);
    let short = finding.short + if is_new { level >> rule.spare_shift } else { 0 };
    let excess = finding.loss as i32 + 1 - limit as i32;
    let push = (excess << slope) >> 1;
    if short > 0 || excess > 0 {
        Verdict::Rise((short.max(0) + push.max(0) + (level >> 8) + 1) as u32)
    } else if short + (level >> 6) >= 0 || excess > -2 {
        Verdict::Stay
    } else if finding.loss == 0 {
        Verdict::Fall((short >> 3).min(if smooth { 0 } else { short + (level >> 1) }).unsigned_abs())
    } else {
        Verdict::Fall((short.max(push) >> 1).unsigned_abs())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fade {
    pub demand: u32,
    /// The frames on end that have called for a fall, up to the hold.
    waited: u32,
    /// The signatures of the zone's picture, and of the one before it.
    pictures: [u16; 2],
    /// The frames since that picture came.
    stood: u32,
    /// It has come near its level on a picture that had long stood still, and falls no more. That rules out hunting.
    locked: bool,
    /// Two pictures take turns, and one has made it rise. They do so slowly if one has outlasted the long hold.
    blinks: bool,
    slow: bool,
}

impl Fade {
    /// After a frame that passed unchanged.
    pub fn first(mark: Mark, config: &Config) -> Self {
        let (waited, pictures) = (u32::from(config.smoothing && config.hold > 0), [mark.signature; 2]);
        Self { demand: FULL, waited, pictures, stood: 0, locked: false, blinks: false, slow: false }
    }

    /// After a frame that was lit by `level`. With `retuned`, the terms are not those of the frame before.
    pub fn after(
        self,
        (mark, finding, level): (Mark, Finding, u32),
        (terms, retuned): (Terms, bool),
        rule: &Rule,
        config: &Config,
    ) -> Self {
        let moves = mark.signature != self.pictures[0];
        let verdict = judge(
            finding,
            level,
            !self.pictures.contains(&mark.signature),
            rule,
            terms.limit,
            config.smoothing,
        );
        let rises = matches!(verdict, Verdict::Rise(_));
        let spares = matches!(verdict, Verdict::Fall(_)) && finding.loss == 0;
        let [settling, longest_stand] = config.stand_frames();
        let mut next = self;
        if moves {
            next.pictures = [mark.signature, self.pictures[0]];
            next.blinks = config.smoothing && mark.signature == self.pictures[1] && (self.blinks || rises);
            next.slow = next.blinks && (self.slow || self.stood >= config.long_hold);
        }
        (next.stood, next.locked) = match moves || retuned {
            true => (0, false),
            false => {
                ((self.stood + 1).min(longest_stand), self.locked || (!spares && self.stood >= settling))
            }
        };
        let (is_off, hold) = (config.goes_dark() && !mark.lit, next.hold(config));
        next.waited = 0;
        match verdict {
            Verdict::Rise(more) => {
                // Only at full light does a demand go on from where it was. Below, the level may still be on its way.
                let from = if level == FULL { self.demand.max(FULL) } else { level.max(terms.least) };
                next.demand = self.demand.max(from + more).min((1 << DEMAND_BITS) - 1);
            }
            Verdict::Fall(_) if next.locked || (moves && next.blinks) => {}
            Verdict::Fall(_) if self.waited < hold => next.waited = self.waited + 1,
            Verdict::Fall(less) => {
                let step = if config.smoothing { config.zone_step() } else { FULL };
                next.demand = self.demand.saturating_sub(if is_off { step } else { less.min(step) });
                next.waited = self.waited;
            }
            Verdict::Stay => {}
        }
        Self { demand: next.demand.max(if is_off { 0 } else { terms.least }), ..next }
    }

    fn hold(self, config: &Config) -> u32 {
        match (self.blinks, self.slow) {
            (true, true) => 4 * config.long_hold,
            (true, false) => config.long_hold,
            _ => u32::from(config.smoothing) * config.hold,
        }
    }
}
