//! A slow lamp and its photodiode. The constants are assumed, not measured.

/// Light that follows the command through two first-order lags, side by side.
#[derive(Clone, Debug)]
pub(crate) struct Lamp {
    /// For each lag: its share of the light, and its time constant in milliseconds.
    pub lags: [(f64, f64); 2],
    /// The settled light at full drive, as a share of full light.
    pub efficiency: f64,
    /// Where each lag stands, as a share of full drive.
    levels: [f64; 2],
}

impl Default for Lamp {
    /// A tube at full light: its discharge answers quickly, and its temperature slowly.
    fn default() -> Self {
        Self { lags: [(0.7, 3.0), (0.3, 500.0)], efficiency: 1.0, levels: [1.0; 2] }
    }
}

impl Lamp {
    /// Holds a 12-bit command for a time.
    pub fn run(&mut self, command: u32, milliseconds: f64) {
        let drive = f64::from(command) / 4095.0;
        for (level, (_, constant)) in self.levels.iter_mut().zip(self.lags) {
            *level = drive + (*level - drive) * (-milliseconds / constant).exp();
        }
    }

    /// As a share of full light.
    pub fn light(&self) -> f64 {
        self.efficiency * self.levels.iter().zip(self.lags).map(|(level, lag)| level * lag.0).sum::<f64>()
    }

    /// The 12-bit sample.
    pub fn photodiode(&self) -> u32 {
        (self.light().min(1.0) * 4095.0).round() as u32
    }
}
