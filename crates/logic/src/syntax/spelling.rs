//! Every way to write a connective, a constant or a bracket.

use super::Notation;
use super::model::Comparison;
use super::program::Gathering;
use crate::Bound;
use crate::Connective::{self, And, Iff, Implies, Nand, Nor, Or, Xor};

/// The smallest part of a formula that has a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    /// A bare `v`: "or" where an operator is due, and a name elsewhere.
    Vee,
    Number,
    Constant(bool),
    Not,
    /// The `'` of Boolean algebra.
    Prime,
    /// `^`, which the lexer replaces by what it stands for.
    Caret,
    Binary(Connective),
    ImpliedBy,
    /// The sign of "xnor". The word is a name except where a connective is due.
    Xnor,
    /// A sign that can only open a quantifier, with the connective that this repeats.
    Quantifier(Connective),
    /// `⊢`, between the premises and the conclusion.
    Turnstile,
    /// `:=`.
    Defines,
    Count(Bound),
    /// An opening bracket, with the character that closes it.
    Open(char),
    Close(char),
    Comma,
    /// One or more line ends, with the blanks and comments between them.
    LineEnd,
    End,
}

impl Token {
    pub fn starts_operand(self) -> bool {
        use Token::{Constant, Count, Name, Not, Number, Open, Quantifier, Vee};
        matches!(self, Quantifier(_) | Name | Vee | Number | Constant(_) | Not | Count(_) | Open(_))
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Binary(_) | Self::ImpliedBy | Self::Xnor)
    }
}

/// How tightly a connective binds. Negation binds tighter than all of them.
pub(super) fn precedence(connective: Connective) -> u8 {
    match connective {
        And | Nand => 4,
        Xor => 3,
        Or | Nor => 2,
        Implies => 1,
        Iff => 0,
    }
}

/// Whether the connective may stand in a chain without brackets.
pub(super) fn chains(connective: Connective) -> bool {
    !matches!(connective, Nand | Nor)
}

/// The meaning of a word, in any letter case.
pub(super) fn keyword(word: &str) -> Option<Token> {
    let mut buffer = [0; "implique".len()];
    let lower = buffer.get_mut(..word.len())?;
    lower.copy_from_slice(word.as_bytes());
    lower.make_ascii_lowercase();
    Some(match &*lower {
        b"not" | b"non" => Token::Not,
        b"and" | b"et" => Token::Binary(And),
        b"xor" => Token::Binary(Xor),
        b"or" | b"ou" => Token::Binary(Or),
        b"implies" | b"implique" => Token::Binary(Implies),
        b"iff" | b"ssi" => Token::Binary(Iff),
        b"nand" => Token::Binary(Nand),
        b"nor" => Token::Binary(Nor),
        b"true" | b"vrai" => Token::Constant(true),
        b"false" | b"faux" => Token::Constant(false),
        b"exactly" => Token::Count(Bound::Exactly),
        b"atmost" => Token::Count(Bound::AtMost),
        b"atleast" => Token::Count(Bound::AtLeast),
        _ => return None,
    })
}

/// What a word makes of the list that follows it, in any letter case. Thresholds and comparisons are yet to be read.
pub(super) fn call(word: &str) -> Option<Gathering> {
    Some(match word.to_ascii_lowercase().as_str() {
        "and" | "et" => Gathering::Chain(And),
        "or" | "ou" => Gathering::Chain(Or),
        "xor" => Gathering::Chain(Xor),
        "implies" | "implique" => Gathering::Chain(Implies),
        "nand" => Gathering::Negated(And),
        "nor" => Gathering::Negated(Or),
        "xnor" => Gathering::Negated(Xor),
        "equivalent" | "iff" => Gathering::Equivalent,
        "ite" | "if" => Gathering::IfThenElse,
        "exactly" | "exactement" => Gathering::Count(Bound::Exactly, 0),
        "atmost" | "auplus" => Gathering::Count(Bound::AtMost, 0),
        "atleast" | "aumoins" => Gathering::Count(Bound::AtLeast, 0),
        "sum" | "somme" => Gathering::Sum(Comparison::Equal),
        _ => return None,
    })
}

/// The connective that a word repeats, if a binder follows it.
pub(super) fn quantifier(word: &str) -> Option<Connective> {
    let is_among = |words: [&str; 2]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
    is_among(["forall", "pourtout"]).then_some(And).or(is_among(["exists", "existe"]).then_some(Or))
}

/// The notation that a connective's sign is a mark of. Some are at home in several.
pub(super) fn notation_of(sign: &str) -> Option<Notation> {
    Some(match sign.as_bytes() {
        b"&" | b"|" => Notation::Ascii,
        b"&&" | b"||" => Notation::Code,
        [b'\\', b'a'..=b'z' | b'A'..=b'Z', ..] => Notation::Latex,
        [0x80..=0xff, ..] => Notation::Unicode,
        _ if ["and", "or", "not"].iter().any(|word| sign.eq_ignore_ascii_case(word)) => Notation::English,
        _ if ["et", "ou", "non"].iter().any(|word| sign.eq_ignore_ascii_case(word)) => Notation::French,
        _ => return None,
    })
}

