//! Context processing, from Chang's lecture: foreground that the tone curve merges with its background is recolored.
//!
//! Only an application knows what is foreground, so this has no hardware.

use std::collections::VecDeque;

use super::frame::Frame;
use crate::config::Color;

/// A contrast that stays readable, as a share of full scale.
const READABLE: f32 = 0.125;

/// Each foreground pixel's index, and that of the nearest background pixel.
pub(crate) struct Mask(Vec<(u32, u32)>);

impl Mask {
    /// Foreground is whatever is over half as bright as the brightest pixel. None if that is all or nothing.
    pub fn new(picture: &Frame) -> Option<Self> {
        let levels = || picture.pixels.iter().map(|&[r, g, b]| r.max(g).max(b));
        let half = levels().max()? / 2;
        let mut nearest: Vec<_> =
            levels().zip(0..).map(|(level, at)| (level <= half).then_some(at)).collect();
        let (width, count) = (picture.width, nearest.len() as u32);
        // The background floods the foreground, a step at a time.
        let mut edge: VecDeque<_> = nearest.iter().flatten().map(|&at| (at, at)).collect();
        let mut pairs = Vec::new();
        while let Some((at, background)) = edge.pop_front() {
            let neighbors = [
                (at % width > 0).then(|| at - 1),
                (at % width + 1 < width).then_some(at + 1),
                at.checked_sub(width),
                (at + width < count).then_some(at + width),
            ];
            for next in neighbors.into_iter().flatten() {
                if nearest[next as usize].is_none() {
                    nearest[next as usize] = Some(background);
                    edge.push_back((next, background));
                    pairs.push((next, background));
                }
            }
        }
        (!pairs.is_empty()).then_some(Self(pairs))
    }

    /// Recolors the foreground of `output` that has lost over half of its contrast in `input` and is hard to read.
    /// Both frames have the mask's size, and `colors` are their formats.
    pub fn restore(&self, input: &Frame, output: &mut Frame, colors: [Color; 2]) {
        let [input_tops, tops] = colors.map(|color| color.widths().map(|width| (1_u16 << width) - 1));
        let contrast = |a: [u16; 3], b: [u16; 3], tops: [u16; 3]| {
            (0..3).map(|c| f32::from(a[c].abs_diff(b[c])) / f32::from(tops[c])).fold(0.0, f32::max)
        };
        for (at, background) in self.0.iter().map(|&(at, background)| (at as usize, background as usize)) {
            let before = contrast(input.pixels[at], input.pixels[background], input_tops);
            let behind = output.pixels[background];
            if contrast(output.pixels[at], behind, tops) < READABLE.min(before / 2.0) {
                let complement = [0, 1, 2].map(|c| tops[c] - behind[c]);
                // The lecture's complement fails on mid grey, which is its own.
                output.pixels[at] =
                    if contrast(complement, behind, tops) < 2.0 * READABLE { [0; 3] } else { complement };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(levels: &[u16]) -> Frame {
        Frame {
            width: levels.len() as u32,
            height: 1,
            pixels: levels.iter().map(|&level| [level; 3]).collect(),
        }
    }

    fn restored(mask: &[u16], input: &[u16], output: &[u16]) -> Frame {
        let mut output = line(output);
        Mask::new(&line(mask)).unwrap().restore(&line(input), &mut output, [Color::Rgb888; 2]);
        output
    }

    #[test]
    fn merged_foreground_takes_the_complement_of_its_own_background() {
        let output = restored(&[0, 1, 1, 1, 1, 0], &[200, 250, 250, 0, 0, 30], &[250, 255, 255, 0, 0, 0]);
        assert_eq!(output, line(&[250, 5, 5, 255, 255, 0]));
    }

    #[test]
    fn foreground_on_mid_grey_turns_black() {
        assert_eq!(restored(&[0, 255], &[100, 120], &[127, 128]), line(&[127, 0]));
    }

    #[test]
    fn foreground_that_kept_its_contrast_or_had_none_stays() {
        let output = [200, 150, 200, 200, 200, 204];
        assert_eq!(restored(&[0, 9, 0, 9, 0, 9], &[160, 10, 160, 160, 160, 164], &output), line(&output));
    }

    #[test]
    fn a_plain_mask_marks_nothing() {
        assert!(Mask::new(&line(&[0, 0])).is_none() && Mask::new(&line(&[255, 255])).is_none());
    }
}
