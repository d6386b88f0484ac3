//! The slow gear: one word at a time, with all the rules of the format.
//!
//! Between words it lets `bulk` run, within limits that make it stop at the first clause and the first
//! variable that the header does not cover. Once such a flaw has its place, the limit is lifted.

use super::bulk::{Bulk, Limits};
use super::comments::Comments;
use super::error::{Cause, Error};
use super::flaw::{Flaw, Flaws};
use super::header::Header;
use super::number::Number;
use super::{Call, Dimacs, File, Strictness, unexpected};
use crate::input::{Place, Text, characters};
use crate::{Clauses, Cnf, Var, linear};

/// Reads DIMACS from a text that [`input::parse`](crate::input::parse) has lent.
pub fn parse(text: &mut Text<'_>, strictness: Strictness) -> Result<Dimacs, Error> {
    Parser::new(text, strictness).read()
}

/// The same for DIMACS and its relatives, which the lines after the first comments tell apart. Under `expects_weights`,
/// a file without a header is WCNF even if those lines have no hard clause.
pub fn parse_any(text: &mut Text<'_>, strictness: Strictness, expects_weights: bool) -> Result<File, Error> {
    let mut parser = Parser::new(text, strictness);
    let mut has_comment = false;
    while parser.text.skip_to_word() && matches!(parser.text.word(), [b'c', ..] | b"C") {
        parser.comments.read(parser.text, &mut parser.flaws);
        has_comment = true;
    }
    let format = linear::Format::of_start(parser.text.ahead(Text::MAX_AHEAD));
    let is_headless = parser.text.peek().map_or(has_comment, |first| first.is_ascii_digit());
    if format.is_some_and(|format| format != linear::Format::Opb) || expects_weights && is_headless {
        return linear::parse_clausal(text, strictness).map(File::Linear);
    }
    parser.read().map(File::Clauses)
}

/// A list of literals that opens with a letter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Xor,
    Call,
}

struct Parser<'t, 'a> {
    text: &'t mut Text<'a>,
    header: Option<Header>,
    clauses: Clauses,
    xors: Clauses,
    xor_places: Vec<usize>,
    calls: Option<Vec<Call>>,
    /// The line whose letter has been read and whose `0` has not.
    open_line: Option<Line>,
    /// The header's number of variables, as long as no variable has been above it.
    variable_limit: u32,
    /// The start of the first clause that no header has declared.
    first_undeclared: Option<Place>,
    comments: Comments,
    flaws: Flaws,
}

impl<'t, 'a> Parser<'t, 'a> {
    fn new(text: &'t mut Text<'a>, strictness: Strictness) -> Self {
        Self {
            text,
            header: None,
            clauses: Clauses::default(),
            xors: Clauses::default(),
            xor_places: Vec::new(),
            calls: None,
            open_line: None,
            variable_limit: Var::MAX_NUMBER,
            first_undeclared: None,
            comments: Comments::default(),
            flaws: Flaws::new(strictness),
        }
    }

    fn read(mut self) -> Result<Dimacs, Error> {
        self.read_body()?;
        self.check_end()?;
        self.read_trailer();
        self.finish()
    }

    /// Reads up to the end of the text or a line `%`.
    fn read_body(&mut self) -> Result<(), Error> {
        let mut bulk = Bulk::new();
        loop {
            if self.open_line.is_none() {
                let clauses = self.constraint_limit().saturating_sub(self.xors.len() as u64);
                bulk.read(self.text, &mut self.clauses, Limits { variable: self.variable_limit, clauses })?;
            }
            if !self.text.skip_to_word() {
                return Ok(());
            }
            let word = self.text.word();
            // A comment may touch the `0` that ends a clause.
            let word = if word.starts_with(b"0c") { &word[..1] } else { word };
            let length = word.len();
            if let Some(number) = Number::parse(word) {
                self.take_number(number)?;
                self.text.skip(length, 0);
                continue;
            }
            let is_xor =
                matches!(word, [b'x' | b'X', rest @ ..] if rest.is_empty() || Number::parse(rest).is_some());
            match (word[0], length) {
                _ if is_xor => self.start_xor()?,
                // A stray word in the middle of a clause must not hide the rest of its line.
                (b'c', 2..) if self.is_in_constraint() && !self.text.at_line_start() => {
                    return Err(unexpected::explain(self.text));
                }
                (b'c', _) | (b'C', 1) => self.comments.read(self.text, &mut self.flaws),
                (b'a' | b'A', 1) if self.calls.is_some() => self.start_call()?,
                (b'p' | b'P', 1) => self.read_header()?,
                (b'%', 1) if self.is_at_end_mark() => return Ok(()),
                _ => return Err(unexpected::explain(self.text)),
            }
        }
    }

