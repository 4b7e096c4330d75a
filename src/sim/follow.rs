//! An expected value whose changes have a deadline instead of an exact clock.

use std::collections::VecDeque;

/// The values that a signal must go through, in order, and no others.
pub struct Follow<T> {
    now: T,
    /// Each with the clock by which it must be there.
    coming: VecDeque<(T, u64)>,
}

impl<T: Copy + PartialEq> Follow<T> {
    pub fn new(now: T) -> Self {
        Self { now, coming: VecDeque::new() }
    }

    /// Lets the signal change to `value` from now on, and requires it by clock `due`.
    pub fn expect(&mut self, value: T, due: u64) {
        if value != self.coming.back().map_or(self.now, |&(last, _)| last) {
            self.coming.push_back((value, due));
        }
    }

    /// Like `expect`, but the values that were still to come are off.
    pub fn redirect(&mut self, value: T, due: u64) {
        self.coming.clear();
        self.expect(value, due);
    }

    /// What the signal should be at `clock`: `actual` if that is allowed.
    #[inline]
    pub fn step(&mut self, actual: T, clock: u64) -> T {
        if let Some(&(next, due)) = self.coming.front()
            && (actual != self.now || clock >= due)
        {
            self.now = next;
            self.coming.pop_front();
        }
        self.now
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_may_come_early_but_not_late_and_not_go_back() {
        let expected = |actual: [u8; 4]| {
            let mut follow = Follow::new(0);
            follow.expect(1, 2);
            [0, 1, 2, 3].map(|clock| follow.step(actual[clock], clock as u64))
        };
        assert_eq!(expected([1, 1, 1, 1]), [1, 1, 1, 1]);
        assert_eq!(expected([0, 0, 1, 1]), [0, 0, 1, 1]);
        assert_eq!(expected([0, 0, 0, 1]), [0, 0, 1, 1]);
        assert_eq!(expected([1, 0, 1, 1]), [1, 1, 1, 1]);
        assert_eq!(expected([0, 7, 1, 1]), [0, 1, 1, 1]);
    }
}
