//! Brackets, and the lists inside those of sets, calls and sums.

use super::Parser;
use crate::Connective;
use crate::syntax::doubts::Signs;
use crate::syntax::error::{Cause, Error};
use crate::syntax::lexer::Lexer;
use crate::syntax::model::{Comparison, ExpressionId, Summand};
use crate::syntax::program::{Gathering, Item, Span};
use crate::syntax::spelling::Token;

pub(super) struct Bracket {
    pub span: Span,
    closer: char,
    role: Role,
    /// How many connectives were waiting outside it, and the signs there.
    pub outside: usize,
    signs: Signs,
    /// Where its first item stands, which is a place for a mark unless it is a group.
    first_item: usize,
    /// How many members have been started.
    members: usize,
    /// The member at hand, unless a generator has ended it.
    member: Option<Member>,
    has_generator: bool,
}

pub(super) enum Role {
    Group,
    /// Braces. Those that are a member of others hold a clause, as in `{{p, q}, {¬p}}`.
    Set {
        is_member: bool,
    },
    /// With its keyword.
    Call(Gathering, String),
    /// One `sum(…)` of a comparison that starts at this offset. All terms go to its left side.
    Sum {
        start: usize,
        is_subtracted: bool,
        comparison: Option<Comparison>,
    },
}

struct Member {
    /// How many items there were when its formula started. In a model, the last is a place for a loop.
    start: usize,
    weight: Option<ExpressionId>,
}

