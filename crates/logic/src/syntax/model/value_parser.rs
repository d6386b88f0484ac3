//! Reading values, by recursive descent.
//!
//! A sign means something else in a value than in a formula (`+`, `-`, `*`, `=`), so this reads characters and not
//! the formulas' tokens. From the loosest to the tightest: `or`, `and`, `not`, comparisons and `in`, `..`, `+` and
//! `-`, `*` with `/` and `mod`, a leading `-`, and lookups.

use super::expression::{
    Comparison, Expression, ExpressionId, Expressions, Function, HEIGHT_LIMIT, Operator,
};
use super::fault::{Fault, Mistake};
use super::value::{Kind, Value};
use crate::syntax::cursor::is_line_end;
use crate::syntax::lexer::Lexer;
use crate::syntax::spelling::Token;
use crate::syntax::{name, quoting};

pub(super) const IN: &[&str] = &["in", "dans", "∈", "\\in"];
pub(super) const TIMES: &[&str] = &["*", "·", "×", "⋅", "\\cdot", "\\times"];
pub(super) const MINUS: &[&str] = &["-", "−", "–"];
const DOTS: &[&str] = &["...", "..", "…", "\\dots", "\\ldots"];
const COMPARISONS: [(&[&str], Comparison); 6] = [
    (&["<=", "≤", "⩽", "\\leqslant", "\\leq", "\\le"], Comparison::AtMost),
    (&[">=", "≥", "⩾", "\\geqslant", "\\geq", "\\ge"], Comparison::AtLeast),
    (&["!=", "<>", "≠", "\\neq", "\\ne"], Comparison::Unequal),
    (&["==", "="], Comparison::Equal),
    (&["<"], Comparison::Less),
    (&[">"], Comparison::Greater),
];
/// Each bracket takes about ten frames of the stack.
const BRACKET_LIMIT: usize = HEIGHT_LIMIT / 4;

pub(super) type Read = Result<ExpressionId, Fault>;

pub(in crate::syntax) struct ValueParser<'p, 't, 'a> {
    pub(super) lexer: &'p mut Lexer<'t, 'a>,
    pub(super) expressions: &'p mut Expressions,
    /// Whether a value goes on over a line end, as it does inside brackets.
    pub(super) spans_lines: bool,
    depth: usize,
}

impl<'p, 't, 'a> ValueParser<'p, 't, 'a> {
    pub fn new(lexer: &'p mut Lexer<'t, 'a>, expressions: &'p mut Expressions, spans_lines: bool) -> Self {
        Self { lexer, expressions, spans_lines, depth: 0 }
    }

    pub fn value(&mut self) -> Read {
        self.chain(Self::conjunction, &[(&["or", "ou", "||", "∨", "\\lor"], Operator::Or)])
    }

    fn conjunction(&mut self) -> Read {
        self.chain(Self::negation, &[(&["and", "et", "&&", "∧", "\\land"], Operator::And)])
    }

    fn negation(&mut self) -> Read {
        let start = self.start();
        if !self.eat(&["not", "non", "!", "¬", "\\neg"]) {
            return self.comparisons();
        }
        let operand = self.nested(Self::negation)?;
        self.add(Expression::Not(operand), start)
    }

    /// `a < b <= c` says both.
    fn comparisons(&mut self) -> Read {
        let (start, mut left, mut whole) = (self.start(), self.range()?, None);
        while let Some(comparison) = self.comparison() {
            let right = self.range()?;
            let link = self.add(Expression::Binary(Operator::Compare(comparison), left, right), start)?;
            let joined = whole.map(|whole| self.add(Expression::Binary(Operator::And, whole, link), start));
            (left, whole) = (right, Some(joined.unwrap_or(Ok(link))?));
        }
        if let Some(whole) = whole {
            return Ok(whole);
        }
        let is_denied = self.eat(&["∉", "\\notin"]) || self.attempt(|it| it.eat(&["not"]) && it.eat(IN));
        if !is_denied && !self.eat(IN) {
            return Ok(left);
        }
        let domain = self.range()?;
        let member = self.add(Expression::Binary(Operator::In, left, domain), start)?;
        if is_denied { self.add(Expression::Not(member), start) } else { Ok(member) }
    }

    pub(super) fn comparison(&mut self) -> Option<Comparison> {
        COMPARISONS.iter().find(|(signs, _)| self.eat(signs)).map(|&(_, comparison)| comparison)
    }

    pub(super) fn range(&mut self) -> Read {
        let (start, low) = (self.start(), self.sum()?);
        if !self.eat(DOTS) {
            return Ok(low);
        }
        let high = self.sum()?;
        self.add(Expression::Binary(Operator::Range, low, high), start)
    }

    pub(super) fn sum(&mut self) -> Read {
        self.chain(Self::product, &[(&["+"], Operator::Add), (MINUS, Operator::Subtract)])
    }

