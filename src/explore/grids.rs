//! The zoned cores that `explore` tries beside those with one backlight.

use anyhow::Result;

use crate::config::owners::PANEL;
use crate::config::{Config, OPTIONS, Opt, Options};

/// From edge-lit strips to a fine grid.
const USUAL: [&str; 5] = ["8x1", "8x6", "16x9", "24x16", "48x27"];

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
        // That belongs to the cores with one backlight.
        let zoned = options.without("d");
        let listed =
            options.flag("zones").map(|list| list.split(',').map(|grid| zoned.with("zones", grid.trim())));
        let mut given = listed.map_or_else(|| vec![zoned.clone()], Iterator::collect);
        let configs = given.iter().map(Options::config).collect::<Result<Vec<_>>>()?;
        let has_zones = configs.iter().any(Config::has_zones);
        let mut is_zoned = configs.iter().map(Config::has_zones);
        given.retain(|_| is_zoned.next() == Some(true));

        let mut plain = options.clone();
        if has_zones {
            // Chips for zones go with them.
            let is_zoned = |it: &&Opt| ["zones", "drive"].iter().any(|key| it.part.switches.contains(key));
            let zoned = OPTIONS.iter().filter(is_zoned);
            plain = zoned.fold(plain, |it, option| it.without(option.key));
            if plain.config().is_ok_and(|it| it.has_zones()) {
                plain = plain.with("zones", "off");
            }
            if configs[0].has_link() {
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

/// Fresh options for the same panel, video and floor as `config`.
fn alike(config: &Config) -> Options {
    let is_shared = |it: &&Opt| {
        (std::ptr::eq(it.part, &PANEL) || it.key == "psnr") && it.text(config) != it.text(&Config::default())
    };
    let shared = OPTIONS.iter().filter(is_shared);
    let options = shared.fold(Options::default(), |options, it| options.with(it.key, it.text(config)));
    if config.smoothing { options } else { options.with("smoothing", "off") }
}