/// The meaning of a LaTeX command, given without its backslash.
pub(super) fn command(name: &str) -> Option<Token> {
    Some(match name {
        "neg" | "lnot" | "sim" | "overline" | "bar" => Token::Not,
        "land" | "wedge" | "cdot" | "times" | "&" => Token::Binary(And),
        "oplus" | "veebar" | "neq" | "ne" | "nleftrightarrow" => Token::Binary(Xor),
        "lor" | "vee" => Token::Binary(Or),
        "to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "Longrightarrow" | "implies" | "supset" => {
            Token::Binary(Implies)
        }
        "gets" | "leftarrow" | "Leftarrow" | "longleftarrow" | "Longleftarrow" | "impliedby" => {
            Token::ImpliedBy
        }
        "leftrightarrow" | "Leftrightarrow" | "longleftrightarrow" | "Longleftrightarrow" | "iff"
        | "equiv" => Token::Binary(Iff),
        "uparrow" | "barwedge" => Token::Binary(Nand),
        "downarrow" => Token::Binary(Nor),
        "odot" => Token::Xnor,
        "forall" | "bigwedge" => Token::Quantifier(And),
        "exists" | "bigvee" => Token::Quantifier(Or),
        "vdash" | "models" | "vDash" | "therefore" => Token::Turnstile,
        "coloneq" | "coloneqq" => Token::Defines,
        "top" => Token::Constant(true),
        "bot" | "perp" => Token::Constant(false),
        "{" => Token::Open('}'),
        "}" => Token::Close('}'),
        "\\" => Token::LineEnd,
        _ => return None,
    })
}

/// The longest symbol at the start of the text, and its length in bytes.
#[inline]
pub(super) fn symbol(text: &str) -> Option<(Token, usize)> {
    let mut characters = text.chars().map(usual_form);
    let first = characters.next()?;
    if matches!(first, '(' | ')' | ',') {
        return Some((single_symbol(first)?, text.ceil_char_boundary(1)));
    }
    let mut next = || characters.next().unwrap_or(' ');
    // LaTeX builds its long arrows from two signs, and a PDF gives those back.
    let (token, length) = match [first, next(), next(), next()] {
        ['<', '-', '-', '>'] | ['<', '=', '=', '>'] => (Token::Binary(Iff), 4),
        ['<', '-' | '=', '>', _] => (Token::Binary(Iff), 3),
        ['←', '→', ..] => (Token::Binary(Iff), 2),
        ['-', '-', '>', _] | ['=', '=', '>', _] => (Token::Binary(Implies), 3),
        ['-' | '=', '>' | '→', ..] => (Token::Binary(Implies), 2),
        ['<', '=', '=', _] | ['<', '-', '-', ' ' | '\n' | '\r'] => (Token::ImpliedBy, 3),
        ['<', '-', ..] | ['←', '=', ..] | ['←', '-', ' ', _] => (Token::ImpliedBy, 2),
        ['=', '=', ..] => (Token::Binary(Iff), 2),
        ['!', '=', ..] => (Token::Binary(Xor), 2),
        ['&', '&', ..] | ['/', '\\', ..] => (Token::Binary(And), 2),
        ['|', '=', ..] => (Token::Turnstile, 2),
        ['|', '-', next, _] if next.is_whitespace() => (Token::Turnstile, 2),
        [':', '=', ..] => (Token::Defines, 2),
        ['|', '|', ..] | ['\\', '/', ..] => (Token::Binary(Or), 2),
        _ => (single_symbol(first)?, 1),
    };
    Some((token, text.chars().take(length).map(char::len_utf8).sum()))
}

/// The characters from U+F000 on are what Word's Symbol and Wingdings fonts leave in pasted text.
fn single_symbol(character: char) -> Option<Token> {
    Some(match character {
        '!' | '~' | '-' | '¬' | '∼' | '˜' | '￢' | '\u{f0d8}' => Token::Not,
        '&' | '∧' | '*' | '.' | '·' | '⋀' | '⋅' | '∙' | '•' | '∗' | '×' | '˄' | '\u{f0d9}' => {
            Token::Binary(And)
        }
        '⊕' | '⊻' | '⨁' | '≠' | '≢' | '↮' | '\u{f0c5}' => Token::Binary(Xor),
        '|' | '∨' | '+' | '⋁' | '∣' | '˅' | '\u{f0da}' => Token::Binary(Or),
        '→' | '⟶' | '⟹' | '⊃' | '➔' | '➡' | '\u{f0ae}' | '\u{f0de}' | '\u{f0e0}' | '\u{f0e8}' => {
            Token::Binary(Implies)
        }
        '←' | '⟵' | '⟸' => Token::ImpliedBy,
        '=' | '↔' | '⇔' | '⟷' | '⟺' | '≡' | '\u{f0ab}' | '\u{f0db}' | '\u{f0f3}' => {
            Token::Binary(Iff)
        }
        '↑' | '⊼' => Token::Binary(Nand),
        '↓' | '⊽' => Token::Binary(Nor),
        '⊙' => Token::Xnor,
        '∀' => Token::Quantifier(And),
        '∃' => Token::Quantifier(Or),
        '⊢' | '⊨' | '⊧' | '∴' => Token::Turnstile,
        '≔' | '≝' => Token::Defines,
        '⊤' => Token::Constant(true),
        '⊥' | '⟂' => Token::Constant(false),
        '\'' | '’' | '′' | 'ʼ' => Token::Prime,
        '^' | 'ˆ' => Token::Caret,
        '(' => Token::Open(')'),
        '[' => Token::Open(']'),
        '{' => Token::Open('}'),
        ')' | ']' | '}' => Token::Close(character),
        ',' => Token::Comma,
        _ => return None,
    })
}

/// One character for all those that play the same part in a longer symbol.
#[inline]
fn usual_form(character: char) -> char {
    match character {
        '−' | '\u{2010}'..='\u{2014}' => '-',
        '⇒' => '→',
        '⇐' => '←',
        // Full-width forms lie at a fixed distance from ASCII.
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    }
}
