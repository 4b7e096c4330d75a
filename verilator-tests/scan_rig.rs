//! A panel that scans and lags, on a core's pins. It shares no code with the model or with the measures.

use std::ops::Range;

use anyhow::{Result, anyhow};

use super::rig::Rig;
use crate::sim::{Device, DriveCheck, initial_row};

pub const WIDTH: u32 = 192;
pub const HEIGHT: u32 = 108;

/// The clocks of a line, and of a frame with the least blanking.
const LINE: u32 = 200;
pub const FRAME: u32 = 120 * LINE;

/// The clocks between two looks at a pixel, and the columns between two pixels that are looked at.
const STEP: usize = 100;
const STRIDE: usize = 8;

/// The grey of each pixel, by its column and line.
pub type Picture<'a> = &'a dyn Fn(u32, u32) -> u32;

/// A core for that panel at so many frames a second, with a response time of 7 ms.
pub fn rig(options: &str, hz: u32) -> Result<Rig> {
    // The clock cannot be set below 1 MHz, so every time is a tenth of the real one.
    let mhz = f64::from(FRAME * hz) / 1e5;
    Rig::new(&format!("resolution='{WIDTH}x{HEIGHT}'; clock-mhz={mhz}; response-ms=0.7; {options}"))
}

/// The same at 60 Hz and on the real clock, for a drive that has times of its own.
pub fn real_rig(options: &str) -> Result<Rig> {
    let mhz = f64::from(FRAME * 60) / 1e6;
    Rig::new(&format!("resolution='{WIDTH}x{HEIGHT}'; clock-mhz={mhz}; {options}"))
}

pub fn light_of(code: u32) -> f64 {
    (f64::from(code) / 255.0).powf(2.2)
}

pub struct Screen<'a> {
    rig: &'a Rig,
    device: Device,
    drive: DriveCheck,
    inputs: Vec<u32>,
    pub clock: usize,
    /// Each pixel that has left the core, and each change of the LEDs, with its clock.
    written: Vec<(usize, u32)>,
    lights: Vec<(usize, Vec<f64>)>,
}

impl<'a> Screen<'a> {
    /// After a reset and a vertical sync.
    pub fn new(rig: &'a Rig) -> Result<Self> {
        let mut screen = Self {
            rig,
            device: rig.device(1)?.with_plant(&rig.config),
            drive: DriveCheck::new(&rig.config, rig.pins())?,
            inputs: initial_row(&rig.config, rig.pins()),
            clock: 0,
            written: Vec::new(),
            lights: Vec::new(),
        };
        screen.set(&["rst", "m_axis_video_tready"], 1);
        screen.run(2)?;
        screen.set(&["rst"], 0);
        screen.written.clear();
        screen.blank(FRAME).map(|()| screen)
    }

    /// Holds those of these inputs that the core has.
    fn set(&mut self, ports: &[&str], value: u32) {
        ports.iter().filter_map(|port| self.rig.pins().offset(port)).for_each(|pin| self.inputs[pin] = value);
    }

    fn run(&mut self, clocks: u32) -> Result<()> {
        self.play(self.inputs.repeat(clocks as usize)).map(drop)
    }

    /// Plays rows of inputs, and returns the outputs.
    fn play(&mut self, mut rows: Vec<u32>) -> Result<Vec<u32>> {
        let (config, pins, mut outputs) = (&self.rig.config, self.rig.pins(), Vec::new());
        let find = |ports: [&str; 2]| ports.into_iter().find_map(|port| pins.offset(port)).expect("a port");
        let [valid, green] = [["out_de", "m_axis_video_tvalid"], ["out_g", "m_axis_video_tdata"]].map(find);
        let lamp = (!config.has_zones() && !config.has_chip()).then(|| find(["light", "backlight"]));
        let top = f64::from(config.chip().map_or(4095, |chip| chip.top()));
        self.device.play_in_loop(&mut rows, &mut outputs)?;
        for (inputs, row) in rows.chunks(pins.input_words).zip(outputs.chunks(pins.output_words)) {
            self.written.extend((row[valid] == 1).then_some((self.clock, row[green] & 255)));
            self.drive.clock(inputs, row).map_err(|it| anyhow!("the drive: {it:?}"))?;
            if let Some(light) = lamp.map(|pin| f64::from(row[pin]) / 65535.0) {
                if self.lights.last().is_none_or(|last| last.1[0] != light) {
                    self.lights.push((self.clock, vec![light]));
                }
            } else if std::mem::take(&mut self.drive.leds.changed)
                && let Some(levels) = &self.drive.leds.shown
            {
                self.lights.push((self.clock, levels.iter().map(|&it| f64::from(it) / top).collect()));
            }
            self.clock += 1;
        }
        Ok(outputs)
    }

    fn blank(&mut self, clocks: u32) -> Result<()> {
        self.set(&["in_vsync"], 1);
        self.run(LINE)?;
        self.set(&["in_vsync"], 0);
        self.run(clocks - LINE)
    }

