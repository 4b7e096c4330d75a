//! What a dimmer is: all that differs between one backlight and zones.

use super::framing::Front;
use super::framing::watchdog::{Alarm, Progress};
use super::interfaces::Video;
use super::light::{Dimming, Ruling};
use super::ports::{Results, Settings};
use crate::rtl::prelude::*;

/// What the shared parts of a core give its dimmer.
pub(super) struct Context<'a> {
    pub front: &'a Front,
    pub settings: &'a Settings,
    pub alarm: &'a Alarm,
    pub ruling: &'a Ruling,
    pub video_out: &'a Video,
}

/// A dimmer whose first blocks have been added.
pub(super) trait Dimmer {
    /// The comment on a core that has it.
    const DOC: &str;

    /// How far its decision is, for the framing.
    fn progress(&self) -> Progress;

    /// Its levels, for the light.
    fn dimming(&self) -> Dimming;

    /// Adds the rest: the decision, and the pixels' gain. Returns the ports for the registers, if there are any.
    fn finish(self, core: &mut Assembly, c: &Config, context: &Context) -> Option<Results>;
}
