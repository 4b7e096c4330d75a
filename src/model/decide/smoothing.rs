//! Keeps the backlight steady from frame to frame. `docs/reference/smoothing.md` gives the rule.

use super::scene::Scene;
use crate::config::Config;
use crate::model::count::Histogram;
use crate::model::window::Window;

/// What one edge of the window remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Edge {
    wait: Wait,
    /// The content blinks, so the wait is the long one.
    patient: bool,
    /// The mean level of the last frame that needed the edge where it was. Zero unless scenes are told apart.
    mean: u32,
    /// The bin from which the edge last started inward, and that mean level then.
    origin: (u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wait {
    /// The frames that the edge has waited.
    Holding(u32),
    Moving,
    /// It has arrived, and may move on without waiting.
    Resting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Smoothing {
    edges: [Edge; 3],
    scene: Scene,
}

impl Smoothing {
    pub fn new(config: &Config) -> Self {
        let origin = ((1 << config.origin_digits()) - 1, 0);
        Self {
            edges: [Edge { wait: Wait::Holding(0), patient: false, mean: 0, origin }; 3],
            scene: Scene::RESET,
        }
    }

    /// The window that follows `now` when a frame with this histogram wants `wanted`. `cooler` says that the slider
    /// has moved that way.
    pub fn follow(
        &mut self,
        config: &Config,
        [now, wanted]: [Window; 2],
        histogram: &Histogram,
        cooler: bool,
    ) -> Window {
        let top = config.color.top();
        let bin = |reach: u32| reach >> (config.color.bits() - config.origin_digits());
        // How far out each edge reaches. The squeeze moves as a third one. An earlier one has first claim on the step.
        let reaches = |window: Window| [window.high, top - window.low, top - window.squeeze];
        let (mut reach, mut wanted, mut mean) = (reaches(now), reaches(wanted), 0);
        if config.scenes {
            mean = histogram.mean();
            self.scene = self.scene.next(config, wanted, mean, cooler);
            wanted = self.scene.held;
        }
        let widens = wanted.iter().zip(&reach).any(|(wanted, reach)| wanted > reach);
        let mut step = Some(config.dim_levels());
        for ((edge, reach), wanted) in self.edges.iter_mut().zip(&mut reach).zip(wanted) {
            if wanted > *reach {
                edge.patient = (bin(wanted), mean) == edge.origin && !self.scene.overlaid;
                *reach = wanted;
            }
            let needed = wanted == *reach;
            if needed {
                edge.mean = mean;
            }
            let hold = if edge.patient { config.blink_hold() } else { config.hold };
            match edge.wait {
                _ if widens || (needed && (edge.patient || !config.scenes)) => edge.wait = Wait::Holding(0),
                Wait::Holding(frames) if frames < hold => edge.wait = Wait::Holding(frames + 1),
                Wait::Moving if needed => edge.wait = Wait::Resting,
                _ if needed => {}
                wait => {
                    let Some(step) = step.take() else { continue };
                    let origin = if wait == Wait::Moving { edge.origin } else { (bin(*reach), edge.mean) };
                    *edge = Edge { wait: Wait::Moving, patient: false, origin, ..*edge };
                    *reach = wanted.max(reach.saturating_sub(step));
                }
            }
        }
        Window { low: top - reach[1], high: reach[0], squeeze: top - reach[2] }
    }
}
