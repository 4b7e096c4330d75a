//! What zones mean for the other options.

use super::{FULL, Grid, Plan, Zones, plan};
use crate::config::error::Refusal;
use crate::config::values::text_of;
use crate::config::{Config, Drive, Mode, OPTIONS, Resolution, UsageError, Video, VideoMode};

/// The options that only a zoned core has. The last two belong to its serial drive.
const KEYS: [&str; 5] = ["zones", "spread", "blanking", "led-map", "led-mhz"];

/// The other options that a zoned core heeds. Any further one must be at its default.
const HEEDED: [&str; 20] = [
    "name",
    "color",
    "resolution",
    "modes",
    "mode",
    "gamma",
    "max-gain",
    "smoothing",
    "hold",
    "long-hold",
    "dim-step",
    "clock-mhz",
    "timeout-ms",
    "brightness",
    "brightness-level",
    "video",
    "pixels-per-clock",
    "control",
    "drive",
    "fpga",
];

/// Options with a value other than the default that says what a zoned core does anyway.
const IMPLIED: [(&str, &str); 2] = [("transform", "multiplier"), ("highlights", "keep")];

/// The fewest clocks in a line.
const SHORTEST_LINE: u32 = 8;

impl Config {
    pub(crate) fn has_zones(&self) -> bool {
        self.zones.grid.is_some()
    }

    pub(crate) fn plan(&self) -> Option<Plan> {
        Some(Plan::new(plan::Panel {
            size: [self.resolution.width, self.resolution.height],
            lanes: self.pixels_per_clock,
            grid: self.zones.grid?,
            spread: &self.zones.spread,
            floor: (f64::from(FULL) * self.max_gain.powf(-self.gamma)).ceil() as u32,
        }))
    }

    /// The most that a zone's level falls in a frame.
    pub(crate) fn zone_step(&self) -> u32 {
        ((self.dim_step * f64::from(FULL)) as u32).max(1)
    }

    /// The clocks in half a period of the serial clock.
    pub(crate) fn led_half_period(&self) -> u32 {
        (self.clock_mhz / (2.0 * self.zones.led_mhz)).ceil() as u32
    }

    /// Whether the option `key` means anything for this kind of core.
    pub(in crate::config) fn heeds(&self, key: &str) -> bool {
        match KEYS.iter().position(|&own| own == key) {
            Some(index) => self.has_zones() && (index < 3 || self.drive == Drive::Tlc5947),
            None => !self.has_zones() || HEEDED.contains(&key),
        }
    }

    /// Refuses zones whose decision outlasts the blanking. A stream waits for it instead.
    pub(crate) fn check_zone_blanking(&self, decision_clocks: u32) -> Result<(), UsageError> {
        let Some(grid) = self.zones.grid.filter(|_| self.video == Video::Parallel) else { return Ok(()) };
        let named = VideoMode::NAMED.into_iter().find(|named| named.1.size() == self.resolution);
        let (room, whose) = match (self.zones.blanking, named) {
            (0, Some((name, mode, _))) => {
                (mode.decision_room() / self.pixels_per_clock, format!("the usual timing of {name} leaves"))
            }
            (0, None) => {
                ((self.clock_mhz * 1e6 / 600.0) as u32, "even a tenth of a frame at 60 Hz is only".into())
            }
            (given, _) => (given, "--blanking is".into()),
        };
        if decision_clocks <= room {
            return Ok(());
        }
        let drive = if self.drive == Drive::Tlc5947 { ", --drive none with drivers in parallel" } else { "" };
        Err(UsageError::new(format!(
            "--zones {grid} needs {decision_clocks} clocks of vertical blanking to solve for the levels and send them, \
             but {whose} {room}; allowed: fewer zones{drive}, --video axis, or --blanking {decision_clocks} if your \
             video has that much"
        )))
    }

    /// Takes the panel's size from inputs of these `sizes`, each in its turn.
    pub(crate) fn follow_inputs(
        &mut self,
        sizes: impl Iterator<Item = Resolution>,
    ) -> Result<(), UsageError> {
        self.zones.follows_input = self.has_zones();
        for resolution in sizes {
            if let Some((key, allowed)) = (Self { resolution, ..self.clone() }).zone_conflict() {
                return Err(UsageError::new(format!("--{key} does not suit an input; allowed: {allowed}")));
            }
        }
        Ok(())
    }

