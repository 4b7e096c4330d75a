//! A few tiny frames, and what the golden model makes of them.

use crate::config::Config;
use crate::model::{Decision, Frame, Model};

/// The frames of one picture that leave the core alike.
#[derive(PartialEq)]
pub(super) struct Shot {
    pub frames: u32,
    pub decision: Decision,
    pub input: Frame,
    pub output: Frame,
}

/// A dark picture until the backlight has taken three steps down, and then a bright one, which brings it back.
pub(super) fn shots(config: &Config) -> Vec<Shot> {
    let dark_frames = if config.smoothing { config.hold + 4 } else { 2 };
    let mut model = Model::new(config);
    let mut shots: Vec<Shot> = Vec::new();
    for (input, frames) in [(picture(config, 32, 112), dark_frames), (picture(config, 0, 256), 2)] {
        for _ in 0..frames {
            let (decision, output) = (model.decision(), model.transform(&input));
            match shots.last_mut() {
                Some(last) if (last.decision, &last.input, &last.output) == (decision, &input, &output) => {
                    last.frames += 1;
                }
                _ => shots.push(Shot { frames: 1, decision, input: input.clone(), output }),
            }
            model.observe(&input);
        }
    }
    shots
}

/// Up to 8 × 4 pixels, whose channels run from `low` to `high` 256ths of full scale, each in its own order.
fn picture(config: &Config, low: u32, high: u32) -> Frame {
    let (most, lanes) = (config.resolution.pixels(), config.pixels_per_clock);
    let width = most.min(8) / lanes * lanes;
    let height = (most / width).clamp(1, 4);
    let code =
        |step: u32, bits: u32| ((low + (high - low) * (step % 32) / 31) * ((1 << bits) - 1) / 256) as u16;
    let [r, g, b] = config.color.widths();
    let pixels =
        (0..width * height).map(|i| [code(31 + 5 * i, r), code(9 + 13 * i, g), code(20 + 27 * i, b)]);
    Frame { width, height, pixels: pixels.collect() }
}
