//! The registers. `0x100` to `0x1ff` is the LCD controller's, and `0x800` up is set aside for further arrays.

use super::{Access, Field, ID, Link, Register};
use crate::config::{Config, Controller, Drive, ERROR_BITS, Mode, Video};
use crate::rtl::drive::GAIN_BITS;

/// Every register in order of address, those that `c` does not build included.
pub(crate) fn map(c: &Config) -> Vec<Register> {
    let mut map = [identity(c), control(c), settings(c), results(c)].concat();
    if c.has_controller() {
        add_controller(&c.controller, &mut map);
    }
    map
}

fn register(name: &'static str, address: u32, doc: &'static str, fields: &[Field]) -> Register {
    Register { name, address, count: 1, doc, fields: fields.into() }
}

/// A register of one field.
fn single(name: &'static str, address: u32, field: Field) -> Register {
    register(name, address, field.doc, &[Field { name: "value", ..field }])
}

fn field(name: &'static str, lsb: u32, width: u32, access: Access, doc: &'static str) -> Field {
    let (link, signal) = (Link::Local, name);
    Field { name, lsb, width, access, reset: 0, doc, built: true, link, signal, used: width }
}

fn constant(name: &'static str, lsb: u32, width: u32, value: impl Into<u32>, doc: &'static str) -> Field {
    Field { reset: value.into(), ..field(name, lsb, width, Access::Constant, doc) }
}

fn status(name: &'static str, lsb: u32, width: u32, doc: &'static str) -> Field {
    Field { link: Link::Status, ..field(name, lsb, width, Access::ReadOnly, doc) }
}

impl Field {
    fn of(self, signal: &'static str) -> Self {
        Self { signal, ..self }
    }

    fn initially(self, reset: u32) -> Self {
        Self { reset, ..self }
    }

    fn using(self, used: u32) -> Self {
        Self { used, ..self }
    }

    fn only_if(self, built: bool) -> Self {
        Self { built, reset: if built { self.reset } else { 0 }, ..self }
    }
}

