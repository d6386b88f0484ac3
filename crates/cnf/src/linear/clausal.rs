//! The relatives of DIMACS: WCNF with or without a header, `p knf` and `p cnf+`.

use super::{Format, Instance, Sum};
use crate::dimacs::error::{Cause, Error};
use crate::dimacs::flaw::{Flaw, Flaws};
use crate::dimacs::number::Number;
use crate::dimacs::{Strictness, header, unexpected};
use crate::input::Text;
use crate::{Clauses, Integer, Lit, Var};

const WEIGHTS: &str =
    "a line of WCNF is `h` or a whole weight from 0 up, then literals and `0`, as in `5 1 -2 0`";
const COUNTS: &str = "write `k 2 1 -2 3 0` for at least 2 under `p knf`, and `1 -2 3 <= 2` under `p cnf+`";

/// Reads the rest of a text that has had nothing but comments.
pub fn parse(text: &mut Text<'_>, strictness: Strictness) -> Result<Instance, Error> {
    let mut parser = Parser { text, flaws: Flaws::new(strictness), declared: None, highest: 0, found: 0 };
    let (mut is_weighted, mut top) = (true, None);
    if parser.text.word().eq_ignore_ascii_case(b"p") {
        (is_weighted, top) = parser.read_header()?;
    }
    let mut instance = if is_weighted { parser.read_weighted(top)? } else { parser.read_cardinality()? };
    let (place, found) = (parser.text.place_after_last_word(), parser.found);
    match parser.declared {
        Some((_, declared)) if found < declared => {
            parser.flaws.judge(Flaw::FewerClauses { declared, found }, place)?
        }
        Some((_, declared)) if found > declared => {
            parser.flaws.judge(Flaw::MoreClauses { declared, found }, place)?
        }
        _ => {}
    }
    instance.warnings = parser.flaws.into_warnings();
    Ok(instance)
}

struct Parser<'t, 'a> {
    text: &'t mut Text<'a>,
    flaws: Flaws,
    /// The header's numbers of variables and of constraints.
    declared: Option<(u32, u64)>,
    highest: u32,
    found: u64,
}

impl Parser<'_, '_> {
    /// Gives whether it is `p wcnf`, and the weight from which a clause is hard.
    fn read_header(&mut self) -> Result<(bool, Option<Integer>), Error> {
        self.text.skip_word();
        self.text.skip_blanks();
        let is_weighted = self.text.word().eq_ignore_ascii_case(b"wcnf");
        self.text.skip_word();
        self.highest = header::count(self.text, "the number of variables", Var::MAX_NUMBER.into())? as u32;
        self.declared =
            Some((self.highest, header::count(self.text, "the number of clauses", u64::MAX - 1)?));
        let has_top = is_weighted && self.text.skip_blanks() && self.text.peek() != Some('c');
        let top = has_top.then(|| self.read_natural("the weight of hard clauses", WEIGHTS)).transpose()?;
        header::expect_end(self.text).map(|()| (is_weighted, top))
    }

    fn read_weighted(&mut self, top: Option<Integer>) -> Result<Instance, Error> {
        let (mut clauses, mut weights, mut literals) = (Clauses::default(), Vec::new(), Vec::new());
        while self.skip_comments() {
            let weight = match self.take(b"h") {
                true => None,
                false => Some(self.read_natural("`h` or a weight", WEIGHTS)?),
            };
            self.read_clause(&mut literals)?;
            weights.push(weight.filter(|weight| top.as_ref().is_none_or(|top| weight < top)));
            clauses.push(&literals)?;
        }
        Ok(Instance::of_weighted_clauses(self.highest, weights.into_iter().zip(clauses.iter()))?)
    }

    fn read_cardinality(&mut self) -> Result<Instance, Error> {
        let (mut instance, mut literals) = (Instance::over(self.highest), Vec::new());
        let count = |literals: &[Lit]| {
            Sum::new(literals.iter().map(|&it| (Integer::ONE, it)).collect(), Integer::ZERO)
        };
        while self.skip_comments() {
            if self.take(b"k") {
                let bound = self.read_natural("a bound", COUNTS)?;
                self.read_clause(&mut literals)?;
                instance.add(count(&literals).at_least(&bound))?;
            } else if self.read_literals(&mut literals)? {
                instance.add_clause(&literals)?;
            } else {
                let compare = if self.take(b"<=") {
                    Sum::at_most
                } else if self.take(b">=") {
                    Sum::at_least
                } else {
                    return Err(Error::expected(self.text, "a literal, `0`, `<=` or `>=`", COUNTS));
                };
                instance.add(compare(&count(&literals), &self.read_natural("a bound", COUNTS)?))?;
                self.found += 1;
            }
        }
        Ok(Instance { format: Format::Cardinality, ..instance })
    }

    fn read_clause(&mut self, literals: &mut Vec<Lit>) -> Result<(), Error> {
        if self.read_literals(literals)? {
            Ok(())
        } else if self.text.word() == b"h" {
            Err(Error::about_word(self.text, Cause::OpenClause))
        } else {
            Err(unexpected::explain(self.text))
        }
    }

    /// Reads up to the first word that is no literal, and tells whether that has ended a clause.
    fn read_literals(&mut self, literals: &mut Vec<Lit>) -> Result<bool, Error> {
        literals.clear();
        while self.text.skip_blanks() || self.skip_comments() {
            let word = self.text.word();
            let word = if word.starts_with(b"0c") { &word[..1] } else { word };
            let (length, Some(number)) = (word.len(), Number::parse(word)) else { return Ok(false) };
            if number.unsigned() == Some(0) {
                self.text.skip(length, 0);
                self.found += 1;
                return Ok(true);
            }
            let literal = number.literal(self.text)?;
            if literal.var().number() > self.highest {
                if let Some((declared, _)) = self.declared.filter(|&(declared, _)| declared == self.highest) {
                    let flaw = Flaw::VariableAboveHeader { variable: literal.var().number(), declared };
                    self.flaws.judge(flaw, self.text.place())?;
                }
                self.highest = literal.var().number();
            }
            literals.push(literal);
            self.text.skip(length, 0);
        }
        let flaw =
            Flaw::Unterminated { declared: self.declared.map(|declared| declared.1), found: self.found };
        self.found += 1;
        self.flaws.judge(flaw, self.text.place_after_last_word()).map(|()| true)
    }

    fn read_natural(&mut self, what: &'static str, help: &'static str) -> Result<Integer, Error> {
        self.text.skip_blanks();
        match Number::parse(self.text.word()) {
            Some(number) if !number.negative => Ok(Number::take_whole(self.text)),
            _ => Err(Error::expected(self.text, what, help)),
        }
    }

    /// Moves to the next word that is in no comment, and tells whether there is one.
    fn skip_comments(&mut self) -> bool {
        while self.text.skip_to_word() {
            if !matches!(self.text.peek(), Some('c' | 'C')) {
                return true;
            }
            self.text.skip_rest_of_line();
        }
        false
    }

    fn take(&mut self, word: &[u8]) -> bool {
        let is_there = self.text.word().eq_ignore_ascii_case(word);
        if is_there {
            self.text.skip_word();
        }
        is_there
    }
}
