//! The vectors of a zoned core. Its frames have the panel's size, so the testbench draws them itself and checks sums of lines.

use askama::Template;

use super::vectors::{BRIEF_CLOCKS, Script, Zoned};
use crate::config::Config;
use crate::drive;
use crate::model::{Frame, Model, driven};
use crate::rtl::Timing;

/// The frames after which the dither's pattern repeats.
const DITHER_FRAMES: usize = 4;

#[derive(Template)]
#[template(path = "package/vectors-zones.hex", escape = "none")]
struct Vectors<'a> {
    frames: &'a [Vec<u32>],
}

/// A few short frames, one picture until the zones have taken three steps down, and then another.
pub(super) fn script(config: &Config, timing: Timing) -> askama::Result<Script> {
    let (size @ (width, height), mut model) = (config.frame_size(), Model::new(config));
    let (short, whole) =
        (if height > 1 { 3 } else { 0 }, if config.smoothing { config.hold as usize + 5 } else { 4 });
    let pictures = [width / 4, width * 2 / 3].map(|left| picture(config, left));
    let lines = if height > 2 { 2 } else { 1 };
    let top = Frame { width, height: lines, pixels: pictures[0].pixels[..(lines * width) as usize].into() };
    let (mut frames, mut held, mut stood) = (Vec::<Vec<u32>>::new(), Vec::new(), 0);
    let cycle = if config.picture.dither { DITHER_FRAMES } else { 1 };
    for (input, count) in [(&top, short), (&pictures[0], whole - 2), (&pictures[1], 2)] {
        for showing in 0..count {
            let ([slider, room], user) = (model.shares(), config.policy.user_level() as u8);
            let mut words: Vec<_> =
                model.shown_levels().into_iter().map(|it| driven(config, it, [slider, room, user])).collect();
            // While the zones hold, the frames repeat.
            stood = if showing > 1 && model.levels() == held { stood + 1 } else { 0 };
            if stood >= cycle {
                words.extend(&frames[frames.len() - cycle][words.len()..]);
            } else {
                words.extend(model.transform(input).pixels.chunks(width as usize).map(checksum));
            }
            words.resize((config.zone_count() + height) as usize, 0);
            frames.push(words);
            held = model.levels();
            if showing == 0 { model.observe(input) } else { model.repeat() }
        }
    }
    let is_brief =
        whole as u64 * u64::from(config.beats() + timing.decision_clocks) <= BRIEF_CLOCKS || height == 1;
    let link_clocks = Some(timing.scan_clocks + timing.reset_clocks + config.lag().most).filter(|&clocks| {
        config.has_link() && config.stop_clocks().is_none_or(|stop| stop > 2 * u64::from(clocks))
    });
    let zoned = Some(Zoned { short, driver: drive::of(config).testbench(config), link_clocks });
    Ok(Script {
        size,
        vectors: Vectors { frames: &frames }.render()?,
        entries: frames.len(),
        is_brief,
        zoned,
    })
}

/// What the testbench's function `code` draws, with the box starting at `left`.
fn picture(config: &Config, left: u32) -> Frame {
    let ((width, height), top) = (config.frame_size(), config.color.top());
    let code = |x: u32, y: u32, channel: u32| {
        let dark = (3 * x + 5 * y + 17 * channel) % 64 * (top + 1) / 256 + (x + y) % 4;
        let in_box = (left..=left + width / 6).contains(&x) && (height / 3..=height / 2).contains(&y);
        (if in_box { top - dark } else { dark }) as u16
    };
    let line = |y| (0..width).map(move |x| [code(x, y, 0), code(x, y, 1), code(x, y, 2)]);
    Frame { width, height, pixels: (0..height).flat_map(line).collect() }
}

fn checksum(line: &[[u16; 3]]) -> u32 {
    line.as_flattened().iter().fold(0, |sum: u32, &code| sum.wrapping_mul(33).wrapping_add(code.into()))
}
