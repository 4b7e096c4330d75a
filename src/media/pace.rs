//! A panel refreshes at one rate, and so shows a long frame of a clip many times.

/// Frames in so many seconds.
pub(crate) type Rate = (u32, u32);

/// A panel's usual rate.
pub(super) const REFRESH: Rate = (60, 1);

pub(super) fn per_second((frames, seconds): Rate) -> f64 {
    f64::from(frames) / f64::from(seconds)
}

/// A rate for people.
pub(crate) fn hertz(rate: f64) -> f64 {
    (rate * 100.0).round() / 100.0
}

/// The first refresh of a panel at which `frame` of a clip is due.
pub(super) fn first_refresh(frame: u64, clip: Rate, panel: Rate) -> u64 {
    let refreshes = u128::from(frame) * u128::from(clip.1) * u128::from(panel.0);
    refreshes.div_ceil(u128::from(clip.0) * u128::from(panel.1)).try_into().unwrap_or(u64::MAX)
}

/// The rate to play frames of these `lengths` at, in seconds; none if they are even, and so each is shown once.
///
/// It is the clip's `stated` rate, if that is one that video has and it keeps up with the short frames.
pub(super) fn steady_rate(lengths: &[f64], stated: Rate) -> Option<Rate> {
    let mut lengths: Vec<_> = lengths.iter().copied().filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    let (short, usual) = (*lengths.get(lengths.len() / 10)?, lengths[(lengths.len() - 1) / 2]);
    // Rounded times, film's 3:2 cadence and a lost frame or two do not make a clip uneven.
    let odd = lengths.iter().filter(|&length| !(0.6..1.6).contains(&(length / usual)));
    let misplaced: f64 = odd.map(|length| (length - usual).abs()).sum();
    let uneven = misplaced > f64::max(2.5 * usual, 0.01 * lengths.iter().sum::<f64>());
    let period = f64::from(stated.1) / f64::from(stated.0);
    let fits = (1.0 / 121.0..=0.101).contains(&period) && period < 1.2 * short;
    uneven.then_some(if fits { stated } else { REFRESH })
}

/// How often each frame is shown at `rate`.
pub(super) fn showings(lengths: &[f64], rate: Rate) -> Vec<usize> {
    let refreshes = |seconds: f64| (seconds * f64::from(rate.0) / f64::from(rate.1)).round() as usize;
    let mut time = 0.0;
    let count = |length: &f64| {
        let start = refreshes(time);
        time += length;
        refreshes(time) - start
    };
    lengths.iter().map(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn film_gets_three_refreshes_and_two_in_turn() {
        let starts = |clip, panel| [0, 1, 2, 3, 4].map(|frame| first_refresh(frame, clip, panel));
        assert_eq!(starts((24, 1), (60, 1)), [0, 3, 5, 8, 10]);
        assert_eq!(starts((24_000, 1001), (60_000, 1001)), [0, 3, 5, 8, 10]);
        assert_eq!(starts((120, 1), (60, 1)), [0, 1, 1, 2, 2]);
    }

    #[test]
    fn only_a_clip_that_pauses_or_hurries_is_uneven() {
        let with = |odd: &[f64]| [&[0.04; 100][..], odd].concat();
        assert_eq!(steady_rate(&[0.041, 0.042, 0.042].repeat(9), (24, 1)), None);
        assert_eq!(steady_rate(&[0.033, 0.05].repeat(9), (30, 1)), None);
        assert_eq!(steady_rate(&with(&[0.08, 0.0]), (25, 1)), None);
        assert_eq!(steady_rate(&[], (25, 1)), None);
        assert_eq!(steady_rate(&with(&[3.0]), (25, 1)), Some((25, 1)));
        assert_eq!(steady_rate(&with(&[3.0]), (1000, 1)), Some(REFRESH));
        assert_eq!(steady_rate(&with(&[3.0]), (12, 1)), Some(REFRESH));
        assert_eq!(showings(&[1.0, 0.01, 0.03, 0.08], (25, 1)), [25, 0, 1, 2]);
    }
}
