//! One cell as a number, in any country's spelling, and perhaps with a unit.

/// The units that may follow a number: each spelling, the unit that it is converted to, and how many make one.
const UNITS: [(&[&str], &str, f64); 12] = [
    (&["%"], "%", 100.0),
    (&["w", "watt", "watts"], "w", 1.0),
    (&["mw", "milliwatt", "milliwatts"], "w", 1e3),
    (&["uw", "µw", "μw"], "w", 1e6),
    (&["kw"], "w", 1e-3),
    // The last is the second in a legacy code page.
    (&["nit", "nits", "cd/m2", "cd/m²", "cd/m^2", "cd/m\u{fffd}"], "nit", 1.0),
    (&["lx", "lux"], "lux", 1.0),
    (&["lm"], "lm", 1.0),
    (&["mm"], "mm", 1.0),
    (&["px"], "px", 1.0),
    (&["ma"], "ma", 1.0),
    (&["v"], "v", 1.0),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    pub base: &'static str,
    /// How many of this make one of `base`.
    pub parts: f64,
}

impl Unit {
    pub fn parse(word: &str) -> Option<Self> {
        let word = word.trim_matches(['(', ')', '[', ']']).to_lowercase();
        let (_, base, parts) = UNITS.into_iter().find(|unit| unit.0.contains(&word.as_str()))?;
        Some(Self { base, parts })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    /// The value if the decimal mark is a point, and if it is a comma. `1,250` has both, and they differ.
    pub by_point: Option<f64>,
    pub by_comma: Option<f64>,
    pub unit: Option<Unit>,
}

impl Number {
    pub fn parse(cell: &str) -> Option<Self> {
        let cell = cell.replace('\u{2212}', "-");
        let unit_at = |at: usize| Some((cell[..at].trim_end(), Some(Unit::parse(&cell[at..])?)));
        let (digits, unit) = cell.char_indices().find_map(|(at, _)| unit_at(at)).unwrap_or((&cell, None));
        let (by_point, by_comma) = (value(digits, '.', ','), value(digits, ',', '.'));
        by_point.or(by_comma).map(|_| Self { by_point, by_comma, unit })
    }

    /// The decimal mark, if this number can be read with only one.
    pub fn mark(&self) -> Option<char> {
        match (self.by_point, self.by_comma) {
            (Some(_), None) => Some('.'),
            (None, Some(_)) => Some(','),
            _ => None,
        }
    }
}

/// Reads `text` with this decimal mark. Thousands may be set off by `grouping`, a space or an apostrophe.
fn value(text: &str, decimal: char, grouping: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<_> = whole.split([grouping, ' ', '\u{202f}', '\'', '’']).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
    {
        let first = first.trim_start_matches(['-', '+']);
        let thousands = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
        if !(1..=3).contains(&first.len()) || first.starts_with('0') || !rest.iter().all(thousands) {
            return None;
        }
    }
    let plain = match fraction {
        "" if text.ends_with(',') => return None,
        "" => groups.concat(),
        _ => format!("{}.{fraction}", groups.concat()),
    };
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}
