//! A student's work: a calculation, or a proof by natural deduction.
//!
//! The text is cut at its links, turnstiles and commas, and each part is read as a formula of its own. A text with a
//! turnstile is a proof. In either, `NAME := …` on a line of its own names a formula, or a list of hypotheses.

mod justification;
mod proof;

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cursor::Cursor;
use super::error::{Cause, Error};
use super::lexer::Lexer;
use super::spelling::Token;
use super::{Data, Dialect, Warning, ground, parse_model};
use crate::deduction::{Line, Sequent};
use crate::{Arena, Connective, Id, Names, Node};

/// The most steps that a work may have.
const WORK_STEP_LIMIT: usize = 2000;
/// The most operands that a binder may write out in one formula.
const GROUND_LIMIT: u64 = 100_000;
/// The signs that link the formulas of a calculation. Those of the first group that the text has do.
const LINKS: [&[&str]; 3] =
    [&["≡", "\\equiv"], &["=", "=="], &["⇔", "<=>", "⟺", "\\Leftrightarrow", "\\iff"]];

/// A work that has been read.
#[derive(Clone, Debug)]
pub struct Work {
    /// All its formulas.
    pub arena: Arena,
    /// Their variables.
    pub names: Names,
    /// What it says.
    pub body: Body,
    /// Those of the first formula that has any.
    pub warnings: Vec<Warning>,
}

/// What a [`Work`] says.
#[derive(Clone, Debug)]
pub enum Body {
    /// Two or more formulas, each said to be equivalent to the next.
    Calculation(Vec<Id>),
    /// One or more steps, after the sequent that they are to prove, if it is stated.
    Proof(Option<Sequent>, Vec<Line>),
}

/// Reads a calculation or a proof.
pub fn parse_work(text: &str, dialect: &Dialect) -> Result<Work, Error> {
    let (arena, names, definitions, warnings) = Default::default();
    let mut reader = Reader { text, dialect: *dialect, arena, names, definitions, warnings };
    let body = if proof::is_proof(text) { reader.proof()? } else { reader.calculation()? };
    Ok(Work { arena: reader.arena, names: reader.names, body, warnings: reader.warnings })
}

struct Reader<'t> {
    text: &'t str,
    dialect: Dialect,
    arena: Arena,
    names: Names,
    definitions: FxHashMap<String, Vec<Id>>,
    warnings: Vec<Warning>,
}

/// A token outside all brackets, with its place.
type Outer = (Token, Range<usize>);

