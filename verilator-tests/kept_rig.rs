//! A user interface that sends pictures and patches to a panel that keeps its frame. Every clock is checked against the model.

use anyhow::{Result, ensure};

use super::rig::{Rig, frame};
use crate::config::CLOSING_BITS;
use crate::model::{Frame, Model};
use crate::sim::Player;

pub const SIDE: u32 = 32;

/// The holds of these cores, in 60ths of a second.
pub const HOLD: u32 = 2;
pub const LONG_HOLD: u32 = 6;

pub fn rig(options: &str) -> Result<Rig> {
    Rig::new(&format!(
        "resolution='{SIDE}x{SIDE}'; clock-mhz=1; timeout-ms=17; hold={HOLD}; long-hold={LONG_HOLD}; {options}"
    ))
}

pub struct Ui<'a> {
    pub rig: &'a Rig,
    pub player: Player,
    /// What the panel should show.
    pub picture: Frame,
    /// A stream's source looks at `redraw` as soon as its frame has left, and does not wait for the decision.
    pub is_hasty: bool,
}

impl<'a> Ui<'a> {
    pub fn new(rig: &'a Rig, seed: u32) -> Result<Self> {
        let player = Player::start(rig.device(seed)?, &rig.config, rig.core.timing)?;
        Ok(Self { rig, player, picture: frame(SIDE, SIDE, |_| [0; 3]), is_hasty: false })
    }

    pub fn get(&mut self, port: &str) -> Result<u32> {
        match &mut self.player {
            Player::Parallel(bench) => bench.output(port),
            Player::Stream(bench) => bench.output(port),
            Player::Controller(_) => unreachable!("a controller scans all the time"),
        }
    }

    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        match &mut self.player {
            Player::Parallel(bench) => bench.set(port, value)?,
            Player::Stream(bench) => bench.set(port, value)?,
            Player::Controller(_) => unreachable!("a controller scans all the time"),
        }
        self.player.idle(16)
    }

    /// The green of the last pixel that a stream has sent to the panel.
    pub fn last_green(&mut self) -> Option<u32> {
        let Player::Stream(bench) = &mut self.player else { return None };
        bench.received().last().map(|beat| beat.0.data[0] & self.rig.config.color.top())
    }

    /// A grey, out of 255.
    pub fn grey(&self, level: u32) -> [u16; 3] {
        self.rig.white().map(|top| (u32::from(top) * level / 255) as u16)
    }

    /// Sends a frame, and waits until `redraw` tells of it.
    pub fn send(&mut self, frame: &Frame) -> Result<()> {
        self.player.show(frame, || ())?;
        let closes = self.rig.config.closes_frames() && !self.is_hasty;
        self.player.idle(if closes { (1 << CLOSING_BITS) + self.rig.core.timing.decision_clocks } else { 16 })
    }

    /// Sends the picture for as long as the core asks for it. Returns how often that was.
    pub fn answer(&mut self) -> Result<u32> {
        let mut redraws = 0;
        while self.get("redraw")? == 1 {
            self.send(&self.picture.clone())?;
            redraws += 1;
            ensure!(redraws < 99, "the core never settles");
        }
        Ok(redraws)
    }

    /// Sends a new screen of one grey, and answers.
    pub fn screen(&mut self, level: u32) -> Result<u32> {
        let grey = self.grey(level);
        self.picture.pixels.fill(grey);
        self.send(&self.picture.clone())?;
        self.answer()
    }

    /// Changes a rectangle, given as left, top, width and height. Its first `lit` pixels get one grey, and the rest
    /// another. Returns its pixels.
    pub fn draw(&mut self, [left, top, width, height]: [u32; 4], lit: u32, greys: [u32; 2]) -> Frame {
        let patch = frame(width, height, |at| self.grey(greys[usize::from(at >= lit)]));
        for (at, pixel) in (0..).zip(&patch.pixels) {
            self.picture.pixels[((top + at / width) * SIDE + left + at % width) as usize] = *pixel;
        }
        patch
    }

    /// The same, and sends that as a patch if the core takes them, and else the picture.
    pub fn paint(&mut self, place: [u32; 4], lit: u32, greys: [u32; 2]) -> Result<()> {
        let patch = self.draw(place, lit, greys);
        self.send(&if self.rig.config.takes_patches() { patch } else { self.picture.clone() })
    }

    /// Lets so many 60ths of a second pass.
    pub fn wait(&mut self, ticks: u32) -> Result<()> {
        self.player.idle(ticks * self.rig.config.tick_clocks())
    }

    /// Waits out any hold, and answers.
    pub fn rest(&mut self) -> Result<u32> {
        self.wait(LONG_HOLD + 2)?;
        self.answer()
    }

    /// Whether the light is what is due, or more by no more than the slack that is not worth a redraw.
    pub fn is_lit_right(&mut self) -> Result<bool> {
        let c = &self.rig.config;
        let level = |backlight: u32| c.code_of(f64::from(backlight) / 65535.0) * f64::from(c.color.top());
        let surplus = level(self.get("backlight")?) - level(self.due());
        Ok((0.0..f64::from(c.slack()) + 0.5).contains(&surplus))
    }

    /// The backlight that a core with the same options, and nothing before, settles to on the picture.
    pub fn due(&self) -> u32 {
        let mut model = Model::new(&self.rig.config);
        model.set_settings(self.player.model().settings());
        model.settle(&self.picture);
        model.decision().backlight.into()
    }
}
