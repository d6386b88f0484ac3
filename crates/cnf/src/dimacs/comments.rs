//! Comments that carry meaning: names of variables and the projection.
//!
//! Most comments are prose, and some prose looks like these. So a comment counts only if it has a line
//! to itself and the exact form, and no comment is an error by its form.

use rustc_hash::FxHashSet;

use super::flaw::{Flaw, Flaws};
use super::number::Number;
use super::{Name, spelling};
use crate::Var;
use crate::input::{Place, Text, characters};

/// What the comments have said so far.
#[derive(Default)]
pub(super) struct Comments {
    names: Vec<Name>,
    projection: Option<Vec<Var>>,
    /// The highest variable of the projection, and the start of the list that has it.
    pub highest_projected: Option<(Var, Place)>,
}

impl Comments {
    /// Reads a comment from its `c` to the end of the line.
    pub fn read(&mut self, text: &mut Text<'_>, flaws: &mut Flaws) {
        if text.at_line_start() && take_word(text, b"c") {
            if text.peek().is_some_and(|first| first.is_ascii_digit()) {
                self.names.extend(name(text));
            } else if take_word(text, b"ind") || take_word(text, b"p") && take_word(text, b"show") {
                self.read_projection(text, flaws);
            }
        }
        text.skip_rest_of_line();
    }

    fn read_projection(&mut self, text: &mut Text<'_>, flaws: &mut Flaws) {
        if Number::parse(text.word()).is_none() {
            return;
        }
        let place = text.place();
        let Some(variables) = variable_list(text) else {
            return flaws.note(Flaw::BadProjection, || text.place());
        };
        if let Some(&highest) = variables.iter().max()
            && self.highest_projected.as_ref().is_none_or(|&(before, _)| before < highest)
        {
            self.highest_projected = Some((highest, place));
        }
        self.projection.get_or_insert_default().extend(variables);
    }

    /// The names of the variables that exist, and the projection. Of clashing names the first stays.
    pub fn finish(mut self, variable_count: u32) -> (Vec<Name>, Option<Vec<Var>>) {
        let (mut variables, mut texts) = (FxHashSet::default(), FxHashSet::default());
        let is_kept = self.names.iter().map(|name| {
            name.var.number() <= variable_count
                && !variables.contains(&name.var)
                && texts.insert(name.text.as_str())
                && variables.insert(name.var)
        });
        let mut is_kept = is_kept.collect::<Vec<_>>().into_iter();
        self.names.retain(|_| is_kept.next() == Some(true));
        self.names.sort_unstable_by_key(|name| name.var);
        if let Some(projection) = &mut self.projection {
            projection.sort_unstable();
            projection.dedup();
        }
        (self.names, self.projection)
    }
}

/// Moves over the word and the blanks after it, if it is the one expected.
fn take_word(text: &mut Text<'_>, expected: &[u8]) -> bool {
    let is_there = text.word().eq_ignore_ascii_case(expected);
    if is_there {
        text.skip(expected.len(), 0);
        text.skip_blanks();
    }
    is_there
}

/// Reads `12 name`, `12$ name` or `12 "any name"`, if that is all the rest of the line.
fn name(text: &mut Text<'_>) -> Option<Name> {
    let word = text.word();
    let is_helper = word.ends_with(b"$");
    let var = Number::parse(word.strip_suffix(b"$").unwrap_or(word))?.var()?;
    text.skip_word();
    text.skip_blanks();
    // Prose is not kept in memory, so only a name in quotes may be of any length.
    let rest = if text.peek() == Some('"') { &text.take_rest_of_line() } else { text.rest_of_line()? };
    Some(Name { var, text: spelling::read(&characters::decode(rest))?, is_helper })
}

/// Reads variables up to the end of the line, where a `0` may stand. Stops at any other word.
fn variable_list(text: &mut Text<'_>) -> Option<Vec<Var>> {
    let mut variables = Vec::new();
    while text.skip_blanks() {
        let number = Number::parse(text.word())?;
        if number.unsigned()? == 0 {
            text.skip_word();
            return (!text.skip_blanks() || text.peek() == Some('c')).then_some(variables);
        }
        variables.push(number.var()?);
        text.skip_word();
    }
    Some(variables)
}
