//! The built-in scene: mountains over a lake at dusk, computed at any size.

use crate::config::Color;
use crate::model::Frame;

type Rgb = [f32; 3];

/// The height of the shore, and the place of the sun, as shares of the frame from its top left.
const SHORE: f32 = 0.68;
const SUN: (f32, f32) = (0.64, 0.40);

/// Far to near: the mean height of a ridge, how much it varies, how often, and its color.
const RIDGES: [(f32, f32, f32, Rgb); 3] = [
    (0.49, 0.20, 2.3, [0.36, 0.23, 0.37]),
    (0.57, 0.17, 3.1, [0.21, 0.15, 0.30]),
    (0.65, 0.10, 4.7, [0.08, 0.08, 0.17]),
];

pub(crate) fn scene(width: u32, height: u32, color: Color) -> Frame {
    let (w, h) = (width as f32, height as f32);
    let aspect = w / h;
    let crests: Vec<_> = (0..width).map(|x| crests((x as f32 + 0.5) / h)).collect();
    let tops = color.widths().map(|bits| ((1 << bits) - 1) as f32);
    let pixel = |x: u32, y: u32| {
        let (u, v) = ((x as f32 + 0.5) / h, (y as f32 + 0.5) / h);
        let above = |v| land(sky(u, v, SUN.0 * aspect), v, &crests[x as usize], h);
        let rgb = if v < SHORE {
            above(v)
        } else {
            let depth = v - SHORE;
            let ripple = (noise(u * 9.0, 14.0 / (depth + 0.15)) - 0.5) * (0.01 + depth * 0.3);
            mix(above(SHORE - depth * 1.15 + ripple), [0.03, 0.07, 0.15], 0.22 + depth * 1.1)
        };
        [0, 1, 2].map(|c| (rgb[c].clamp(0.0, 1.0) * tops[c]).round() as u16)
    };
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| pixel(x, y))).collect();
    Frame { width, height, pixels }
}

/// The top of each ridge. Here and below, `u` and `v` are in frame heights.
fn crests(u: f32) -> [f32; 3] {
    RIDGES.map(|(mean, swing, rate, _)| mean + swing * (fractal(u * rate, mean * 90.0, 6) - 0.5))
}

fn sky(u: f32, v: f32, sun_u: f32) -> Rgb {
    let upper = mix([0.05, 0.09, 0.25], [0.36, 0.25, 0.47], v / 0.28);
    let clear = mix(upper, [0.70, 0.40, 0.30], (v - 0.22) / 0.24);
    let cloud = mix([0.20, 0.16, 0.32], [0.68, 0.35, 0.38], v / 0.3);
    let clouded = mix(clear, cloud, (fractal(u * 2.2, v * 15.0, 4) - 0.5) * 3.5);
    let distance = (u - sun_u).hypot(v - SUN.1);
    let glowing = mix(clouded, [0.73, 0.52, 0.28], 1.2 / (1.0 + 70.0 * distance * distance) - 0.1);
    mix(glowing, [0.82, 0.71, 0.46], (0.038 - distance) / 0.008)
}

/// Draws the ridges over `behind`, with mist at their feet and edges one line soft.
fn land(behind: Rgb, v: f32, crests: &[f32; 3], lines: f32) -> Rgb {
    RIDGES.iter().zip(crests).fold(behind, |behind, (ridge, crest)| {
        mix(behind, mix(ridge.3, [0.50, 0.33, 0.42], (v - crest) * 2.2), (v - crest) * lines + 0.5)
    })
}

fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    [0, 1, 2].map(|c| from[c] + (to[c] - from[c]) * share.clamp(0.0, 1.0))
}

/// Octaves of [`noise`], each twice as fine and half as strong as the one before.
fn fractal(x: f32, y: f32, octaves: u32) -> f32 {
    (0..octaves).map(|octave| (1 << octave) as f32).map(|rate| noise(x * rate, y * rate) / rate / 2.0).sum()
}

/// Smooth noise between 0 and 1, for coordinates that are not negative.
fn noise(x: f32, y: f32) -> f32 {
    let corner = |dx: u32, dy: u32| {
        let seed =
            (x as u32).wrapping_add(dx).wrapping_mul(0x9e37_79b1) ^ (y as u32 + dy).wrapping_mul(0x85eb_ca6b);
        ((seed ^ seed >> 15).wrapping_mul(0x2c1b_3c6d) >> 16) as f32 / 65535.0
    };
    let ease = |from: f32, to: f32, t: f32| from + (to - from) * t * t * (3.0 - 2.0 * t);
    let across = |dy| ease(corner(0, dy), corner(1, dy), x.fract());
    ease(across(0), across(1), y.fract())
}
