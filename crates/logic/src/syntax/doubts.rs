//! Places where a text is well formed, but is likely to mean something else in the notation of its author.
//!
//! Nothing is guessed in silence. Each kind of doubt gives at most one warning, which shows how its statement was
//! read and names the syntax that reads it the other way. The signs that a text uses are counted here too.

use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use super::program::Span;
use super::{Notation, Syntax, Warning, name, spelling};
use crate::Names;

/// Among more variables than this, `T` and `F` are two of many.
const FEW_VARIABLES: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    /// `F = p -> q`.
    NamedFormula,
    /// `A ≡ B ≡ C`.
    Calculation,
    /// `T`, `V` or `F`.
    Constant(char),
    /// `PvQ`.
    Vee,
    LabelAsVariable,
    /// `a == 1 && b`.
    Comparison,
    /// `net.ipv4`.
    Dot,
}

/// What has been seen between two brackets.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    has_identity: bool,
    has_equality: bool,
    has_inequality: bool,
    has_and: bool,
    has_or: bool,
}

pub(super) struct Case {
    doubt: Doubt,
    span: Span,
    /// The head of its statement.
    pub head: usize,
    /// That statement with its brackets, once it has been built.
    pub reading: Option<String>,
}

#[derive(Default)]
pub(super) struct Doubts {
    pub cases: Vec<Case>,
    /// Those of the statements that have ended.
    labels: FxHashSet<String>,
    /// How many signs each notation has had.
    signs: [usize; Notation::ALL.len()],
}

impl Doubts {
    pub fn note(&mut self, lexer: &Lexer<'_, '_>, doubt: Doubt, span: Span, head: usize) {
        let applies = match lexer.dialect.syntax {
            Syntax::Standard => true,
            Syntax::Algebra => matches!(doubt, Doubt::NamedFormula | Doubt::LabelAsVariable),
            Syntax::Code => doubt == Doubt::LabelAsVariable,
            Syntax::Course | Syntax::Limboole => false,
        };
        if applies && self.cases.iter().all(|case| case.doubt != doubt) {
            self.cases.push(Case { doubt, span, head, reading: None });
        }
    }

    pub fn note_label(&mut self, label: String) {
        self.labels.insert(label);
    }

    /// For the last token, a name that has not been seen before.
    pub fn note_new_name(&mut self, lexer: &Lexer<'_, '_>, head: usize) {
        let doubt = match lexer.text() {
            _ if !self.labels.is_empty() && self.labels.contains(&lexer.word) => Doubt::LabelAsVariable,
            letter @ ("T" | "V" | "F") => Doubt::Constant(letter.as_bytes()[0].into()),
            word if name::is_disjunction(word) => Doubt::Vee,
            _ => return,
        };
        self.note(lexer, doubt, lexer.span.clone(), head);
    }

    /// For the last token, a binary connective.
    pub fn note_connective(&mut self, lexer: &mut Lexer<'_, '_>, signs: &mut Signs, head: usize) {
        self.note_sign(lexer.text());
        if lexer.text() == "." && is_inside_name(lexer) {
            return self.note(lexer, Doubt::Dot, lexer.span.clone(), head);
        }
        match lexer.text() {
            "==" => signs.has_equality = true,
            "!=" => signs.has_inequality = true,
            "&&" => signs.has_and = true,
            "||" => signs.has_or = true,
            _ if lexer.is_identity() && std::mem::replace(&mut signs.has_identity, true) => {
                return self.note(lexer, Doubt::Calculation, lexer.span.clone(), head);
            }
            _ => return,
        }
        if signs.has_equality && (signs.has_and || signs.has_or) || signs.has_inequality && signs.has_and {
            self.note(lexer, Doubt::Comparison, lexer.span.clone(), head);
        }
    }

    pub fn note_sign(&mut self, sign: &str) {
        if let Some(notation) = spelling::notation_of(sign) {
            self.signs[notation as usize] += 1;
        }
    }

    /// The notation that most signs were in.
    pub fn notation(&self) -> Notation {
        let used = Notation::ALL.into_iter().filter(|&notation| self.signs[notation as usize] > 0);
        used.max_by_key(|&notation| self.signs[notation as usize]).unwrap_or_default()
    }

    /// The warnings, given the variables that the text has turned out to have.
    pub fn into_warnings(self, lexer: &mut Lexer<'_, '_>, names: &Names) -> Vec<Warning> {
        let is_named =
            |span: &Span| self.cases.iter().any(|it| it.doubt == Doubt::NamedFormula && it.span == *span);
        let mut has_constant = false;
        let cases = self.cases.iter().filter(|case| match case.doubt {
            Doubt::Constant(letter) => {
                !is_named(&case.span)
                    && stands_apart(letter, names)
                    && !std::mem::replace(&mut has_constant, true)
            }
            _ => true,
        });
        cases.map(|case| case.warning(lexer)).collect()
    }
}

impl Case {
    fn warning(&self, lexer: &mut Lexer<'_, '_>) -> Warning {
        let place = lexer.cursor.place(self.span.clone());
        let found = &place.excerpt[place.span.clone()];
        let (message, help) = match self.doubt {
            Doubt::NamedFormula => (
                format!("`{found}` is a variable here, and `=` means \"equivalent\""),
                format!("to name the formula, write `{found} := …`, or use `--syntax course`"),
            ),
            Doubt::Calculation => (
                format!("a chain of `{found}` groups to the left, and is no calculation"),
                "`--syntax course` reads it as \"each member is equivalent to the next\"".into(),
            ),
            Doubt::Constant(_) => (
                format!("`{found}` is a variable here, and no constant"),
                "write `true` or `false`, or use `--syntax course`".into(),
            ),
            Doubt::Vee => (
                format!("`{found}` is one variable here"),
                "put spaces around the `v`, or use `--syntax course`".into(),
            ),
            Doubt::LabelAsVariable => (
                format!("`{found}` is a new variable here, and not the formula with that label"),
                format!("name the formula with `{found} := …`, or use `--syntax course`"),
            ),
            Doubt::Comparison => (
                "`==` and `!=` bind less tightly than `&&` here".into(),
                "put each comparison in brackets, or use `--syntax code`".into(),
            ),
            Doubt::Dot => (
                "the `.` means \"and\" here".into(),
                "put a name with a dot in double quotes, or use `--syntax code`".into(),
            ),
        };
        let message = match &self.reading {
            Some(reading) => format!("{message}: this is read as `{reading}`"),
            None => message,
        };
        Warning { message, help, place }
    }
}

/// Whether the `.` that is the last token touches two words, of which one is more than a letter with a number.
fn is_inside_name(lexer: &mut Lexer<'_, '_>) -> bool {
    let is_long =
        |word: &str| word.chars().filter(|next| next.is_alphabetic()).count() > 1 && !word.contains('_');
    let before = lexer.cursor.slice(lexer.previous.clone());
    let (touches, follows_word) =
        (lexer.previous.end == lexer.span.start && before.ends_with(name::is_part), is_long(before));
    let after = lexer.cursor.ahead().split(|next| !name::is_part(next)).next().unwrap_or_default();
    touches && !after.is_empty() && (follows_word || is_long(after))
}

/// Whether a letter is no part of a run such as `F`, `G`, `H`, in a formula of few variables.
fn stands_apart(letter: char, names: &Names) -> bool {
    let neighbours = match letter {
        'F' => ["E", "G"],
        'T' => ["S", "U"],
        _ => ["U", "W"],
    };
    names.len() <= FEW_VARIABLES && neighbours.iter().all(|neighbour| names.find(neighbour).is_none())
}
