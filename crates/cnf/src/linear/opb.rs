//! The OPB format of the Pseudo-Boolean Competition, with the extensions that files have in practice: `max:`, `<=`,
//! strict comparisons, `~`, free names, labels, and `*` after a coefficient.

use std::collections::HashMap;

use super::{Instance, Sum};
use crate::dimacs::Strictness;
use crate::dimacs::error::{Cause, Error};
use crate::dimacs::flaw::{Flaw, Flaws};
use crate::dimacs::number::{Number, is_minus};
use crate::input::{Text, decode, is_blank, is_invisible};
use crate::{Integer, Lit, TooLarge, Var};

const SHAPE: &str = "a constraint is terms, a comparison, a whole number and `;`, as in `2 x1 -1 x2 >= 1 ;`";
const ENDING: &str = "the file is probably cut short; if it is complete, end every line with `;`";
const ONE_AIM: &str = "a file has one line `min:` or `max:`, before its constraints";
/// A header may declare this many variables that nothing mentions, and they all get a value.
const MOST_UNUSED: u64 = 1 << 20;

/// Reads OPB from a text that [`input::parse`](crate::input::parse) has lent.
pub fn parse(text: &mut Text<'_>, strictness: Strictness) -> Result<Instance, Error> {
    let mut parser = Parser {
        text,
        instance: Instance::default(),
        variables: HashMap::new(),
        name: String::new(),
        header: [None; 2],
    };
    let (mut flaws, mut found) = (Flaws::new(strictness), 0);
    while parser.next().is_some() {
        found += u64::from(parser.read_statement(found == 0)?);
    }
    let place = parser.text.place_after_last_word();
    match parser.header[1] {
        Some(declared) if found < declared => {
            flaws.judge(Flaw::FewerConstraints { declared, found }, place)?
        }
        None if found == 0 && parser.instance.objective.is_none() => return Err(Cause::Empty.into()),
        _ => {}
    }
    parser.declare_unused()?;
    Ok(Instance { warnings: flaws.into_warnings(), ..parser.instance })
}

struct Parser<'t, 'a> {
    text: &'t mut Text<'a>,
    instance: Instance,
    variables: HashMap<String, Var>,
    /// The name at hand.
    name: String,
    /// The numbers of variables and of constraints in the first comment that has them.
    header: [Option<u64>; 2],
}

impl Parser<'_, '_> {
    /// Tells whether it was a constraint.
    fn read_statement(&mut self, is_first: bool) -> Result<bool, Error> {
        if self.next() == Some('@') {
            self.text.skip_word();
            self.next();
        }
        let word = self.text.word().to_ascii_lowercase();
        if word.starts_with(b"soft:") || word.starts_with(b"[") {
            let format = "a soft constraint of WBO";
            return Err(Error::about_word(self.text, |word| Cause::Unsupported {
                word,
                format,
                help: SHAPE,
            }));
        }
        if word.starts_with(b"min:") || word.starts_with(b"max:") {
            if !is_first || self.instance.objective.is_some() {
                return Err(Error::expected(self.text, "a constraint", ONE_AIM));
            }
            self.text.skip("min:".len(), 0);
            let aim = self.read_sum()?;
            self.instance.is_maximized = word.starts_with(b"max:");
            self.instance.objective = Some(if self.instance.is_maximized { aim.negated() } else { aim });
            return self.read_end().map(|()| false);
        }
        let sum = self.read_sum()?;
        let signs = [">=", "<=", "≥", "≤", "==", "=", ">", "<"];
        let Some(sign) = signs.into_iter().find(|sign| self.text.ahead(3).starts_with(sign.as_bytes()))
        else {
            return Err(self.expected("a term or a comparison"));
        };
        self.text.skip(sign.len(), 0);
        let bound = self.read_number()?.ok_or_else(|| self.expected("a whole number"))?;
        let strictness = Integer::from(i64::from(matches!(sign, ">" | "<")));
        if !matches!(sign, "<=" | "≤" | "<") {
            self.instance.add(sum.at_least(&(&bound + &strictness)))?;
        }
        if !matches!(sign, ">=" | "≥" | ">") {
            self.instance.add(sum.at_most(&(&bound - &strictness)))?;
        }
        self.read_end().map(|()| true)
    }

    fn read_end(&mut self) -> Result<(), Error> {
        if self.next() != Some(';') {
            return Err(self.expected("`;`"));
        }
        self.text.advance();
        Ok(())
    }

