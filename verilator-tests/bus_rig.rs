//! A core on a bus, with video that plays while the processor works.

use std::collections::VecDeque;

use anyhow::{Context, Result};

use super::rig::Rig;
use crate::model::{Frame, Model};
use crate::sim::{Device, Host, Peer};

/// The periods of the pixel clock and the bus's: one clock, nearly one, and unrelated either way.
pub const RATIOS: [[u64; 2]; 6] = [[10, 10], [100, 101], [37, 100], [100, 37], [10, 131], [71, 10]];

/// The clocks of the slower side within which anything has crossed, as `docs/guides/software.md` says.
pub const CROSSING: u32 = 50;

/// The bus clocks after which a pixel clock has stopped.
pub const STOPPED: u32 = 4096;

pub const SHARED: &str =
    "d=3;color='rgb565';resolution='16x16';clock-mhz=1;timeout-ms=0;brightness-level=200";

pub const AXI: &str = "control='axi-lite';slider='auto';drive='pid'";

/// One core for each bus. The Wishbone one has no slider and no lamp loop.
pub fn rigs() -> Result<[Rig; 2]> {
    let axi = Rig::new(&format!("{SHARED};{AXI}"))?;
    Ok([axi, Rig::new(&format!("{SHARED};control='wishbone'"))?])
}

/// Parallel video.
#[derive(Default)]
pub struct Screen {
    /// The clocks to come: a pixel or none, and whether `in_vsync` flips.
    script: VecDeque<(Option<[u16; 3]>, bool)>,
    vsync: bool,
}

impl Screen {
    pub fn pixels(&mut self, frame: &Frame) {
        self.script.extend(frame.pixels.iter().map(|&pixel| (Some(pixel), false)));
    }

    pub fn idle(&mut self, clocks: u32) {
        self.script.extend((0..clocks).map(|_| (None, false)));
    }

    /// Ends a frame, and idles for `gap` clocks.
    pub fn vsync(&mut self, gap: u32) {
        self.script.push_back((None, true));
        self.idle(gap);
    }

    pub fn is_done(&self) -> bool {
        self.script.is_empty()
    }
}

impl Peer for Screen {
    fn clock(&mut self, device: &mut Device) -> Result<()> {
        let (pixel, flips) = self.script.pop_front().unwrap_or_default();
        self.vsync ^= flips;
        device.set("in_vsync", &[self.vsync.into()])?;
        device.set("in_de", &[pixel.is_some().into()])?;
        let mut codes = ["in_r", "in_g", "in_b"].into_iter().zip(pixel.into_iter().flatten());
        codes.try_for_each(|(port, code)| device.set(port, &[code.into()]))
    }
}

pub type System = Host<Screen>;

pub fn power_up(rig: &Rig, periods: [u64; 2], seed: u32) -> Result<System> {
    Ok(Host::new(rig.device(seed)?, &rig.config, Screen::default(), periods, seed.into()))
}

/// Plays what is scripted, and waits until its results can be read.
pub fn play(host: &mut System) -> Result<()> {
    while !host.peer.is_done() {
        host.pixel_clocks(1)?;
    }
    host.wait(CROSSING)
}

/// Brings a core that was just reset to where it counts the next frame.
pub fn lock(rig: &Rig, host: &mut System) -> Result<()> {
    host.peer.idle(1);
    host.peer.vsync(rig.core.timing.reset_clocks);
    play(host)
}

/// Plays a frame, and the blanking that its decision and the light need.
pub fn show(rig: &Rig, host: &mut System, frame: &Frame) -> Result<()> {
    host.peer.pixels(frame);
    host.peer.vsync(rig.core.timing.decision_clocks + crate::config::Policy::LIGHT_CLOCKS);
    play(host)
}

/// Runs `script` on both buses at every ratio, on a core that is ready for a frame and has its slider off.
pub fn everywhere(script: impl Fn(&Rig, &mut System, &mut Model) -> Result<()>) -> Result<()> {
    for rig in &rigs()? {
        for (seed, periods) in (0..).zip(RATIOS) {
            let (mut host, mut model) = (power_up(rig, periods, seed)?, Model::new(&rig.config));
            host.reset()?;
            host.write("slider_enable", 0)?;
            model.set_settings(crate::Settings { slider_enable: false, ..model.settings() });
            lock(rig, &mut host)?;
            script(rig, &mut host, &mut model)
                .with_context(|| format!("{} at {periods:?}", rig.config.control))?;
        }
    }
    Ok(())
}

/// The window's edges and the light, from the pins.
pub fn shown(host: &System) -> Result<[u32; 3]> {
    Ok([host.pin("threshold_low")?, host.pin("threshold_high")?, host.pin("light")?])
}

/// What the model expects of those.
pub fn expected(model: &Model) -> [u32; 3] {
    let decision = model.decision();
    [decision.threshold_low, decision.threshold_high, decision.light].map(u32::from)
}

/// Greens from 12 to 43 of 63, so that every mode and budget gives another window.
pub fn ramp(rig: &Rig) -> Frame {
    super::rig::frame(8, 4, |index| rig.green(12 + index))
}

/// Like `assert_eq!`, but as an error, which says on which bus and at which ratio.
macro_rules! same {
    ($actual:expr, $expected:expr) => {{
        let (actual, expected) = ($actual, $expected);
        anyhow::ensure!(actual == expected, "line {}: {actual:?}, expected {expected:?}", line!());
    }};
}
pub(super) use same;
