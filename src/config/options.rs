//! The table of options. Flags, their help, the keys of a file and the resolved configuration all come from it.

use super::chip::{ChipFile, ExtraWrites};
use super::kinds::{Modes, Size};
use super::name::Identifier;
use super::owners::{self, Part};
use super::panel_curve::Curve;
use super::parts::controller::{Address, BufferFormat, MemoryBus};
use super::parts::drive::{Drive, PidGains, Polarity};
use super::parts::framing::{LightTiming, PwmLock, Refresh, Sync};
use super::parts::picture::{Highlights, Range};
use super::parts::policy::{Panel, PowerOn, Slider};
use super::smoothing::Smoothing;
use super::timing::ModeLine;
use super::values::{Kind, OneOf, Real, Share, Switch, Whole, choice, text_of};
use super::zones::{Black, GridKind, SpreadKind, WiringKind};
use super::{Color, Config, Control, Fpga, Memory, Mode, Transform, Video};

/// One option.
pub(crate) struct Opt {
    /// The flag without its dashes, and the key in a file.
    pub key: &'static str,
    pub part: &'static Part,
    /// A value other than the default that says what zones do anyway.
    pub(super) zones_imply: Option<&'static str>,
    /// What stands for the value in help.
    pub placeholder: &'static str,
    pub help: &'static str,
    /// The heading in help of this option and those after it.
    pub heading: Option<&'static str>,
    /// The default in words, where it depends on other options.
    default: Option<&'static str>,
    pub allowed: fn() -> String,
    pub get: fn(&Config) -> toml::Value,
    /// Fails as [`Kind::parse`] does.
    pub(super) set: fn(&mut Config, &str) -> Result<(), String>,
}

impl Opt {
    /// The default, for help.
    pub fn default(&self) -> String {
        self.default.map_or_else(|| self.text(&Config::default()), String::from)
    }

    /// Its value in `config`, as it would be typed.
    pub fn text(&self, config: &Config) -> String {
        text_of(&(self.get)(config))
    }

    const fn zones_imply(mut self, value: &'static str) -> Self {
        self.zones_imply = Some(value);
        self
    }

    const fn starts(mut self, heading: &'static str) -> Self {
        self.heading = Some(heading);
        self
    }

    const fn defaults_to(mut self, words: &'static str) -> Self {
        self.default = Some(words);
        self
    }
}

/// A row: key, the part that owns it, placeholder, the field of [`Config`], its [`Kind`], and help.
macro_rules! option {
    ($key:literal, $part:ident, $placeholder:literal, $($field:ident).+, $kind:expr, $help:literal) => {
        Opt {
            key: $key,
            part: &owners::$part,
            zones_imply: None,
            placeholder: $placeholder,
            help: $help,
            heading: None,
            default: None,
            allowed: || $kind.allowed(),
            get: |config| $kind.write(&config.$($field).+),
            set: |config, text| $kind.parse(text).map(|value| config.$($field).+ = value),
        }
    };
}

