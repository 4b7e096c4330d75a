//! The options of the LCD controller.

use toml::Value;

use super::timing::VideoMode;
use super::values::{Kind, spellings};
use super::{Config, Resolution, UsageError, Video};

/// The bus on which the controller reads its frame buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MemoryBus {
    Off,
    Axi,
    Wishbone,
}

/// How a pixel lies in the frame buffer. The discriminant is its code in the registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BufferFormat {
    Rgb565 = 0,
    Xrgb8888 = 1,
}

spellings!(MemoryBus { Off = "off", Axi = "axi", Wishbone = "wishbone" });
spellings!(BufferFormat { Rgb565 = "rgb565", Xrgb8888 = "xrgb8888" });

impl BufferFormat {
    pub fn bytes(self) -> u32 {
        if self == Self::Rgb565 { 2 } else { 4 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Controller {
    pub bus: MemoryBus,
    pub timing: VideoMode,
    pub format: BufferFormat,
    pub base: u32,
    pub fifo_words: u32,
}

impl Default for Controller {
    fn default() -> Self {
        let timing = VideoMode::NAMED[0].1;
        Self { bus: MemoryBus::Off, timing, format: BufferFormat::Xrgb8888, base: 0, fifo_words: 512 }
    }
}

impl Controller {
    /// The options that belong to the controller. The first switches it on.
    pub const KEYS: [&str; 5] =
        ["controller", "timing", "framebuffer-format", "framebuffer-base", "fifo-words"];
    /// The address bits within a burst. A frame buffer starts on a whole burst, so none crosses 4 KiB.
    pub const ALIGN_BITS: u32 = 6;

    /// The bytes in a line.
    pub fn stride(&self) -> u32 {
        self.timing.h.active * self.format.bytes()
    }

    /// The 32-bit words in a frame.
    pub fn words(&self) -> u32 {
        (self.stride() * self.timing.v.active).div_ceil(4)
    }
}

impl Config {
    /// Whether the core is built into an LCD controller.
    pub(crate) fn has_controller(&self) -> bool {
        self.controller.bus != MemoryBus::Off
    }

    /// The controller's frames a second.
    pub(crate) fn frame_rate(&self) -> f64 {
        self.clock_mhz * 1e6 / f64::from(self.controller.timing.clocks())
    }

    /// The megabytes a second that the panel takes during a line.
    pub(crate) fn read_rate(&self) -> f64 {
        self.clock_mhz * f64::from(self.controller.format.bytes())
    }

    /// The size of the built-in scene: the panel's, or else the largest frame's.
    pub(crate) fn scene_size(&self) -> Resolution {
        if self.has_controller() { self.controller.timing.size() } else { self.resolution }
    }

    /// Refuses a picture that does not fill the controller's frame buffer exactly.
    pub(crate) fn check_picture(&self, size: Resolution) -> Result<(), UsageError> {
        let panel = self.controller.timing.size();
        if !self.has_controller() || size == panel {
            return Ok(());
        }
        Err(UsageError::new(format!(
            "an input is {size}, but the controller's frame buffer is {panel}; scale it, or give a --timing of its size"
        )))
    }

    /// Refuses a vertical blanking that is too short for a decision, or so long that the video seems to stop.
    pub(crate) fn check_blanking(&self, decision_clocks: u32) -> Result<(), UsageError> {
        let mode = self.controller.timing;
        let (room, line) = (mode.decision_room(), mode.h.total());
        let pause = u64::from(room + mode.v.front * line + mode.h.front);
        if !self.has_controller() {
            Ok(())
        } else if room <= decision_clocks {
            let back = mode.v.back + (decision_clocks + 1 - room).div_ceil(line);
            Err(UsageError::new(format!(
                "--timing {mode} leaves {room} clocks from vertical sync to the first pixel, but a decision needs {}; \
                 allowed: a vertical back porch of at least {back} lines, or a smaller -d or fewer --modes",
                decision_clocks + 1
            )))
        } else if let Some(clocks) = self.timeout_clocks().filter(|&clocks| clocks <= pause) {
            Err(UsageError::new(format!(
                "invalid value '{}' for --timeout-ms: it ends after {clocks} clocks, but the vertical blanking of \
                 --timing {mode} lasts {pause}; allowed: a longer time, or 0",
                self.timeout_ms
            )))
        } else {
            Ok(())
        }
    }

    /// Whether the option `key` is part of this configuration's description.
    pub(super) fn lists(&self, key: &str) -> bool {
        self.has_controller() || !Controller::KEYS.contains(&key)
    }
}

/// Settles the video mode, and what follows from it. The error is the key at fault and what is allowed for it.
pub(super) fn fit(
    config: &mut Config,
    rank: impl Fn(&str) -> Option<usize>,
) -> Result<(), (&'static str, String)> {
    if !config.has_controller() {
        config.controller = Controller::default();
        // A stronger layer may switch off a weaker one's controller.
        let stray = Controller::KEYS.into_iter().find(|key| rank(key) > rank("controller"));
        return stray.map_or(Ok(()), |key| Err((key, "only with --controller axi or wishbone".into())));
    }
    if config.video != Video::Parallel {
        return Err(("video", "parallel with --controller, which drives the panel's pins itself".into()));
    }
    if config.pixels_per_clock != 1 {
        return Err(("pixels-per-clock", "1 with --controller".into()));
    }
    if rank("timing").is_none() && rank("resolution").is_some() {
        let named = VideoMode::NAMED.into_iter().find(|named| named.1.size() == config.resolution);
        let allowed = "the size of a named video mode with --controller; for another, give --timing";
        config.controller.timing = named.ok_or(("resolution", allowed.into()))?.1;
    }
    let timing = config.controller.timing;
    if rank("resolution") < rank("timing").or(Some(0)) {
        config.resolution = timing.size();
    } else if config.resolution.pixels() < timing.size().pixels() {
        return Err(("resolution", format!("at least the {} of --timing", timing.size())));
    }
    if rank("clock-mhz") < rank("timing").or(Some(0)) {
        config.clock_mhz = timing.clock_mhz();
    }
    let bytes = 4 * config.controller.words();
    if config.controller.base.checked_add(bytes - 1).is_none() {
        return Err((
            "framebuffer-base",
            format!("an address that leaves the frame's {bytes} bytes below 4 GiB"),
        ));
    }
    Ok(())
}

/// Where a frame buffer may start.
pub(super) struct Address;

impl Kind for Address {
    type Value = u32;

    fn parse(&self, text: &str) -> Result<u32, String> {
        let text = text.to_lowercase().replace('_', "");
        let number = text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u32::from_str_radix(hex, 16));
        number.ok().filter(|it| it.trailing_zeros() >= Controller::ALIGN_BITS).ok_or_else(String::new)
    }

    fn allowed(&self) -> String {
        format!("a 32-bit address that is a multiple of {}, such as 0x40000000", 1 << Controller::ALIGN_BITS)
    }

    fn write(&self, value: &u32) -> Value {
        format!("{value:#010x}").into()
    }
}
