//! Names the modules. Instances that print alike share one, and those that do not are named by width or by place.

/// One distinct module.
pub(super) struct Variant {
    /// The block's name.
    pub block: &'static str,
    /// For a RAM or a ROM, the variant that first has it, after which it is named.
    pub owner: Option<usize>,
    /// The width of its widest output.
    pub width: u32,
    /// The names of its first instance and of those above it, innermost first.
    pub place: Vec<String>,
}

/// Each variant's name, without the core's prefix. An owner comes after what it owns.
pub(super) fn names(variants: &[Variant]) -> Vec<String> {
    let mut names = vec![String::new(); variants.len()];
    for (index, variant) in variants.iter().enumerate().rev() {
        let alike = |other: &&Variant| (other.block, other.owner) == (variant.block, variant.owner);
        let rivals: Vec<_> = variants.iter().filter(alike).collect();
        let (label, size) = match rivals.len() {
            1 => Default::default(),
            _ if tells_apart(&rivals, |it| it.width) => (String::new(), format!("{}bit", variant.width)),
            _ => (label(variant, &rivals), String::new()),
        };
        let owner = variant.owner.map_or("", |owner| &names[owner]);
        let block = if label.ends_with(variant.block) { "" } else { variant.block };
        let parts: Vec<_> =
            [owner, &label, block, &size].into_iter().filter(|part| !part.is_empty()).collect();
        names[index] = parts.join("_");
    }
    names
}

fn tells_apart<K: PartialEq>(rivals: &[&Variant], key: impl Fn(&Variant) -> K) -> bool {
    rivals.iter().all(|one| rivals.iter().filter(|other| key(other) == key(one)).count() == 1)
}

/// The least of a variant's place that tells it from its rivals.
fn label(variant: &Variant, rivals: &[&Variant]) -> String {
    type Spelling = fn(&str) -> String;
    let unnumbered: Spelling = |name| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').into();
    let first_or_further: Spelling = |name| match name.rsplit_once('_') {
        Some((stem, "0")) => stem.into(),
        Some((stem, number)) if number.parse::<u32>().is_ok() => format!("further_{stem}"),
        _ => name.into(),
    };
    for spell in [unnumbered, first_or_further] {
        for depth in 0..variant.place.len() {
            let at = |variant: &Variant| variant.place.get(depth).map(|name| spell(name));
            if tells_apart(rivals, at) {
                return at(variant).unwrap_or_default();
            }
        }
    }
    variant.place.iter().rev().cloned().collect::<Vec<_>>().join("_")
}