/// Every option, in the order of help and of the resolved configuration.
#[rustfmt::skip]
pub(crate) const OPTIONS: &[Opt] = &[
    option!("name", PANEL, "NAME", name, Identifier, "The top module, and the prefix of every other module and file")
        .starts("Core"),
    option!("d", HISTOGRAM, "DIGITS", d, Whole(1, 8), "Histogram digits: 2^d bins; no more than the widest channel's bits")
        .defaults_to("5, or 8 for mode quality with --highlights keep, or the widest channel's bits if fewer"),
    option!("color", PANEL, "FORMAT", color, choice::<Color>(), "The pixel format"),
    option!("resolution", PANEL, "WxH", resolution, Size, "The largest frame; any smaller one works unchanged")
        .defaults_to("1920x1080, or the input's size where there is one"),
    option!("modes", CORE, "LIST", modes, Modes, "The modes built into the core; off always is")
        .starts("Modes")
        .defaults_to("dls,dce and --mode"),
    option!("mode", CORE, "MODE", mode, choice::<Mode>(), "The mode after reset"),
    option!("saturation", WINDOWS, "R", saturation, Share, "The share of pixels that may clip"),
    option!("fidelity", CBCS, "F", fidelity, Real(0.0, 1.0), "The least contrast fidelity in mode cbcs"),
    option!("distortion", HEBS, "D", distortion, Share, "The distortion, 1 - UQI, that mode hebs aims for"),
    option!("hebs-scale", HEBS, "A", hebs_scale, Real(0.0, 100.0), "A in mode hebs's range, exp(-A * D^B); 'edls fit' finds it"),
    option!("hebs-exponent", HEBS, "B", hebs_exponent, Real(0.01, 10.0), "B in mode hebs's range"),
    option!("psnr", QUALITY, "DB", psnr, Real(5.0, 100.0), "The least PSNR in mode quality and with zones, in dB"),
    option!("gamma", PANEL, "GAMMA", gamma, Real(1.0, 3.0), "The panel's gamma"),
    option!("max-gain", PANEL, "GAIN", max_gain, Real(1.0, 8.0), "The largest pixel gain"),
    option!("highlights", CORE, "KIND", picture.highlights, choice::<Highlights>(), "What becomes of levels above the window, or above a zone's light; keep holds their hue and their order")
        .starts("Picture and panel"),
    option!("dither", PANEL, "SWITCH", picture.dither, Switch, "Spread the gain's fraction of a code over nearby pixels and frames"),
    Opt {
        get: |config| choice().write(&config.panel_color()),
        set: |config, text| choice().parse(text).map(|color| config.picture.panel_color = Some(color)),
        ..option!("panel-color", PANEL, "FORMAT", color, choice::<Color>(), "The format of the outputs; no wider than --color")
    }.defaults_to("that of --color"),
    option!("panel-curve", PANEL, "CURVE", picture.curve, Curve, "The panel's light for each code"),
    option!("range", PANEL, "KIND", picture.range, choice::<Range>(), "The codes of black and white, in and out; limited is 16 and 235, scaled to the depth"),
    option!("sync", PANEL, "KIND", framing.sync, choice::<Sync>(), "What ends a frame: an edge of in_vsync, or in_de being low for longer than the widest line"),
    option!("refresh", REFRESH, "KIND", framing.refresh, choice::<Refresh>(), "Whether the panel is sent frames all the time, or keeps its last one and is sent whole pictures (on-change) or also patches (partial)"),
    option!("light-timing", PANEL, "KIND", framing.light_timing, choice::<LightTiming>(), "When the LEDs change: in the blanking, or with scan as the picture in front of them does, and gently enough that nothing flashes"),
    option!("response-ms", PANEL, "MS", framing.response_ms, Real(0.0, 50.0), "The panel's response time, from 10% to 90%"),
    option!("contrast", PANEL, "RATIO", contrast, Real(100.0, 100_000.0), "The panel's white over its black; it only makes pictures and pages show black levels and halos"),
    option!("min-light", CORE, "SHARE", policy.min_light, Real(0.0, 1.0), "The least light other than off, for an LED driver that cuts out; the pixel gain is limited to match"),
    option!("power-on", CORE, "STATE", policy.power_on, choice::<PowerOn>(), "With dark, there is no light until a whole frame has been shown, nor once the video has stopped"),
    Opt {
        allowed: || Smoothing.allowed(),
        get: |config| Smoothing.write(&[config.smoothing, config.scenes]),
        set: |config, text| Smoothing.parse(text).map(|kind| [config.smoothing, config.scenes] = kind),
        ..option!("smoothing", CORE, "KIND", smoothing, Switch, "Brighten at once, but dim late and gently; scene also holds the light for subtitles and cursors")
    }.starts("Smoothing"),
    option!("hold", SMOOTHING, "FRAMES", hold, Whole(0, 1023), "The frames that smoothing waits before it dims; also 60ths of a second where the panel keeps its frame"),
    option!("long-hold", SMOOTHING, "FRAMES", long_hold, Whole(0, 1023), "The frames that smoothing waits once the content has blinked, or with scene once something has come or gone")
        .defaults_to("63, or 450 with --smoothing scene"),
    option!("dim-step", SMOOTHING, "SHARE", dim_step, Real(0.0, 1.0), "The most that smoothing dims in a frame, as a share of full light; never under one level"),
    option!("clock-mhz", CORE, "MHZ", clock_mhz, Real(1.0, 3000.0), "The rate of clk, from which times and frequencies are derived")
        .starts("Clock and fail safe")
        .defaults_to("the usual clock for --resolution at 60 Hz, and at least 25"),
    option!("timeout-ms", CORE, "MS", timeout_ms, Whole(0, 60_000), "Undo the dimming within this time of the video or the decisions stopping; 0 for never"),
    option!("slider", SLIDER_SWITCH, "KIND", policy.slider, choice::<Slider>(), "One input that picks mode, saturation and light; auto adds battery and external-power inputs that set it")
        .starts("Slider, ambient light and user brightness"),
    option!("slider-position", SLIDER, "N", policy.position, Whole(0, 255), "The slider's position: full light from 0, dimmer from 32, DLS from 64, DCE from 160, reflective from 224"),
    option!("dim-level", SLIDER, "N", policy.dim_level, Whole(1, 255), "The light in the slider's dimmer, DLS and DCE bands, in 255ths"),
    option!("panel", SLIDER, "KIND", policy.panel, choice::<Panel>(), "The kind of panel; the slider switches the backlight off only behind a transflective one"),
    option!("external-power", SUPPLY, "SWITCH", readings.external_power, Switch, "The external-power input, for apply and simulate"),
    option!("battery-level", SUPPLY, "N", readings.battery, Whole(0, 255), "The battery input, for apply and simulate; 255 is full"),
    option!("ambient", CORE, "SWITCH", policy.ambient, Switch, "An ambient-light input that scales the light"),
    option!("ambient-level", ROOM, "N", readings.ambient, Whole(0, 255), "The ambient input, for apply and simulate; 0 is dark"),
    option!("ambient-floor", ROOM, "N", policy.ambient_floor, Whole(1, 255), "The light in a dark room, in 255ths"),
    option!("ambient-readable", REFLECTION, "N", policy.ambient_readable, Whole(2, 255), "The ambient level from which the panel can be read without backlight"),
    option!("brightness", CORE, "SWITCH", policy.brightness, Switch, "A user brightness that scales the light"),
    option!("brightness-level", BRIGHTNESS, "N", policy.brightness_level, Whole(0, 255), "The user brightness, in 255ths"),
    option!("fpga", CORE, "PART", fpga, choice::<Fpga>(), "The part to suit; it picks --transform and --memory where they are not given")
        .starts("Hardware and interfaces"),
    option!("transform", GAIN, "KIND", transform, choice::<Transform>(), "How pixels are scaled: by multipliers, or by a tone curve in RAM; the picture options pick their own")
        .defaults_to("table up to 8 bits a channel and with modes hebs and equalize, else multiplier")
        .zones_imply("multiplier"),
    option!("memory", HISTOGRAM, "KIND", memory, choice::<Memory>(), "The kind of RAM that the core is written for"),
    option!("video", PANEL, "KIND", video, choice::<Video>(), "The video interface"),
    option!("pixels-per-clock", PANEL, "N", pixels_per_clock, OneOf(&[1, 2, 4]), "The pixels that arrive on each clock; every line must be a multiple of it"),
    option!("control", PANEL, "KIND", control, choice::<Control>(), "Where settings come from; fixed makes them constants and builds only --mode"),
    option!("drive", CORE, "KIND", drive, choice::<Drive>(), "The backlight's drive: pwm for LEDs, pid for a CCFL with a photodiode, or an LED chip: tlc5947, as3820 or lp5860 for zones, lp8556 or ktz8866 for one backlight, custom for --chip")
        .starts("Backlight drive"),
    option!("chip", CUSTOM, "FILE", link.chip, ChipFile, "The LED chip of --drive custom"),
    option!("chip-start", CHIP, "WRITES", link.start, ExtraWrites, "Start-up writes to follow the chip file's own, such as the LED current"),
    option!("led-mhz", LINK, "MHZ", link.mhz, Real(0.1, 100.0), "The highest rate of the LED chips' serial clock")
        .defaults_to("the chip's highest"),
    option!("pwm-hz", PWM, "HZ", pwm.hz, Whole(50, 100_000_000), "The PWM frequency; at most a sixteenth of the clock's"),
    option!("pwm-polarity", PWM, "LEVEL", pwm.polarity, choice::<Polarity>(), "The level of the PWM pin that lights the LEDs"),
    option!("pwm-min-pulse-ns", PWM, "NS", pwm.min_pulse_ns, Whole(0, 10_000_000), "The shortest PWM pulse and gap; at most half a period"),
    option!("pwm-lock", PWM, "KIND", framing.pwm_lock, choice::<PwmLock>(), "With frame, a whole number of periods fits each frame, and a new duty starts with the new gain"),
    option!("pid-kp", PID, "GAIN", pid.kp, Real(0.0, PidGains::MAX), "The lamp loop's proportional gain"),
    option!("pid-ki", PID, "GAIN", pid.ki, Real(0.0, PidGains::MAX), "The lamp loop's integral gain, for each millisecond"),
    option!("pid-kd", PID, "GAIN", pid.kd, Real(0.0, PidGains::MAX), "The lamp loop's derivative gain, in milliseconds"),
    option!("zones", ZONES, "XxY", zones.grid, GridKind, "Local dimming, for a backlight of this many LED zones; frames must be of --resolution")
        .starts("Zones"),
    option!("spread", ZONES, "S", zones.spread, SpreadKind, "The width of one zone's light: a Gaussian's, in zone pitches, for both axes or for each; or a measurement"),
    option!("black", ZONES, "KIND", zones.black, choice::<Black>(), "With dark, a zone goes off while there is only black in reach of its light"),
    option!("power-limit", ZONES, "SHARE", zones.power_limit, Real(0.05, 1.0), "The most that the mean of the zones' levels may be; a picture that needs more is dimmed evenly"),
    option!("blanking", ZONES, "CLOCKS", zones.blanking, Whole(0, 100_000_000), "The clocks from vertical sync to the first pixel, which the zones' solve must fit in; 0 for the usual ones"),
    option!("led-map", CHAIN, "MAP", zones.wiring, WiringKind, "Which channel of the LED chips lights each zone"),
    option!("controller", CONTROLLER, "BUS", controller.bus, choice::<MemoryBus>(), "Build a whole LCD controller, which reads a frame buffer on this bus")
        .starts("LCD controller"),
    option!("timing", CONTROLLER, "MODE", controller.timing, ModeLine, "The video mode; it sets the defaults of --resolution and --clock-mhz")
        .defaults_to("the named mode of --resolution if that is given, else 640x480@60"),
    option!("framebuffer-format", CONTROLLER, "FORMAT", controller.format, choice::<BufferFormat>(), "The pixels in memory; they are converted to --color"),
    option!("framebuffer-base", CONTROLLER, "ADDRESS", controller.base, Address, "Where the frame buffer starts after reset"),
    option!("fifo-words", CONTROLLER, "N", controller.fifo_words, OneOf(&[32, 64, 128, 256, 512, 1024, 2048, 4096]), "The 32-bit words that are read ahead of the panel"),
];
