//! For a panel that keeps its last frame. `docs/reference/light.md` gives the rule.

use crate::config::settings::{Read, Source as Origin};
use crate::rtl::interfaces::registered;
use crate::rtl::ports::{STATUS, Settings};
use crate::rtl::prelude::*;

/// The checksum is a CRC-32 register, into which each clock's pixels are folded.
const POLYNOMIAL: u32 = 0x04c1_1db7;
/// A smoothed curve that follows the histogram has arrived within 2 to this power of frames, less one.
const CURVE_FRAME_BITS: u32 = 7;

/// Adds the block that asks for redraws, and its port. The caller connects its inputs, but for those given here.
/// `ruling` is the mode and the saturation for a frame that ends now.
pub(crate) fn add(
    core: &mut Assembly,
    c: &Config,
    pixels: &[Rgb],
    settings: &Settings,
    ruling: [&Term; 2],
) -> Redraw {
    // The slider's settings and the sensors act through the ruling and the shares.
    let (mut sampled, mut bits) = (Vec::new(), 0);
    for (setting, value) in
        settings.iter().filter(|it| it.0.read == Read::AtFrameEnd && it.0.source != Origin::Sensor)
    {
        let ruled = ["mode", "saturation"].iter().position(|name| *name == setting.name);
        if ruled.is_some() || setting.is_port(c) {
            sampled.push(ruled.map_or(value, |at| ruling[at]).clone());
            bits += setting.width;
        }
    }
    let data_bits = c.color.widths().iter().sum::<u32>() * c.pixels_per_clock;
    let redraw = core.add("repeater", Redraw::new(data_bits, bits, c.smoothing && c.shapes()));
    let data = Term::packed(pixels.iter().flat_map(Rgb::channels));
    connect!(core, redraw { data, settings: Term::packed(sampled) });
    let doc = "High until the core has settled on the picture: send it again.";
    core.show(STATUS, "redraw", &redraw.redraw, doc);
    redraw
}

block! {
    /// The window and the backlight of the frame that the panel holds. A new decision waits here for its frame.
    Kept(n: u32) as "kept" {
        /// An active pixel.
        pixel: Bit = input(1),
        /// A decision is applied to the pixel path.
        applies: Bit = input(1),
        /// The backlight of that decision.
        decided_backlight: Bus = input(16),
        /// The backlight of the frame on the panel.
        backlight: Bus = reg(16).reset(65535u32).output(),
        /// The first pixel under a new decision. One clock.
        draws: Bit = output(1),
        /// Another frame would be drawn as the last was.
        unchanged: Bit = reg(1).output(),
        /// The window of that decision
        decided: Window = Window::new(n, input),
        /// The window of the frame on the panel
        threshold: Window = Window {
            low: registered(n).reset(0u32),
            high: registered(n).reset((1u32 << n) - 1),
            ..Window::new(n, registered)
        },
        /// A decision waits.
        waiting: Bit = reg(1).reset(0u32),
    }
}

#[logic(Kept)]
fn update(&mut self) {
    if self.pixel.val() {
        self.threshold.next = self.decided.val();
        self.backlight.next = self.decided_backlight.val();
    }
    self.waiting.next = self.applies.val() || (self.waiting.val() && !self.pixel.val());
    self.draws.next = self.waiting.val() && self.pixel.val();
    self.unchanged.next = self.threshold.low.val() == self.decided.low.val()
        && self.threshold.high.val() == self.decided.high.val()
        && self.backlight.val() == self.decided_backlight.val();
}

