//! The serial link to LED chips: how many there are, and when their light follows.

use super::chip::{Chip, Pass, Script};
use super::error::Refusal;
use super::values::Spelled;
use super::{Config, Drive};

/// The TLC5947's channels, the highest rate of a chain of them, and its PWM period in microseconds.
const TLC_CHANNELS: u32 = 24;
const TLC_MHZ: f64 = 15.0;
const TLC_PERIOD_US: f64 = 1024.0;

/// A TLC5947 whose levels keep changing for no frame's sake is latched once in 2 to this power of its periods.
pub(crate) const TLC_PATIENCE_BITS: u32 = 7;

/// The longest script.
const MOST_STEPS: usize = 8192;

/// The clocks from a round's latch, or from a change of `light`, until the LEDs follow. All are zero without a link.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Lag {
    /// The usual time, and the width of the range around it.
    pub usual: u32,
    pub jitter: u32,
    pub most: u32,
    /// The most for a change of the user's brightness that keeps changing.
    pub unhurried: u32,
    /// The most from a reset, or from darkness, until the LEDs are lit.
    pub waking: u32,
}

impl Config {
    /// The chip file in use.
    pub(crate) fn chip(&self) -> Option<&Chip> {
        self.chip_of(self.drive)
    }

    fn chip_of(&self, drive: Drive) -> Option<&Chip> {
        let name = Drive::ALL.iter().find(|it| it.0 == drive)?.1;
        if drive == Drive::Custom { self.link.chip.as_deref() } else { Chip::built_in(name) }
    }

    /// Whether `drive` can light this kind of backlight.
    pub(super) fn suits(&self, drive: Drive) -> bool {
        match (drive, self.chip_of(drive)) {
            (_, Some(chip)) => chip.channels.is_some() == self.has_zones(),
            (Drive::None | Drive::Custom, _) => true,
            _ => (drive == Drive::Tlc5947) == self.has_zones(),
        }
    }

    /// Whether the levels go out on a serial link.
    pub(crate) fn has_link(&self) -> bool {
        self.drive == Drive::Tlc5947 || self.has_chip()
    }

    /// Whether that follows a chip file.
    pub(crate) fn has_chip(&self) -> bool {
        self.drive == Drive::Custom || self.chip().is_some()
    }

    /// The highest rate that the chips take.
    pub(crate) fn chip_mhz(&self) -> f64 {
        self.chip().map_or(TLC_MHZ, |chip| chip.mhz)
    }

    /// The highest rate that the link may have.
    pub(crate) fn link_mhz(&self) -> f64 {
        self.link.mhz.min(self.chip_mhz())
    }

    /// Each zone's channel, row by row.
    pub(crate) fn channels(&self) -> Vec<u32> {
        self.zones.grid.map_or(vec![0], |grid| self.zones.wiring.channels(grid))
    }

    /// The same, with a list for each row.
    pub(crate) fn channel_rows(&self) -> Vec<Vec<u32>> {
        self.channels().chunks(self.zones.grid.map_or(1, |it| it.columns as usize)).map(Vec::from).collect()
    }

    /// The channels of one chip.
    pub(crate) fn chip_channels(&self) -> u32 {
        self.chip().map_or(TLC_CHANNELS, |chip| chip.channels.unwrap_or(1))
    }

    /// The chips that it takes to reach the furthest channel.
    pub(crate) fn chips(&self) -> u32 {
        self.channels().into_iter().max().unwrap_or(0) / self.chip_channels() + 1
    }

    /// The clocks in half a bit of a chain of TLC5947s, and in their PWM period.
    pub(crate) fn tlc_clocks(&self) -> [u32; 2] {
        [
            (self.clock_mhz / (2.0 * self.link_mhz())).ceil() as u32,
            (self.clock_mhz * TLC_PERIOD_US + 1e-6) as u32,
        ]
    }

    pub(crate) fn script(&self) -> Option<Script> {
        let extra = self.link.writes();
        let rates = [self.clock_mhz, self.link_mhz()];
        Some(Script::new(self.chip()?, &extra, self.chips(), rates, self.link_gap()))
    }

