//! How far one zone's light reaches.

use std::fmt;
use std::path::Path;

use toml::Value;

use crate::config::values::{Kind, Real};
use crate::sheet::Sheet;

/// The widths of a Gaussian that are allowed, in zone pitches.
const WIDTHS: Real = Real(0.1, 4.0);

/// The widest profile: the distance, in zone pitches, at which a Gaussian of the largest width is at half its peak.
const FURTHEST_HALF: f64 = 4.7;

/// One zone's light along a row or a column.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Spread {
    /// Its standard deviation, in zone pitches.
    Gaussian(f64),
    /// Light by rising distance in zone pitches. It is linear between points, and zero beyond the last.
    Measured(Vec<(f64, f64)>),
}

impl Spread {
    /// Each of `zones` zones' share of the light at `position`, in pitches from the panel's edge. They sum to 1.
    pub fn shares(&self, zones: u32, position: f64) -> Vec<f64> {
        let lights: Vec<_> =
            (0..zones).map(|zone| self.at((position - 0.5 - f64::from(zone)).abs())).collect();
        let total: f64 = lights.iter().sum();
        if total > 0.0 {
            return lights.iter().map(|light| light / total).collect();
        }
        // Only far off the panel does no light arrive.
        let nearest = (position as u32).min(zones - 1);
        (0..zones).map(|zone| f64::from(zone == nearest)).collect()
    }

    fn at(&self, distance: f64) -> f64 {
        match self {
            Self::Gaussian(width) => (-0.5 * (distance / width).powi(2)).exp(),
            Self::Measured(points) => between(points, distance).unwrap_or(0.0),
        }
    }

    /// Checks a profile. One that has negative distances is a scan through the zone, and its two sides are averaged.
    fn measured(mut points: Vec<(f64, f64)>) -> Result<Self, String> {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((distance, light)) = points.iter().find(|point| point.1 < 0.0) {
            return Err(format!("the light at distance {distance} is {light}, below zero"));
        }
        if let Some(pair) = points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("distance {} is given twice", pair[0].0));
        }
        let side = |sign: f64| {
            let mut side: Vec<_> = points.iter().map(|&(at, light)| (sign * at, light)).collect();
            side.retain(|point| point.0 >= 0.0);
            side.sort_by(|a, b| a.0.total_cmp(&b.0));
            side
        };
        let sides = [side(1.0), side(-1.0)];
        let mut distances: Vec<_> = points.iter().map(|point| point.0.abs()).collect();
        distances.sort_by(f64::total_cmp);
        distances.dedup();
        let mean = |distance: f64| {
            let known: Vec<_> = sides.iter().filter_map(|side| between(side, distance)).collect();
            (distance, known.iter().sum::<f64>() / known.len() as f64)
        };
        let points: Vec<_> = distances.into_iter().map(mean).collect();

        let peak = points.iter().map(|point| point.1).fold(0.0, f64::max);
        let profile = Self::Measured(points.clone());
        if points.len() < 2 || (0..=10).any(|step| profile.at(0.05 * f64::from(step)) <= 0.0) {
            return Err("it must give some light at every distance up to 0.5, the zone's edge".into());
        }
        if let Some((distance, _)) = points.iter().rfind(|it| it.0 > FURTHEST_HALF && it.1 > peak / 2.0) {
            return Err(format!(
                "at distance {distance} it is still above half of its peak; give distances in zone pitches from \
                 the zone's centre, not in millimetres or pixels"
            ));
        }
        Ok(profile)
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Gaussian(width) => write!(f, "Gaussian, {width} zone pitches wide"),
            Self::Measured(points) => write!(f, "Measured, at {} distances", points.len()),
        }
    }
}

/// The polyline through `points` at `distance`. It is level before the first point, and ends at the last.
fn between(points: &[(f64, f64)], distance: f64) -> Option<f64> {
    let next = points.partition_point(|point| point.0 < distance);
    let &(far, far_light) = points.get(next)?;
    let Some(&(near, light)) = points[..next].last().filter(|_| far > distance) else {
        return Some(far_light);
    };
    Some(light + (far_light - light) * (distance - near) / (far - near))
}

/// A width, a file that holds a profile, or that profile as `distance:light` pairs.
pub(in crate::config) struct SpreadKind;

impl Kind for SpreadKind {
    type Value = Spread;

    fn parse(&self, text: &str) -> Result<Spread, String> {
        if text.parse::<f64>().is_ok() {
            return WIDTHS.parse(text).map(Spread::Gaussian);
        }
        let number = |text: &str| text.trim().parse().ok().filter(|it: &f64| it.is_finite());
        let pair = |pair: &str| pair.split_once(':').and_then(|(at, light)| number(at).zip(number(light)));
        let from_file = || {
            let sheet = Sheet::parse(&crate::host::text::read(Path::new(text))?)?;
            let distance = ["distance", "pitch", "position", "offset", "radius", "x"];
            let light = ["light", "luminance", "lum", "intensity", "brightness", "relative", "cd", "nit"];
            Ok(sheet.pairs(&distance, &light)?.into_iter().map(|(_, at, light)| (at, light)).collect())
        };
        let points = text.split(',').map(pair).collect::<Option<_>>().map_or_else(from_file, Ok);
        points.and_then(Spread::measured).map_err(|why: String| format!("; {why}"))
    }

    fn allowed(&self) -> String {
        format!("{}, or a CSV file of distance in zone pitches and light", WIDTHS.allowed())
    }

    fn write(&self, value: &Spread) -> Value {
        match value {
            Spread::Gaussian(width) => (*width).into(),
            Spread::Measured(points) => {
                Value::Array(points.iter().map(|(at, light)| format!("{at}:{light}").into()).collect())
            }
        }
    }
}