    /// The option that zones cannot be built with, and what is allowed for it.
    pub(crate) fn zone_conflict(&self) -> Option<Refusal> {
        let grid = self.zones.grid?;
        let (size, lanes) = (self.resolution, self.pixels_per_clock);
        let conflict = if !self.color.widths().iter().all(|&bits| bits >= 8) {
            (
                "color",
                "8 bits a channel or more with --zones; with fewer, the zones would show as contours".into(),
            )
        } else if self.mode != Mode::Off && self.mode != Mode::Dls {
            ("mode", "off or dls with --zones, which have a rule of their own and always hold hue".into())
        } else if self.modes.iter().any(|&mode| mode != Mode::Dls) {
            ("modes", "off or dls with --zones, which have a rule of their own".into())
        } else if self.scenes {
            ("smoothing", "on or off with --zones, where each zone has a hold of its own".into())
        } else if matches!(self.drive, Drive::Pwm | Drive::Pid) {
            ("drive", "none or tlc5947 with --zones, since the others drive a single light".into())
        } else if size.width < SHORTEST_LINE * lanes {
            ("zones", format!("off for {size}, since zones need a line of {} pixels", SHORTEST_LINE * lanes))
        } else if grid.columns > size.width / lanes || grid.rows > size.height {
            let most = Grid { columns: size.width / lanes, rows: size.height };
            ("zones", format!("up to {most} for {size}, since a zone needs a line and a clock of pixels"))
        } else {
            ("led-map", self.zones.wiring.check(grid).err()?)
        };
        Some(conflict)
    }
}

/// Checks zones against the other options. The error is the key at fault and what is allowed for it.
pub(in crate::config) fn fit(
    config: &mut Config,
    rank: impl Fn(&str) -> Option<usize>,
) -> Result<(), Refusal> {
    let plain = Config { color: config.color, ..Config::default() };
    if !config.has_zones() && config.drive == Drive::Tlc5947 {
        return Err(("drive", "none, pwm or pid without --zones".into()));
    }
    // What a preset or an implied value says of the decision gives way to the zones' own.
    for option in OPTIONS.iter().filter(|_| config.has_zones()).collect::<Vec<_>>() {
        let (key, value) = (option.key, (option.get)(config));
        let overruled =
            !config.heeds(key) || matches!(key, "mode" | "modes") || value.as_str() == Some("scene");
        if overruled && (rank(key) == Some(0) || IMPLIED.contains(&(key, value.as_str().unwrap_or_default())))
        {
            (option.set)(config, &text_of(&(option.get)(&plain))).map_err(|hint| (key, hint))?;
        }
    }
    if config.has_zones() && config.modes == plain.modes {
        config.modes = vec![Mode::Dls];
    }
    config.zone_conflict().map_or(Ok(()), Err)?;

    for option in OPTIONS.iter().filter(|option| !config.heeds(option.key) && option.key != "zones") {
        let (key, value) = (option.key, (option.get)(config));
        if rank(key).is_none() || value == (option.get)(&plain) {
            continue;
        }
        let default = text_of(&(option.get)(&plain));
        // A stronger layer may switch off a weaker one's zones or drive.
        match (KEYS.contains(&key), config.has_zones()) {
            (false, _) => {
                return Err((key, format!("only {default} with --zones: a zoned core has no such part")));
            }
            (true, false) if rank(key) > rank("zones") => return Err((key, "only with --zones".into())),
            (true, true) if rank(key) > rank("drive") => {
                return Err((key, "only with --drive tlc5947".into()));
            }
            _ => {}
        }
    }
    if !config.has_zones() {
        config.zones = Zones::default();
    } else if config.drive != Drive::Tlc5947 {
        (config.zones.wiring, config.zones.led_mhz) = (plain.zones.wiring, plain.zones.led_mhz);
    }
    Ok(())
}
