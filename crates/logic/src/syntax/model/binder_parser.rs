//! Reading the places where values meet formulas: binders, indexed names, weights and bounds.

use super::expression::{
    Binder, Comparison, Expression, ExpressionId, Indices, Level, Operator, Reference, Symbol,
};
use super::fault::{Fault, Mistake};
use super::plan;
use super::value::Value;
use super::value_parser::{IN, MINUS, Read, TIMES, ValueParser};
use crate::Connective;
use crate::syntax::error::Cause;
use crate::syntax::spelling::Token;

const IF: &[&str] = &["if", "si"];

/// What is added to one side of a comparison of sums.
pub(in crate::syntax) enum Summand {
    /// Another sum, whose opening bracket comes next.
    Sum,
    Number(ExpressionId),
}

/// The names before an `in`, each a name or a tuple of names.
type Patterns = Vec<(Vec<Symbol>, bool)>;

impl ValueParser<'_, '_, '_> {
    /// Reads the `n = 8` of a `let`.
    pub fn assignment(&mut self) -> Result<(Symbol, ExpressionId), Fault> {
        let name = self.name().ok_or_else(|| self.unexpected("a name"))?;
        self.expect(&[":=", "="], "`=`")?;
        Ok((name, self.value()?))
    }

    /// Reads the number that opens a count, up to the comma or the bracket after it.
    pub fn threshold(&mut self, keyword: &str) -> Read {
        self.spans_lines = true;
        let start = self.start();
        match self.sum() {
            Ok(number) if self.is_before(&[",", ")"]) => {
                self.add(Expression::Threshold(number, keyword.into()), start)
            }
            _ => {
                self.lexer.cursor.offset = start;
                let is_token = self.lexer.next().is_ok() && !self.lexer.span.is_empty();
                let span = if is_token { self.lexer.span.clone() } else { start.saturating_sub(1)..start };
                Err(Fault::new(span, Cause::Count(keyword.into())))
            }
        }
    }

    /// Reads the `3 *` or `w[i] / 2 *` that may open a term of a sum.
    pub fn weight(&mut self) -> Result<Option<ExpressionId>, Fault> {
        let (mut mark, start) = (self.lexer.mark(), self.start());
        let (mut weight, mut pending) = (None, None);
        loop {
            let factor = match self.factor() {
                Ok(factor) => factor,
                Err(fault) if matches!(fault.cause(), Cause::Model(Mistake::Decimal | Mistake::Overflow)) => {
                    return Err(fault);
                }
                Err(_) => break,
            };
            let product = match pending {
                Some((left, operator)) => self.add(Expression::Binary(operator, left, factor), start)?,
                None => factor,
            };
            let Some(&(signs, operator)) = Self::FACTORS.iter().find(|(signs, _)| self.eat(signs)) else {
                break;
            };
            pending = Some((product, operator));
            if signs == TIMES {
                (weight, mark) = (Some(product), self.lexer.mark());
            }
        }
        self.lexer.return_to(mark);
        Ok(weight)
    }

    /// Reads on in a comparison of sums: the next summand, with whether it is subtracted from the left side.
    /// Gives `None` at the end of the right side.
    pub fn summand(&mut self, comparison: &mut Option<Comparison>) -> Result<Option<(Summand, bool)>, Fault> {
        let is_negative = if self.eat(&["+"]) {
            false
        } else if self.eat(MINUS) {
            true
        } else if comparison.is_some() {
            return Ok(None);
        } else {
            let is_arrow = self.is_before(&["<->", "<=>", "=>", "==>"]);
            *comparison = (!is_arrow).then(|| self.comparison()).flatten();
            comparison.ok_or_else(|| self.unexpected("a comparison such as `<= 3`"))?;
            false
        };
        Ok(Some((self.unsigned_summand()?, is_negative != comparison.is_some())))
    }

    /// The same in an aim, whose first summand needs no sign.
    pub fn summand_of_aim(&mut self, is_first: bool) -> Result<Option<(Summand, bool)>, Fault> {
        let is_negative = self.eat(MINUS);
        (is_negative || self.eat(&["+"]) || is_first)
            .then(|| Ok((self.unsigned_summand()?, is_negative)))
            .transpose()
    }

    fn unsigned_summand(&mut self) -> Result<Summand, Fault> {
        self.lexer.skip_blank_lines();
        let is_sum = self.attempt(|parser| {
            parser.word().is_ok_and(|word| word.is_some())
                && matches!(parser.lexer.word.as_str(), "sum" | "somme")
                && parser.is_before(&["("])
        });
        Ok(if is_sum { Summand::Sum } else { Summand::Number(self.product()?) })
    }

    /// Reads the indices after the name that is the last token.
    pub fn reference(&mut self) -> Result<Reference, Fault> {
        let (word, start) = (self.lexer.word.clone(), self.lexer.span.start);
        let plain = self.lexer.as_plain_name();
        let (mark, mut indices) = (self.lexer.mark(), Vec::new());
        if let Err(fault) = self.read_indices(&mut indices) {
            // An index such as `[2nd-a]` is a part of a name, although it is no value.
            let Some((_, end)) = plain.as_ref().filter(|(_, end)| *end > self.lexer.span.end) else {
                return Err(fault);
            };
            self.lexer.return_to(mark);
            (self.lexer.cursor.offset, indices) = (*end, Vec::new());
        }
        let is_bare = self.lexer.cursor.offset == self.lexer.span.end;
        let span = start..self.lexer.cursor.offset;
        self.lexer.span = span.clone();
        let plain = plain.filter(|(_, end)| *end == span.end).map(|(name, _)| name);
        let word = plain.clone().filter(|_| indices.is_empty()).unwrap_or(word);
        let pieces = word.split('_').filter(|_| word.contains('_'));
        let pieces = pieces.map(|piece| self.expressions.symbol(piece)).collect();
        let follows_sign = self.lexer.cursor.slice(self.lexer.previous.clone()).ends_with(['=', '≠']);
        let is_compared =
            is_bare && (follows_sign || !self.is_before(&["=>", "==>"]) && self.is_before(&["=", "!=", "≠"]));
        Ok(Reference { head: self.expressions.symbol(&word), pieces, indices, plain, is_compared, span })
    }

    fn read_indices(&mut self, indices: &mut Vec<Indices>) -> Result<(), Fault> {
        loop {
            let is_subscript = self.lexer.cursor.eat("_{");
            if !is_subscript && !self.lexer.cursor.eat("[") {
                return Ok(());
            }
            let (closer, expected) = if is_subscript { ("}", "`}`") } else { ("]", "`]`") };
            indices
                .push(Indices { is_subscript, entries: self.nested(|it| it.entries(&[closer], expected))? });
        }
    }

    /// Whether what follows a word such as `forall` makes it a quantifier, and not a variable.
    pub fn starts_binder(&mut self, takes_limits: bool) -> bool {
        if takes_limits && self.is_before(&["_{", "\\limits"]) {
            return true;
        }
        let ends = |token: Token| {
            token.is_binary() || matches!(token, Token::Close(_) | Token::Comma | Token::End | Token::LineEnd)
        };
        self.patterns().is_some() && !self.lexer.next().is_ok_and(ends)
    }

    /// Reads from after a quantifier's sign to the start of its body.
    pub fn quantifier(&mut self, connective: Connective) -> Result<Binder, Fault> {
        let sign = self.lexer.span.clone();
        self.eat(&["\\limits"]);
        let mut binder = if self.eat(&["_{"]) {
            self.nested(Self::limits)?
        } else if self.attempt_without_moving(|parser| parser.patterns().is_some()) {
            self.spans_lines = true;
            let binder = self.generator()?;
            self.expect(&[":", ",", "."], "a colon")?;
            binder
        } else {
            return Err(Fault::new(sign, Mistake::NoRange));
        };
        (binder.connective, binder.span.start) = (connective, sign.start);
        self.lexer.span = binder.span.start..self.lexer.cursor.offset;
        Ok(binder)
    }

    /// Reads `i in S, (u, v) in E if CONDITION`.
    pub fn generator(&mut self) -> Result<Binder, Fault> {
        let (start, mut levels, mut conditions) = (self.start(), Vec::new(), Vec::new());
        loop {
            let patterns =
                self.patterns().ok_or_else(|| self.unexpected("a name and its range, as in `i in 1..n`"))?;
            let domain = self.range()?;
            levels.extend(patterns.into_iter().map(|(names, is_tuple)| Level::new(names, is_tuple, domain)));
            while self.eat(IF) {
                conditions.push((levels.len() - 1, self.value()?));
            }
            let has_more = self.attempt(|parser| {
                parser.eat(&[",", "for", "pour"])
                    && parser.attempt_without_moving(|it| it.patterns().is_some())
            });
            if !has_more {
                return self.binder(levels, conditions, start);
            }
        }
    }

    /// Reads `i=1}^{n}`, `i \in S}` or `1 \le i < j \le n}`.
    fn limits(&mut self) -> Result<Binder, Fault> {
        let start = self.start();
        if self.attempt_without_moving(|parser| parser.patterns().is_some()) {
            let binder = self.generator()?;
            return self.expect(&["}"], "`}`").map(|()| binder);
        }
        let mut counter = None;
        if self.attempt(|parser| {
            counter = parser.name();
            counter.is_some() && parser.eat(&["="])
        }) {
            let low = self.sum()?;
            self.expect(&["}"], "`}`")?;
            self.expect(&["^"], "an upper limit, as in `^{n}`")?;
            let high = self.upper_limit()?;
            let domain = self.add(Expression::Binary(Operator::Range, low, high), start)?;
            return self.binder(vec![Level::new(Vec::from_iter(counter), false, domain)], Vec::new(), start);
        }
        let mut members = vec![self.sum()?];
        let mut conditions = Vec::new();
        while let Some(sign) =
            self.comparison().filter(|sign| matches!(sign, Comparison::Less | Comparison::AtMost))
        {
            let (left, right) = (members[members.len() - 1], self.sum()?);
            conditions.push(self.add(Expression::Binary(Operator::Compare(sign), left, right), start)?);
            members.push(right);
        }
        let &[low, ref counters @ .., high] = &members[..] else { return Err(self.unexpected("`=`")) };
        let domain = self.add(Expression::Binary(Operator::Range, low, high), start)?;
        let level = |&counter: &ExpressionId| match self.expressions[counter] {
            Expression::Name(name) => Some(Level::new(vec![name], false, domain)),
            _ => None,
        };
        let levels: Option<Vec<Level>> = counters.iter().map(level).collect();
        let span = start..self.lexer.cursor.offset;
        let levels =
            levels.filter(|levels| !levels.is_empty()).ok_or_else(|| Fault::new(span, Mistake::NoRange))?;
        self.expect(&["}"], "`}`")?;
        let last = levels.len() - 1;
        self.binder(levels, conditions.into_iter().map(|condition| (last, condition)).collect(), start)
    }

    /// After `^`, LaTeX takes a group or one character, but people also type `^10`.
    fn upper_limit(&mut self) -> Read {
        if self.eat(&["{"]) {
            let high = self.nested(Self::sum)?;
            return self.expect(&["}"], "`}`").map(|()| high);
        }
        let start = self.start();
        let digits = self.lexer.cursor.take_while(|next| next.is_ascii_digit());
        let expression = match digits.parse() {
            Ok(number) => Expression::Literal(Value::Integer(number)),
            Err(_) => match self.lexer.cursor.take_if(char::is_alphabetic) {
                Some(letter) => Expression::Name(self.expressions.symbol(letter.encode_utf8(&mut [0; 4]))),
                None => return Err(self.unexpected("a value")),
            },
        };
        self.add(expression, start)
    }

    fn binder(
        &mut self,
        mut levels: Vec<Level>,
        conditions: Vec<(usize, ExpressionId)>,
        start: usize,
    ) -> Result<Binder, Fault> {
        let span = start..self.lexer.cursor.offset;
        let mut names: Vec<Symbol> = levels.iter().flat_map(|level| level.names.clone()).collect();
        names.sort_unstable_by_key(|name| name.index());
        let mut repeated =
            names.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| self.expressions.name(pair[0]));
        if let Some(name) = repeated.find(|name| &***name != "_") {
            return Err(Fault::new(span, Mistake::BoundTwice(name.to_string())));
        }
        plan::distribute(self.expressions, &mut levels, conditions);
        Ok(Binder { levels, span, connective: Connective::And, end: 0 })
    }

    /// Reads `i, (u, v) in`, if that comes next.
    fn patterns(&mut self) -> Option<Patterns> {
        let mut patterns = Vec::new();
        let is_read = self.attempt(|parser| {
            loop {
                let is_tuple = parser.eat(&["("]);
                let mut names = Vec::from_iter(parser.name());
                while is_tuple && parser.eat(&[","]) {
                    let Some(name) = parser.name() else { return false };
                    names.push(name);
                }
                if names.is_empty() || is_tuple && !parser.eat(&[")"]) {
                    return false;
                }
                patterns.push((names, is_tuple));
                if !parser.eat(&[","]) {
                    return parser.eat(IN);
                }
            }
        });
        is_read.then_some(patterns)
    }

    fn name(&mut self) -> Option<Symbol> {
        self.attempt(|parser| matches!(parser.word(), Ok(Some(Token::Name | Token::Vee))))
            .then(|| self.expressions.symbol(&self.lexer.word))
    }

    fn attempt_without_moving(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.lexer.mark();
        let succeeds = read(self);
        self.lexer.return_to(mark);
        succeeds
    }
}
