//! What can stand where an operand is due: negations, quantifiers and opening brackets, and then an atom.

use super::brackets::Role;
use super::goals::PREFER;
use super::{NEGATION, Parser, QUANTIFIER, WORD_NOT, Waiting};
use crate::syntax::error::{Cause, Error};
use crate::syntax::lexer::Lexer;
use crate::syntax::model::{Expressions, ValueParser};
use crate::syntax::program::{Gathering, Item};
use crate::syntax::spelling::{self, Token};
use crate::syntax::{Syntax, mistakes};
use crate::{Bound, Connective};

impl Parser<'_, '_, '_> {
    /// Reads from `token` to the end of an atom, or to the start of a bracket that closes an empty list.
    pub(super) fn read_operand(&mut self, mut token: Token) -> Result<(), Error> {
        let atom = loop {
            if let Some(connective) = quantifier(self.lexer, token) {
                self.open_quantifier(connective)?;
            } else if self.starts_wish(token) {
                self.open_wish()?;
            } else if let Some(gathering) = self.call(token) {
                self.open_call(gathering)?;
            } else {
                match token {
                    Token::Name | Token::Vee => break self.read_name()?,
                    Token::Constant(value) => break Item::Constant(value),
                    Token::Number => match self.lexer.word.as_str() {
                        digit @ ("0" | "1") => break Item::Constant(digit == "1"),
                        _ => return Err(self.lexer.error(Cause::Number)),
                    },
                    Token::Not => self.push_negation(),
                    Token::Open('}') => self.open_set()?,
                    Token::Open(closer) => self.open(closer, Role::Group)?,
                    Token::Close(_) if self.leave_empty_list() => return Ok(()),
                    _ => return Err(mistakes::missing_operand(self.lexer, token)),
                }
            }
            token = self.lexer.next_in_any_line()?;
        };
        self.program.items.push(atom);
        Ok(())
    }

    fn push_negation(&mut self) {
        self.doubts.note_sign(self.lexer.text());
        let is_loose = self.lexer.dialect.syntax == Syntax::Code && self.lexer.is_word(&["not"]);
        self.waiting
            .push(Waiting { item: Item::Not, precedence: if is_loose { WORD_NOT } else { NEGATION } });
    }

    fn read_name(&mut self) -> Result<Item, Error> {
        let is_indexed = self.lexer.cursor.peek() == Some('[') && self.lexer.takes_indices();
        if self.lexer.dialect.syntax == Syntax::Course
            && let letter @ ("T" | "V" | "F") = self.lexer.text()
            && !self.defined.contains(letter)
        {
            let value = letter != "F";
            if !is_indexed && !self.lexer.cursor.ahead().starts_with("_{") {
                return Ok(Item::Constant(value));
            }
        }
        if is_indexed || self.lexer.is_model && self.lexer.takes_indices() {
            let reference = self.read_values(|parser| parser.reference())?;
            self.program.references.push(reference);
            return Ok(Item::Reference(self.program.references.len() as u32 - 1));
        }
        let known = self.program.names.len();
        let var = self.program.names.insert(&self.lexer.word);
        if var.index() == known {
            self.doubts.note_new_name(self.lexer, self.program.heads.len() - 1);
        }
        Ok(Item::Variable(var))
    }

    /// What the last token makes of a list, if it is a word that a list follows.
    fn call(&mut self, token: Token) -> Option<Gathering> {
        let is_word = matches!(token, Token::Name | Token::Count(_) | Token::Binary(_));
        let closer = is_word.then(|| self.lexer.bracket_ahead())??;
        let gathering = spelling::call(&self.lexer.word).filter(|_| !self.lexer.is_quoted())?;
        let takes_square = !matches!(gathering, Gathering::Count(..) | Gathering::Sum(_));
        (closer == ')' || takes_square && !self.lexer.is_word(&["if"])).then_some(gathering)
    }

    fn open_call(&mut self, mut gathering: Gathering) -> Result<(), Error> {
        let (keyword, start) = (self.lexer.word.clone(), self.lexer.span.start);
        let Token::Open(closer) = self.lexer.next()? else { unreachable!("a bracket has been seen") };
        let bracket = self.lexer.span.clone();
        if let Gathering::Count(bound, _) = gathering {
            gathering = self.read_threshold(bound, keyword.clone())?;
            self.lexer.span = bracket;
        }
        match gathering {
            Gathering::Sum(_) => {
                self.need_model()?;
                self.program.items.push(Item::Mark);
                self.open(closer, Role::Sum { start, is_subtracted: false, comparison: None })
            }
            _ => self.open(closer, Role::Call(gathering, keyword)),
        }
    }

    /// Reads the `2,` after a count's bracket. It leaves a closing bracket in place of the comma.
    fn read_threshold(&mut self, bound: Bound, keyword: String) -> Result<Gathering, Error> {
        let is_literal = self.lexer.look_ahead(|lexer| {
            lexer.next_in_any_line().is_ok_and(|token| token == Token::Number)
                && matches!(lexer.next_in_any_line(), Ok(Token::Comma | Token::Close(')')))
        });
        let gathering = if is_literal {
            self.lexer.next_in_any_line()?;
            // No count has that many operands, so a larger number means the same.
            Gathering::Count(bound, self.lexer.word.parse().unwrap_or(u32::MAX))
        } else if !self.lexer.takes_models() {
            self.lexer.next_in_any_line()?;
            return Err(self.lexer.error(|_| Cause::Count(keyword)));
        } else {
            Gathering::CountBy(bound, self.read_values(|parser| parser.threshold(&keyword))?)
        };
        if self.lexer.look_ahead(Lexer::next_in_any_line)? == Token::Comma {
            self.lexer.next_in_any_line()?;
            if let closer @ Token::Close(_) = self.lexer.look_ahead(Lexer::next_in_any_line)? {
                self.lexer.next_in_any_line()?;
                return Err(mistakes::missing_operand(self.lexer, closer));
            }
        }
        Ok(gathering)
    }

    fn open_quantifier(&mut self, connective: Connective) -> Result<(), Error> {
        self.program.binds = true;
        let binder = self.read_values(|parser| parser.quantifier(connective))?;
        let item = Item::Loop(self.program.binders.len() as u32);
        self.program.binders.push(binder);
        self.program.items.extend([Item::Mark, item]);
        self.waiting.push(Waiting { item, precedence: QUANTIFIER });
        Ok(())
    }
}

