//! One zone's light along a row or a column.

/// The widest profile: the distance, in zone pitches, at which a Gaussian of the largest width is at half its peak.
const FURTHEST_HALF: f64 = 4.7;

/// Distances are in zone pitches. Measured light is linear between its points, and zero beyond them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Profile {
    /// Its standard deviation.
    Gaussian(f64),
    /// Light by rising distance, the same to either side.
    Measured(Vec<(f64, f64)>),
    /// Light by rising offset, from one side to the other.
    Sided(Vec<(f64, f64)>),
}

impl Profile {
    /// Each of `zones` zones' light at `position`, in pitches from the panel's edge.
    pub(super) fn lights(&self, zones: u32, position: f64) -> impl Iterator<Item = f64> {
        (0..zones).map(move |zone| self.at(position - 0.5 - f64::from(zone)))
    }

    /// Their shares of the light there, which sum to 1.
    pub fn shares(&self, zones: u32, position: f64) -> Vec<f64> {
        let lights: Vec<_> = self.lights(zones, position).collect();
        let total: f64 = lights.iter().sum();
        if total > 0.0 {
            return lights.iter().map(|light| light / total).collect();
        }
        // Only far off the panel does no light arrive.
        let nearest = (position as u32).min(zones - 1);
        (0..zones).map(|zone| f64::from(zone == nearest)).collect()
    }

    pub(super) fn peak(&self) -> f64 {
        match self {
            Self::Gaussian(_) => 1.0,
            Self::Measured(points) | Self::Sided(points) => points.iter().map(|it| it.1).fold(0.0, f64::max),
        }
    }

    pub(super) fn at(&self, offset: f64) -> f64 {
        match self {
            Self::Gaussian(width) => (-0.5 * (offset / width).powi(2)).exp(),
            Self::Measured(points) => between(points, offset.abs()).unwrap_or(0.0),
            Self::Sided(points) => between(points, offset).filter(|_| offset >= points[0].0).unwrap_or(0.0),
        }
    }

    /// Checks a profile. One that has negative distances is a scan through the zone, and its two sides are averaged.
    pub(super) fn measured(mut points: Vec<(f64, f64)>) -> Result<Self, String> {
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

        let profile = Self::Measured(points.clone());
        if points.len() < 2 || (0..=10).any(|step| profile.at(0.05 * f64::from(step)) <= 0.0) {
            return Err("it must give some light at every distance up to 0.5, the zone's edge".into());
        }
        check_pitches(&points).map(|()| profile)
    }
}

/// Refuses light that reaches too far for its distances to be in zone pitches.
pub(super) fn check_pitches(points: &[(f64, f64)]) -> Result<(), String> {
    let peak = points.iter().map(|point| point.1).fold(0.0, f64::max);
    match points.iter().rfind(|it| it.0.abs() > FURTHEST_HALF && it.1 > peak / 2.0) {
        Some((distance, _)) => Err(format!(
            "at distance {distance} it is still above half of its peak; give distances in zone pitches from the \
             zone's centre, not in millimetres or pixels"
        )),
        None => Ok(()),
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