    /// Within this many clocks the store of levels finds a whole round, even if they come without pause.
    fn link_gap(&self) -> u64 {
        if self.has_zones() { 2 * u64::from(self.sweep_clocks()) } else { 0 }
    }

    /// The rate of `led_vsync`, where that is steady.
    pub(crate) fn vsync_hz(&self) -> Option<f64> {
        let script = self.chip()?.vsync?.steady_hz.and_then(|_| self.script())?;
        Some(self.clock_hz() as f64 / (script.period * u64::from(script.tick)) as f64)
    }

    /// The most rounds of levels that a frame is to have. Each latch restarts a TLC5947's PWM.
    pub(crate) fn most_rounds(&self) -> u32 {
        if self.drive == Drive::Tlc5947 { 1 } else { 16 }
    }

    pub(crate) fn lag(&self) -> Lag {
        let [usual, jitter, most, unhurried, waking] =
            self.link_clocks().map(|clocks| clocks.min(u64::from(u32::MAX / 8)) as u32);
        Lag { usual, jitter, most, unhurried, waking }
    }

    /// The fields of [`Lag`].
    fn link_clocks(&self) -> [u64; 5] {
        let gap = self.link_gap();
        if self.drive == Drive::Tlc5947 {
            let [tick, period] = self.tlc_clocks().map(u64::from);
            let shift = (24 * u64::from(TLC_CHANNELS * self.chips()) + 24) * tick + 16;
            let most = 2 * (shift + period) + gap;
            return [shift + period / 2, period, most, most + (period << TLC_PATIENCE_BITS), shift + gap];
        }
        let Some((chip, script)) = self.chip().zip(self.script()) else { return [0; 5] };
        let [stop, wake, refresh, round] =
            [Pass::Stop, Pass::Wake, Pass::Refresh, Pass::Round].map(|pass| script.clocks(pass));
        // A round may find the link busy with a band before it, or may have to wait for the beat.
        let bands =
            self.zones.grid.filter(|_| self.follows_scan()).map_or(1, |it| it.rows.min(self.most_rounds()));
        let (jitter, turn, settling) = match chip.vsync.filter(|it| it.steady_hz.is_some()) {
            Some(vsync) => (script.period_clocks(), script.period_clocks(), u64::from(vsync.settle) + 1),
            None if bands > 1 && round * u64::from(bands) > u64::from(self.beats()) => (round, refresh, 1),
            None => (0, refresh, 1),
        };
        // The round that is taken next can be one that was complete before the link last began.
        let most = 2 * turn + refresh.max(stop) + gap + 16;
        [script.effect + jitter / 2, jitter, most, most, refresh + stop + wake + settling * turn + most]
    }

    /// The option that does not suit the chips, and what is allowed.
    pub(super) fn link_conflict(&self) -> Option<Refusal> {
        if self.drive == Drive::Custom && self.link.chip.is_none() {
            return Some((
                "drive",
                "custom only with --chip FILE; 'edls chip' prints a file to start from".into(),
            ));
        }
        let (chip, chips) = (self.chip()?, self.chips());
        let blamed = if self.zones.wiring.is_table() { "led-map" } else { "zones" };
        if chips > chip.most_chips {
            let (most, name) = (chip.most_chips, &chip.name);
            let channels = most * self.chip_channels();
            return Some((
                blamed,
                format!("up to {channels} channels, since a link has at most {most} of the {name}"),
            ));
        }
        let steps = self.script()?.steps.len();
        if steps > MOST_STEPS {
            return Some((
                "drive",
                format!("chips whose writes take up to {MOST_STEPS} steps; these take {steps}"),
            ));
        }
        let ([least, _], hz) = (chip.vsync?.steady_hz?, self.vsync_hz()?);
        // The period is rounded up to whole ticks.
        (hz < 0.995 * least).then(|| {
            let key = if self.link.mhz < chip.mhz { "led-mhz" } else { "drive" };
            let why = format!("{chips} of them take {:.1} ms at this clock and rate", 1000.0 / hz);
            (key, format!("a link that serves the {} {least} times a second; {why}", chip.name))
        })
    }
}
