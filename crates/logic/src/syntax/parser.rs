//! From tokens to formulas, by operator precedence with explicit stacks.
//!
//! The parser alternates between two states: an operand is due, or a connective is. A connective waits
//! until one that binds less tightly, a closing bracket or the end of its statement sends it to the output.

use std::cmp::Ordering;
use std::ops::Range;

use super::cursor::Cursor;
use super::error::{Cause, Error};
use super::lexer::Lexer;
use super::postfix::{self, Item};
use super::spelling::{Token, chains, precedence};
use super::{Dialect, Source, Statement, Syntax, mistakes};
use crate::{Bound, Connective, Names};

pub(super) fn parse(cursor: Cursor<'_, '_>, dialect: Dialect) -> Result<Source, Error> {
    let mut parser = Parser {
        lexer: Lexer::new(cursor, dialect),
        names: Names::default(),
        output: Vec::new(),
        waiting: Vec::new(),
        brackets: Vec::new(),
    };
    let heads = parser.read_statements()?;
    let formula = postfix::build(&parser.output, &parser.names);
    let roots = formula.arena().unchain(formula.root(), heads.len());
    let statements =
        heads.into_iter().zip(roots).map(|((label, line), root)| Statement { label, line, root }).collect();
    Ok(Source { formula, statements })
}

struct Parser<'t, 'a> {
    lexer: Lexer<'t, 'a>,
    names: Names,
    output: Vec<Item>,
    /// Connectives whose last operand is not complete yet.
    waiting: Vec<Item>,
    brackets: Vec<Bracket>,
}

struct Bracket {
    span: Range<usize>,
    closer: char,
    /// How many connectives were waiting outside it.
    outside: usize,
    /// The count that it belongs to, with the operands that have been started.
    count: Option<Item>,
}

impl Parser<'_, '_> {
    /// Writes the conjunction of all statements to the output, and gives their labels and lines.
    fn read_statements(&mut self) -> Result<Vec<(Option<String>, u64)>, Error> {
        let (mut heads, mut line, mut counted) = (Vec::new(), 1, 0);
        loop {
            self.lexer.skip_blank_lines();
            if self.lexer.cursor.peek().is_none() {
                return if heads.is_empty() { Err(Error::without_place(Cause::Empty)) } else { Ok(heads) };
            }
            line += self.lexer.cursor.line_ends(counted..self.lexer.cursor.offset);
            counted = self.lexer.cursor.offset;
            heads.push((self.lexer.label()?, line));
            let mut next = Some(self.lexer.next_in_any_line()?);
            while let Some(first) = next {
                self.read_operand(first)?;
                next = self.read_connective()?;
            }
            self.flush();
            self.output.extend((heads.len() > 1).then_some(Item::Binary(Connective::And)));
        }
    }

    /// Reads negations and opening brackets from `token` on, and then a name or a constant.
    fn read_operand(&mut self, mut token: Token) -> Result<(), Error> {
        let atom = loop {
            match token {
                Token::Name | Token::Vee => break Item::Variable(self.names.insert(&self.lexer.word)),
                Token::Constant(value) => break Item::Constant(value),
                Token::Number => match self.lexer.word.as_str() {
                    digit @ ("0" | "1") => break Item::Constant(digit == "1"),
                    _ => return Err(self.lexer.error(Cause::Number)),
                },
                Token::Not => self.waiting.push(Item::Not),
                Token::Open(closer) => self.open(self.lexer.span.clone(), closer, None),
                Token::Count(bound) => {
                    if let Some(empty) = self.open_count(bound)? {
                        break empty;
                    }
                }
                _ => return Err(mistakes::missing_operand(&mut self.lexer, token)),
            }
            token = self.lexer.next_in_any_line()?;
        };
        self.output.push(atom);
        Ok(())
    }

    /// Reads closing brackets and then a connective or a comma. Gives the first token of the next
    /// operand, unless the statement has ended.
    fn read_connective(&mut self) -> Result<Option<Token>, Error> {
        let is_algebra = self.lexer.dialect.syntax == Syntax::Algebra;
        loop {
            let token = self.lexer.next()?;
            match (token, self.brackets.last_mut()) {
                (Token::Binary(connective), _) => break self.push_binary(Item::Binary(connective))?,
                (Token::Vee, _) => break self.push_binary(Item::Binary(Connective::Or))?,
                (Token::ImpliedBy, _) => break self.push_binary(Item::ImpliedBy)?,
                (Token::Comma, Some(Bracket { count: Some(Item::Count { operands, .. }), .. })) => {
                    *operands += 1;
                    break self.flush();
                }
                (Token::Close(closer), _) => self.close(closer)?,
                (Token::Prime, _) if is_algebra => self.output.push(Item::Not),
                (Token::LineEnd, Some(_)) => {}
                (Token::LineEnd, None) if self.lexer.look_ahead(starts_with_connective)? => {}
                (Token::LineEnd | Token::End, None) => return Ok(None),
                (Token::End, Some(&mut Bracket { ref span, closer, .. })) => {
                    return Err(self
                        .lexer
                        .cursor
                        .error(span.clone(), |opener| Cause::Unclosed { opener, closer }));
                }
                _ if is_algebra && token.starts_operand() => {
                    self.push_binary(Item::Binary(Connective::And))?;
                    return Ok(Some(token));
                }
                _ => {
                    let bracket = self.brackets.last().map(|bracket| bracket.span.start);
                    return Err(mistakes::missing_connective(&mut self.lexer, token, bracket));
                }
            }
        }
        self.lexer.next_in_any_line().map(Some)
    }

