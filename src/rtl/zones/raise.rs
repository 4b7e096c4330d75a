//! The zones' stages of the pixel path.

use super::curve::{self, Lookup};
use super::gains;
use super::lane::{self, Lane};
use super::sizes::Tone;
use crate::rtl::delay;
use crate::rtl::framing::Front;
use crate::rtl::pixel::stage::{Build, Gain, Pixels, Stage, Staged};
use crate::rtl::prelude::*;

/// What the zones' dimmer tells the stages. Its times count from the pixels of age 1.
pub(super) struct Feed<'a> {
    pub front: &'a Front,
    /// Each lane's largest code, two clocks later.
    pub levels: Vec<Term>,
    /// Each lane's gain less one, after [`gains::latency`].
    pub boosts: Vec<Bus>,
    /// By value, where the shoulder starts.
    pub knees: Option<Vec<u32>>,
    /// This beat is to be raised.
    pub raising: Term,
}

impl Gain for Feed<'_> {
    fn front(&self) -> &Front {
        self.front
    }

    /// Full light can return in the middle of a line, so the flag travels with the pixels.
    fn dims(&self, core: &mut Assembly, stage: &str, age: u32) -> Term {
        delay::add(core, &format!("{stage}_raising"), self.raising.clone(), 1, age - 1)
    }
}

pub(super) fn stages<'a>() -> Vec<Build<Feed<'a>>> {
    vec![|c| curved(c, to_power), gain, |c| curved(c, to_curve)]
}

fn curved<'a>(
    c: &Config,
    add: fn(&mut Assembly, &Config, &Feed<'a>, &Pixels) -> Staged,
) -> Option<Stage<Feed<'a>>> {
    c.picture.is_curved().then_some(Stage { latency: curve::CLOCKS, load_clocks: 0, add })
}

fn to_power(core: &mut Assembly, c: &Config, feed: &Feed, pixels: &Pixels) -> Staged {
    let dims = feed.dims(core, "power", pixels.age + 1);
    pixels.map("power", |name, _, _, code| {
        let it = core.add(name, Lookup::to_power(c));
        connect!(core, it { code, dims, arriving: true });
        it.result.term()
    })
}

fn to_curve(core: &mut Assembly, c: &Config, feed: &Feed, pixels: &Pixels) -> Staged {
    let (dims, arriving) =
        (feed.dims(core, "curve", pixels.age + 1), feed.front.arriving(pixels.age + curve::CLOCKS));
    pixels.map("curve", |name, _, _, value| {
        let it = core.add(name, Lookup::to_curve(c));
        connect!(core, it { code: value, dims, arriving });
        it.result.term()
    })
}

/// The clocks from age 1 to the boosts, and those of them that the stages before the gain have used up.
fn waits(c: &Config) -> [u32; 2] {
    let used = u32::from(c.picture.is_limited()) + u32::from(c.picture.is_curved()) * curve::CLOCKS;
    [c.plan().as_ref().map_or(0, gains::latency), used]
}

fn gain<'a>(c: &Config) -> Option<Stage<Feed<'a>>> {
    Some(Stage { latency: lane::latency(Tone::of(c), waits(c)), load_clocks: 0, add: add_gain })
}

fn add_gain(core: &mut Assembly, c: &Config, feed: &Feed, pixels: &Pixels) -> Staged {
    let (tone, waits) = (Tone::of(c), waits(c));
    let (dims, arriving) =
        (feed.dims(core, "gain", waits[0] + 2), feed.front.arriving(pixels.age + lane::latency(tone, waits)));
    let add_lane = |(index, pixel): (usize, &[Term; 3])| {
        let lane = core.add(&format!("lane_{index}"), Lane::new(tone, feed.knees.as_deref(), waits));
        lane.code.iter().zip(pixel).for_each(|(port, code)| core.connect(port, code));
        let (level, boost) = (&feed.levels[index], &feed.boosts[index]);
        connect!(core, lane { level, boost, raising: dims, arriving });
        [0, 1, 2].map(|channel| lane.raised[channel].term())
    };
    Staged { lanes: pixels.lanes.iter().enumerate().map(add_lane).collect(), loading: None }
}
