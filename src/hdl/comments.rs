//! Keeps comments true of the module that is printed: a sentence that names a signal which this build lacks is left out.

use std::collections::HashSet;

use super::describe::Kind;
use super::lower::Instance;

/// The names that a block declares, and that did not survive pruning.
pub(super) struct Absent<'a>(HashSet<&'a str>);

impl<'a> Absent<'a> {
    pub fn of(instance: &Instance<'a>) -> Self {
        let kept = |name: &str| instance.signals.iter().any(|signal| signal.name == name);
        let signals = instance.scope.signals.iter().filter(|signal| match signal.kind {
            Kind::Constant(_) | Kind::Number(_) => false,
            _ => !kept(&signal.name),
        });
        Self(signals.map(|signal| signal.name.as_str()).collect())
    }

    /// `text`, whose lines each start with a space, without the sentences that name an absent signal.
    pub fn edit(&self, text: &str) -> String {
        let mut kept = String::new();
        let mut sentence = String::new();
        let mut letters = text.chars().peekable();
        while let Some(letter) = letters.next() {
            sentence.push(letter);
            if letters.peek().is_none_or(|next| letter == '.' && next.is_whitespace()) {
                if !sentence.split('`').skip(1).step_by(2).any(|name| self.0.contains(name)) {
                    kept += &sentence;
                }
                sentence.clear();
            }
        }
        kept.trim_start_matches('\n').trim_end().into()
    }
}
