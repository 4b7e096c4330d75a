use super::adjuster::{self, Adjuster};
use super::applied::Applied;
use super::drive::{GAIN_BITS, Pid, Pwm, SAMPLE_BITS};
use super::frame::Frames;
use super::lanes::{Lane, Packer, Total};
use super::modes::{FIDELITY_BITS, Modes};
use super::policy::{Ambient, LEVEL_BITS, Light, Slider};
use super::report::Report;
use super::sequencer::Sequencer;
use super::sizes::{MODE_BITS, SHARE_BITS};
use super::sync::Syncs;
use super::transform;
use super::watchdog::Watchdog;
use crate::config::{Config, Control, Drive, ERROR_BITS, Mode};
use crate::hdl::prelude::*;

block! {
    /// Content-adaptive backlight dimming, after Shim, Chang and Pedram's EDLS-d.
    ///
    /// Each frame's histogram decides the next frame's window. The pixels are stretched from that window to
    /// the full range, and the backlight is dimmed to match.
    Core(c: &Config) as "core"
    where [r, g, b] = c.color.widths(), lanes = c.pixels_per_clock, ports = c.control != Control::Fixed,
        n = c.color.bits(), has_pid = c.drive == Drive::Pid, [kp, ki, kd] = c.pid.codes();
    {
        /// High for an active pixel.
        in_de: Bit = input(1),
        /// Horizontal sync, either polarity. Only delayed.
        in_hsync: Bit = input(1),
        /// Vertical sync, either polarity. Its first edge after active pixels ends a frame.
        in_vsync: Bit = input(1),
        /// Red.
        in_r: Bus = input(r * lanes),
        /// Green.
        in_g: Bus = input(g * lanes),
        /// Blue.
        in_b: Bus = input(b * lanes),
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
        out_r: Bus = output(r * lanes),
        /// Green for the panel; zero while `out_de` is low.
        out_g: Bus = output(g * lanes),
        /// Blue for the panel; zero while `out_de` is low.
        out_b: Bus = output(b * lanes),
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
        /// A frame ends, and the settings are sampled. One clock.
        frame_end: Bit = wire(1).output_if(c.has_bus()),
        /// A counted frame's decision has been applied. One clock.
        frame_done: Bit = wire(1).output_if(c.has_bus()),
        /// That frame's pixels.
        frame_pixels: Bus = wire(c.count_bits()).output_if(c.has_bus()),
        /// That frame's pixels that lay outside the window that they were shown with.
        clipped_pixels: Bus = wire(c.count_bits()).output_if(c.has_bus()),
        /// High once for each bin of a counted frame, in rising order.
        tally_write: Bit = wire(1).output_if(c.has_bus()),
        /// The bin.
        tally_bin: Bus = wire(c.d).output_if(c.has_bus()),
        /// The pixels in `tally_bin`.
        tally_count: Bus = wire(c.count_bits()).output_if(c.has_bus()),
        syncs: Syncs = Syncs::new(transform::latency(c)),
        frames: Frames = Frames::new(c),
        lane: Vec<Lane> = (0..c.lanes()).map(|_| Lane::new(c)).collect(),
        counts_total: Total = Total::new(c, c.beat_bits()),
        samples_total: Total = Total::new(c, c.beat_bits()),
        clips_total: Total = Total::new(c, 1),
        /// The pixels in bin `probe`.
        count: Bus = wire(c.count_bits()),
        probe: Bus = wire(c.d),
        report: Report = Report::new(c),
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
        reds: Packer = Packer::new(c, r),
        greens: Packer = Packer::new(c, g),
        blues: Packer = Packer::new(c, b),
        lanes: usize = c.lanes(),
        r: usize = r as usize,
        g: usize = g as usize,
        b: usize = b as usize,
        reports: bool = c.has_bus(),
        slides: bool = c.policy.has_slider(),
        scales: bool = c.policy.has_light(),
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.lanes {
            self.lane[i].in_r.next = self.in_r.val() >> (self.r * i);
            self.lane[i].in_g.next = self.in_g.val() >> (self.g * i);
            self.lane[i].in_b.next = self.in_b.val() >> (self.b * i);
            self.counts_total.part[i].next = self.lane[i].count.val();
            self.samples_total.part[i].next = self.lane[i].samples.val();
            self.clips_total.part[i].next = self.lane[i].clips.val().into();
            self.reds.part[i].next = self.lane[i].out_r.val();
            self.greens.part[i].next = self.lane[i].out_g.val();
            self.blues.part[i].next = self.lane[i].out_b.val();
        }
        if self.lanes == 1 {
            self.out_r.next = self.lane[0].out_r.val();
            self.out_g.next = self.lane[0].out_g.val();
            self.out_b.next = self.lane[0].out_b.val();
            self.count.next = self.lane[0].count.val();
        } else {
            self.out_r.next = self.reds.word.val();
            self.out_g.next = self.greens.word.val();
            self.out_b.next = self.blues.word.val();
            self.count.next = self.counts_total.sum.val();
        }
        self.search.samples.next = self.samples_total.sum.val();
        self.report.clips.next = self.clips_total.sum.val();
        self.sequencer.clearing.next = self.lane[0].clearing.val();

        if self.reports {
            self.search.start.next = self.report.complete.val();
        }
        if self.reports && self.report.listing.val() {
            self.probe.next = self.report.listed.val();
        } else {
            self.probe.next = self.search.probe.val();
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
