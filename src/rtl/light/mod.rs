//! From the backlight to the lamp (Shim, Chang and Pedram, Figure 1).
//!
//! `sensors` steadies the battery and ambient readings, and `slider` picks mode, budget and a `share` of the light.
//! `scaler` multiplies the shares together, `least` and `power` bound the result, and a `drive` takes it to the lamp.
//! `redraw` is for a panel that keeps its last frame.

mod drive;
mod health;
mod least;
mod locked;
mod pid;
mod power;
mod pwm;
pub(super) mod redraw;
mod scaler;
mod sensors;
mod share;
mod slider;

use super::ports::{LIGHT, RESULTS, Settings};
use crate::config::Config;
use crate::config::sizes::{FULL_LEVEL, LEVEL_BITS};
use crate::hdl::prelude::*;
use drive::Driven;
use least::{LeastLight, LeastSpan};
use power::PowerOn;
use scaler::Scaler;
use sensors::Ambient;
use share::{Fade, Share};
use slider::Slider;
#[cfg(test)]
pub(crate) use {pid::Pid, pwm::Pwm};

/// What the light follows of the rest of a core.
pub(super) struct Events {
    pub vsync_edge: Term,
    pub frame_end: Term,
    pub idle: Term,
    pub commit: Term,
    /// The backlight on the pins takes a frame's decision. One clock.
    pub applies: Term,
    /// The fail safe gives up the backlight in force.
    pub abandons: Term,
    /// A frame has been drawn to its end.
    pub shown: Term,
    /// A stream's frame, which no other may follow, has had all its pixels.
    pub complete: Term,
    pub stopped: Term,
    pub stalled: Term,
    pub decision_clocks: u32,
}

/// What the light asks of a frame that ends now.
pub(super) struct Ruling {
    /// The user's settings, or the slider's where that rules.
    pub mode: Term,
    pub saturation: Term,
    /// The slider has moved toward cool.
    pub cooler: Term,
    /// The narrowest window that may be applied.
    pub least_span: Term,
    /// A sensor or a share is on its way, which takes more frames.
    pub restless: Term,
}

/// Adds the parts that are asked for, with their ports.
pub(super) fn add(
    core: &mut Assembly,
    c: &Config,
    settings: &Settings,
    events: &Events,
    backlight: &Term,
) -> Ruling {
    let (mut ruling, shares) = shares(core, c, settings, events);
    let [slider_share, room_share] = shares.clone();
    let mut brightness = settings.get("brightness");
    if c.least_span_varies() {
        let spans = (0..=FULL_LEVEL).map(|share| c.least_span(share)).collect();
        let multiplies = c.policy.has_slider() || c.policy.ambient;
        let least = core.add("least_span", LeastSpan::new(c.color.bits(), spans, multiplies));
        connect!(core, least { idle: events.idle, first: brightness, second: shares[0], third: shares[1] });
        ruling.least_span = least.span.term();
    }
    if c.policy.starts_dark() {
        let power = core.add("power", PowerOn::new());
        connect!(
            core,
            power {
                vsync_edge: events.vsync_edge,
                frame_end: events.frame_end,
                shown: events.shown,
                complete: events.complete,
                stalled: events.stalled,
                stopped: events.stopped,
            }
        );
        core.show(
            LIGHT,
            "led_enable",
            &power.lit,
            "To the LED driver's enable pin. High once a whole frame has been shown.",
        );
        let level =
            core.signal("lit_brightness", wire(LEVEL_BITS), "The user's level, once there may be light.");
        core.connect(&level, (power.lit.term() & !core.rst.term()).select(brightness, 0));
        brightness = level;
    }
    let mut light = backlight.clone();
    if c.policy.has_light() {
        let scaler = core.add("scaler", Scaler::new());
        connect!(
            core,
            scaler {
                backlight: backlight,
                slider_share: slider_share,
                room_share: room_share,
                brightness: brightness
            }
        );
        let mut level = scaler.product;
        if c.policy.least_light() > 0 {
            let least = core.add("least_light", LeastLight::new(c.policy.least_light()));
            connect!(core, least { wanted: level, brightness: brightness });
            level = least.light;
        }
        let doc = format!("The light to drive: `backlight`{}. Linear; 65535 is full.", c.policy.factors());
        light = core.show(LIGHT, "light", &level, &doc);
    }
    let (frame_end, decision_clocks) = (events.frame_end.clone(), events.decision_clocks);
    drive::add(core, c, settings, &Driven { light, brightness, frame_end, decision_clocks });
    ruling
}

/// Adds the slider and the room. Returns their ruling, and their shares in force.
fn shares(core: &mut Assembly, c: &Config, settings: &Settings, events: &Events) -> (Ruling, [Term; 2]) {
    let mut ruling = Ruling {
        mode: settings.get("mode"),
        saturation: settings.get("saturation"),
        cooler: false.term(),
        least_span: c.fixed_least_span().term(),
        restless: false.term(),
    };
    // A reading is its pin's, unless software supplies it.
    let reading = |name: &str, by: &str| {
        settings.get(by).select(settings.get(&format!("soft_{name}")), settings.get(name))
    };
    let mut share = |core: &mut Assembly, name, hold, wanted: &Bus, restless: &Bit| {
        let it = core.add(name, Share::new(c.smoothing.then(|| Fade { hold, step: c.share_step() })));
        connect!(
            core,
            it {
                wanted: wanted,
                frame_end: events.frame_end,
                applies: events.applies,
                abandons: events.abandons
            }
        );
        ruling.restless = ruling.restless.clone() | restless | &it.restless;
        it
    };
    let (policy, full) = (&c.policy, FULL_LEVEL.term());
    let room = policy.ambient.then(|| {
        let room = core.add("room", Ambient::new(policy.ambient_floor, policy.ambient_readable, c.smoothing));
        connect!(core, room { ambient: reading("ambient", "soft_room"), frame_end: events.frame_end });
        (share(core, "room_fade", 0, &room.share, &room.restless), room.readable)
    });
    let slider = policy.has_slider().then(|| {
        let reflective_mode = policy.reflects().then(|| c.reflective_mode());
        let slider = core.add("slider", Slider::new(policy.dim_level, reflective_mode, c.smoothing));
        let fade = share(core, "slider_fade", c.hold, &slider.share, &slider.restless);
        connect!(core, fade { yields: false });
        connect!(
            core,
            slider {
                slider_enable: settings.get("slider_enable"),
                slider: settings.get("slider"),
                auto_enable: settings.get("auto_enable"),
                external_power: reading("external_power", "soft_supply"),
                battery: reading("battery", "soft_supply"),
                readable: room.as_ref().map_or(true.term(), |room| room.1.term()),
                faded: fade.share.equals(0) | !c.smoothing,
                mode: settings.get("mode"),
                saturation: settings.get("saturation"),
                frame_end: events.frame_end,
                idle: events.idle,
                commit: events.commit,
            }
        );
        (fade, slider)
    });
    if let Some((fade, _)) = &room {
        connect!(core, fade { yields: slider.as_ref().map_or(false.term(), |slider| slider.0.due.term()) });
    }
    if let Some((_, slider)) = &slider {
        (ruling.mode, ruling.saturation) = (slider.ruling_mode.term(), slider.ruling_saturation.term());
        ruling.cooler = slider.cooler.term();
        if c.has_bus() {
            core.show(
                RESULTS,
                "slider_position",
                &slider.in_force,
                "The slider's position at the last frame's end.",
            );
        }
    }
    (ruling, [slider.map_or(full.clone(), |it| it.0.share.term()), room.map_or(full, |it| it.0.share.term())])
}