#[rustfmt::skip]
fn identity(c: &Config) -> Vec<Register> {
    let [major, minor, patch] =
        [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")]
            .map(|part| part.parse().unwrap_or(u8::MAX));
    let [red, green, blue] = c.color.widths();
    let modes = c.modes.iter().fold(1u32, |modes, &mode| modes | 1 << mode as u32);
    vec![
        single("id", 0x000, constant("id", 0, 32, ID, "The letters EDLS.")),
        register("version", 0x004, "The version of edls that generated the core.", &[
            constant("patch", 0, 8, patch, "Patch number."),
            constant("minor", 8, 8, minor, "Minor number."),
            constant("major", 16, 8, major, "Major number."),
        ]),
        register("build", 0x008, "The sizes that the core was built with.", &[
            constant("digits", 0, 4, c.d, "d: the histogram has 2^d bins."),
            constant("red_bits", 4, 4, red, "The width of red."),
            constant("green_bits", 8, 4, green, "The width of green, and of the window's edges."),
            constant("blue_bits", 12, 4, blue, "The width of blue."),
            constant("pixels_per_clock", 16, 4, c.pixels_per_clock, "Pixels a clock."),
        ]),
        register("features", 0x00c, "The parts that are built.", &[
            constant("modes", 0, 8, modes, "Bit k is set if mode k is built."),
            constant("smoothing", 8, 1, c.smoothing, "Smoothing."),
            constant("slider", 9, 1, c.policy.has_slider(), "The slider."),
            constant("auto_slider", 10, 1, c.policy.has_auto(), "Auto mode."),
            constant("ambient", 11, 1, c.policy.ambient, "The ambient-light input."),
            constant("brightness", 12, 1, c.policy.brightness, "User brightness."),
            constant("transflective", 13, 1, c.policy.reflects(), "The panel can be read without backlight."),
            constant("pwm", 14, 1, c.drive == Drive::Pwm, "The LED drive."),
            constant("pid", 15, 1, c.drive == Drive::Pid, "The lamp loop."),
            constant("axis", 16, 1, c.video == Video::Axis, "Video is AXI4-Stream."),
        ]),
        register("resolution", 0x010, "The largest frame.", &[
            constant("width", 0, 16, c.resolution.width, "Pixels a line."),
            constant("height", 16, 16, c.resolution.height, "Lines."),
        ]),
        single("scratch", 0x014, field("scratch", 0, 32, Access::ReadWrite, "Free for software. It has no effect.")),
    ]
}

#[rustfmt::skip]
fn control(c: &Config) -> Vec<Register> {
    let events = [
        ("frame", "frame_done", "irq_on_frame", true, "A frame was counted, and its results can be read."),
        ("late", "late_frame", "irq_on_late", true, "A frame has ended that started too soon, and was not counted."),
        ("oversize", "oversize_frame", "irq_on_oversize", true, "A frame had too many pixels, and was not used."),
        ("sensor_fault", "sensor_fault", "irq_on_sensor_fault", c.drive == Drive::Pid, "The photodiode was dead. Set again for as long as it is."),
    ];
    let (mut flags, mut enables) = (Vec::new(), Vec::new());
    for (bit, (name, event, enable, built, doc)) in (0..).zip(events) {
        let flag = field(name, bit, 1, Access::WriteOneToClear, doc);
        flags.push(Field { link: Link::Event, ..flag }.of(event).only_if(built));
        enables.push(field(name, bit, 1, Access::ReadWrite, "The flag of this name raises irq.").of(enable).only_if(built));
    }
    vec![
        register("control", 0x020, "Groups settings.", &[
            field("hold", 0, 1, Access::ReadWrite, "While 1, written settings wait. Once 0, they take effect together."),
        ]),
        register("status", 0x024, "The present state.", &[
            field("pending", 0, 1, Access::ReadOnly, "A written setting still waits: for hold, a frame's end or the pixel clock."),
            status("video", 1, 1, "Frames are arriving."),
        ]),
        register("flags", 0x028, "What has happened. Write 1 to a bit to clear it.", &flags),
        register("irq_enable", 0x02c, "The pin irq is high while a flag and its bit here are both set.", &enables),
        register("capture", 0x030, "Takes a copy of one frame's histogram.", &[
            field("request", 0, 1, Access::WriteOneToSet, "Write 1 to copy the next histogram. Reads 1 until that is done.").of("capture_request"),
            field("ready", 1, 1, Access::ReadOnly, "The copy is whole, and stays until the next request.").of("capture_ready"),
        ]),
    ]
}

#[rustfmt::skip]
fn settings(c: &Config) -> Vec<Register> {
    use Link::{Live, Sampled, SampledEarly};
    let setting = |name, address, width, link, built, reset, doc| {
        single(name, address, Field { link, reset, ..field(name, 0, width, Access::ReadWrite, doc) }.only_if(built))
    };
    let (policy, pid, [kp, ki, kd]) = (&c.policy, c.drive == Drive::Pid, c.pid.codes());
    vec![
        setting("mode", 0x040, 3, Sampled, true, c.mode as u32,
            "0 off, 1 dls, 2 dce, 3 cbcs, 4 hebs, 5 equalize, 6 quality. One that is not built acts as off."),
        setting("saturation", 0x044, 10, Sampled, true, c.saturation_code(),
            "The share of pixels that may clip, in 1024ths."),
        setting("fidelity", 0x048, 11, Sampled, c.has(Mode::Cbcs), c.fidelity_code(),
            "The least contrast fidelity in mode cbcs, in 1024ths."),
        setting("distortion", 0x04c, 10, Sampled, c.has(Mode::Hebs), c.distortion_code(),
            "The distortion that mode hebs aims for, in 1024ths."),
        setting("squared_error", 0x050, ERROR_BITS, Sampled, c.has(Mode::Quality), c.squared_error_code(),
            "The error that mode quality allows. For P dB and n-bit color: 3 * 2^24 * (1 - 2^-n)^2 / 10^(P / 10)."),
        setting("slider_enable", 0x080, 1, Sampled, policy.has_slider(), 1,
            "1: the slider overrides mode and saturation."),
        setting("slider", 0x084, 8, SampledEarly, policy.has_slider(), policy.position,
            "0 is the best picture, 255 the least power."),
        setting("auto_enable", 0x088, 1, SampledEarly, policy.has_auto(), 1,
            "1: the power supply sets the slider's position."),
        setting("brightness", 0x08c, 8, Live, policy.brightness, policy.user_level(),
            "The user's share of the light; 255 is full. Never reads as the dimmed value."),
        setting("pid_kp", 0x0a0, GAIN_BITS, Live, pid, kp, "The lamp loop's proportional gain, in 32nds."),
        setting("pid_ki", 0x0a4, GAIN_BITS, Live, pid, ki, "The lamp loop's integral gain, in 32nds."),
        setting("pid_kd", 0x0a8, GAIN_BITS, Live, pid, kd, "The lamp loop's derivative gain, in 32nds."),
    ]
}

#[rustfmt::skip]
fn results(c: &Config) -> Vec<Register> {
    let (n, count_bits) = (c.color.bits(), c.count_bits());
    let light = if c.policy.has_light() { "light" } else { "backlight" };
    let bins = field("bin_count", 0, 32, Access::ReadOnly, "The pixels in each bin, darkest first. Zero unless capture.ready is set.");
    vec![
        register("window", 0x0c0, "The window in force.", &[
            status("low", 0, 16, "Levels up to this one come out black.").of("threshold_low").using(n),
            status("high", 16, 16, "Levels from this one up come out at the top code.").of("threshold_high").using(n).initially(c.color.top()),
        ]),
        single("backlight", 0x0c4, status("backlight", 0, 16, "The light that the window needs. Linear; 65535 is full.").initially(65535)),
        single("light", 0x0c8, status(light, 0, 16, "The light to drive: backlight, scaled by slider, room and user.").initially(257 * c.policy.user_level())),
        single("frame_count", 0x0cc, status("frame_count", 0, 32, "The frames counted since rst. It wraps.")),
        single("frame_pixels", 0x0d0, status("frame_pixels", 0, 32, "The pixels of the last counted frame.").using(count_bits)),
        single("clipped_pixels", 0x0d4, status("clipped_pixels", 0, 32, "How many of them lay outside the window that they were shown with.").using(count_bits)),
        Register { count: 1 << c.d, ..single("histogram", 0x400, bins.using(count_bits)) },
    ]
}

/// The LCD controller's registers and bits. Unlike other parts, it is not even listed where it is not built.
#[rustfmt::skip]
fn add_controller(c: &Controller, map: &mut Vec<Register>) {
    let flag = |name, bit, link, doc| Field { link, ..field(name, bit, 1, Access::WriteOneToClear, doc) };
    let enable = |name, bit, signal| field(name, bit, 1, Access::ReadWrite, "The flag of this name raises irq.").of(signal);
    for register in map.iter_mut() {
        register.fields.extend(match register.name {
            "features" => vec![constant("controller", 24, 1, true, "The LCD controller.")],
            "flags" => vec![
                flag("underflow", 8, Link::Event, "A pixel was not read in time, and the rest of its frame was black."),
                flag("read_error", 9, Link::Local, "The memory answered with an error."),
            ],
            "irq_enable" => vec![enable("underflow", 8, "irq_on_underflow"), enable("read_error", 9, "irq_on_read_error")],
            _ => Vec::new(),
        });
        register.fields.sort_by_key(|field| field.lsb);
    }
    let low = Controller::ALIGN_BITS;
    let address = |access, signal| field("address", low, 32 - low, access, "The byte address, without its six low bits, which are zero.").of(signal).initially(c.base >> low);
    map.extend([
        register("framebuffer_base", 0x100, "Where the next frame is read from. It is taken as vertical blanking starts, whatever hold is.", &[
            address(Access::ReadWrite, "next_base"),
        ]),
        register("framebuffer_current", 0x104, "Where the present frame is read from. Any other buffer is free.", &[
            address(Access::ReadOnly, "current_base"),
        ]),
        register("framebuffer_size", 0x108, "The picture.", &[
            constant("width", 0, 16, c.timing.h.active, "Pixels a line."),
            constant("height", 16, 16, c.timing.v.active, "Lines."),
        ]),
        register("framebuffer_layout", 0x10c, "How the picture lies in memory.", &[
            constant("stride", 0, 16, c.stride(), "Bytes a line."),
            constant("format", 16, 4, c.format as u32, "0 rgb565, 1 xrgb8888. Both are little-endian."),
        ]),
    ]);
    map.sort_by_key(|register| register.address);
}