/// The connective that the last token repeats, if it opens a quantifier.
fn quantifier(lexer: &mut Lexer<'_, '_>, token: Token) -> Option<Connective> {
    let connective = match token {
        Token::Quantifier(connective) => return Some(connective),
        Token::Binary(connective) if matches!(lexer.text(), "⋀" | "⋁") => connective,
        Token::Name => spelling::quantifier(&lexer.word).filter(|_| !lexer.is_quoted())?,
        _ => return None,
    };
    let takes_limits = token != Token::Name;
    lexer
        .look_ahead(|lexer| {
            ValueParser::new(lexer, &mut Expressions::default(), false).starts_binder(takes_limits)
        })
        .then_some(connective)
}

/// Whether a quantifier comes next, perhaps as a wish. The words before its colon would pass for a label.
pub(super) fn starts_quantifier(lexer: &mut Lexer<'_, '_>) -> bool {
    let may_start = |first: char| !first.is_ascii() || "fFeEpP\\".contains(first);
    lexer.cursor.peek().is_some_and(may_start)
        && lexer.look_ahead(|lexer| {
            let first =
                lexer.next().and_then(|first| if lexer.is_word(&PREFER) { lexer.next() } else { Ok(first) });
            first.is_ok_and(|token| quantifier(lexer, token).is_some())
        })
}
