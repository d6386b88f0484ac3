//! From tokens to a [`Program`], by operator precedence with explicit stacks.
//!
//! The parser alternates between two states: an operand is due, or a connective is. A connective waits
//! until one that binds less tightly, a closing bracket or the end of its statement sends it to the output.
//!
//! A text is first read as plain formulas, in which `q[r,c]` is one name. At the first word that only a model
//! has, it is read again from its start, with names taken apart. So a plain text pays nothing for models, and
//! cannot change its meaning because of them. No word of a model is reserved: it counts only where a variable
//! of that name could not stand.

mod brackets;
mod goals;
mod operand;
mod statement;

pub(super) use statement::names_a_formula;

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use self::brackets::Bracket;
use self::goals::Purpose;
use super::doubts::{Doubts, Signs};
use super::error::{Cause, Error};
use super::lexer::Lexer;
use super::model::ValueParser;
use super::program::{Gathering, Item, Program};
use super::spelling::{Token, chains, precedence};
use super::{Syntax, mistakes};
use crate::Connective;

/// How tightly a quantifier binds, whose body goes as far as it can. The connectives follow from 1.
const QUANTIFIER: u8 = 0;
/// In code, these bind tighter than `&&`, in this order: `not`, `|`, `^`, `&`, and the comparisons.
const WORD_NOT: u8 = 6;
const NEGATION: u8 = u8::MAX;

/// Reads a whole text. With `has_data` it is a model whatever it holds.
pub(super) fn parse(lexer: &mut Lexer<'_, '_>, has_data: bool) -> Result<(Program, Doubts), Error> {
    let takes_models = lexer.takes_models();
    let mut attempt = |is_model| {
        lexer.restart(is_model);
        let (program, doubts, waiting, brackets, signs, defined) = Default::default();
        let mut parser = Parser {
            lexer,
            program,
            doubts,
            waiting,
            brackets,
            signs,
            defined,
            has_premise: false,
            purpose: Purpose::Rule,
        };
        (parser.read_statements(), parser.program, parser.doubts)
    };
    let (mut read, mut program, mut doubts) = attempt(has_data);
    // A subscript such as `x_{2*i}` is refused before the binder after it has been seen.
    if let Err(first) = &read
        && takes_models
        && matches!(first.cause(), Cause::NeedsModel | Cause::Phrase(_))
    {
        let (again, model, its_doubts) = attempt(true);
        if model.binds || matches!(first.cause(), Cause::NeedsModel) {
            (read, program, doubts) = (again, model, its_doubts);
        }
    }
    read.map(|()| (program, doubts))
}

struct Parser<'p, 't, 'a> {
    lexer: &'p mut Lexer<'t, 'a>,
    program: Program,
    doubts: Doubts,
    /// Connectives whose last operand is not complete yet.
    waiting: Vec<Waiting>,
    brackets: Vec<Bracket>,
    /// The signs so far within the innermost bracket.
    signs: Signs,
    /// The names that have been given a definition.
    defined: FxHashSet<String>,
    /// Whether a comma has made the statement a sequent, whose turnstile is still to come.
    has_premise: bool,
    purpose: Purpose,
}

#[derive(Clone, Copy)]
struct Waiting {
    /// For a quantifier, this is its [`Item::Loop`].
    item: Item,
    precedence: u8,
}

/// What ends a formula outside all brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Line,
    Comma,
    Turnstile,
    /// The `≡` of a calculation.
    Link,
}

enum Next {
    /// The first token of an operand.
    Operand(Token),
    Ending(Ending),
}

