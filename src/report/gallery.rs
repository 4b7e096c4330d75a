//! The few frames that a page shows, scaled down.

use image::RgbImage;

use super::percent;
use super::picture::{code, shrunk};
use crate::measure::{Eye, Quality, View};
use crate::media::Shot;

/// No picture is wider or higher.
const SIDE: u32 = 480;
/// The marks for pixels above and below the window.
const MARKS: [[f64; 3]; 2] = [[0.92, 0.2, 0.2], [0.2, 0.51, 1.0]];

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
    /// Then there is no window or histogram.
    pub has_zones: bool,
    /// T_L, T_H and M.
    pub window: [u32; 3],
    /// Pixels in each of the core's bins.
    bins: Vec<u64>,
    /// Each with its caption.
    pub pictures: Vec<(&'static str, RgbImage)>,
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
        let (low, high) = (view.decision.threshold_low, view.decision.threshold_high);
        let levels: Vec<_> = view.levels().collect();
        let mut bins = vec![0; 1 << d];
        levels.iter().for_each(|level| bins[usize::from(level >> (view.color.bits() - d))] += 1);
        let draw = |pixel: &dyn Fn(usize) -> [f64; 3]| shrunk(view.input, SIDE, pixel);
        let eye = Eye::new(view);
        let original = draw(&|at| eye.original(at));
        let mut marked = draw(&|at| [levels[at] > high, levels[at] < low, false].map(f64::from));
        for (pixel, under) in marked.pixels_mut().zip(original.pixels()) {
            let grey = (30.0 + 0.2 * under.0.map(f64::from).iter().sum::<f64>()) / 255.0;
            let [above, below, _] = pixel.0.map(|code| f64::from(code) / 255.0);
            // The root keeps a lone clipped pixel visible.
            let share = (above + below).sqrt();
            *pixel = code(MARKS[usize::from(below > above)].map(|mark| grey + share * (mark - grey)));
        }
        let has_zones = view.has_zones();
        let pictures = vec![
            ("Original", original),
            ("Dimmed only", draw(&|at| eye.dimmed(at))),
            ("Compensated", draw(&|at| eye.seen(at))),
            if has_zones {
                ("The zones' light", draw(&|at| [view.dimming_at(at); 3]))
            } else {
                ("Clipped pixels", marked)
            },
        ];
        let name = shot.title();
        let backlight = percent(f64::from(view.decision.backlight) / 65535.0);
        let window = [low.into(), high.into(), view.color.top()];
        Self { place, name, quality, backlight, has_zones, window, bins, pictures }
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
