use crate::config::settings::{Read, Setting, Source as Origin};
use crate::rtl::light::Ruling;
use crate::rtl::ports::Settings;
use crate::rtl::prelude::*;

/// All that a decision depends on, beside the picture and the shares of the light, and its bits.
pub(super) fn sampled(c: &Config, settings: &Settings, ruling: &Ruling) -> (Term, u32) {
    // The slider's settings and the sensors act through the ruling and the shares.
    let is_read = |it: &(&Setting, &Term)| it.0.read == Read::AtFrameEnd && it.0.source != Origin::Sensor;
    let sampled = settings.iter().filter(is_read).filter_map(|(setting, value)| {
        let value = match setting.name {
            "mode" => &ruling.mode,
            "saturation" => &ruling.saturation,
            _ => Some(value).filter(|_| setting.is_port(c))?,
        };
        Some((value.clone(), setting.width))
    });
    let (terms, widths): (Vec<_>, Vec<_>) = sampled.chain(ruling.limit.clone()).unzip();
    (Term::packed(terms), widths.iter().sum())
}

block! {
    /// Asks for the whole picture while the panel's gain is not the right one, or while that is in doubt.
    Redraw(setting_bits: u32, shapes: bool) as "redraw" {
        /// A frame ends in this clock.
        frame_end: Bit = input(1),
        /// The latest frame is not counted.
        late: Bit = input(1),
        /// A frame's decision stands. One clock.
        decides: Bit = input(1),
        /// The same, even if the frame was too large to be used.
        ends: Bit = input(1),
        /// That frame is not a patch.
        whole: Bit = input(1),
        /// The core had asked for it.
        asked: Bit = input(1),
        /// It has ended any hold.
        hurries: Bit = input(1),
        /// Its mode is off.
        off: Bit = input(1),
        /// Its window is the one that it is to get in the end.
        at_aim: Bit = input(1),
        /// Its window is that of the frame on the panel.
        as_held: Bit = input(1),
        /// Its curve is far from the last one.
        curve_changed: Bit = input(1),
        /// The pixel path returns to the full window.
        restore: Bit = input(1),
        /// The fail safe acts, perhaps in the middle of a picture.
        abandons: Bit = input(1),
        /// The panel gets the pixel path's decision.
        takes: Bit = input(1),
        /// The frame on the panel does not have the full window.
        dims: Bit = input(1),
        /// The frame that is passing loses far more to the window than the last picture did.
        loses: Bit = input(1),
        /// A wait is over.
        due: Bit = input(1),
        /// All that a decision depends on, beside the picture.
        settings: Bus = input(setting_bits),
        /// A share of the light is on its way.
        restless: Bit = input(1),
        /// A sensor's reading has moved, and needs frames to count.
        unsteady: Bit = input(1),
        /// The source should send the whole picture.
        redraw: Bit = reg(1).reset(1u32).output(),
        /// The picture is asked for because a hold is over, or because a setting has changed.
        unheld: Bit = reg(1).reset(1u32).output(),
        /// The decision changes the window.
        differs: Bit = reg(1).output(),
        /// The core needs a whole picture to decide on.
        owed: Bit = output(1),
        /// It does so because a frame could not be decided, or a patch needs more light.
        unknown: Bit = reg(1).reset(0u32),
        /// `settings` at the last frame's end.
        sampled: Bus = reg(setting_bits),
        /// The last decision is out of date.
        stale: Bit = reg(1),
        arrives: Bit = reg(1),
        /// The window has further to go.
        far: Bit = reg(1).reset(0u32),
        /// The pixel path has another window than the panel, or another curve.
        moved: Bit = reg(1).reset(0u32),
        reshaped: Bit = reg(1).reset(0u32),
        shapes: bool = shapes,
    }
}

#[logic(Redraw)]
fn update(&mut self) {
    if self.frame_end.val() {
        self.sampled.next = self.settings.val();
    }
    self.stale.next = self.restless.val() || self.settings.val() != self.sampled.val();
    self.unheld.next = self.stale.val()
        || self.due.val()
        || (self.unheld.val() && !(self.decides.val() && self.whole.val() && self.hurries.val()));
    self.unknown.next = self.late.val()
        || self.abandons.val()
        || (self.ends.val() && (!self.decides.val() || (!self.whole.val() && self.loses.val())))
        || (self.unknown.val() && !(self.decides.val() && self.whole.val() && self.asked.val()));
    self.owed.next = self.unheld.val() || self.unknown.val();

    self.differs.next = !self.as_held.val();
    self.arrives.next = self.at_aim.val() || self.off.val();
    if self.restore.val() {
        self.far.next = false;
        self.moved.next = self.dims.val();
    } else if self.decides.val() {
        /// A patch that came in the place of a whole picture has not had the panel's gain.
        self.far.next = select(self.whole.val(), !self.arrives.val(), self.far.val() || self.moved.val());
        self.moved.next = self.differs.val();
    } else if self.takes.val() {
        self.moved.next = false;
    }
    if self.decides.val() {
        self.reshaped.next = self.shapes && (self.owed.val() || self.curve_changed.val());
    } else if self.takes.val() {
        self.reshaped.next = false;
    }
    self.redraw.next = self.owed.val()
        || self.far.val()
        || self.moved.val()
        || self.reshaped.val()
        || self.loses.val()
        || self.unsteady.val();
}
