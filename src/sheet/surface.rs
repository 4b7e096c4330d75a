//! Tables of one value over two axes: a list of points, or a matrix.

use super::number::Number;
use super::{Column, Sheet, lines, usual_shape};

impl Sheet {
    /// Each row's values in three columns, if the headings name those. Just three without names are taken in order,
    /// unless their first column never repeats, as in a matrix.
    pub fn triples(&self, wanted: [Column; 3]) -> Option<Vec<[f64; 3]>> {
        let first = |row: usize| self.rows[row].values[0];
        let repeats =
            (1..self.rows.len()).filter(|&row| first(row) == first(self.rows.len() - 1)).count() > 1;
        let columns = match wanted.map(|column| self.find(column)) {
            [Some(x), Some(y), Some(value)] if x != y && x != value && y != value => [x, y, value],
            _ if self.headings.len() == 3 && repeats => [0, 1, 2],
            _ => return None,
        };
        Some(self.rows.iter().map(|row| columns.map(|column| row.values[column])).collect())
    }

    /// Each value of a matrix, after the number above it and the number to its left. Its corner may hold anything.
    /// None if the text has no such shape.
    pub fn matrix(text: &str) -> Option<Result<Vec<[f64; 3]>, String>> {
        let (separator, mut lines) = lines::split(text);
        let shape = usual_shape(&lines).filter(|shape| shape.len() > 2)?;
        let top = lines.iter_mut().find(|line| 2 * line.shape().len() > shape.len())?;
        // Where spaces set the cells apart, an empty corner is no cell at all.
        if top.shape() == shape[..shape.len() - 1] {
            top.cells.insert(0, String::new());
            top.numbers.insert(0, None);
        }
        *top.numbers.get_mut(shape[0])? = Number::parse("0");
        let sheet = match Self::of_lines(separator, &lines) {
            Ok(sheet) => sheet,
            Err(fault) => return Some(Err(fault)),
        };
        let (top, rows) = sheet.rows.split_first()?;
        let across = &top.values[1..];
        let is_axis = across.is_sorted_by(|a, b| a < b) || across.is_sorted_by(|a, b| a > b);
        let has_names = sheet.headings.iter().all(|words| !words.is_empty());
        let points = rows.iter().flat_map(|row| {
            across.iter().zip(&row.values[1..]).map(|(&x, &value)| [x, row.values[0], value])
        });
        (is_axis && !has_names).then(|| Ok(points.collect()))
    }
}
