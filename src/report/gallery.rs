//! The few frames that a page shows, scaled down.

use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::codecs::jpeg::JpegEncoder;
use image::{ImageFormat, Rgb, RgbImage};

use super::percent;
use crate::measure::{Quality, View};
use crate::media::Shot;

/// No picture is wider or higher.
const SIDE: u32 = 480;
/// The marks for pixels above and below the window.
const MARKS: [[f64; 3]; 2] = [[235.0, 50.0, 50.0], [50.0, 130.0, 255.0]];

/// The run is cut into equal stretches, which double in length as it grows. Each keeps its frame of lowest PSNR.
pub(crate) struct Gallery {
    capacity: usize,
    stretch: usize,
    pub(super) scenes: Vec<Scene>,
}

pub(super) struct Scene {
    /// Its place among all frames.
    place: usize,
    pub name: String,
    pub quality: Quality,
    pub backlight: String,
    /// T_L, T_H and M.
    pub window: [u32; 3],
    /// Pixels in each of the core's bins.
    bins: Vec<u64>,
    /// Original, dimmed only, compensated, and marked.
    pictures: [RgbImage; 4],
}

impl Gallery {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, stretch: 1, scenes: Vec::new() }
    }

    pub(super) fn offer(&mut self, place: usize, shot: &Shot, view: &View, quality: Quality, d: u32) {
        while place / self.stretch >= self.capacity {
            self.stretch *= 2;
        }
        let stretch = self.stretch;
        if self
            .scenes
            .iter()
            .all(|old| old.place / stretch != place / stretch || quality.psnr < old.quality.psnr)
        {
            self.scenes.push(Scene::new(place, shot, view, quality, d));
        }
        self.scenes.sort_by(|a, b| {
            (a.place / stretch).cmp(&(b.place / stretch)).then(a.quality.psnr.total_cmp(&b.quality.psnr))
        });
        self.scenes.dedup_by_key(|scene| scene.place / stretch);
    }
}

impl Scene {
    fn new(place: usize, shot: &Shot, view: &View, quality: Quality, d: u32) -> Self {
        let (width, height) = (view.input.width, view.input.height);
        let step = width.max(height).div_ceil(SIDE);
        let (columns, lines) = (width.div_ceil(step), height.div_ceil(step));
        let (low, high) = (view.decision.threshold_low, view.decision.threshold_high);
        let mut bins = vec![0; 1 << d];
        // For each square: the sums of input and output, and its pixels in all, above the window and below it.
        let mut squares = vec![[[0_u32; 3]; 3]; (columns * lines) as usize];
        for (level, at) in view.levels().zip(0..) {
            bins[usize::from(level >> (view.color.bits() - d))] += 1;
            let square = &mut squares[(at / width / step * columns + at % width / step) as usize];
            let counts = [1, u16::from(level > high), u16::from(level < low)];
            let parts = [view.input.pixels[at as usize], view.output.pixels[at as usize], counts];
            for (sum, part) in square.as_flattened_mut().iter_mut().zip(parts.as_flattened()) {
                *sum += u32::from(*part);
            }
        }
        let pictures = [0, 1, 2, 3].map(|kind| {
            RgbImage::from_fn(columns, lines, |x, y| {
                let [input, output, [all, above, below]] = squares[(y * columns + x) as usize];
                let seen = |sums: [u32; 3], light: f64| {
                    [0, 1, 2].map(|c| 255.0 * light * f64::from(sums[c]) / f64::from(all) / view.top(c))
                };
                let color = match kind {
                    0 => seen(input, 1.0),
                    1 => seen(input, view.dimming),
                    2 => seen(output, view.dimming),
                    _ => {
                        let grey = 30.0 + seen(input, 0.2).iter().sum::<f64>();
                        // The root keeps a lone clipped pixel visible.
                        let share = (f64::from(above + below) / f64::from(all)).sqrt();
                        MARKS[usize::from(below > above)].map(|mark| grey + share * (mark - grey))
                    }
                };
                Rgb(color.map(|code| code.round() as u8))
            })
        });
        let name =
            if shot.still { shot.name.clone() } else { format!("{}, frame {}", shot.name, shot.index + 1) };
        let backlight = percent(f64::from(view.decision.backlight) / 65535.0);
        let window = [low.into(), high.into(), view.color.top()];
        Self { place, name, quality, backlight, window, bins, pictures }
    }

    /// Each picture's caption and `data:` address. A small one is kept exact.
    pub fn figures(&self) -> askama::Result<Vec<(&'static str, String)>> {
        let address = |picture: &RgbImage| -> askama::Result<String> {
            let (mut bytes, small) = (Cursor::new(Vec::new()), picture.len() < 60_000);
            if small {
                picture.write_to(&mut bytes, ImageFormat::Png)
            } else {
                picture.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 85))
            }
            .map_err(askama::Error::custom)?;
            let kind = if small { "png" } else { "jpeg" };
            Ok(format!("data:image/{kind};base64,{}", BASE64_STANDARD.encode(bytes.get_ref())))
        };
        let captions = ["Original", "Dimmed only", "Compensated", "Clipped pixels"];
        captions
            .into_iter()
            .zip(&self.pictures)
            .map(|(caption, picture)| Ok((caption, address(picture)?)))
            .collect()
    }

    /// The bars of the bins below, inside and above the window, as SVG paths M + 1 wide and 100 high.
    pub fn bars(&self) -> [String; 3] {
        let [low, high, top] = self.window;
        let step = (top + 1) / self.bins.len() as u32;
        let most = self.bins.iter().copied().max().unwrap_or(1) as f64;
        let mut paths = [const { String::new() }; 3];
        for (&count, bin) in self.bins.iter().zip(0..).filter(|(count, _)| **count > 0) {
            let side = usize::from((bin + 1) * step > low) + usize::from(bin * step > high);
            let (height, width) = ((94.0 * count as f64 / most).max(1.5), 0.9 * f64::from(step));
            paths[side] += &format!("M{} 100v-{height:.1}h{width:.1}V100z", bin * step);
        }
        paths
    }
}
