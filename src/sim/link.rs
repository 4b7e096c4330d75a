//! When LED chips on a serial link may be dark or wrong, and what a chip for one backlight must show otherwise.

use super::pins::Pins;
use super::recent::Recent;
use crate::config::Config;
use crate::config::link::Lag;
use crate::drive::{Difference, Leds, Sample};
use crate::model;

/// What the LEDs may do on a clock, beside following the light.
#[derive(Clone, Copy, Default)]
pub struct Leeway {
    pub dark: bool,
    pub anything: bool,
}

pub struct LinkCheck {
    config: Config,
    lag: Lag,
    /// With a dark start for zones, the places of `led_enable` and `stopped`.
    darkness: [Option<usize>; 2],
    /// The last clocks of each leeway.
    dark_until: u64,
    lost_until: u64,
    /// With one backlight: the last light with its level for the chip, and the levels that the chip may show.
    light: (u32, u32),
    levels: Option<Recent<u32>>,
}

impl LinkCheck {
    /// `None` for a core without a link.
    pub fn new(config: &Config, pins: &Pins) -> Option<Self> {
        let (lag, starts_dark) = (config.lag(), config.policy.starts_dark() && config.has_zones());
        config.has_link().then(|| Self {
            config: config.clone(),
            lag,
            darkness: ["led_enable", "stopped"].map(|port| pins.offset(port).filter(|_| starts_dark)),
            dark_until: 0,
            lost_until: 0,
            light: (0, 0),
            levels: (!config.has_zones()).then(|| Recent::new(lag.most)),
        })
    }

    /// The chips start again at `clock`, once so many more have passed.
    pub fn restart(&mut self, clock: u64, after: u32) {
        self.dark_until = clock + u64::from(after + self.lag.waking);
    }

    /// The chips lose their power at `clock`. The next refresh must put them right.
    #[cfg(test)]
    pub fn brown_out(&mut self, clock: u64) {
        self.lost_until =
            clock + self.config.script().map_or(0, |it| it.period_clocks()) + u64::from(self.lag.most);
    }

    pub fn step(&mut self, now: &Sample, leds: &Leds) -> Result<Leeway, Difference> {
        let is = |pin: Option<usize>, level| pin.is_some_and(|pin| now.outputs[pin] == level);
        if is(self.darkness[0], 0) || is(self.darkness[1], 1) || (self.levels.is_some() && now.light == 0) {
            self.restart(now.clock, 0);
        }
        if leds.lost {
            self.lost_until = self.lost_until.max(now.clock + u64::from(self.lag.most));
            // A stretched clock holds up the chips' start too.
            self.dark_until += 1;
        }
        let leeway = Leeway { dark: now.clock <= self.dark_until, anything: now.clock <= self.lost_until };
        let Some(levels) = &mut self.levels else { return Ok(leeway) };
        if now.light != self.light.0 {
            self.light = (now.light, model::chip_level(&self.config, now.light));
        }
        levels.add(&self.light.1, now.clock);
        levels.expire(now.clock);
        match leds.shown.as_ref().map(|it| it[0]) {
            _ if leeway.anything => Ok(leeway),
            Some(level) if levels.values.iter().any(|it| it.0 == level) => Ok(leeway),
            Some(level) => Err(("the LED chip's level", self.light.1, level)),
            None if leeway.dark => Ok(leeway),
            None => Err(("the LEDs being lit", 1, 0)),
        }
    }
}