    /// The number of complete clauses and `x` lines, which the header counts together.
    fn constraint_count(&self) -> u64 {
        (self.clauses.len() + self.xors.len()) as u64
    }

    /// The count from which the start of a constraint is a flaw that has no place yet.
    fn constraint_limit(&self) -> u64 {
        match self.first_undeclared {
            Some(_) => u64::MAX,
            None => self.header.map_or(0, |header| header.clauses),
        }
    }

    fn is_in_constraint(&self) -> bool {
        self.open_line.is_some() || self.clauses.has_open_clause()
    }

    fn is_at_end_mark(&mut self) -> bool {
        let is_alone = |line: &[u8]| characters::decode(line).trim_end_matches(characters::is_blank) == "%";
        self.text.at_line_start() && self.text.rest_of_line().is_some_and(is_alone)
    }

    fn refuse_open_constraint(&mut self) -> Result<(), Error> {
        if self.is_in_constraint() { Err(Error::about_word(self.text, Cause::OpenClause)) } else { Ok(()) }
    }

    fn read_header(&mut self) -> Result<(), Error> {
        if !self.text.at_line_start() {
            return Err(unexpected::explain(self.text));
        }
        self.refuse_open_constraint()?;
        let place = self.text.place();
        let mut header = Header::read(self.text)?;
        let is_untouched = self.constraint_count() == 0 && self.calls.as_ref().is_none_or(Vec::is_empty);
        // Tools that add comments to a file often leave its header in and write their own.
        if self.header == Some(header) && is_untouched {
            return Ok(());
        }
        if self.header.is_some() || self.constraint_count() > 0 {
            if header.is_incremental || self.calls.is_some() {
                return Err(Error::at(place, Cause::MixedHeaders));
            }
            self.flaws.judge(Flaw::LateHeader, place)?;
        }
        if let Some(earlier) = self.header {
            header.variables = header.variables.max(earlier.variables);
            header.clauses = header.clauses.saturating_add(earlier.clauses);
        }
        self.header = Some(header);
        self.calls = header.is_incremental.then(Vec::new);
        self.variable_limit = header.variables;
        self.first_undeclared.take_if(|_| header.clauses >= (self.clauses.len() + self.xors.len()) as u64);
        Ok(())
    }

    /// Takes note if the word at the cursor starts the first constraint that is not declared.
    fn check_declared(&mut self) -> Result<(), Error> {
        if self.constraint_count() >= self.constraint_limit() {
            let place = self.text.place();
            if self.header.is_none() {
                self.flaws.judge(Flaw::NoHeader, place.clone())?;
            }
            self.first_undeclared = Some(place);
        }
        Ok(())
    }

    fn start_xor(&mut self) -> Result<(), Error> {
        self.refuse_open_constraint()?;
        self.check_declared()?;
        self.text.advance();
        self.xor_places.push(self.clauses.len());
        self.open_line = Some(Line::Xor);
        Ok(())
    }

    fn start_call(&mut self) -> Result<(), Error> {
        self.refuse_open_constraint()?;
        self.text.advance();
        let call = Call { clauses: self.clauses.len(), xors: self.xors.len(), assumptions: Vec::new() };
        self.calls.get_or_insert_default().push(call);
        self.open_line = Some(Line::Call);
        Ok(())
    }

    fn end_constraint(&mut self) -> Result<(), Error> {
        match self.open_line.take() {
            Some(Line::Call) => {}
            Some(Line::Xor) => self.xors.extend(&[], &[0])?,
            None => self.clauses.extend(&[], &[0])?,
        }
        Ok(())
    }

