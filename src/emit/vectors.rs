//! A few tiny frames, and what the golden model makes of them.

use askama::Template;

use crate::config::Config;
use crate::model::{Decision, Frame, Model};

/// What a testbench plays.
pub(super) struct Script {
    /// The frames' width and height.
    pub size: (u32, u32),
    pub vectors: String,
    /// The pictures in those, or with zones the frames.
    pub entries: usize,
    /// Frames of the panel's size, where they are needed, are played without being asked for.
    pub is_brief: bool,
    pub zoned: Option<Zoned>,
}

/// The clocks that Icarus Verilog plays in a minute or two.
pub(super) const BRIEF_CLOCKS: u64 = 500_000;

pub(super) struct Zoned {
    /// The frames at the start that have too few lines.
    pub short: usize,
    /// The LEDs' driver in Verilog, and each zone's channel of it, if the drive has one.
    pub driver: Option<(&'static str, Vec<u32>)>,
    /// The most clocks from the last pixel until a link has brought its levels, if the video can pause for that long.
    pub link_clocks: Option<u32>,
}

#[derive(Template)]
#[template(path = "package/vectors.hex", escape = "none")]
struct Vectors<'a> {
    shots: &'a [Shot],
    digits: usize,
}

impl Vectors<'_> {
    fn hex(&self, pixel: &[u16; 3]) -> String {
        pixel.map(|code| format!("{code:0digits$x}", digits = self.digits)).join(" ")
    }
}

/// The frames of one picture that leave the core alike.
#[derive(PartialEq)]
struct Shot {
    frames: u32,
    decision: Decision,
    input: Frame,
    output: Frame,
}

/// A dark picture until the backlight has taken a few steps down, and then a bright one, which brings it back.
pub(super) fn script(config: &Config) -> askama::Result<Script> {
    let dark_frames = match config.smoothing {
        _ if config.keeps_frames() => 4,
        true => config.hold + 4,
        false => 2,
    };
    let bright_frames = 2 + u32::from(config.takes_patches());
    let mut model = Model::new(config);
    let mut shots: Vec<Shot> = Vec::new();
    for (input, frames) in [(picture(config, 32, 112), dark_frames), (picture(config, 0, 256), bright_frames)]
    {
        // Only a frame with all of the panel's pixels is not a patch, so there the testbench repeats the picture.
        let pixels =
            if config.takes_patches() { config.resolution.pixels() as usize } else { input.pixels.len() };
        let whole = Frame { pixels: input.pixels.iter().copied().cycle().take(pixels).collect(), ..input };
        for _ in 0..frames {
            let (decision, output) = (model.decision(), model.transform(&input));
            match shots.last_mut() {
                Some(last) if (last.decision, &last.input, &last.output) == (decision, &input, &output) => {
                    last.frames += 1;
                }
                _ => shots.push(Shot { frames: 1, decision, input: input.clone(), output }),
            }
            model.observe(&whole);
        }
    }
    let vectors = Vectors { shots: &shots, digits: config.color.bits().div_ceil(4) as usize }.render()?;
    Ok(Script {
        size: (shots[0].input.width, shots[0].input.height),
        vectors,
        entries: shots.len(),
        is_brief: u64::from(dark_frames + bright_frames) * u64::from(config.beats()) <= BRIEF_CLOCKS,
        zoned: None,
    })
}

/// Up to 8 × 4 pixels, whose channels run from `low` to `high` 256ths of full scale, each in its own order.
fn picture(config: &Config, low: u32, high: u32) -> Frame {
    let (most, lanes) = (config.resolution.pixels(), config.pixels_per_clock);
    let width = most.min(8) / lanes * lanes;
    let height = if config.takes_patches() { 4 } else { (most / width).clamp(1, 4) };
    let code =
        |step: u32, bits: u32| ((low + (high - low) * (step % 32) / 31) * ((1 << bits) - 1) / 256) as u16;
    let [r, g, b] = config.color.widths();
    let pixels =
        (0..width * height).map(|i| [code(31 + 5 * i, r), code(9 + 13 * i, g), code(20 + 27 * i, b)]);
    Frame { width, height, pixels: pixels.collect() }
}
