//! One frame, large, with a zoom on where it suffers most.

use image::RgbImage;

use super::picture::{code, shrunk};
use crate::measure::{Eye, Quality, View};
use crate::media::Shot;

/// No large picture is wider or higher.
const SIDE: u32 = 1280;

pub(crate) struct Closeup {
    pub(super) name: String,
    pub(super) quality: Quality,
    /// The original, and what the viewer sees.
    pub(super) whole: [RgbImage; 2],
    /// The same of the region, pixel for pixel.
    pub(super) zoom: [RgbImage; 2],
    /// Where the region lies, as CSS.
    pub(super) region: String,
    pub(super) region_psnr: f64,
}

impl Closeup {
    pub fn new(shot: &Shot, view: &View, quality: Quality) -> Self {
        let (width, height) = (view.input.width, view.input.height);
        let side = (width.min(height) / 6).clamp(24, 160);
        let size = [side.min(width), side.min(height)];
        let error =
            |at: usize| view.given(at).iter().zip(view.seen(at)).map(|(x, y)| (x - y).powi(2)).sum::<f64>();
        let ([left, top], squares) = worst_region([width, height], size, error);
        let eye = Eye::new(view);
        let pixel = |seen: bool, at: usize| if seen { eye.seen(at) } else { eye.original(at) };
        let zoom = |seen| {
            RgbImage::from_fn(size[0], size[1], |x, y| {
                code(pixel(seen, ((top + y) * width + left + x) as usize))
            })
        };
        let parts = [
            ("left", left, width),
            ("top", top, height),
            ("width", size[0], width),
            ("height", size[1], height),
        ];
        Self {
            name: shot.title(),
            quality,
            whole: [false, true].map(|seen| shrunk(view.input, SIDE, |at| pixel(seen, at))),
            zoom: [false, true].map(zoom),
            region: parts
                .map(|(name, part, whole)| {
                    format!("{name}:{:.2}%", 100.0 * f64::from(part) / f64::from(whole))
                })
                .join(";"),
            region_psnr: -10.0 * (squares / f64::from(3 * size[0] * size[1])).log10(),
        }
    }
}

/// The top left corner of the region of `size` with the most error, and that error. Regions are tried a quarter of
/// their size apart.
fn worst_region(frame: [u32; 2], size: [u32; 2], error: impl Fn(usize) -> f64) -> ([u32; 2], f64) {
    let starts = |axis: usize| {
        let last = frame[axis] - size[axis];
        (0..last).step_by(size[axis].div_ceil(4) as usize).chain([last])
    };
    let mut worst = ([0, 0], 0.0);
    for top in starts(1) {
        let column = |x| (top..top + size[1]).map(|y| error((y * frame[0] + x) as usize)).sum();
        let columns: Vec<f64> = (0..frame[0]).map(column).collect();
        for left in starts(0) {
            let sum = columns[left as usize..][..size[0] as usize].iter().sum();
            if sum > worst.1 {
                worst = ([left, top], sum);
            }
        }
    }
    worst
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_region_covers_the_damage_even_in_a_corner() {
        let blot = |at: usize| f64::from(at % 101 > 95 && at / 101 > 47) + f64::from(at == 0);
        assert_eq!(worst_region([101, 50], [24, 24], blot), ([77, 26], 10.0));
        assert_eq!(worst_region([1, 1], [1, 1], |_| 0.0), ([0, 0], 0.0));
    }
}
