//! Video modes, for the LCD controller.

use std::fmt;

use toml::Value;

use super::Resolution;
use super::error::did_you_mean;
use super::kinds::Size;
use super::values::{Kind, Whole};

/// The longest porch or sync pulse.
const MAX_BLANK: u32 = 4095;

/// One direction of a video mode, in clocks or in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sweep {
    pub active: u32,
    pub front: u32,
    pub sync: u32,
    pub back: u32,
    /// The sync pulse is high.
    pub positive: bool,
}

impl Sweep {
    pub fn total(self) -> u32 {
        self.active + self.front + self.sync + self.back
    }
}

/// The shape of a frame on the panel's pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VideoMode {
    pub h: Sweep,
    pub v: Sweep,
}

const fn mode(h: [u32; 4], v: [u32; 4], positive: bool) -> VideoMode {
    const fn sweep([active, front, sync, back]: [u32; 4], positive: bool) -> Sweep {
        Sweep { active, front, sync, back, positive }
    }
    VideoMode { h: sweep(h, positive), v: sweep(v, positive) }
}

impl VideoMode {
    /// Each named mode, with its pixel clock in MHz. The first is the default.
    pub const NAMED: [(&str, Self, f64); 5] = [
        ("640x480@60", mode([640, 16, 96, 48], [480, 10, 2, 33], false), 25.175),
        ("480x272", mode([480, 2, 41, 2], [272, 2, 10, 2], false), 9.0),
        ("800x480", mode([800, 40, 128, 88], [480, 10, 2, 33], false), 33.264),
        ("720p", mode([1280, 110, 40, 220], [720, 5, 5, 20], true), 74.25),
        ("1080p", mode([1920, 88, 44, 148], [1080, 4, 5, 36], true), 148.5),
    ];

    pub fn size(self) -> Resolution {
        Resolution { width: self.h.active, height: self.v.active }
    }

    /// The clocks in a frame, blanking included.
    pub fn clocks(self) -> u32 {
        self.h.total() * self.v.total()
    }

    /// The clocks from the start of vertical sync to the first pixel: what a decision has to fit in.
    pub fn decision_room(self) -> u32 {
        (self.v.sync + self.v.back) * self.h.total() + self.h.sync + self.h.back
    }

    /// The named mode's pixel clock, or else the one that gives 60 Hz.
    pub fn clock_mhz(self) -> f64 {
        let at_60_hz = (f64::from(self.clocks()) * 0.06).round() / 1000.0;
        self.named().map_or(at_60_hz.clamp(1.0, 3000.0), |named| named.2)
    }

    fn named(self) -> Option<(&'static str, Self, f64)> {
        Self::NAMED.into_iter().find(|named| named.1 == self)
    }
}

impl fmt::Display for VideoMode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((name, ..)) = self.named() {
            return f.write_str(name);
        }
        let blank = |it: Sweep| format!("{}/{}/{}", it.front, it.sync, it.back);
        let sign = |it: Sweep| if it.positive { '+' } else { '-' };
        let Self { h, v } = *self;
        write!(f, "{},h={},v={},{}hsync,{}vsync", self.size(), blank(h), blank(v), sign(h), sign(v))
    }
}

/// A mode's name, or its numbers.
pub(super) struct ModeLine;

impl Kind for ModeLine {
    type Value = VideoMode;

    fn parse(&self, text: &str) -> Result<VideoMode, String> {
        let text = text.to_lowercase().replace('×', "x");
        let mut parts = text.split(',').map(str::trim);
        let first = parts.next().unwrap_or_default();
        if !text.contains(',') {
            let is = |name: &str| name.trim_end_matches("@60") == first.trim_end_matches("@60");
            let found = VideoMode::NAMED.into_iter().find(|it| is(it.0) || is(&it.1.size().to_string()));
            return found.map(|it| it.1).ok_or_else(|| did_you_mean(first, VideoMode::NAMED.map(|it| it.0)));
        }
        let size = Size.parse(first).map_err(|_| format!("; the size must be {}", Size.allowed()))?;
        let (mut blanks, mut signs) = ([None; 2], [None; 2]);
        for part in parts {
            let repeated = match (part, part.split_once('=')) {
                ("+hsync" | "-hsync", _) => signs[0].replace(part.starts_with('+')).is_some(),
                ("+vsync" | "-vsync", _) => signs[1].replace(part.starts_with('+')).is_some(),
                (_, Some(("h", numbers))) => blanks[0].replace(blank(numbers)?).is_some(),
                (_, Some(("v", numbers))) => blanks[1].replace(blank(numbers)?).is_some(),
                _ => return Err(format!("; '{}' is none of those parts", part.escape_debug())),
            };
            if repeated {
                return Err(format!("; '{part}' repeats an earlier part"));
            }
        }
        let sweep = |index: usize, active| {
            let [front, sync, back] = blanks[index].ok_or("; both h= and v= are needed")?;
            Ok::<_, String>(Sweep { active, front, sync, back, positive: signs[index].unwrap_or(false) })
        };
        Ok(VideoMode { h: sweep(0, size.width)?, v: sweep(1, size.height)? })
    }

    fn allowed(&self) -> String {
        let names = VideoMode::NAMED.map(|named| named.0).join(", ");
        format!("{names}, or WxH,h=FRONT/SYNC/BACK,v=FRONT/SYNC/BACK with +hsync or +vsync for a high pulse")
    }

    fn write(&self, value: &VideoMode) -> Value {
        value.to_string().into()
    }
}

fn blank(text: &str) -> Result<[u32; 3], String> {
    let numbers: Result<Vec<_>, _> = text.split('/').map(|it| Whole(1, MAX_BLANK).parse(it.trim())).collect();
    let three = numbers.ok().and_then(|numbers| numbers.try_into().ok());
    three.ok_or_else(|| format!("; FRONT/SYNC/BACK are three whole numbers from 1 to {MAX_BLANK}"))
}
