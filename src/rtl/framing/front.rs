//! The start of the pixel path, which the stages and the dimmer share.

use super::frames::Frames;
use super::intake::Intake;
use super::syncs::Syncs;
use crate::rtl::interfaces::Video;
use crate::rtl::prelude::*;

pub(crate) struct Front {
    pub pins: Video,
    /// Red, green and blue of each lane, on the pins.
    pub lanes: Vec<[Term; 3]>,
    pub intakes: Vec<Intake>,
    pub syncs: Syncs,
    /// In step with the pixels of age 1.
    pub frames: Frames,
    pub latency: u32,
}

impl Front {
    /// Takes the video in, and gives `out` its data enable and syncs.
    pub fn add(core: &mut Assembly, c: &Config, latency: u32, video: Video, out: &Video) -> Self {
        let [r, g, b] = c.color.widths();
        let syncs = core.add("syncs", Syncs::new(latency, c.frame_gap()));
        let (pins, delayed) = (&syncs.r#in, &syncs.out);
        connect!(core, pins { de, hsync, vsync }, video);
        connect!(core, out { de, hsync, vsync }, delayed);
        let (mut intakes, mut lanes) = (Vec::new(), Vec::new());
        for lane in 0..c.pixels_per_clock {
            let [r, g, b] =
                [video.r.slice(lane * r, r), video.g.slice(lane * g, g), video.b.slice(lane * b, b)];
            let intake = core.add(&format!("intake_{lane}"), Intake::new(c.color));
            let pixel = &intake.pixel;
            connect!(core, intake { active: video.de });
            connect!(core, pixel { r, g, b });
            intakes.push(intake);
            lanes.push([r, g, b]);
        }
        let frames = core.add("frames", Frames::new());
        connect!(core, frames { pixel, vsync_edge }, syncs);
        Self { pins: video, lanes, intakes, syncs, frames, latency }
    }

    /// High while the pixels of this age are active ones.
    pub fn active(&self, age: u32) -> Term {
        age.checked_sub(1).map_or(self.pins.de.term(), |tap| self.syncs.active.bit(tap))
    }

    /// High in the clock before active pixels reach this age.
    pub fn arriving(&self, age: u32) -> Term {
        if age == self.latency { self.syncs.next_de.term() } else { self.active(age - 1) }
    }
}
