//! Keeps the backlight steady from frame to frame. `docs/smoothing.md` gives the rule.

use super::Window;
use crate::config::Config;

/// What one edge of the window remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Edge {
    wait: Wait,
    /// The content blinks, so the wait is the long one.
    patient: bool,
    /// The bin from which the edge last started inward.
    origin: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wait {
    /// The frames since the edge was needed where it is.
    Holding(u32),
    Moving,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Smoothing([Edge; 3]);

impl Smoothing {
    pub fn new(config: &Config) -> Self {
        Self([Edge { wait: Wait::Holding(0), patient: false, origin: (1 << config.d) - 1 }; 3])
    }

    /// The window that follows `now` when a frame wants `wanted`.
    pub fn follow(&mut self, config: &Config, now: Window, wanted: Window) -> Window {
        let top = config.color.top();
        let bin = |reach: u32| reach >> (config.color.bits() - config.d);
        // How far out each edge reaches. The squeeze moves as a third one. An earlier one has first claim on the step.
        let reaches = |window: Window| [window.high, top - window.low, top - window.squeeze];
        let (mut reach, wanted) = (reaches(now), reaches(wanted));
        let widens = wanted.iter().zip(&reach).any(|(wanted, reach)| wanted > reach);
        let mut step = Some(config.dim_levels());
        for ((edge, reach), wanted) in self.0.iter_mut().zip(&mut reach).zip(wanted) {
            if wanted > *reach {
                edge.patient = bin(wanted) == edge.origin;
                *reach = wanted;
            }
            let hold = if edge.patient { config.long_hold } else { config.hold };
            match edge.wait {
                _ if widens || wanted == *reach => edge.wait = Wait::Holding(0),
                Wait::Holding(frames) if frames < hold => edge.wait = Wait::Holding(frames + 1),
                wait => {
                    let Some(step) = step.take() else { continue };
                    let origin = if wait == Wait::Moving { edge.origin } else { bin(*reach) };
                    *edge = Edge { wait: Wait::Moving, patient: false, origin };
                    *reach = wanted.max(reach.saturating_sub(step));
                }
            }
        }
        Window { low: top - reach[1], high: reach[0], squeeze: top - reach[2] }
    }
}
