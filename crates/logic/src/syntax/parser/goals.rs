//! Aims and wishes: `minimize`, `maximize` and `prefer`.

use super::{Ending, Parser};
use crate::Connective;
use crate::syntax::Syntax;
use crate::syntax::error::Error;
use crate::syntax::lexer::Lexer;
use crate::syntax::model::ExpressionId;
use crate::syntax::program::Item;
use crate::syntax::spelling::Token;

const AIM: &str = "an aim is sums and numbers joined by `+` and `-`, as in `minimize sum(3 * a, b)`";
pub(super) const PREFER: [&str; 3] = ["prefer", "préférer", "preferer"];
const WEIGHT: [&str; 2] = ["weight", "poids"];

/// What the statement at hand is for, as far as it has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Rule,
    /// One wish for each binding of so many `forall`s.
    Wish {
        depth: usize,
        weight: Option<ExpressionId>,
    },
    Aim {
        is_maximized: bool,
    },
    /// A definition or a conclusion.
    Other,
}

impl Parser<'_, '_, '_> {
    /// Whether the last token opens an aim that is to be greatest, if it opens one.
    pub(super) fn starts_aim(&mut self) -> Option<bool> {
        let is_maximized = self.lexer.is_word(&["maximize", "maximise", "maximiser"]);
        let is_keyword = is_maximized || self.lexer.is_word(&["minimize", "minimise", "minimiser"]);
        (is_keyword && is_before_operand(self.lexer)).then_some(is_maximized)
    }

    pub(super) fn read_aim(&mut self, is_maximized: bool) -> Result<(), Error> {
        self.purpose = Purpose::Aim { is_maximized };
        self.program.items.push(Item::Mark);
        if !self.continue_aim(true)? {
            return self.end_line(AIM);
        }
        let first = self.lexer.next_in_any_line()?;
        let ending = self.read_formula(first)?;
        let is_whole = matches!(self.program.items.last(), Some(Item::Aim { .. }));
        self.expect_end(if is_whole { ending } else { Ending::Comma }, AIM)
    }

    /// Whether a sum that has just been closed is one of an aim's own.
    pub(super) fn is_in_aim(&self) -> bool {
        matches!(self.purpose, Purpose::Aim { .. }) && self.brackets.is_empty()
    }

    /// Reads on in an aim, up to its next sum or its end. Returns whether an operand is due.
    pub(super) fn continue_aim(&mut self, mut is_first: bool) -> Result<bool, Error> {
        while let Some((summand, is_subtracted)) =
            self.read_values(|parser| parser.summand_of_aim(is_first))?
        {
            if self.take_summand(summand, 0, is_subtracted, None)? {
                return Ok(true);
            }
            is_first = false;
        }
        let (head, is_maximized) =
            (self.program.heads.len() as u32 - 1, self.purpose == Purpose::Aim { is_maximized: true });
        self.program.items.push(Item::Aim { head, is_maximized });
        if !matches!(self.lexer.look_ahead(Lexer::next), Ok(Token::LineEnd | Token::End)) {
            // What follows may be no token of a formula, as `<=` is not.
            self.lexer.skip_blanks();
            let start = self.lexer.cursor.offset;
            self.lexer.span = start..start + self.lexer.cursor.peek().map_or(0, char::len_utf8);
            self.expect_end(Ending::Comma, AIM)?;
        }
        Ok(false)
    }

    /// Whether the last token opens a wish, which only `forall`s may precede.
    pub(super) fn starts_wish(&mut self, token: Token) -> bool {
        let is_forall = |item| matches!(item, Item::Loop(at) if self.program.binders[at as usize].connective == Connective::And);
        token == Token::Name
            && self.lexer.is_word(&PREFER)
            && (self.purpose == Purpose::Rule && self.brackets.is_empty() && !self.has_premise)
            && self.waiting.iter().all(|waiting| is_forall(waiting.item))
            && is_before_operand(self.lexer)
    }

    pub(super) fn open_wish(&mut self) -> Result<(), Error> {
        self.purpose = Purpose::Wish { depth: self.waiting.len(), weight: None };
        self.need_model()
    }

    /// Reads the rest of the line, if the last token brings the weight of a wish.
    pub(super) fn read_weight(&mut self) -> Result<bool, Error> {
        let Purpose::Wish { depth, .. } = self.purpose else { return Ok(false) };
        if !self.lexer.is_word(&WEIGHT) {
            return Ok(false);
        }
        self.purpose = Purpose::Wish { depth, weight: Some(self.read_values(|parser| parser.value())?) };
        self.end_line("a wish ends with its weight").map(|()| true)
    }
}

/// Whether what follows the last token could not follow a variable.
fn is_before_operand(lexer: &mut Lexer<'_, '_>) -> bool {
    let is_indexed = |lexer: &mut Lexer<'_, '_>| lexer.cursor.ahead().starts_with(['[', '_']);
    let is_course = lexer.dialect.syntax == Syntax::Course;
    lexer.takes_models()
        && !is_indexed(lexer)
        && lexer.look_ahead(|lexer| match lexer.next() {
            Ok(Token::Name) if lexer.is_word(&["xnor"]) => false,
            // Before an operand, these letters are connectives.
            Ok(token)
                if token == Token::Vee || is_course && matches!(lexer.text(), "V" | "Λ" | "ᴧ" | "ʌ") =>
            {
                is_indexed(lexer)
                    || lexer.next().is_ok_and(|next| !next.starts_operand() || lexer.is_word(&WEIGHT))
            }
            token => token.is_ok_and(Token::starts_operand),
        })
}
