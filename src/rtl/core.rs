use super::adjuster::{self, Adjuster};
use super::applied::Applied;
use super::drive::{GAIN_BITS, Pid, Pwm, SAMPLE_BITS};
use super::frame::Frames;
use super::histogram;
use super::level::Level;
use super::modes::{ChannelHistograms, FIDELITY_BITS, Modes};
use super::policy::{Ambient, LEVEL_BITS, Light, Slider};
use super::sequencer::Sequencer;
use super::sizes::{MODE_BITS, SHARE_BITS};
use super::sync::Syncs;
use super::transform::{self, Channel};
use super::watchdog::Watchdog;
use crate::config::{Config, Control, Drive, ERROR_BITS, Mode};
use crate::hdl::prelude::*;

block! {
    /// Content-adaptive backlight dimming, after Shim, Chang and Pedram's EDLS-d.
    ///
    /// Each frame's histogram decides the next frame's window. The pixels are stretched from that window to
    /// the full range, and the backlight is dimmed to match.
    Core(c: &Config) as "core"
    where [r, g, b] = c.color.widths(), n = c.color.bits(), ports = c.control != Control::Fixed,
        has_pid = c.drive == Drive::Pid, [kp, ki, kd] = c.pid.codes();
    {
        /// High for an active pixel.
        in_de: Bit = input(1),
        /// Horizontal sync, either polarity. Only delayed.
        in_hsync: Bit = input(1),
        /// Vertical sync, either polarity. Its first edge after active pixels ends a frame.
        in_vsync: Bit = input(1),
        /// Red.
        in_r: Bus = input(r),
        /// Green.
        in_g: Bus = input(g),
        /// Blue.
        in_b: Bus = input(b),
        /// The mode's code. One that is not built acts as off. Sampled at a frame's end.
        mode: Bus = input(MODE_BITS).setting(ports, c.mode as u32),
        /// The share of pixels that may clip, in 1024ths. Sampled at a frame's end.
        saturation: Bus = input(SHARE_BITS).setting(ports, c.saturation_code()),
        /// The least contrast fidelity in mode cbcs, in 1024ths. Sampled at a frame's end.
        fidelity: Bus = input(FIDELITY_BITS).setting(ports && c.has(Mode::Cbcs), c.fidelity_code()),
        /// The distortion that mode hebs aims for, in 1024ths; the two lowest bits are ignored. Sampled at a frame's end.
        distortion: Bus = input(SHARE_BITS).setting(ports && c.has(Mode::Hebs), c.distortion_code()),
        /// The squared error that mode quality allows the mean pixel, summed over its channels. For a floor of P dB
        /// and n-bit color: 3 * 2^24 * (1 - 2^-n)^2 / 10^(P / 10), rounded down. Sampled at a frame's end.
        squared_error: Bus = input(ERROR_BITS).setting(ports && c.has(Mode::Quality), c.squared_error_code()),
        /// High: the slider overrides `mode` and `saturation`. Sampled at a frame's end.
        slider_enable: Bit = input(1).setting(ports && c.policy.has_slider(), c.policy.has_slider()),
        /// 0 is the best picture, 255 the least power. Sampled at a frame's end.
        slider: Bus = input(LEVEL_BITS).setting(ports && c.policy.has_slider(), c.policy.position),
        /// High: `external_power` and `battery` set the slider's position. Sampled at a frame's end.
        auto_enable: Bit = input(1).setting(ports && c.policy.has_auto(), c.policy.has_auto()),
        /// High while the battery is not in use. Sampled at a frame's end.
        external_power: Bit = input(1).or_fixed(c.policy.has_auto(), false),
        /// The charge that is left; 255 is full. Sampled at a frame's end.
        battery: Bus = input(LEVEL_BITS).or_fixed(c.policy.has_auto(), 0u32),
        /// The light in the room; 0 is dark. Sampled at a frame's end.
        ambient: Bus = input(LEVEL_BITS).or_fixed(c.policy.ambient, 0u32),
        /// The user's share of the light; 255 is full. Acts with or without video.
        brightness: Bus = input(LEVEL_BITS).setting(ports && c.policy.brightness, c.policy.user_level()),
        /// The lamp's measured light; 4095 is full. Sampled once a millisecond.
        photodiode: Bus = input(SAMPLE_BITS).or_fixed(has_pid, 0u32),
        /// The lamp loop's proportional gain, in 32nds.
        pid_kp: Bus = input(GAIN_BITS).setting(ports && has_pid, kp),
        /// The lamp loop's integral gain, in 32nds.
        pid_ki: Bus = input(GAIN_BITS).setting(ports && has_pid, ki),
        /// The lamp loop's derivative gain, in 32nds.
        pid_kd: Bus = input(GAIN_BITS).setting(ports && has_pid, kd),
        /// `in_de`, delayed. Low in reset.
        out_de: Bit = output(1),
        /// `in_hsync`, delayed.
        out_hsync: Bit = output(1),
        /// `in_vsync`, delayed.
        out_vsync: Bit = output(1),
        /// Red for the panel; zero while `out_de` is low.
        out_r: Bus = output(r),
        /// Green for the panel; zero while `out_de` is low.
        out_g: Bus = output(g),
        /// Blue for the panel; zero while `out_de` is low.
        out_b: Bus = output(b),
        /// Linear light; 65535 is full.
        backlight: Bus = output(16),
        /// The light to drive: `backlight`, scaled by slider, room and user. Linear; 65535 is full.
        light: Bus = wire(16).output_if(c.policy.has_light()),
        /// To the LED driver's dimming input.
        pwm: Bit = wire(1).output_if(c.drive == Drive::Pwm),
        /// To the inverter's dimming input; 4095 is the lamp's rated drive.
        lamp: Bus = wire(SAMPLE_BITS).output_if(has_pid),
        /// High while the photodiode is dead. The lamp then runs open loop.
        sensor_fault: Bit = wire(1).output_if(has_pid),
        /// The window in force: levels up to this one come out black.
        threshold_low: Bus = output(n),
        /// The window in force: levels from this one up come out at the top code.
        threshold_high: Bus = output(n),
        /// High while the core decides. A frame that starts now is late.
        busy: Bit = output(1),
        /// High if the latest frame started too soon. It keeps the old settings and is not counted.
        late: Bit = output(1),
        /// High if the last counted frame had too many pixels. It was not used.
        oversize: Bit = output(1),
        syncs: Syncs = Syncs::new(transform::latency(c)),
        red: Channel = Channel::new(c, r),
        green: Channel = Channel::new(c, g),
        blue: Channel = Channel::new(c, b),
        frames: Frames = Frames::new(c),
        level: Level = Level::new(c),
        histogram: Box<dyn Part> = histogram::histogram(c, c.d),
        channels: ChannelHistograms = ChannelHistograms::new(c),
        sequencer: Sequencer = Sequencer::new(c, adjuster::clocks(c)),
        search: Modes = Modes::new(c),
        adjuster: Adjuster = Adjuster::new(c),
        /// The new window.
        low: Bus = wire(n),
        span: Bus = wire(n),
        white: Bus = wire(n),
        loader: Box<dyn Part> = transform::loader(c),
        applied: Applied = Applied::new(c),
        led: Pwm = Pwm::new(c),
        ccfl: Pid = Pid::new(c),
        watchdog: Watchdog = Watchdog::new(c),
        zones: Slider = Slider::new(c),
        room: Ambient = Ambient::new(c),
        scaler: Light = Light::new(),
        has_quality: bool = c.has(Mode::Quality),
        slides: bool = c.policy.has_slider(),
        scales: bool = c.policy.has_light(),
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        self.red.code.next = self.in_r.val();
        self.green.code.next = self.in_g.val();
        self.blue.code.next = self.in_b.val();
        self.out_r.next = self.red.result.val();
        self.out_g.next = self.green.result.val();
        self.out_b.next = self.blue.result.val();
        self.level.red.next = self.red.wide.val();
        self.level.green.next = self.green.wide.val();
        self.level.blue.next = self.blue.wide.val();
        self.channels.red.next = self.red.wide.val();
        self.channels.green.next = self.green.wide.val();
        self.channels.blue.next = self.blue.wide.val();
        // These have the most bins, so they are the last to be clear.
        if self.has_quality {
            self.sequencer.clearing.next = self.channels.wiping.val();
        }

        self.adjuster.wanted_low.next = self.search.low.val();
        self.adjuster.wanted_span.next = self.search.span.val();
        self.adjuster.wanted_white.next = self.search.white.val();
        self.low.next = self.adjuster.low.val();
        self.span.next = self.adjuster.span.val();
        self.white.next = self.adjuster.white.val();

        if self.slides {
            self.sequencer.mode.next = self.zones.ruling_mode.val();
            self.search.saturation.next = self.zones.ruling_saturation.val();
            self.scaler.zone_level.next = self.zones.zone_level.val();
        } else {
            self.scaler.zone_level.next = 255.into();
        }
        self.adjuster.cooler.next = self.slides && self.zones.cooler.val();
        if self.scales {
            self.light.next = self.scaler.product.val();
        } else {
            self.light.next = self.applied.backlight.val();
        }
    }
}
