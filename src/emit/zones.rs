//! The testbench of a zoned core. Its frames have the panel's size, so it draws them itself and checks sums of lines.

use askama::Template;

use super::{Core, Port};
use crate::config::zones::{CHIP_CHANNELS, Grid};
use crate::config::{Config, Drive};
use crate::model::zones::driven;
use crate::model::{Frame, Model};

/// What to connect a port to that the testbench does not watch.
type Tie = fn(&Config, &Port) -> String;

/// The clocks that Icarus Verilog plays in a minute or two.
const BRIEF_CLOCKS: u64 = 500_000;

#[derive(Template)]
#[template(path = "zones/testbench.v", escape = "none")]
struct Testbench<'a> {
    config: &'a Config,
    core: &'a Core,
    tie: Tie,
    frames: u32,
    channels: usize,
    /// Every frame is played without being asked for.
    brief_enough: bool,
}

impl Testbench<'_> {
    fn width(&self, port: &str) -> u32 {
        self.core.port(port).map_or(0, |port| port.width)
    }

    fn is_watched(&self, port: &Port) -> bool {
        let starts = ["out_", "s_axis_video_", "m_axis_video_", "led_", "tlc_", "busy", "late", "oversize"];
        !port.is_input && starts.iter().any(|start| port.name.starts_with(start))
    }

    fn connection(&self, port: &Port) -> String {
        if self.is_watched(port) { port.name.clone() } else { (self.tie)(self.config, port) }
    }
}

#[derive(Template)]
#[template(path = "zones/vectors.hex", escape = "none")]
struct Vectors {
    frames: Vec<Vec<u32>>,
}

/// The testbench and its vectors: one picture until the zones have taken three steps down, and then another.
pub(super) fn testbench(config: &Config, grid: Grid, core: &Core, tie: Tie) -> askama::Result<[String; 2]> {
    let frames = if config.smoothing { config.hold + 5 } else { 4 };
    let pictures =
        [config.resolution.width / 4, config.resolution.width * 2 / 3].map(|left| picture(config, left));
    let mut model = Model::new(config);
    let mut vectors: Vec<Vec<u32>> = Vec::new();
    for frame in 0..frames {
        let (input, mut words) =
            (&pictures[usize::from(frame + 2 >= frames)], channels(config, grid, &model));
        // While the zones hold, one frame is like the last.
        match vectors.last().filter(|last| last.starts_with(&words) && frame > 1 && frame + 2 != frames) {
            Some(last) => words = last.clone(),
            None => words.extend(model.transform(input).pixels.chunks(input.width as usize).map(checksum)),
        }
        vectors.push(words);
        if frame == 0 || frame + 2 == frames { model.observe(input) } else { model.repeat_zones() }
    }
    let beats = config.resolution.pixels() / config.pixels_per_clock;
    let brief_enough = u64::from(frames) * u64::from(beats + core.timing.decision_clocks) <= BRIEF_CLOCKS;
    let channels = channels(config, grid, &model).len();
    let testbench = Testbench {
        config,
        core,
        tie,
        frames,
        channels,
        brief_enough: brief_enough || config.resolution.height == 1,
    };
    Ok([testbench.render()?, Vectors { frames: vectors }.render()?])
}

/// The level of each channel of the LEDs' driver.
fn channels(config: &Config, grid: Grid, model: &Model) -> Vec<u32> {
    let wiring = &config.zones.wiring;
    let count =
        if config.drive == Drive::Tlc5947 { wiring.chips(grid) * CHIP_CHANNELS } else { grid.count() };
    let mut channels = vec![0; count as usize];
    for (level, channel) in model.zones().iter().flat_map(|zones| zones.levels()).zip(wiring.channels(grid)) {
        channels[channel as usize] = driven(level, config.policy.user_level() as u8);
    }
    channels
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