    pub(super) const FACTORS: [(&'static [&'static str], Operator); 3] = [
        (TIMES, Operator::Multiply),
        (&["/", "÷"], Operator::Divide),
        (&["mod", "%", "\\bmod", "\\mod"], Operator::Modulo),
    ];

    pub(super) fn product(&mut self) -> Read {
        self.chain(Self::factor, &Self::FACTORS)
    }

    pub(super) fn factor(&mut self) -> Read {
        self.lexer.skip_blank_lines();
        let start = self.start();
        if self.eat(MINUS) {
            let operand = self.nested(Self::factor)?;
            return self.add(Expression::Negative(operand), start);
        }
        let mut value = self.atom()?;
        while self.lexer.cursor.eat("[") {
            let keys = self.nested(|parser| parser.entries(&["]"], "`]`"))?;
            value = self.add(Expression::Lookup(value, keys), start)?;
        }
        Ok(value)
    }

    pub(super) fn atom(&mut self) -> Read {
        let start = self.start();
        let brackets: [(&[&str], &[&str], &str, Kind); 3] = [
            (&["("], &[")"], "`)`", Kind::Tuple),
            (&["["], &["]"], "`]`", Kind::List),
            (&["{", "\\{"], &["}", "\\}"], "`}`", Kind::Set),
        ];
        if let Some((_, closer, expected, kind)) = brackets.into_iter().find(|bracket| self.eat(bracket.0)) {
            return self.nested(|parser| parser.collection(kind, closer, expected, start));
        }
        if self.eat(&["⟦", "\\llbracket"]) {
            let ends = self.nested(|parser| parser.entries(&["⟧", "\\rrbracket"], "`⟧`"))?;
            let &[low, high] = &ends[..] else { return Err(self.unexpected("the two ends of a range")) };
            return self.add(Expression::Binary(Operator::Range, low, high), start);
        }
        let expression = match self.word()? {
            Some(Token::Number) => Expression::Literal(Value::Integer(self.number(start)?)),
            Some(Token::Constant(value)) => Expression::Literal(Value::Truth(value)),
            Some(Token::Name)
                if self.lexer.cursor.slice(start..self.lexer.cursor.offset).starts_with(quoting::OPENERS) =>
            {
                Expression::Literal(Value::Word(self.lexer.word.as_str().into()))
            }
            Some(Token::Name | Token::Vee) => match function(&self.lexer.word) {
                Some(function) if self.lexer.cursor.eat("(") => {
                    let inside = self.lexer.cursor.offset - 1;
                    Expression::Call(
                        function,
                        self.nested(|it| it.collection(Kind::Tuple, &[")"], "`)`", inside))?,
                    )
                }
                _ => Expression::Name(self.expressions.symbol(&self.lexer.word)),
            },
            _ => {
                self.lexer.cursor.offset = start;
                return Err(self.unexpected("a value"));
            }
        };
        self.add(expression, start)
    }

    fn number(&mut self, start: usize) -> Result<i64, Fault> {
        let span = start..self.lexer.cursor.offset;
        if let [b'.', b'0'..=b'9', ..] = self.lexer.cursor.ahead().as_bytes() {
            return Err(Fault::new(span.start..span.end + 2, Mistake::Decimal));
        }
        self.lexer.word.parse().map_err(|_| Fault::new(span, Mistake::Overflow))
    }

    /// Reads what follows an opening bracket. One value in round brackets is that value.
    fn collection(&mut self, mut kind: Kind, closer: &[&str], expected: &'static str, start: usize) -> Read {
        let mut members = Vec::new();
        while !self.eat(closer) {
            if let ([low], true) = (&members[..], self.eat(DOTS)) {
                self.expect(&[","], "a comma")?;
                let range = Expression::Binary(Operator::Range, *low, self.sum()?);
                self.expect(closer, expected)?;
                return self.add(range, start);
            }
            members.push(self.value()?);
            if kind == Kind::Map || kind == Kind::Set && members.len() == 1 && self.is_before(&[":"]) {
                self.expect(&[":"], "a colon")?;
                members.push(self.value()?);
                kind = Kind::Map;
            }
            if members.len() == 1 + usize::from(kind == Kind::Map) && self.eat(&["for", "pour"]) {
                let binder = self.generator()?;
                self.expect(closer, expected)?;
                return self.add(Expression::Comprehension(kind, members, binder), start);
            }
            if !self.eat(&[","]) {
                self.expect(closer, expected)?;
                let is_range = |id| matches!(self.expressions[id], Expression::Binary(Operator::Range, ..));
                match members[..] {
                    [only] if kind == Kind::Tuple || is_range(only) => return Ok(only),
                    _ => break,
                }
            }
        }
        self.add(Expression::Collection(kind, members), start)
    }

    /// Reads values between commas, and the closing bracket.
    pub(super) fn entries(
        &mut self,
        closer: &[&str],
        expected: &'static str,
    ) -> Result<Vec<ExpressionId>, Fault> {
        let mut entries = vec![self.value()?];
        while self.eat(&[","]) {
            entries.push(self.value()?);
        }
        self.expect(closer, expected).map(|()| entries)
    }

    fn chain(&mut self, operand: fn(&mut Self) -> Read, operators: &[(&[&str], Operator)]) -> Read {
        let (start, mut left) = (self.start(), operand(self)?);
        while let Some(&(_, operator)) = operators.iter().find(|(signs, _)| self.eat(signs)) {
            let right = operand(self)?;
            left = self.add(Expression::Binary(operator, left, right), start)?;
        }
        Ok(left)
    }

    /// Reads something inside a bracket.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let (offset, spanned) = (self.lexer.cursor.offset, self.spans_lines);
        if self.depth == BRACKET_LIMIT {
            return Err(Fault::new(offset..offset, Mistake::TooDeep));
        }
        let opens = self.lexer.cursor.slice(0..offset).ends_with(['(', '[', '{', '⟦']);
        (self.depth, self.spans_lines) = (self.depth + 1, spanned || opens);
        let result = read(self);
        (self.depth, self.spans_lines) = (self.depth - 1, spanned);
        result
    }

    /// Reads a word, a number or a quoted name into the lexer's `word`, if one comes next.
    pub(super) fn word(&mut self) -> Result<Option<Token>, Fault> {
        let start = self.start();
        self.lexer
            .read_bare_word()
            .map_err(|error| Fault::new(start..self.lexer.cursor.offset.max(start), error.into_cause()))
    }

    pub(super) fn add(&mut self, expression: Expression, start: usize) -> Read {
        self.expressions.add(expression, start..self.lexer.cursor.offset)
    }

    /// Moves to the next character that counts, and gives its offset.
    pub(super) fn start(&mut self) -> usize {
        if self.spans_lines {
            self.lexer.skip_blank_lines()
        } else {
            self.lexer.skip_blanks()
        }
        self.lexer.cursor.offset
    }

    /// Moves over one of the signs, if it comes next and is not the start of a longer word or of an arrow.
    pub(super) fn eat(&mut self, signs: &[&str]) -> bool {
        self.attempt(|parser| {
            parser.start();
            let ahead = parser.lexer.cursor.ahead();
            let fits = |sign: &&&str| {
                ahead.strip_prefix(**sign).is_some_and(|rest| match sign.as_bytes() {
                    [b'\\', .., b'a'..=b'z'] => !rest.starts_with(|next: char| next.is_ascii_alphabetic()),
                    [.., b'a'..=b'z'] => !rest.starts_with(name::is_part),
                    b"/" => !rest.starts_with(['\\', '/', '*']),
                    b"!" => !rest.starts_with('='),
                    _ => !(MINUS.contains(sign) && rest.trim_start_matches('-').starts_with('>')),
                })
            };
            let length = signs.iter().find(fits).map_or(0, |sign| sign.len());
            parser.lexer.cursor.offset += length;
            length > 0
        })
    }

    pub(super) fn is_before(&mut self, signs: &[&str]) -> bool {
        let offset = self.lexer.cursor.offset;
        let is_next = self.eat(signs);
        self.lexer.cursor.offset = offset;
        is_next
    }

    /// Runs `read`, and goes back unless it says yes.
    pub(super) fn attempt(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.lexer.mark();
        let succeeds = read(self);
        if !succeeds {
            self.lexer.return_to(mark);
        }
        succeeds
    }

    pub(super) fn expect(&mut self, signs: &[&str], expected: &'static str) -> Result<(), Fault> {
        if self.eat(signs) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// The fault for whatever comes next.
    pub(super) fn unexpected(&mut self, expected: &'static str) -> Fault {
        let (end, start) = (self.lexer.cursor.offset, self.start());
        let ahead = self.lexer.cursor.ahead();
        let Some(first) = ahead.chars().next().filter(|&first| !is_line_end(first)) else {
            return Fault::new(end..end, Mistake::Unfinished(expected));
        };
        let found =
            &ahead[..ahead.find(|next| !name::is_part(next)).unwrap_or(ahead.len()).max(first.len_utf8())];
        let span = start..start + found.len();
        Fault::new(span, Mistake::Unexpected { expected, found: found.into() })
    }
}

fn function(word: &str) -> Option<Function> {
    Some(match word {
        "abs" => Function::Abs,
        "min" => Function::Min,
        "max" => Function::Max,
        "size" | "taille" => Function::Size,
        "sum" | "somme" => Function::Sum,
        _ => return None,
    })
}
