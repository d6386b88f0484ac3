//! The lines of a text: formulas with their labels, definitions, sequents, `let` and `show`.

use verdict_cnf::Var;

use super::operand::starts_quantifier;
use super::{Ending, Parser, Purpose};
use crate::Connective;
use crate::syntax::cursor::is_line_end;
use crate::syntax::doubts::{Doubt, Signs};
use crate::syntax::error::{Cause, Error};
use crate::syntax::lexer::Lexer;
use crate::syntax::program::{Gathering, Head, Item, Show, Span};
use crate::syntax::spelling::Token;
use crate::syntax::{Syntax, mistakes};

impl Parser<'_, '_, '_> {
    pub(super) fn read_statements(&mut self) -> Result<(), Error> {
        let (mut line, mut counted) = (1, 0);
        loop {
            self.lexer.skip_blank_lines();
            if self.lexer.cursor.peek().is_none() {
                return Ok(());
            }
            let start = self.lexer.cursor.offset;
            line += self.lexer.cursor.line_ends(counted..start);
            counted = start;
            let label = if starts_quantifier(self.lexer) { None } else { self.lexer.label()? };
            let first = self.lexer.next_in_any_line()?;
            self.program.heads.push(Head { label: label.clone(), line, span: self.lexer.span.clone() });
            (self.signs, self.purpose) = (Signs::default(), Purpose::Rule);
            self.read_statement(first)?;
            if let Some(label) = label {
                if self.lexer.dialect.syntax == Syntax::Course {
                    self.program.labels_define = true;
                    self.defined.insert(label.clone());
                }
                self.doubts.note_label(label);
            }
        }
    }

    fn read_statement(&mut self, first: Token) -> Result<(), Error> {
        if matches!(first, Token::Name | Token::Vee) {
            if self.lexer.is_word(&["let", "soit"]) && self.lexer.look_ahead(is_before_assignment) {
                return self.read_let();
            }
            if self.lexer.is_word(&["show", "afficher"]) && self.lexer.look_ahead(is_before_family) {
                return self.read_show();
            }
            if let Some(is_maximized) = self.starts_aim() {
                return self.read_aim(is_maximized);
            }
            if let Some(name) = self.read_defined_name()? {
                return self.read_definition(name);
            }
        }
        let (start, head) = (self.program.items.len(), self.program.heads.len() as u32 - 1);
        let (mut premises, mut token, mut comma) = (0, first, None);
        while token != Token::Turnstile {
            self.has_premise = premises > 0;
            match (self.read_calculation(token)?, comma.clone()) {
                (ending, _) if ending != Ending::Line && self.purpose != Purpose::Rule => {
                    return self
                        .expect_end(ending, "a wish is one formula, and perhaps `weight` and a number");
                }
                (Ending::Turnstile, _) => token = Token::Turnstile,
                (Ending::Comma, _) => {
                    comma.get_or_insert(self.lexer.span.clone());
                    token = self.lexer.next_in_any_line()?;
                }
                (_, Some(comma)) => return Err(mistakes::comma(&mut self.lexer.cursor, comma)),
                (_, None) => {
                    self.assert(start, head);
                    return Ok(());
                }
            }
            premises += 1;
        }
        (self.has_premise, self.purpose) = (false, Purpose::Other);
        let first = self.lexer.next_in_any_line()?;
        let ending = self.read_calculation(first)?;
        self.program.items.push(Item::Conclude { head, premises });
        self.expect_end(ending, "a sequent has one conclusion: join its parts with `|` or `&`")
    }

    /// Reads a formula, and in a course those that `≡` links to it.
    fn read_calculation(&mut self, first: Token) -> Result<Ending, Error> {
        let ending = self.read_formula(first)?;
        self.read_links(ending)
    }

    fn read_links(&mut self, mut ending: Ending) -> Result<Ending, Error> {
        let mut members = 1;
        while ending == Ending::Link {
            let first = self.lexer.next_in_any_line()?;
            (ending, members) = (self.read_formula(first)?, members + 1);
        }
        self.program.items.extend((members > 1).then_some(Item::Calculation(members)));
        Ok(ending)
    }

    pub(super) fn expect_end(&mut self, ending: Ending, help: &str) -> Result<(), Error> {
        let cause = |found| Cause::Unexpected { expected: "the end of the line", found, help: help.into() };
        if ending == Ending::Line { Ok(()) } else { Err(self.lexer.error(cause)) }
    }

    /// Makes a statement of the formula whose items start here. A `forall` around all of it becomes one
    /// statement for each of its bindings, which a core can name.
    fn assert(&mut self, mut start: usize, head: u32) {
        let (items, mut binders) = (&mut self.program.items, Vec::new());
        let (depth, item) = match self.purpose {
            Purpose::Wish { depth, weight } => (depth, Item::Prefer(head, weight)),
            _ => (usize::MAX, Item::Assert(head)),
        };
        while let [Item::Mark, Item::Loop(binder), .., Item::Gather(Gathering::Chain(Connective::And))] =
            items[start..]
            && self.program.binders[binder as usize].end == items.len() - 2
            && binders.len() < depth
        {
            items[start] = Item::Nothing;
            items.truncate(items.len() - 2);
            binders.push(binder);
            start += 2;
        }
        items.push(item);
        binders.into_iter().rev().for_each(|binder| self.end_loop(binder));
    }

    /// Moves over the sign after the last token, if that makes the token the name of a definition.
    fn read_defined_name(&mut self) -> Result<Option<Var>, Error> {
        let line = self.lexer.cursor.ahead().split(is_line_end).next().unwrap_or_default();
        if !line.contains(['=', '≔', '≝']) && !line.contains("\\coloneq") {
            return Ok(None);
        }
        let (word, span) = (self.lexer.word.clone(), self.lexer.span.clone());
        let (is_model, syntax) = (self.lexer.is_model, self.lexer.dialect.syntax);
        let found = self.lexer.look_ahead(|lexer| {
            (lexer.cursor.offset, lexer.is_model) = (span.start, false);
            lexer.next().ok()?;
            let (name, span) = (lexer.word.clone(), lexer.span.clone());
            let sign = lexer.next().ok().filter(|&sign| sign == Token::Defines || lexer.text() == "=")?;
            let (end, is_alone) = (lexer.cursor.offset, is_before_lone_atom(lexer));
            Some((name, span, sign == Token::Defines, end, is_alone))
        });
        (self.lexer.word, self.lexer.is_model) = (word, is_model);
        let Some((name, span, is_definition, end, is_alone)) = found else { return Ok(None) };
        let is_formula_name = names_a_formula(&name);
        if is_definition || syntax == Syntax::Course && (is_formula_name || !is_alone) {
            self.program.heads.last_mut().expect("a statement has begun").span = span.clone();
            (self.lexer.cursor.offset, self.lexer.span) = (end, span.end..end);
            let var = self.program.names.insert(&name);
            self.defined.insert(name);
            return Ok(Some(var));
        }
        if is_formula_name && !is_alone && self.program.names.find(&name).is_none() {
            self.doubts.note(self.lexer, Doubt::NamedFormula, span, self.program.heads.len() - 1);
        }
        Ok(None)
    }

    fn read_definition(&mut self, name: Var) -> Result<(), Error> {
        let (first, head) = (self.lexer.next_in_any_line()?, self.program.heads.len() as u32 - 1);
        self.purpose = Purpose::Other;
        let mut ending = self.read_formula(first)?;
        self.program.items.push(Item::Define(name, head));
        if ending == Ending::Link {
            self.program.items.push(Item::Variable(name));
            ending = self.read_links(ending)?;
            self.program.items.push(Item::Assert(head));
        }
        self.expect_end(ending, "a definition has one formula: put several in braces, as in `{p, q}`")
    }

    fn read_let(&mut self) -> Result<(), Error> {
        self.program.binds = true;
        let (name, value) = self.read_values(|parser| parser.assignment())?;
        self.program.items.push(Item::Let(name, value));
        self.end_line("a `let` has a line of its own, and its value is no formula; name a formula with `:=`")
    }

    fn read_show(&mut self) -> Result<(), Error> {
        const HELP: &str = "write it as in `show x, y` or `show q as grid`";
        loop {
            let family = match self.lexer.next_in_any_line()? {
                Token::Name | Token::Vee => self.lexer.word.clone(),
                _ => {
                    let cause = |found| Cause::Unexpected { expected: "a name", found, help: HELP.into() };
                    return Err(self.lexer.error(cause));
                }
            };
            let span: Span = self.lexer.span.clone();
            let is_grid = self.lexer.eat_words(&[&["as", "en"], &["grid", "grille"]]);
            self.program.shows.push(Show { family, is_grid, span });
            if self.lexer.look_ahead(Lexer::next)? != Token::Comma {
                return self.end_line(HELP);
            }
            self.lexer.next()?;
        }
    }

    pub(super) fn end_line(&mut self, help: &str) -> Result<(), Error> {
        let is_over = matches!(self.lexer.next()?, Token::LineEnd | Token::End);
        self.expect_end(if is_over { Ending::Line } else { Ending::Comma }, help)
    }
}