    /// Adds the number at the cursor to the open constraint.
    fn take_number(&mut self, number: Number) -> Result<(), Error> {
        self.check_declared()?;
        if number.unsigned() == Some(0) {
            return self.end_constraint();
        }
        let literal = number.literal(self.text)?;
        let var = literal.var();
        if var.number() > self.variable_limit {
            let flaw = Flaw::VariableAboveHeader { variable: var.number(), declared: self.variable_limit };
            self.flaws.judge(flaw, self.text.place())?;
            self.variable_limit = Var::MAX_NUMBER;
        }
        match (self.open_line, self.calls.as_mut().and_then(|calls| calls.last_mut())) {
            (Some(Line::Call), Some(call)) => call.assumptions.push(literal),
            (Some(Line::Xor), _) => self.xors.extend(&[literal], &[])?,
            _ => self.clauses.extend(&[literal], &[])?,
        }
        Ok(())
    }

    fn counted_header(&self) -> Option<Header> {
        self.header.filter(|header| !header.is_incremental)
    }

    /// Compares what was read with what was declared.
    fn check_end(&mut self) -> Result<(), Error> {
        let declared = self.counted_header().map(|header| header.clauses);
        if self.is_in_constraint() {
            let flaw = Flaw::Unterminated { declared, found: self.constraint_count() };
            self.flaws.judge(flaw, self.text.place_after_last_word())?;
            self.end_constraint()?;
        }
        if let Some((declared, calls)) = self.comments.cube_count.zip(self.calls.as_ref())
            && (calls.len() as u64) < declared
        {
            let flaw = Flaw::FewerCubes { declared, found: calls.len() as u64 };
            self.flaws.judge(flaw, self.text.place_after_last_word())?;
        }
        let found = self.constraint_count();
        match (declared, self.first_undeclared.take()) {
            (None, None) if self.calls.is_none() => Err(Cause::Empty.into()),
            (Some(declared), Some(place)) => self.flaws.judge(Flaw::MoreClauses { declared, found }, place),
            (Some(declared), None) if found < declared => {
                self.flaws.judge(Flaw::FewerClauses { declared, found }, self.text.place_after_last_word())
            }
            _ => Ok(()),
        }
    }

    /// Looks past a line `%` for anything but SATLIB's `0` and comments, lest clauses be lost in silence.
    fn read_trailer(&mut self) {
        self.text.skip_rest_of_line();
        while self.text.skip_to_word() {
            match self.text.word() {
                b"0" => self.text.skip_word(),
                [b'c', ..] => self.text.skip_rest_of_line(),
                _ => return self.flaws.note(Flaw::TextAfterEnd, || self.text.place()),
            }
        }
    }

    fn finish(mut self) -> Result<Dimacs, Error> {
        let mut variable_count = self.counted_header().map_or(0, |header| header.variables);
        // Otherwise every variable has been held against the one header.
        if self.flaws.has_warnings() || self.calls.is_some() {
            let assumed = self.calls.iter().flatten().flat_map(|call| &call.assumptions);
            let literals = self.clauses.literals().iter().chain(self.xors.literals()).chain(assumed);
            variable_count = literals.map(|literal| literal.var().number()).fold(variable_count, u32::max);
        }
        if let Some((var, place)) = self.comments.highest_projected.take() {
            if let Some(Header { variables: declared, .. }) = self.header
                && var.number() > declared
            {
                self.flaws.judge(Flaw::VariableAboveHeader { variable: var.number(), declared }, place)?;
            }
            variable_count = variable_count.max(var.number());
        }
        self.clauses.shrink_to_fit();
        self.xors.shrink_to_fit();
        let has_cubes = self.calls.is_some() && self.comments.cube_count.is_some();
        let cnf = Cnf::from_parts(variable_count, self.clauses, self.xors);
        let (xor_places, calls, warnings) = (self.xor_places, self.calls, self.flaws.into_warnings());
        Ok(Dimacs { cnf, xor_places, calls, has_cubes, warnings, ..self.comments.finish(variable_count) })
    }
}