impl Reader<'_> {
    fn refuse(&self, marked: Range<usize>, message: &'static str, help: &'static str) -> Error {
        Cursor::new(self.text).error(marked, |_| Cause::Work(message, help))
    }

    fn outer_tokens(&self, part: Range<usize>) -> Result<Vec<Outer>, Error> {
        let (mut lexer, mut depth, mut tokens) =
            (Lexer::new(Cursor::within(self.text, part), self.dialect), 0_usize, Vec::new());
        loop {
            lexer.skip_blanks();
            let (start, token) = (lexer.cursor.offset, lexer.next()?);
            match token {
                Token::End => return Ok(tokens),
                Token::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.extend((depth == 0).then_some((token, start..lexer.cursor.offset)));
            depth += usize::from(matches!(token, Token::Open(_)));
        }
    }

    /// The formula in a part of the text, with the defined names replaced.
    fn formula(&mut self, part: Range<usize>) -> Result<Id, Error> {
        // Placing a message takes a pass over all that comes before, so that is done only for one to be shown.
        let data = Data::default();
        let source = match parse_model(&self.text[part.clone()], &self.dialect, &data, GROUND_LIMIT) {
            Ok(source) if source.warnings.is_empty() || !self.warnings.is_empty() => source,
            Err(error) if matches!(error.cause(), Cause::Empty) => {
                let sign = if part.start > 0 {
                    part.start - 1..part.start
                } else {
                    part.end..self.text.len().min(part.end + 1)
                };
                return Err(self.refuse(
                    sign,
                    "a formula is missing beside this sign",
                    "write it, or take the sign out",
                ));
            }
            _ => {
                let mut source =
                    ground(Cursor::within(self.text, part.clone()), &self.dialect, &data, GROUND_LIMIT)?;
                self.warnings = std::mem::take(&mut source.warnings);
                source
            }
        };
        if source.statements.len() > 1 {
            let start = part.end - self.text[part.clone()].trim_start().len();
            let help = "put `≡` at the start of each line of a calculation but the first";
            return Err(self.refuse(
                start..part.end,
                "the formula on the next line has no sign before it",
                help,
            ));
        }
        let (formula, names, definitions) = (&source.formula, &mut self.names, &self.definitions);
        Ok(self.arena.import(formula.arena(), formula.root(), |arena, node| {
            let Node::Variable(var) = node else { return arena.add(node) };
            match definitions.get(formula.names().name(var)) {
                Some(list) => arena.chain(Connective::And, list),
                None => arena.add(Node::Variable(names.insert(formula.names().name(var)))),
            }
        }))
    }

    /// Formulas with commas between them, among which a defined name stands for all of its list.
    fn list(&mut self, part: Range<usize>) -> Result<Vec<Id>, Error> {
        let inside = self.text[part.clone()].trim();
        if ["", "∅", "\\emptyset", "{}"].contains(&inside) {
            return Ok(Vec::new());
        }
        let mut commas = self.outer_tokens(part.clone())?;
        commas.retain(|(token, _)| *token == Token::Comma);
        let mut formulas = IndexSet::<Id, FxBuildHasher>::default();
        for member in between(part, &commas) {
            match super::parse_name(self.text[member.clone()].trim())
                .and_then(|name| self.definitions.get(&name))
            {
                Some(list) => formulas.extend(list),
                None => _ = formulas.insert(self.formula(member)?),
            }
        }
        Ok(formulas.into_iter().collect())
    }

    /// Reads the tokens of a line as a definition, if they are one. With `takes_equals`, `=` does as well as `:=`.
    fn define(&mut self, line: &[Outer], takes_equals: bool) -> Result<bool, Error> {
        let [(Token::Name | Token::Vee, name), (sign, span), .., (_, last)] = line else { return Ok(false) };
        let is_definition = *sign == Token::Defines || takes_equals && &self.text[span.clone()] == "=";
        let Some(name) = super::parse_name(&self.text[name.clone()]).filter(|_| is_definition) else {
            return Ok(false);
        };
        let list = self.list(span.end..last.end)?;
        self.definitions.insert(name, list);
        Ok(true)
    }

    fn calculation(&mut self) -> Result<Body, Error> {
        let (tokens, mut start) = (self.outer_tokens(0..self.text.len())?, 0);
        for line in tokens.split(|(token, _)| *token == Token::LineEnd).filter(|line| !line.is_empty()) {
            if !self.define(line, false)? {
                break;
            }
            start = line[line.len() - 1].1.end;
        }
        let tokens = &tokens[tokens.partition_point(|(_, span)| span.start < start)..];
        let among = |is_link: &dyn Fn(&Outer) -> bool| {
            Vec::from_iter(tokens.iter().filter(|it| is_link(it)).cloned())
        };
        let spelled = LINKS.iter().map(|signs| among(&|(_, span)| signs.contains(&&self.text[span.clone()])));
        let inner = tokens
            .iter()
            .position(|it| it.0 != Token::LineEnd)
            .zip(tokens.iter().rposition(|it| it.0 != Token::LineEnd));
        let Some((first, last)) = inner else { return Err(Error::without_place(Cause::Empty)) };
        let line_ends =
            Vec::from_iter(tokens[first..last].iter().filter(|it| it.0 == Token::LineEnd).cloned());
        let mut choices = spelled.chain([line_ends, among(&|it| it.0 == Token::Binary(Connective::Iff))]);
        let Some(links) = choices.find(|links| !links.is_empty()) else {
            let help = "write a calculation as `A ≡ B ≡ C`, or a proof as `verdict prove` prints one";
            return Err(self.refuse(
                tokens[first].1.start..tokens[last].1.end,
                "this is one formula, with no step to check",
                help,
            ));
        };
        self.check_length(links.len(), links[links.len() - 1].1.clone())?;
        let parts = between(start..self.text.len(), &links);
        let mut members = parts.map(|part| self.formula(part)).collect::<Result<Vec<_>, _>>()?;
        // In `F = a b + a = a`, the first sign gives the formula a name.
        if let (Node::Variable(var), 3..) = (self.arena.node(members[0]), members.len())
            && super::parser::names_a_formula(self.names.name(var))
            && members[1..].iter().all(|&member| !self.arena.subformulas(member).contains(&members[0]))
        {
            members.remove(0);
        }
        Ok(Body::Calculation(members))
    }

    fn check_length(&self, steps: usize, last: Range<usize>) -> Result<(), Error> {
        match steps {
            ..=WORK_STEP_LIMIT => Ok(()),
            _ => Err(self.refuse(
                last,
                "the work has over 2000 steps, which is the limit",
                "check it in several parts",
            )),
        }
    }
}

/// The parts that some tokens cut a range into.
fn between(whole: Range<usize>, cuts: &[Outer]) -> impl Iterator<Item = Range<usize>> {
    let starts = [whole.start].into_iter().chain(cuts.iter().map(|(_, span)| span.end));
    starts.zip(cuts.iter().map(|(_, span)| span.start).chain([whole.end])).map(|(start, end)| start..end)
}
