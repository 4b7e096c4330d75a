//! One zone's light, measured over two axes.

use super::profile::{Profile, check_pitches};

/// The most offsets along either axis.
const LONGEST: usize = 129;

/// An offset across, one down, and the light there.
pub(super) type Point = [f64; 3];

/// The light is bilinear between its points, and zero beyond them. An axis with no negative offset is mirrored.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// The rising offsets as given, across and down.
    offsets: [Vec<f64>; 2],
    /// Row by row.
    lights: Vec<f64>,
}

impl Table {
    pub(super) fn new(points: &[Point]) -> Result<Self, String> {
        let offsets = [0, 1].map(|axis| {
            // Adding zero makes a negative zero the same offset as zero.
            let mut offsets: Vec<_> = points.iter().map(|point| point[axis] + 0.0).collect();
            offsets.sort_by(f64::total_cmp);
            offsets.dedup();
            offsets
        });
        let [columns, rows] = [offsets[0].len(), offsets[1].len()];
        if !(2..=LONGEST).contains(&columns) || !(2..=LONGEST).contains(&rows) {
            return Err(format!(
                "it has {columns} by {rows} offsets, and each axis must have 2 to {LONGEST}"
            ));
        }
        let mut lights = vec![None; columns * rows];
        for &[x, y, light] in points {
            let [column, row] =
                [(0, x), (1, y)].map(|(axis, at)| offsets[axis].partition_point(|&it| it < at));
            if light < 0.0 {
                return Err(format!("the light at x = {x}, y = {y} is {light}, below zero"));
            }
            if lights[row * columns + column].replace(light).is_some() {
                return Err(format!("x = {x}, y = {y} is given twice"));
            }
        }
        if let Some(at) = lights.iter().position(Option::is_none) {
            let (x, y) = (offsets[0][at % columns], offsets[1][at / columns]);
            return Err(format!("there is no light for x = {x}, y = {y}; the points must fill a grid"));
        }
        for axis in [0, 1] {
            check_pitches(&Vec::from_iter(points.iter().map(|point| (point[axis], point[2]))))?;
        }
        let table = Self { offsets, lights: lights.into_iter().flatten().collect() };
        let (terms, steps) = (table.terms(), (-10..=10).map(|step| 0.05 * f64::from(step)));
        let is_lit = |x: f64, y: f64| terms.iter().any(|[across, down]| down.at(y) * across.at(x) > 0.0);
        match steps.clone().all(|x| steps.clone().all(|y| is_lit(x, y))) {
            true => Ok(table),
            false => {
                Err("it must give some light all over the zone, up to 0.5 from its centre on both axes"
                    .into())
            }
        }
    }

    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        let places = self.offsets[1].iter().flat_map(|&y| self.offsets[0].iter().map(move |&x| [x, y]));
        places.zip(&self.lights).map(|([x, y], &light)| [x, y, light])
    }

    pub(super) fn size(&self) -> [usize; 2] {
        [self.offsets[0].len(), self.offsets[1].len()]
    }

    fn profile(&self, axis: usize, lights: impl Iterator<Item = f64>) -> Profile {
        let points = self.offsets[axis].iter().copied().zip(lights).collect();
        if self.offsets[axis][0] < 0.0 { Profile::Sided(points) } else { Profile::Measured(points) }
    }

    /// Its light is exactly the sum of these products: each row of the table, and how much that row counts.
    pub(super) fn terms(&self) -> Vec<[Profile; 2]> {
        let [columns, rows] = self.size();
        let term = |(row, lights): (usize, &[f64])| {
            [
                self.profile(0, lights.iter().copied()),
                self.profile(1, (0..rows).map(|it| f64::from(it == row))),
            ]
        };
        self.lights.chunks(columns).enumerate().map(term).collect()
    }

    /// The light along `axis` of a whole line of such zones that runs along the other.
    pub(super) fn line_spread(&self, axis: usize) -> Profile {
        let (others, columns) = (&self.offsets[1 - axis], self.size()[0]);
        let sum = |at: usize| {
            let light = |other: usize| {
                self.lights[if axis == 0 { other * columns + at } else { at * columns + other }]
            };
            (1..others.len()).map(|far| (others[far] - others[far - 1]) * (light(far) + light(far - 1))).sum()
        };
        self.profile(axis, (0..self.offsets[axis].len()).map(sum))
    }
}