block! {
    /// Asks for the picture again until the panel holds it with the gain that it settles to.
    ///
    /// That is so once its own decision changes nothing. A stream's last frame is never decided, so it is also so
    /// once a picture has been drawn under the final decision for the same picture.
    Redraw(data_bits: u32, setting_bits: u32, curve_lags: bool) as "redraw"
    where words = data_bits.div_ceil(32) as usize;
    {
        /// An active pixel.
        pixel: Bit = input(1),
        /// A frame has started and not ended.
        active: Bit = input(1),
        /// The pixels' codes.
        data: Bus = input(data_bits),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// Its decision is applied.
        applies: Bit = input(1),
        /// The decision has a window.
        commit: Bit = input(1),
        /// That window is the one that the frame wants.
        arrived: Bit = input(1),
        /// The curve depends on more than the window.
        shaped: Bit = input(1),
        /// Another frame would be drawn as the last was.
        unchanged: Bit = input(1),
        /// All that a decision depends on, beside the picture.
        settings: Bus = input(setting_bits),
        /// A share of the light is on its way.
        restless: Bit = input(1),
        /// The source should send the picture again.
        redraw: Bit = reg(1).reset(1u32).output(),
        /// `data`, folded a word at a time.
        folded: Vec<Bus> = vec![wire(32); words],
        /// The checksums of this frame so far, and of the frame before.
        sum: Bus = reg(32),
        last_sum: Bus = reg(32),
        same: Bit = reg(1),
        /// The frames since the picture or a setting changed.
        repeats: Bus = reg(CURVE_FRAME_BITS).reset(0u32),
        /// `settings` at the last frame's end.
        sampled: Bus = reg(setting_bits),
        /// The last decision is out of date.
        stale: Bit = reg(1),
        has_arrived: Bit = reg(1),
        /// The last decision is final for its picture.
        calm: Bit = reg(1).reset(0u32),
        /// The frame on the panel was drawn under such a decision.
        drawn_calm: Bit = reg(1).reset(0u32),
        /// Delays `applies` until `unchanged` tells of it.
        checking: Bus = reg(2).reset(0u32),
        /// The decision for the frame on the panel changed nothing.
        confirmed: Bit = reg(1).reset(0u32),
        curve_lags: bool = curve_lags,
        words: usize = words,
        polynomial: u32 = POLYNOMIAL,
    }
}

#[logic(Redraw)]
fn update(&mut self) {
    self.folded[0].next = slice(self.data.val(), 0, 32);
    for i in 1..self.words {
        self.folded[i].next = self.folded[i - 1].val() ^ slice(self.data.val(), 32 * i, 32);
    }
    if self.pixel.val() && !self.active.val() {
        self.last_sum.next = self.sum.val();
        self.sum.next = !self.folded[self.words - 1].val();
    } else if self.pixel.val() {
        self.sum.next = cat(self.sum.val(), false)
            ^ select(msb(self.sum.val()), self.polynomial, 0)
            ^ self.folded[self.words - 1].val();
    }
    self.same.next = self.sum.val() == self.last_sum.val();

    self.stale.next = self.restless.val() || self.settings.val() != self.sampled.val();
    self.has_arrived.next =
        self.arrived.val() && (!self.curve_lags || !self.shaped.val() || self.repeats.val().all());
    self.checking.next = cat(self.checking.val(), self.applies.val());
    if self.frame_end.val() {
        self.sampled.next = self.settings.val();
        self.calm.next = false;
        self.repeats.next = 0.into();
        if self.same.val() {
            self.repeats.next = self.repeats.val() + !self.repeats.val().all();
        }
    } else if self.applies.val() {
        self.calm.next = !self.commit.val() || self.has_arrived.val();
    }
    if self.pixel.val() {
        self.drawn_calm.next = self.calm.val();
        self.confirmed.next = false;
    } else if msb(self.checking.val()) && !self.active.val() {
        self.confirmed.next = self.calm.val() && self.unchanged.val() && !self.shaped.val();
    }
    if self.stale.val() {
        self.drawn_calm.next = false;
        self.confirmed.next = false;
        self.repeats.next = 0.into();
    }
    self.redraw.next = !(self.confirmed.val() || (self.drawn_calm.val() && self.same.val()));
}
