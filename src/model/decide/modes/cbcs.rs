//! Concurrent brightness and contrast scaling: the least backlight whose contrast fidelity meets the floor.

use crate::config::Config;
use crate::config::settings::Settings;
use crate::model::count::Histogram;
use crate::model::window::Window;

pub(super) fn window(config: &Config, histogram: &Histogram, settings: &Settings) -> Window {
    let (bins, total) = (histogram.bins.len(), histogram.total());
    // The gain limit would widen a shorter run to at least this many bins.
    let fewest = ((config.min_span() + 1) / histogram.step).max(1) as usize;
    let mut best = Window::full(config);
    for length in fewest..=bins {
        let runs = histogram.bins.windows(length).map(|run| run.iter().sum::<u64>());
        let (first, held) =
            runs.enumerate().fold((0, 0), |most, run| if run.1 > most.1 { run } else { most });
        let window = histogram.window(first, first + length - 1);
        let span = u64::from(window.span());
        // The fidelity is held / total times the slope, white / span.
        let white = (u64::from(settings.fidelity.min(2047)) * span * total).div_ceil(1024 * held);
        if white <= span && white < u64::from(best.white()) {
            best = Window { squeeze: (span - white) as u32, ..window };
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paper's equations 13 and 15, in floating point.
    fn fidelity(histogram: &Histogram, window: Window) -> f64 {
        let bins = (window.low.div_ceil(histogram.step))..(window.high + 1) / histogram.step;
        let held: u64 = bins.map(|bin| histogram.bins[bin as usize]).sum();
        (f64::from(window.white()) / f64::from(window.span())).min(1.0) * held as f64
            / histogram.total() as f64
    }

    #[test]
    fn no_window_and_no_slope_meets_the_floor_on_less_light() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut slopes_below_one = 0;
        for _ in 0..300 {
            let (d, floor) = (random.u32(1..=4), [0.5, 0.75, 0.875, 1.0][random.usize(..4)]);
            let gain = [1.5, 2.0, 8.0][random.usize(..3)];
            let options = format!("color='rgb666'\nd={d}\nfidelity={floor}\nmax-gain={gain}");
            let config = Config::from_toml(&options).unwrap();
            let mut bins: Vec<_> = (0..1 << d).map(|_| random.u64(..1000) >> random.u32(..12)).collect();
            bins[random.usize(..1 << d)] += 1;
            let histogram = Histogram::of_bins(bins, 64 >> d);
            let found = window(&config, &histogram, &(&config).into()).at_least(&config, config.min_span());
            assert!(fidelity(&histogram, found) >= floor - 1e-12, "{options} {histogram:?} {found:?}");
            slopes_below_one += u32::from(found.squeeze > 0);

            for (first, last) in (0..1 << d).flat_map(|last| (0..=last).map(move |first| (first, last))) {
                let other = histogram.window(first, last);
                for white in config.min_span()..found.white() {
                    let other = Window { squeeze: other.span().saturating_sub(white), ..other };
                    let meets = other.span() > 0 && fidelity(&histogram, other) >= floor + 1e-12;
                    assert!(!meets, "{options} {histogram:?}: {other:?} beats {found:?}");
                }
            }
        }
        assert!(slopes_below_one > 50);
    }
}