    fn push_binary(&mut self, item: Item) -> Result<(), Error> {
        let outside = self.outside();
        while let Some(&earlier) = self.waiting[outside..].last()
            && self.goes_first(earlier, item)?
        {
            self.output.extend(self.waiting.pop());
        }
        self.waiting.push(item);
        Ok(())
    }

    /// Whether the operand between two connectives belongs to the earlier one.
    fn goes_first(&mut self, earlier: Item, later: Item) -> Result<bool, Error> {
        let connective = |item| match item {
            Item::Binary(connective) => Some(connective),
            _ => (item == Item::ImpliedBy).then_some(Connective::Implies),
        };
        let (Some(left), Some(right)) = (connective(earlier), connective(later)) else { return Ok(true) };
        match precedence(left).cmp(&precedence(right)) {
            Ordering::Equal if !chains(left) || !chains(right) => {
                let word = if [left, right].contains(&Connective::Nand) { "nand" } else { "nor" };
                Err(self.lexer.error(|_| Cause::Chain(word.into())))
            }
            Ordering::Equal if earlier != later => Err(self.lexer.error(|_| Cause::OppositeArrows)),
            Ordering::Equal => Ok(later != Item::Binary(Connective::Implies)),
            order => Ok(order.is_gt()),
        }
    }

    fn open(&mut self, span: Range<usize>, closer: char, count: Option<Item>) {
        self.brackets.push(Bracket { span, closer, outside: self.waiting.len(), count });
    }

    /// Reads the `(2,` after a count's keyword. Gives the count itself if it has no operand.
    fn open_count(&mut self, bound: Bound) -> Result<Option<Item>, Error> {
        let keyword = self.lexer.word.clone();
        self.lexer.next()?;
        let bracket = self.lexer.span.clone();
        if self.lexer.next_in_any_line()? == Token::Number {
            // No count has that many operands, so a larger number means the same.
            let threshold = self.lexer.word.parse().unwrap_or(u32::MAX);
            match self.lexer.next_in_any_line()? {
                Token::Close(')') => return Ok(Some(Item::Count { bound, threshold, operands: 0 })),
                Token::Comma => {
                    self.open(bracket, ')', Some(Item::Count { bound, threshold, operands: 1 }));
                    return Ok(None);
                }
                _ => {}
            }
        }
        let marked = if self.lexer.span.is_empty() { &self.lexer.previous } else { &self.lexer.span };
        Err(self.lexer.cursor.error(marked.clone(), |_| Cause::Count(keyword)))
    }

    fn close(&mut self, closer: char) -> Result<(), Error> {
        self.flush();
        let Some(bracket) = self.brackets.pop() else { return Err(self.lexer.error(Cause::Unopened)) };
        if bracket.closer != closer {
            let line = 1 + self.lexer.cursor.line_ends(0..bracket.span.start);
            let opener = self.lexer.cursor.slice(bracket.span);
            let help =
                format!("the `{opener}` of line {line} is still open: close it with `{}`", bracket.closer);
            return Err(self.lexer.error(|found| Cause::Unexpected {
                expected: "a matching bracket",
                found,
                help,
            }));
        }
        self.output.extend(bracket.count);
        Ok(())
    }

    /// Sends the connectives of the innermost bracket to the output.
    fn flush(&mut self) {
        let outside = self.outside();
        self.output.extend(self.waiting.drain(outside..).rev());
    }

    fn outside(&self) -> usize {
        self.brackets.last().map_or(0, |bracket| bracket.outside)
    }
}

/// Whether the line at the cursor carries on the formula before it.
fn starts_with_connective(lexer: &mut Lexer<'_, '_>) -> Result<bool, Error> {
    if lexer.label()?.is_some() {
        return Ok(false);
    }
    // In a run of `v`, names and connectives alternate, and what follows tells which the last one is.
    let mut is_odd_run = None;
    loop {
        match (lexer.next()?, is_odd_run) {
            (Token::Vee, _) => is_odd_run = Some(is_odd_run != Some(true)),
            (token, Some(is_odd)) => return Ok(token.starts_operand() == is_odd),
            (token, None) => return Ok(token.is_binary()),
        }
    }
}