    /// A frame, with `longer` clocks of blanking beyond the least.
    pub fn show(&mut self, picture: Picture, longer: u32) -> Result<()> {
        let (end, ready) =
            (self.clock as u32 + FRAME + longer, self.rig.pins().offset("s_axis_video_tready"));
        for y in 0..HEIGHT {
            self.set(&["in_de", "s_axis_video_tvalid"], 1);
            let (mut rows, mut grey) = (Vec::new(), None);
            for x in 0..WIDTH {
                if grey.replace(picture(x, y)) != grey {
                    self.set(&["in_r", "in_g", "in_b"], picture(x, y));
                    self.set(&["s_axis_video_tdata"], picture(x, y) * 0x01_0101);
                }
                if let Some(ready) = ready {
                    self.set(&["s_axis_video_tuser"], (x + y == 0).into());
                    self.set(&["s_axis_video_tlast"], (x == WIDTH - 1).into());
                    while self.play(self.inputs.clone())?[ready] == 0 {}
                } else {
                    rows.extend(&self.inputs);
                }
            }
            self.play(rows)?;
            self.set(&["in_de", "s_axis_video_tvalid"], 0);
            self.run(LINE - WIDTH)?;
        }
        self.blank(end.saturating_sub(self.clock as u32).max(LINE))
    }

    /// The brightest LED on a clock.
    pub fn light_at(&self, clock: usize) -> f64 {
        let lit = self.lights.iter().rfind(|it| it.0 <= clock);
        lit.map_or(0.0, |lit| lit.1.iter().copied().fold(0.0, f64::max))
    }

    /// Each zone's share of the light behind a pixel.
    fn shares(&self, [x, y]: [u32; 2]) -> Vec<f64> {
        let [columns, rows] = self.rig.config.zones.grid.map_or([1, 1], |it| [it.columns, it.rows]);
        let bell = |at: u32, size: u32, zone: u32, zones: u32| {
            let distance = (f64::from(at) + 0.5) * f64::from(zones) / f64::from(size) - f64::from(zone) - 0.5;
            (-distance * distance / 0.72).exp()
        };
        let weight = |zone| bell(x, WIDTH, zone % columns, columns) * bell(y, HEIGHT, zone / columns, rows);
        let sum: f64 = (0..columns * rows).map(weight).sum();
        (0..columns * rows).map(|zone| weight(zone) / sum).collect()
    }

    /// What the eye gets of a pixel at each step within `clocks`: its mean luminance over the last `FRAME` clocks.
    /// `response` is the crystal's, in clocks.
    pub fn seen(&self, place: [u32; 2], clocks: Range<usize>, response: f64) -> Vec<f64> {
        let (shares, window) = (self.shares(place), FRAME as usize / STEP);
        let pixel = (place[1] * WIDTH + place[0]) as usize;
        let writes: Vec<_> = self.written.iter().skip(pixel).step_by((WIDTH * HEIGHT) as usize).collect();
        let (mut crystal, pull) = (None, 1.0 - (-2.2 * STEP as f64 / response).exp());
        let (mut light, mut target) = ((usize::MAX, 0.0), (usize::MAX, 0.0));
        let mut luminances = Vec::new();
        for clock in (clocks.start - FRAME as usize..clocks.end).step_by(STEP) {
            let turn = self.lights.partition_point(|it| it.0 <= clock) - 1;
            if turn != light.0 {
                light = (turn, self.lights[turn].1.iter().zip(&shares).map(|(a, b)| a * b).sum());
            }
            let write = writes.partition_point(|it| it.0 <= clock) - 1;
            if write != target.0 {
                target = (write, light_of(writes[write].1));
            }
            let crystal = crystal.get_or_insert(target.1);
            *crystal += pull * (target.1 - *crystal);
            luminances.push(*crystal * light.1);
        }
        let mut sum: f64 = luminances[..window].iter().sum();
        let mean = |(old, new): (&f64, &f64)| {
            sum += new - old;
            sum / window as f64
        };
        luminances.iter().zip(&luminances[window..]).map(mean).collect()
    }

    /// The largest and the smallest ratio to an undimmed panel, over the pixels that have one grey in all `pictures`.
    pub fn flash_and_dip(&self, pictures: &[Picture], clocks: Range<usize>, response: f64) -> [f64; 2] {
        let columns = || (0..WIDTH).step_by(STRIDE).chain([WIDTH - 1]);
        let lines = (0..HEIGHT).step_by(3).chain([HEIGHT - 1]);
        let mut extremes = [1f64; 2];
        for (x, y) in lines.flat_map(|y| columns().map(move |x| (x, y))) {
            let grey = pictures[0](x, y);
            if grey >= 32 && pictures.iter().all(|picture| picture(x, y) == grey) {
                for seen in self.seen([x, y], clocks.clone(), response) {
                    let ratio = seen / light_of(grey);
                    extremes = [extremes[0].max(ratio), extremes[1].min(ratio)];
                }
            }
        }
        extremes
    }
}