impl Parser<'_, '_, '_> {
    pub(super) fn is_in_list(&self) -> bool {
        self.brackets.last().is_some_and(|bracket| !matches!(bracket.role, Role::Group))
    }

    pub(super) fn open_set(&mut self) -> Result<(), Error> {
        let in_set = self.brackets.last().is_some_and(|bracket| matches!(bracket.role, Role::Set { .. }));
        self.open('}', Role::Set { is_member: in_set && self.is_at_start_of_member() })
    }

    /// Opens the bracket that is the last token.
    pub(super) fn open(&mut self, closer: char, role: Role) -> Result<(), Error> {
        let (span, outside, first_item) =
            (self.lexer.span.clone(), self.waiting.len(), self.program.items.len());
        if matches!(role, Role::Set { .. } | Role::Call(..)) {
            self.program.items.push(Item::Mark);
        }
        let (signs, members, member, has_generator) = (std::mem::take(&mut self.signs), 0, None, false);
        self.brackets.push(Bracket {
            span,
            closer,
            role,
            outside,
            signs,
            first_item,
            members,
            member,
            has_generator,
        });
        if self.is_in_list() { self.start_member() } else { Ok(()) }
    }

    /// Steps back before the last token, if that closes a list with nothing in it.
    pub(super) fn leave_empty_list(&mut self) -> bool {
        let is_untouched = self.is_at_start_of_member();
        let Some(bracket) = self.brackets.last_mut().filter(|bracket| is_untouched && bracket.members == 1)
        else {
            return false;
        };
        if bracket.member.take_if(|member| member.weight.is_none()).is_some() {
            (bracket.members, self.lexer.cursor.offset) = (0, self.lexer.span.start);
        }
        bracket.members == 0
    }

    /// Goes on after a comma.
    pub(super) fn next_member(&mut self) -> Result<(), Error> {
        self.end_member();
        self.start_member()
    }

    /// Reads what follows a `for`, which repeats the member before it.
    pub(super) fn read_generator(&mut self) -> Result<(), Error> {
        self.program.binds = true;
        let binder = self.read_values(|parser| parser.generator())?;
        let start = self.end_member().expect("a generator is followed by a comma or a bracket");
        let index = self.program.binders.len() as u32;
        self.program.binders.push(binder);
        self.program.items[start - 1] = Item::Loop(index);
        self.end_loop(index);
        self.brackets.last_mut().expect("it is in a list").has_generator = true;
        match self.lexer.look_ahead(Lexer::next_in_any_line)? {
            Token::Comma | Token::Close(_) | Token::End => Ok(()),
            _ => {
                self.lexer.next_in_any_line()?;
                let help = "a condition is made of comparisons, `and`, `or` and `not`".into();
                Err(self.lexer.error(|found| Cause::Unexpected {
                    expected: "a comma or a bracket",
                    found,
                    help,
                }))
            }
        }
    }

    /// Closes the innermost bracket. Returns whether an operand is due, as in the next sum of a comparison.
    pub(super) fn close(&mut self, closer: char) -> Result<bool, Error> {
        self.end_member();
        let Some(bracket) = self.brackets.pop() else { return Err(self.lexer.error(Cause::Unopened)) };
        if bracket.closer != closer {
            return Err(self.mismatch(&bracket));
        }
        self.signs = bracket.signs;
        let is_single = bracket.members == 1 && !bracket.has_generator;
        let gathering = match bracket.role {
            Role::Group => return Ok(false),
            // These are the braces of LaTeX, or of somebody who has run out of other brackets.
            Role::Set { .. } if is_single => {
                self.program.items[bracket.first_item] = Item::Nothing;
                return Ok(false);
            }
            Role::Set { is_member } => {
                let ends_member = |token| matches!(token, Ok(Token::Comma | Token::Close('}')));
                let is_clause = is_member && ends_member(self.lexer.look_ahead(Lexer::next_in_any_line));
                Gathering::Chain(if is_clause { Connective::Or } else { Connective::And })
            }
            Role::Call(gathering, keyword) => {
                let needed = match gathering {
                    Gathering::IfThenElse => Some(3),
                    Gathering::Chain(Connective::Implies) => Some(2),
                    _ => None,
                };
                if let Some(needed) =
                    needed.filter(|&needed| bracket.members != needed || bracket.has_generator)
                {
                    return Err(self.lexer.cursor.error(bracket.span, |_| Cause::Arity(keyword, needed)));
                }
                gathering
            }
            Role::Sum { .. } if self.is_in_aim() => return self.continue_aim(false),
            Role::Sum { start, comparison, .. } => return self.continue_comparison(start, comparison),
        };
        self.program.items.push(Item::Gather(gathering));
        Ok(false)
    }

    /// The error for a text that ends inside a bracket.
    pub(super) fn unclosed(&mut self) -> Error {
        let &Bracket { ref span, closer, .. } = self.brackets.last().expect("a bracket is open");
        self.lexer.cursor.error(span.clone(), |opener| Cause::Unclosed { opener, closer })
    }

    /// Reads on after a `sum(…)`, up to the next one or to the end of the comparison.
    fn continue_comparison(
        &mut self,
        start: usize,
        mut comparison: Option<Comparison>,
    ) -> Result<bool, Error> {
        while let Some((summand, is_subtracted)) =
            self.read_values(|parser| parser.summand(&mut comparison))?
        {
            if self.take_summand(summand, start, is_subtracted, comparison)? {
                return Ok(true);
            }
        }
        self.program.sums.push((self.program.items.len(), start..self.lexer.cursor.offset));
        let comparison = comparison.expect("only a whole comparison ends");
        self.program.items.push(Item::Gather(Gathering::Sum(comparison)));
        Ok(false)
    }

    /// Takes a number as a term, or opens a sum. Returns whether an operand is due.
    pub(super) fn take_summand(
        &mut self,
        summand: Summand,
        start: usize,
        is_subtracted: bool,
        comparison: Option<Comparison>,
    ) -> Result<bool, Error> {
        let Summand::Number(number) = summand else {
            self.lexer.next()?;
            return self.open(')', Role::Sum { start, is_subtracted, comparison }).map(|()| true);
        };
        self.program.items.extend([Item::Constant(true), Item::Term { weight: Some(number), is_subtracted }]);
        Ok(false)
    }

    fn is_at_start_of_member(&self) -> bool {
        let Some(Bracket { member: Some(member), outside, .. }) = self.brackets.last() else { return false };
        member.start == self.program.items.len() && *outside == self.waiting.len()
    }

    fn start_member(&mut self) -> Result<(), Error> {
        self.program.items.extend(self.lexer.is_model.then_some(Item::Nothing));
        let is_term = self.brackets.last().is_some_and(|bracket| matches!(bracket.role, Role::Sum { .. }));
        let weight = if is_term { self.read_values(|parser| parser.weight())? } else { None };
        let bracket = self.brackets.last_mut().expect("it is in a list");
        (bracket.member, self.signs) =
            (Some(Member { start: self.program.items.len(), weight }), Signs::default());
        bracket.members += 1;
        Ok(())
    }

    /// Ends the formula within the innermost bracket, and gives the start of the member that it was.
    fn end_member(&mut self) -> Option<usize> {
        self.flush();
        let bracket = self.brackets.last_mut()?;
        let Member { start, weight } = bracket.member.take()?;
        if let Role::Sum { is_subtracted, .. } = bracket.role {
            self.program.items.push(Item::Term { weight, is_subtracted });
        }
        Some(start)
    }

    fn mismatch(&mut self, bracket: &Bracket) -> Error {
        let line = 1 + self.lexer.cursor.line_ends(0..bracket.span.start);
        let opener = self.lexer.cursor.slice(bracket.span.clone());
        let help = format!("the `{opener}` of line {line} is still open: close it with `{}`", bracket.closer);
        self.lexer.error(|found| Cause::Unexpected { expected: "a matching bracket", found, help })
    }
}