fn is_before_assignment(lexer: &mut Lexer<'_, '_>) -> bool {
    matches!(lexer.next(), Ok(Token::Name | Token::Vee))
        && lexer.next().is_ok_and(|sign| sign == Token::Defines || lexer.text().starts_with('='))
}

fn is_before_family(lexer: &mut Lexer<'_, '_>) -> bool {
    match lexer.next() {
        Ok(Token::Name) => !lexer.is_word(&["xnor"]),
        // Before a formula, a `v` is the "or" between that and a variable called `show`.
        Ok(Token::Vee) => match lexer.next() {
            Ok(Token::LineEnd) => lexer.is_model || lexer.cursor.peek().is_none(),
            Ok(Token::Name) => lexer.is_word(&["as", "en"]) && lexer.next().is_ok_and(|it| it == Token::Name),
            next => matches!(next, Ok(Token::End | Token::Comma)),
        },
        _ => false,
    }
}

/// Whether all that is left of the line is a name or a constant, perhaps negated.
fn is_before_lone_atom(lexer: &mut Lexer<'_, '_>) -> bool {
    let atom = std::iter::from_fn(|| lexer.next().ok()).find(|&token| token != Token::Not);
    matches!(atom, Some(Token::Name | Token::Vee | Token::Number | Token::Constant(_)))
        && matches!(lexer.next(), Ok(Token::LineEnd | Token::End))
}

/// Whether courses call formulas so: by a capital or a Greek letter, perhaps with a number.
pub(in crate::syntax) fn names_a_formula(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(|first| first.is_uppercase() || ('α'..='ω').contains(&first))
        && letters.all(|next| next.is_ascii_digit() || next == '_')
}