    fn read_sum(&mut self) -> Result<Sum, Error> {
        let (mut terms, mut constant) = (Vec::new(), Integer::ZERO);
        loop {
            let is_negative = self.next().is_some_and(is_minus);
            let has_sign = is_negative || self.next() == Some('+');
            let coefficient = self.read_number()?;
            if self.next() == Some('*') {
                self.text.advance();
            }
            let starts_name = self.next().is_some_and(|first| first.is_alphabetic() || "~_".contains(first));
            match coefficient {
                None if starts_name && !has_sign && !terms.is_empty() => {
                    let (format, help) =
                        ("a product of variables", "write each product as a variable of its own");
                    return Err(Error::about_word(self.text, |word| Cause::Unsupported {
                        word,
                        format,
                        help,
                    }));
                }
                None if starts_name => {
                    terms.push((Integer::from(if is_negative { -1_i64 } else { 1 }), self.read_literal()?))
                }
                Some(coefficient) if starts_name => terms.push((coefficient, self.read_literal()?)),
                // Only an objective ends so.
                Some(coefficient) if self.next() == Some(';') => constant += &coefficient,
                None if !has_sign => return Ok(Sum::new(terms, constant)),
                _ => return Err(self.expected("a variable")),
            }
        }
    }

    /// Reads a sign if there is one, and then the digits if there are any.
    fn read_number(&mut self) -> Result<Option<Integer>, Error> {
        let is_negative = self.next().is_some_and(is_minus);
        if is_negative || self.next() == Some('+') {
            self.text.advance();
        }
        if !self.next().is_some_and(|first| first.is_ascii_digit()) {
            return Ok(None);
        }
        let word = self.text.ahead(Text::MAX_WORD);
        let digits = word.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if matches!(word[digits..], [b'.' | b',', ..] | [b'e' | b'E', b'0'..=b'9' | b'+' | b'-', ..]) {
            return Err(Error::expected(
                self.text,
                "a whole number",
                "scale the line until its numbers are whole",
            ));
        }
        let magnitude = Number::take_whole(self.text);
        Ok(Some(if is_negative { -&magnitude } else { magnitude }))
    }

    fn read_literal(&mut self) -> Result<Lit, Error> {
        let is_negated = self.text.peek() == Some('~');
        if is_negated {
            self.text.advance();
            if !self.text.peek().is_some_and(|first| first.is_alphabetic() || first == '_') {
                return Err(self.expected("a variable"));
            }
        }
        self.name.clear();
        let ends_name = |next: char| is_blank(next) || next.is_control() || ";<>=≤≥+*~".contains(next);
        while let Some(next) = self.text.peek().filter(|&next| !ends_name(next)) {
            // A name may hold a hyphen, but `x1-2 x2` is two terms.
            if is_minus(next) && number_of(&self.name).is_some() {
                break;
            }
            self.name.extend((!is_invisible(next)).then_some(next));
            self.text.advance();
        }
        Ok(self.variable()?.lit(!is_negated))
    }

    fn variable(&mut self) -> Result<Var, TooLarge> {
        if let Some(&var) = self.variables.get(&self.name) {
            return Ok(var);
        }
        let var = self.instance.new_variable()?;
        self.instance.names.push(self.name.clone());
        self.variables.insert(self.name.clone(), var);
        Ok(var)
    }

    /// Adds those of `x1` to `xN` that the header declares and nothing mentions, if the file has no other names.
    fn declare_unused(&mut self) -> Result<(), TooLarge> {
        let count =
            self.header[0].filter(|&count| count <= self.variables.len() as u64 + MOST_UNUSED).unwrap_or(0);
        if self.instance.names.iter().all(|name| number_of(name).is_some_and(|it| (1..=count).contains(&it)))
        {
            for number in 1..=count {
                self.name = format!("x{number}");
                self.variable()?;
            }
        }
        Ok(())
    }

    /// The next character that is no blank and in no comment.
    fn next(&mut self) -> Option<char> {
        while self.text.skip_to_word() && self.text.peek() == Some('*') && self.text.at_line_start() {
            let comment = decode(self.text.rest_of_line().unwrap_or_default());
            for (count, key) in self.header.iter_mut().zip(["#variable=", "#constraint="]) {
                *count = count.or_else(|| comment.split_once(key)?.1.split_whitespace().next()?.parse().ok());
            }
            self.text.skip_rest_of_line();
        }
        self.text.peek()
    }

    fn expected(&mut self, what: &'static str) -> Error {
        let help = if self.next().is_some() { SHAPE } else { ENDING };
        Error::expected(self.text, what, help)
    }
}

fn number_of(name: &str) -> Option<u64> {
    name.strip_prefix('x')?.parse().ok()
}
