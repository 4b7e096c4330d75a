//! A small frame that takes a core through the hold and the ramp, in place of a large still.

use crate::model::{Frame, Model};

/// A stand-in's width and height. Any number of lanes divides it.
const SIDE: u32 = 64;

/// The shares of a still's darkest and brightest pixels, in 1024ths, that a stand-in may leave out. One that
/// asks for too narrow a window costs nothing, since the still widens it at once.
const TRIMS: [usize; 4] = [0, 2, 16, 128];

/// The frame to settle on first, so that `still` is shown least often and ends with the same decision.
/// `None` if no frame helps.
pub fn stand_in(model: &Model, still: &Frame) -> Option<Frame> {
    let count = (SIDE * SIDE) as usize;
    if still.pixels.len() < 2 * count {
        return None;
    }
    let mut sorted = still.pixels.clone();
    sorted.sort_by_key(|pixel| pixel.iter().copied().max());
    let (most, settled) = showings(model.clone(), still, usize::MAX);
    let candidates = TRIMS.into_iter().filter_map(|trim| {
        let trim = sorted.len() * trim / 1024;
        let kept = &sorted[trim..sorted.len() - trim];
        let pixels = (0..count).map(|i| kept[(2 * i + 1) * kept.len() / (2 * count)]).collect();
        let (frame, mut model) = (Frame { width: SIDE, height: SIDE, pixels }, model.clone());
        model.settle(&frame);
        let (needed, model) = showings(model, still, most);
        (needed < most && model.decision() == settled.decision()).then_some((needed, frame))
    });
    candidates.min_by_key(|it| it.0).map(|it| it.1)
}

/// How often `still` is shown until `model` has settled, up to `most`, and the model then.
fn showings(mut model: Model, still: &Frame, most: usize) -> (usize, Model) {
    (model.settle_within(still, most), model)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;

    #[test]
    fn after_its_stand_in_a_still_settles_at_once() {
        let mut random = fastrand::Rng::with_seed(1);
        for mode in ["dls", "dce", "cbcs", "quality"] {
            let model = Model::new(&Config::from_toml(&format!("mode='{mode}'")).unwrap());
            let ceiling = random.u16(130..200);
            let pixels =
                (0..128 * 96).map(|_| [0; 3].map(|_| 30 + random.u16(..ceiling) * random.u16(..200) / 200));
            let still = Frame { width: 128, height: 96, pixels: pixels.collect() };
            let (slow, expected) = showings(model.clone(), &still, usize::MAX);
            let mut primed = model.clone();
            primed.settle(&stand_in(&model, &still).unwrap());
            let (quick, primed) = showings(primed, &still, usize::MAX);
            assert!(slow > 10 && quick == 1, "{mode}: {quick} showings, against {slow}");
            assert_eq!(primed.decision(), expected.decision());
            assert!(stand_in(&primed, &still).is_none(), "a settled core needs none");
        }
    }
}