impl<'t, 'a> Parser<'_, 't, 'a> {
    /// Reads from `token` to the end of a formula.
    fn read_formula(&mut self, mut token: Token) -> Result<Ending, Error> {
        loop {
            self.read_operand(token)?;
            match self.read_connective()? {
                Next::Operand(first) => token = first,
                Next::Ending(ending) => {
                    self.flush();
                    return Ok(ending);
                }
            }
        }
    }

    /// Reads closing brackets, and then a connective, a comma or the end of the formula.
    fn read_connective(&mut self) -> Result<Next, Error> {
        let (syntax, has_premise) = (self.lexer.dialect.syntax, self.has_premise);
        loop {
            let (token, is_inside) = (self.lexer.next()?, !self.brackets.is_empty());
            match token {
                Token::Binary(Connective::Iff) if !is_inside && self.is_link() => {
                    return Ok(Next::Ending(Ending::Link));
                }
                Token::Binary(connective) => break self.push_connective(Item::Binary(connective))?,
                Token::Vee => break self.push_connective(Item::Binary(Connective::Or))?,
                Token::ImpliedBy => break self.push_connective(Item::ImpliedBy)?,
                Token::Xnor => break self.push_xnor()?,
                Token::Comma if self.is_in_list() => break self.next_member()?,
                Token::Comma if !is_inside => return Ok(Next::Ending(Ending::Comma)),
                Token::Turnstile if !is_inside => return Ok(Next::Ending(Ending::Turnstile)),
                Token::Close(closer) => {
                    if self.close(closer)? {
                        break;
                    }
                }
                Token::Prime if syntax == Syntax::Algebra => self.program.items.push(Item::Not),
                Token::LineEnd if is_inside || self.lexer.look_ahead(|it| carries_on(it, has_premise))? => {}
                Token::LineEnd | Token::End if !is_inside => return Ok(Next::Ending(Ending::Line)),
                Token::End => return Err(self.unclosed()),
                Token::Name if self.lexer.is_word(&["xnor"]) => break self.push_xnor()?,
                Token::Name if self.is_in_list() && self.lexer.is_word(&["for", "pour"]) => {
                    self.read_generator()?
                }
                Token::Name if !is_inside && self.read_weight()? => return Ok(Next::Ending(Ending::Line)),
                Token::Name if let Some(connective) = self.letter_as_connective() => {
                    break self.push_connective(Item::Binary(connective))?;
                }
                _ if syntax == Syntax::Algebra && token.starts_operand() => {
                    self.push_binary(Item::Binary(Connective::And), 1 + precedence(Connective::And))?;
                    return Ok(Next::Operand(token));
                }
                _ => {
                    let bracket = self.brackets.last().map(|bracket| bracket.span.start);
                    return Err(mistakes::missing_connective(self.lexer, token, bracket));
                }
            }
        }
        self.lexer.next_in_any_line().map(Next::Operand)
    }

    /// Whether the last token, which means "equivalent", links the members of a calculation.
    fn is_link(&self) -> bool {
        self.lexer.dialect.syntax == Syntax::Course && self.lexer.is_identity()
    }

    /// In a course, people type the letters that look most like `∨` and `∧`.
    fn letter_as_connective(&self) -> Option<Connective> {
        match (self.lexer.dialect.syntax, self.lexer.text()) {
            (Syntax::Course, "V") => Some(Connective::Or),
            (Syntax::Course, "Λ" | "ᴧ" | "ʌ") => Some(Connective::And),
            _ => None,
        }
    }

    /// Takes the last token as a connective.
    fn push_connective(&mut self, item: Item) -> Result<(), Error> {
        self.doubts.note_connective(self.lexer, &mut self.signs, self.program.heads.len() - 1);
        let in_code =
            || ["|", "^", "&"].iter().position(|&sign| sign == self.lexer.text()).map(|it| it as u8);
        let precedence = match self.lexer.dialect.syntax {
            Syntax::Code if self.lexer.is_comparison() => WORD_NOT + 4,
            Syntax::Code if let Some(rank) = in_code() => WORD_NOT + 1 + rank,
            _ => 1 + precedence(connective_of(item).expect("the item is binary")),
        };
        self.push_binary(item, precedence)
    }

    fn push_xnor(&mut self) -> Result<(), Error> {
        self.push_binary(Item::Binary(Connective::Iff), 1 + precedence(Connective::Xor))
    }

    fn push_binary(&mut self, item: Item, precedence: u8) -> Result<(), Error> {
        let (later, outside) = (Waiting { item, precedence }, self.outside());
        while let Some(&earlier) = self.waiting[outside..].last()
            && self.goes_first(earlier, later)?
        {
            self.waiting.pop();
            self.program.items.push(earlier.item);
        }
        self.waiting.push(later);
        Ok(())
    }

    /// Whether the operand between two connectives belongs to the earlier one.
    fn goes_first(&mut self, earlier: Waiting, later: Waiting) -> Result<bool, Error> {
        let order = earlier.precedence.cmp(&later.precedence);
        let (Ordering::Equal, Some(left), Some(right)) =
            (order, connective_of(earlier.item), connective_of(later.item))
        else {
            return Ok(order.is_gt());
        };
        if !chains(left) || !chains(right) {
            let word = if [left, right].contains(&Connective::Nand) { "nand" } else { "nor" };
            Err(self.lexer.error(|_| Cause::Chain(word.into())))
        } else if left == Connective::Implies && earlier.item != later.item {
            Err(self.lexer.error(|_| Cause::OppositeArrows))
        } else {
            Ok(later.item != Item::Binary(Connective::Implies))
        }
    }

    /// Sends the connectives and the quantifiers of the innermost bracket to the output.
    fn flush(&mut self) {
        let outside = self.outside();
        while self.waiting.len() > outside {
            match self.waiting.pop().expect("it is not empty").item {
                Item::Loop(binder) => {
                    self.end_loop(binder);
                    let connective = self.program.binders[binder as usize].connective;
                    self.program.items.push(Item::Gather(Gathering::Chain(connective)));
                }
                item => self.program.items.push(item),
            }
        }
    }

    fn end_loop(&mut self, binder: u32) {
        self.program.binders[binder as usize].end = self.program.items.len();
        self.program.items.push(Item::Next);
    }

    fn outside(&self) -> usize {
        self.brackets.last().map_or(0, |bracket| bracket.outside)
    }

    /// Gives up on a plain reading of the text, if that is what this is.
    fn need_model(&mut self) -> Result<(), Error> {
        match (self.lexer.is_model, self.lexer.takes_models()) {
            (true, _) => Ok(()),
            (false, true) => Err(Error::without_place(Cause::NeedsModel)),
            (false, false) => Err(self.lexer.error(|_| Cause::NeedsModel)),
        }
    }

    /// Reads something that is made of values, from the cursor on.
    fn read_values<T>(
        &mut self,
        read: impl FnOnce(&mut ValueParser<'_, 't, 'a>) -> Result<T, super::model::Fault>,
    ) -> Result<T, Error> {
        self.need_model()?;
        let mut parser =
            ValueParser::new(self.lexer, &mut self.program.expressions, !self.brackets.is_empty());
        read(&mut parser).map_err(|fault| fault.placed(&mut self.lexer.cursor))
    }
}

