//! What `--smoothing scene` promises for things that come and go, on made-up content.

use crate::model::fixtures::{config, line};
use crate::model::{Frame, Model};

const CORES: [&str; 4] = [
    "preset='display'",
    "preset='display' color='rgb666'",
    "smoothing='scene' saturation=0.002",
    "smoothing='scene' mode='dce' saturation=0.002",
];

/// A thousand pixels of a grey scene, `text` of them white.
fn scene(model: &Model, grey: u16, text: usize) -> Frame {
    let top = model.config.color.top() as u16;
    let mut frame = line(vec![[grey * top / 255; 3]; 1000]);
    frame.pixels[..text].fill([top; 3]);
    frame
}

/// The backlight, in points, after each frame of these shots: a grey, its text, and its frames.
fn play(options: &str, shots: &[(u16, usize, usize)]) -> Vec<f64> {
    let (mut model, mut points) = (Model::new(&config(options)), Vec::new());
    for &(grey, text, frames) in shots {
        let frame = scene(&model, grey, text);
        for _ in 0..frames {
            model.observe(&frame);
            points.push(f64::from(model.decision().backlight) / 655.35);
        }
    }
    points
}

fn swing(points: &[f64]) -> f64 {
    points.iter().copied().fold(0.0, f64::max) - points.iter().copied().fold(100.0, f64::min)
}

#[test]
fn subtitles_hold_the_backlight_from_their_first_appearance() {
    for (options, start) in CORES.into_iter().flat_map(|options| [(options, 100), (options, 3)]) {
        // One short line, then longer ones; gaps and lines of up to five seconds and seven.
        let texts = [(5, 60), (0, 300), (20, 420), (0, 2), (8, 100), (14, 100), (0, 300), (5, 10)];
        let shots: Vec<_> =
            [(0, start)].iter().chain(&texts).map(|&(text, frames)| (50, text, frames)).collect();
        let points = play(options, &shots);
        // Right after reset the backlight is still on its way down. With scan timing, its rise takes some frames.
        let rise = if options.contains("display") { 12 } else { 0 };
        let steady = &points[(start + rise).max(40)..];
        assert!(swing(steady) <= 5.0, "{options} from {start}: {} points", swing(steady));
        assert!(!options.contains("display") || steady[0] < 95.0, "{options} saves nothing");
    }
}

#[test]
fn text_that_is_there_from_a_cut_holds_the_backlight_when_it_goes() {
    for options in CORES {
        let points = play(options, &[(150, 0, 40), (50, 5, 100), (50, 0, 300), (50, 5, 10)]);
        assert!(swing(&points[100..]) <= 5.0, "{options}");
    }
}

#[test]
fn a_hold_ends_with_its_scene_or_its_time() {
    for options in CORES {
        let alone = play(options, &[(50, 0, 100)])[99];
        let cut = play(options, &[(100, 0, 100), (100, 10, 20), (100, 0, 20), (50, 0, 80)]);
        let gone = play(options, &[(50, 0, 100), (50, 10, 20), (50, 0, 530)]);
        assert_eq!([cut.last(), gone.last()], [Some(&alone); 2], "{options}");
        assert!(gone[560] > alone + 20.0, "{options}");
    }
}

#[test]
fn a_still_settles_after_any_history() {
    for options in CORES {
        let mut model = Model::new(&config(options));
        let (plain, text) = (scene(&model, 50, 0), scene(&model, 50, 10));
        model.settle(&plain);
        let alone = model.decision();
        model.settle(&text);
        assert_ne!(model.decision(), alone);
        model.settle(&plain);
        assert_eq!(model.decision(), alone, "{options}");
    }
}
