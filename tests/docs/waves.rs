//! Draws the timing diagrams from their sources, `docs/img/*.wave`.
//!
//! A line is a signal's name and then one letter for each step: `0` or `1`, `x` for no value, `=` for a new value,
//! and `.` for no change. After a `;` come the values' labels, with commas between them. A line without a name has
//! `<` and `>` at the ends of each stretch of time that it labels.

use super::pictures::{svg, text};
use super::{keep_current, read};

const LEFT: u32 = 180;
const STEP: u32 = 16;
const ROW: u32 = 36;
const HIGH: u32 = 22;
/// Half of an edge's width.
const SLANT: u32 = 2;

/// Each run's letter, with where it starts and ends.
fn runs(steps: &str) -> Vec<(char, u32, u32)> {
    let starts: Vec<_> =
        steps.chars().zip((LEFT..).step_by(STEP as usize)).filter(|it| it.0 != '.').collect();
    let ends = starts.iter().skip(1).map(|it| it.1).chain([LEFT + STEP * steps.len() as u32]);
    starts.iter().zip(ends).map(|(&(letter, start), end)| (letter, start, end)).collect()
}

fn row(line: &str, top: u32) -> String {
    let (wave, labels) = line.split_once(';').unwrap_or((line, ""));
    let (name, steps) = wave.trim_end().rsplit_once(' ').unwrap();
    let (mut labels, middle, low) = (labels.split(',').map(str::trim), top + HIGH / 2, top + HIGH);
    let (mut drawn, mut level) = (text(LEFT - 12, low - 6, "name end", name.trim()), Vec::new());
    for (letter, start, end) in runs(steps) {
        let (left, right, centre) = (start + SLANT, end - SLANT, (start + end) / 2);
        match letter {
            '0' | '1' => level.push(format!("{left} {0}L{right} {0}", if letter == '1' { top } else { low })),
            '=' | 'x' => {
                let class = if letter == '=' { "value" } else { "none" };
                drawn += &format!(
                    "<path class=\"{class}\" d=\"M{start} {middle}L{left} {top}H{right}L{end} {middle}L{right} {low}H{left}Z\"/>\n"
                );
                drawn
                    .extend((letter == '=').then(|| text(centre, low - 6, "middle", labels.next().unwrap())));
            }
            '<' => {
                drawn += &format!("<path class=\"guide\" d=\"M{start} 10V{low}M{end} 10V{low}\"/>\n");
                drawn += &format!("<path class=\"time\" d=\"M{start} {low}H{end}\"/>\n");
                drawn += &text(centre, low - 6, "middle", labels.next().unwrap());
            }
            _ => assert_eq!(letter, '>', "in {line}"),
        }
    }
    drawn.extend((!level.is_empty()).then(|| format!("<path d=\"M{}\"/>\n", level.join("L"))));
    drawn
}

#[test]
fn the_manuals_timing_diagrams_are_current() {
    let style = "path { fill: none; stroke: #1f2328; stroke-width: 1.5 } .name { font-family: monospace } \
                 .value { fill: #e7f0fa } .none { fill: #d0d4d9 } .time { stroke: #c4362b } \
                 .guide { stroke: #c4362b; stroke-width: 1; stroke-dasharray: 3 3 }";
    for name in ["parallel", "stream"] {
        let source = read(format!("docs/img/{name}.wave"));
        let lines: Vec<_> = source.lines().filter(|line| !line.starts_with('#')).collect();
        let body: String = (0..).zip(&lines).map(|(index, line)| row(line, 14 + index * ROW)).collect();
        let steps = lines[0].split(';').next().unwrap().split_whitespace().last().unwrap().len() as u32;
        let picture = svg(LEFT + STEP * (steps + 1), 14 + ROW * lines.len() as u32, style, &body);
        keep_current(&format!("docs/img/{name}.svg"), &picture);
    }
}