fn connective_of(item: Item) -> Option<Connective> {
    match item {
        Item::Binary(connective) => Some(connective),
        _ => (item == Item::ImpliedBy).then_some(Connective::Implies),
    }
}

/// Whether the line at the cursor carries on the formula before it.
fn carries_on(lexer: &mut Lexer<'_, '_>, has_premise: bool) -> Result<bool, Error> {
    if operand::starts_quantifier(lexer) || lexer.label()?.is_some() {
        return Ok(false);
    }
    // In a run of `v`, names and connectives alternate, and what follows tells which the last one is.
    let mut is_odd_run = None;
    loop {
        match (lexer.next()?, is_odd_run) {
            (Token::Vee, _) => is_odd_run = Some(is_odd_run != Some(true)),
            (token, Some(is_odd)) => return Ok(token.starts_operand() == is_odd),
            (Token::Turnstile, None) => return Ok(has_premise),
            (token, None) => return Ok(token.is_binary() && !starts_call(lexer)),
        }
    }
}

/// Whether the last token is a word before a bracket with a comma of its own, as in `And(a, b)`.
fn starts_call(lexer: &mut Lexer<'_, '_>) -> bool {
    if !lexer.text().starts_with(char::is_alphabetic) || lexer.bracket_ahead().is_none() {
        return false;
    }
    let mut depth = 0_usize;
    loop {
        match lexer.next() {
            Ok(Token::Open(_)) => depth += 1,
            Ok(Token::Close(_)) if depth > 1 => depth -= 1,
            Ok(Token::Comma) if depth == 1 => return true,
            Ok(Token::Name) if depth == 1 && lexer.is_word(&["for"]) => return true,
            Ok(Token::Close(_) | Token::End) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}
