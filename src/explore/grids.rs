//! The zoned cores that `explore` tries beside those with one backlight.

use anyhow::Result;

use crate::config::{Config, Drive, Options};

/// From edge-lit strips to a fine grid.
const USUAL: [&str; 5] = ["8x1", "8x6", "16x9", "24x16", "48x27"];

/// What a zoned core takes over from one without zones.
const SHARED: [&str; 8] =
    ["name", "color", "resolution", "gamma", "max-gain", "video", "pixels-per-clock", "control"];

pub(crate) struct Grids {
    /// The options less their zones.
    pub plain: Options,
    /// The grids that were asked for. None of these may be left out.
    pub given: Vec<Options>,
    /// Others to compare with, wherever they can be built.
    pub usual: Vec<Options>,
}

impl Grids {
    /// Here `--zones` takes a list.
    pub fn new(options: &Options) -> Result<Self> {
        // These two belong to the cores with one backlight.
        let zoned = options.without("d").without("psnr");
        let listed =
            options.flag("zones").map(|list| list.split(',').map(|grid| zoned.with("zones", grid.trim())));
        let mut given = listed.map_or_else(|| vec![zoned.clone()], Iterator::collect);
        let configs = given.iter().map(Options::config).collect::<Result<Vec<_>>>()?;
        let has_zones = configs.iter().any(Config::has_zones);
        let mut is_zoned = configs.iter().map(Config::has_zones);
        given.retain(|_| is_zoned.next() == Some(true));

        let mut plain = options.clone();
        if has_zones {
            plain = ["spread", "blanking", "led-map", "led-mhz", "zones"]
                .iter()
                .fold(plain, |it, key| it.without(key));
            if plain.config().is_ok_and(|it| it.has_zones()) {
                plain = plain.with("zones", "off");
            }
            if configs[0].drive == Drive::Tlc5947 {
                plain = plain.with("drive", "none");
            }
        }
        let is_narrowed = ["zones", "mode", "modes"].iter().any(|key| options.flag(key).is_some());
        let base = if has_zones { zoned } else { alike(&configs[0]) };
        let compares = given.len() == 1 || !is_narrowed;
        let usual = USUAL.iter().filter(|_| compares).map(|grid| base.with("zones", grid)).collect();
        Ok(Self { plain, given, usual })
    }
}

/// Fresh options for the same panel and video as `config`.
fn alike(config: &Config) -> Options {
    let (all, plain) = (config.to_json(), Config::default().to_json());
    let options =
        SHARED.into_iter().filter(|&key| all[key] != plain[key]).fold(Options::default(), |options, key| {
            options.with(key, all[key].as_str().map_or_else(|| all[key].to_string(), String::from))
        });
    if config.smoothing { options } else { options.with("smoothing", "off") }
}
