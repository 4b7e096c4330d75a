//! Cuts a table's text into cells, by whichever separator it uses.

use super::number::{Number, Unit};

/// In the order of preference, where two give as many numbers.
const SEPARATORS: [u8; 5] = *b";\t,| ";
/// What a spreadsheet writes for a formula that failed. These start no comment.
const FAILURES: [&str; 6] = ["#N/A", "#DIV/0", "#VALUE", "#REF", "#NAME", "#NUM"];

pub(super) struct Line {
    /// Counted from 1, as an editor does.
    pub at: usize,
    pub cells: Vec<String>,
    /// One for each cell. A comment has no numbers.
    pub numbers: Vec<Option<Number>>,
    pub comment: bool,
}

impl Line {
    fn new(at: usize, cells: impl Iterator<Item = String>) -> Self {
        let mut cells: Vec<_> = cells.collect();
        let comment = cells.first().is_some_and(|first| is_comment(first));
        if comment {
            cells[0] = cells[0].trim_start_matches(['#', ' ']).into();
        }
        let numbers = cells.iter().map(|cell| Number::parse(cell).filter(|_| !comment)).collect();
        Self { at, cells, numbers, comment }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn number(&self, column: usize) -> Option<Number> {
        self.numbers.get(column).copied().flatten()
    }

    /// The columns that hold a number.
    pub fn shape(&self) -> Vec<usize> {
        (0..self.cells.len()).filter(|&column| self.numbers[column].is_some()).collect()
    }

    /// Grows with its numbers, and faster than they do. It is 0 if a cell looks like numbers that were not cut apart.
    fn score(&self) -> usize {
        let uncut = |(cell, number): (&String, &Option<Number>)| {
            number.is_none()
                && cell.starts_with(|first: char| first.is_ascii_digit())
                && cell.contains([';', '\t', ',', '|'])
        };
        if self.cells.iter().zip(&self.numbers).any(uncut) { 0 } else { self.shape().len().pow(2) }
    }
}

fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !FAILURES.iter().any(|failure| text.starts_with(failure))
}

/// The separator, and the lines that are not empty.
pub(super) fn split(text: &str) -> (u8, Vec<Line>) {
    let tidy = |line: &str| match line.split_once(" # ") {
        _ if is_comment(line.trim_start()) => line.trim_start().replace('"', "") + "\n",
        // A quote counts only at the very start of a cell.
        cut => cut.map_or(line, |cut| cut.0).replace(", \"", ",\"").replace("; \"", ";\"") + "\n",
    };
    let text: String = text.lines().map(tidy).collect();
    let tries = SEPARATORS.into_iter().rev().map(|separator| (separator, split_by(&text, separator)));
    let (separator, mut lines) =
        tries.max_by_key(|(_, lines)| lines.iter().map(Line::score).sum::<usize>()).unwrap_or_default();
    lines.retain(|line| line.cells.iter().any(|cell| !cell.is_empty()));
    (separator, lines)
}

fn split_by(text: &str, separator: u8) -> Vec<Line> {
    if separator == b' ' {
        return text.lines().zip(1..).map(|(line, at)| Line::new(at, words(line).into_iter())).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    let ends: Vec<_> = text.match_indices('\n').map(|end| end.0).collect();
    // Text in memory, with rows of any length, leaves the reader nothing to fail on.
    let records = builder.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    let line = |record: csv::StringRecord| {
        // A record's position is before the empty lines that lead up to it.
        let from = record.position().map_or(0, |position| position.byte() as usize);
        let start = text.len() - text[from..].trim_start_matches('\n').len();
        Line::new(1 + ends.partition_point(|&end| end < start), record.iter().map(String::from))
    };
    records.map(line).collect()
}

/// Cells that are set apart by spaces. A unit stays with what it follows, and so does the word after a `#`.
fn words(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in line.split_whitespace().map(|word| word.trim_matches('"')) {
        let follows = |last: &str| {
            last == "#"
                || word.starts_with(['(', '['])
                || Unit::parse(word).is_some() && Number::parse(last).is_some()
        };
        match cells.last_mut() {
            Some(last) if follows(last) => *last += &format!(" {word}"),
            _ => cells.push(word.into()),
        }
    }
    cells
}
