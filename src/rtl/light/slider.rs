use super::sensors::{Filter, Steady};
use crate::config::Mode;
use crate::config::sizes::{FULL_LEVEL, LEVEL_BITS, MODE_BITS, SHARE_BITS};
use crate::rtl::prelude::*;

/// The budget in the reflective band.
const REFLECTIVE_BUDGET: u32 = 512;

block! {
    /// Turns the slider's position, or the state of the power supply, into mode, budget and share of the light.
    Slider(dim_level: u32, reflective_mode: Option<Mode>, filter: Filter) as "slider" {
        /// The slider rules, and not `mode` and `saturation`.
        slider_enable: Bit = input(1),
        /// The user's position.
        slider: Bus = input(LEVEL_BITS),
        /// The power supply sets the position.
        auto_enable: Bit = input(1),
        /// The battery is not in use.
        external_power: Bit = input(1),
        /// The charge that is left.
        battery: Bus = input(LEVEL_BITS),
        /// There is light to read by.
        readable: Bit = input(1),
        /// The mode without the slider.
        mode: Bus = input(MODE_BITS),
        /// The budget without the slider.
        saturation: Bus = input(SHARE_BITS),
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// No decision is under way.
        idle: Bit = input(1),
        /// The decision is applied.
        commit: Bit = input(1),
        /// The light has faded out, so a curve that needs the full backlight will not show.
        faded: Bit = input(1),
        /// The mode for a frame that ends now.
        ruling_mode: Bus = output(MODE_BITS),
        /// The share of pixels that may clip, in 1024ths.
        ruling_saturation: Bus = output(SHARE_BITS),
        /// The band's share of the light; 255 is full.
        share: Bus = output(LEVEL_BITS),
        /// `position` at the last frame's end.
        in_force: Bus = reg(LEVEL_BITS).reset(0u32).output(),
        /// The battery's reading has moved from the value in force.
        restless: Bit = output(1),
        /// This decision's position is cooler than that of the one in force.
        cooler: Bit = reg(1).output(),
        charge: Steady = Steady::new(filter),
        /// The position that counts.
        position: Bus = reg(LEVEL_BITS),
        /// Bands are whole eighths of the way.
        eighth: Bus = wire(3),
        /// How far `position` is into the bands that clip.
        depth: Bus = wire(LEVEL_BITS),
        /// The band's mode and budget.
        band_mode: Bus = reg(MODE_BITS),
        budget: Bus = reg(SHARE_BITS),
        /// The band is not the first.
        dims: Bit = reg(1),
        /// It is the reflective one.
        reflects: Bit = wire(1),
        /// `reflects`, in step with the band's mode.
        reflective: Bit = reg(1),
        /// The slider's budget in this decision, and in the one in force.
        asked: Bus = reg(SHARE_BITS),
        granted: Bus = reg(SHARE_BITS).reset(0u32),
        /// The share of the light between the first band and the reflective one.
        dim_level: Bus = constant(LEVEL_BITS, dim_level),
        off: Bus = constant(MODE_BITS, Mode::Off as u32),
        dls: Bus = constant(MODE_BITS, Mode::Dls as u32),
        dce: Bus = constant(MODE_BITS, Mode::Dce as u32),
        reflective_mode: Bus = constant(MODE_BITS, reflective_mode.unwrap_or(Mode::Off) as u32),
        reflective_budget: Bus = constant(SHARE_BITS, REFLECTIVE_BUDGET),
        transflective: bool = reflective_mode.is_some(),
        full: u32 = FULL_LEVEL,
    }
}

#[logic(Slider)]
fn update(&mut self) {
    self.charge.frame_end.next = self.frame_end.val();
    self.charge.reading.next = self.battery.val();
    if !self.auto_enable.val() {
        self.position.next = self.slider.val();
    } else if self.external_power.val() {
        self.position.next = 0.into();
    } else if (self.charge.steadied.val() >> 5).all() {
        self.position.next = 32.into();
    } else {
        self.position.next = !self.charge.steadied.val();
    }

    self.eighth.next = slice(self.position.val(), 5, 3);
    self.depth.next = self.position.val() - 64;
    self.dims.next = self.eighth.val().any();
    self.reflects.next = self.transflective && self.readable.val() && self.eighth.val().all();
    self.reflective.next = self.reflects.val();
    self.budget.next = self.depth.val() << 1;
    if self.eighth.val() < 2 {
        self.band_mode.next = self.off.val();
        self.budget.next = 0.into();
    } else if self.eighth.val() < 5 {
        self.band_mode.next = self.dls.val();
    } else if self.reflects.val() && self.faded.val() {
        self.band_mode.next = self.reflective_mode.val();
        self.budget.next = self.reflective_budget.val();
    } else {
        self.band_mode.next = self.dce.val();
    }

    if self.slider_enable.val() {
        self.ruling_mode.next = self.band_mode.val();
        self.ruling_saturation.next = self.budget.val();
    } else {
        self.ruling_mode.next = self.mode.val();
        self.ruling_saturation.next = self.saturation.val();
    }

    if !self.slider_enable.val() || !self.dims.val() {
        self.share.next = self.full.into();
    } else {
        self.share.next = select(self.reflective.val(), 0, self.dim_level.val());
    }
    self.restless.next = self.auto_enable.val() && self.charge.restless.val();
    if self.frame_end.val() {
        self.in_force.next = self.position.val();
    }

    if self.idle.val() {
        self.asked.next = select(self.slider_enable.val(), self.budget.val(), 0);
    }
    if self.commit.val() {
        self.granted.next = self.asked.val();
    }
    self.cooler.next = self.asked.val() > self.granted.val();
}
