//! Comments that carry meaning: names of variables, what a count is asked of, and the mark of cubes.
//!
//! Most comments are prose, and some prose looks like these. So a comment counts only if it has a line
//! to itself and the exact form, and no comment is an error by its form.

use super::flaw::{Flaw, Flaws};
use super::names::Candidates;
use super::number::Number;
use super::{Dimacs, Factor, Weight};
use crate::input::{Place, Text, characters};
use crate::{Lit, Var};

/// What the comments have said so far.
#[derive(Default)]
pub(super) struct Comments {
    names: Candidates,
    projection: Option<Vec<Var>>,
    multiplier: Vec<Factor>,
    is_weighted: bool,
    weights: Vec<(Lit, Weight)>,
    /// The highest variable of the projection, and the start of the list that has it.
    pub highest_projected: Option<(Var, Place)>,
    /// How many cubes the line `c t cubes` declares.
    pub cube_count: Option<u64>,
}

impl Comments {
    /// Reads a comment from its `c` to the end of the line.
    pub fn read(&mut self, text: &mut Text<'_>, flaws: &mut Flaws) {
        if text.at_line_start() && take_word(text, b"c") {
            if text.peek().is_some_and(|first| first.is_ascii_digit()) {
                self.read_name(text, false);
            } else if take_word(text, b"varname") {
                self.read_name(text, true);
            } else if take_word(text, b"ind") {
                self.read_projection(text, flaws);
            } else if take_word(text, b"p") {
                if take_word(text, b"show") {
                    self.read_projection(text, flaws);
                } else if take_word(text, b"weight") {
                    self.read_weight(text, flaws);
                }
            } else if take_word(text, b"t") {
                self.read_task(text);
            } else if [&b"must"[..], b"multiply", b"by"].into_iter().all(|word| take_word(text, word)) {
                self.read_factor(text, flaws);
            }
        }
        text.skip_rest_of_line();
    }

    /// Reads `12 name`, `12$ name` or `12 "any name"`.
    fn read_name(&mut self, text: &mut Text<'_>, is_declared: bool) -> Option<()> {
        let word = text.word();
        let is_auxiliary = word.ends_with(b"$");
        let var = Number::parse(word.strip_suffix(b"$").unwrap_or(word))?.var()?;
        text.skip_word();
        text.skip_blanks();
        // Long prose is not kept in memory, so only a name in quotes may be of any length.
        let rest = if text.peek() == Some('"') { &text.take_rest_of_line() } else { text.rest_of_line()? };
        self.names.add(var, is_auxiliary, &characters::decode(rest), is_declared);
        Some(())
    }

    /// Reads the rest of `c t …`, the line by which the counting competition names its tasks.
    fn read_task(&mut self, text: &mut Text<'_>) {
        if [&b"wmc"[..], b"pwmc", b"wpmc"].into_iter().any(|task| take_word(text, task)) {
            self.is_weighted = true;
        } else if take_word(text, b"cubes") {
            self.cube_count = Number::parse(text.word()).and_then(Number::unsigned).or(self.cube_count);
        }
    }

    /// Reads `16`, `2**4` or `2^4`, and perhaps a `0`.
    fn read_factor(&mut self, text: &mut Text<'_>, flaws: &mut Flaws) {
        let place = text.place();
        let line = text.take_rest_of_line();
        let line = characters::decode(&line);
        let words: Vec<&str> = line.split(characters::is_blank).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [word] | [word, "0"] if let Some(factor) = Factor::parse(word) => self.multiplier.push(factor),
            _ => flaws.note(Flaw::BadMultiplier, || place),
        }
    }

    /// Reads a literal and its weight, and perhaps a `0`.
    fn read_weight(&mut self, text: &mut Text<'_>, flaws: &mut Flaws) {
        let Some(number) = Number::parse(text.word()) else { return };
        self.is_weighted = true;
        let (place, line) = (text.place(), text.take_rest_of_line());
        let line = characters::decode(&line);
        let words: Vec<&str> = line.split(characters::is_blank).filter(|word| !word.is_empty()).collect();
        match (number.var(), &words[..]) {
            (Some(var), [_, word] | [_, word, "0"]) if let Some(weight) = Weight::parse(word) => {
                self.weights.push((var.lit(!number.negative), weight));
            }
            _ => flaws.note(Flaw::BadWeight, || place),
        }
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

    /// A file with all that the comments say of a formula of so many variables, and no clause yet.
    pub fn finish(self, variable_count: u32) -> Dimacs {
        let Self { names, mut projection, multiplier, is_weighted, weights, .. } = self;
        if let Some(projection) = &mut projection {
            projection.sort_unstable();
            projection.dedup();
        }
        Dimacs {
            names: names.into_names(variable_count),
            projection,
            multiplier,
            is_weighted,
            weights,
            ..Dimacs::default()
        }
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
