//! The values that a light which lags may still show.

pub struct Recent<T> {
    /// Each with the last clock on which it held.
    pub values: Vec<(T, u64)>,
    /// The clocks within which the light follows.
    lag: u64,
}

impl<T: Clone + PartialEq> Recent<T> {
    pub fn new(lag: u32) -> Self {
        Self { values: Vec::new(), lag: lag.into() }
    }

    pub fn add(&mut self, value: &T, clock: u64) {
        match self.values.iter_mut().rfind(|entry| entry.0 == *value) {
            Some(entry) => entry.1 = clock,
            None => self.values.push((value.clone(), clock)),
        }
    }

    /// Forgets what is too old to show at `clock`. Returns whether there was any.
    pub fn expire(&mut self, clock: u64) -> bool {
        let count = self.values.len();
        self.values.retain(|entry| entry.1 + self.lag > clock);
        self.values.len() < count
    }
}
