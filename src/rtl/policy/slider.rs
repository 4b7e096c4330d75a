use super::sensors::Steady;
use super::{FULL, LEVEL_BITS};
use crate::config::{Config, Mode};
use crate::hdl::prelude::*;
use crate::rtl::sizes::{MODE_BITS, SHARE_BITS};

/// The budget in the reflective zone.
const REFLECTIVE_BUDGET: u32 = 512;

block! {
    /// Turns the slider's position, or the state of the power supply, into mode, budget and zone level.
    Slider(c: &Config) as "slider" {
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
        /// The video has stopped.
        stopped: Bit = input(1),
        /// The mode for a frame that ends now.
        ruling_mode: Bus = output(MODE_BITS),
        /// The share of pixels that may clip, in 1024ths.
        ruling_saturation: Bus = output(SHARE_BITS),
        /// The zone's share of the light; 255 is full.
        zone_level: Bus = reg(LEVEL_BITS).output(),
        /// This decision's position is cooler than that of the one in force.
        cooler: Bit = reg(1).output(),
        charge: Steady = Steady::new(),
        /// The position that counts.
        position: Bus = reg(LEVEL_BITS),
        /// Zones are whole eighths of the way.
        eighth: Bus = wire(3),
        /// How far `position` is into the zones that clip.
        depth: Bus = wire(LEVEL_BITS),
        /// The zone's mode and budget.
        zone_mode: Bus = reg(MODE_BITS),
        budget: Bus = reg(SHARE_BITS),
        /// The zone is not the first.
        dims: Bit = reg(1),
        /// It is the reflective one.
        reflective: Bit = reg(1),
        /// The slider's budget in this decision, and in the one in force.
        asked: Bus = reg(SHARE_BITS),
        granted: Bus = reg(SHARE_BITS).reset(0u32),
        /// The zone level between the first zone and the reflective one.
        dim_level: Bus = constant(LEVEL_BITS, c.policy.dim_level),
        off: Bus = constant(MODE_BITS, Mode::Off as u32),
        dls: Bus = constant(MODE_BITS, Mode::Dls as u32),
        dce: Bus = constant(MODE_BITS, Mode::Dce as u32),
        reflective_mode: Bus = constant(MODE_BITS, c.reflective_mode() as u32),
        reflective_budget: Bus = constant(SHARE_BITS, REFLECTIVE_BUDGET),
        transflective: bool = c.policy.reflects(),
        full: u32 = FULL,
    }
}

impl Logic for Slider {
    #[hdl_gen]
    fn update(&mut self) {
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

        self.eighth.next = self.position.val() >> 5;
        self.depth.next = self.position.val() - 64;
        self.dims.next = self.eighth.val().any();
        self.reflective.next = false;
        self.budget.next = self.depth.val() << 1;
        if self.eighth.val() < 2 {
            self.zone_mode.next = self.off.val();
            self.budget.next = 0.into();
        } else if self.eighth.val() < 5 {
            self.zone_mode.next = self.dls.val();
        } else if self.transflective && self.readable.val() && self.eighth.val().all() {
            self.zone_mode.next = self.reflective_mode.val();
            self.budget.next = self.reflective_budget.val();
            self.reflective.next = true;
        } else {
            self.zone_mode.next = self.dce.val();
        }

        if self.slider_enable.val() {
            self.ruling_mode.next = self.zone_mode.val();
            self.ruling_saturation.next = self.budget.val();
        } else {
            self.ruling_mode.next = self.mode.val();
            self.ruling_saturation.next = self.saturation.val();
        }

        if self.rst.val() || self.stopped.val() {
            self.zone_level.next = self.full.into();
        } else if self.frame_end.val() {
            if !self.slider_enable.val() || !self.dims.val() {
                self.zone_level.next = self.full.into();
            } else if self.reflective.val() {
                self.zone_level.next = 0.into();
            } else {
                self.zone_level.next = self.dim_level.val();
            }
        }

        if self.idle.val() {
            if self.slider_enable.val() {
                self.asked.next = self.budget.val();
            } else {
                self.asked.next = 0.into();
            }
        }
        if self.commit.val() {
            self.granted.next = self.asked.val();
        }
        self.cooler.next = self.asked.val() > self.granted.val();
    }
}
