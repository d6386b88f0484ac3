//! What can be wrong with a model. A fault is cheap to make, and gets its line and column only if it is reported.

use super::expression::HEIGHT_LIMIT;
use crate::syntax::cursor::Cursor;
use crate::syntax::error::{Cause, Error};
use crate::syntax::program::Span;

#[derive(Debug, thiserror::Error)]
pub(in crate::syntax) enum Mistake {
    #[error("expected {expected}, found `{found}`")]
    Unexpected { expected: &'static str, found: String },
    #[error("expected {0}, found the end of the line")]
    Unfinished(&'static str),
    #[error("expected {expected}, found {found}")]
    Type { expected: &'static str, found: String },
    #[error("`{0}` has no value")]
    Unbound(String),
    #[error("`{0}` is bound twice here")]
    BoundTwice(String),
    #[error("a number is whole, and has no decimals")]
    Decimal,
    #[error("this number is too large")]
    Overflow,
    #[error("this divides by zero")]
    DivisionByZero,
    #[error("the index {index} is outside the list, whose length is {length}")]
    Outside { index: i64, length: usize },
    #[error("the map has no key {0}")]
    NoKey(String),
    #[error("the map has the key {0} twice")]
    KeyTwice(String),
    #[error("there is no least or greatest of no numbers")]
    Empty,
    #[error("this value is nested too deeply")]
    TooDeep,
    #[error("`{0}` is a value, and a formula cannot compare it")]
    Compared(String),
    #[error("this quantifier has no range")]
    NoRange,
    #[error("`{0}` is already defined")]
    Redefined(String),
    #[error("`{0}` is used as a variable before its definition ends")]
    DefinedLate(String),
    #[error("a formula follows a sequent")]
    AfterSequent,
    #[error("no variable belongs to the family `{0}`")]
    NoFamily(String),
    #[error("the variables of `{0}` do not all have one, two or three indices")]
    NoGrid(String),
    #[error("the model has over {0} operands when it is written out, which is the limit")]
    TooLarge(u64),
    #[error("the model tries over {0} bindings, which is the limit")]
    TooSlow(u64),
    #[error("the data is not valid: {0}")]
    Json(String),
}

impl Mistake {
    pub fn help(&self) -> Option<String> {
        Some(match self {
            Self::Unexpected { .. } | Self::Unfinished(_) | Self::Type { .. } => return None,
            Self::Unbound(name) => {
                format!(
                    "give it one with `let {name} = …`, `--set {name}=…` or `--data`, or bind it with `forall`"
                )
            }
            Self::BoundTwice(_) => "give each loop a name of its own".into(),
            Self::Decimal => "multiply all weights and bounds by a power of ten".into(),
            Self::Overflow => {
                "numbers stay within 2^63, and the weights of a sum add up to less than 2^62".into()
            }
            Self::DivisionByZero | Self::NoKey(_) | Self::Empty => "leave this case out with `if`".into(),
            Self::Outside { .. } => "a list is indexed from 1".into(),
            Self::KeyTwice(_) => "remove one of the two".into(),
            Self::TooDeep => {
                format!("name some of its parts with `let`, so that at most {HEIGHT_LIMIT} nest")
            }
            Self::Compared(_) => {
                "a condition goes before the colon, as in `forall i in S, j in S if i != j: …`".into()
            }
            Self::NoRange => {
                "propositional logic has only finite ones, as in `forall i in 1..3: p[i]`".into()
            }
            Self::Redefined(_) => "give each definition a name of its own".into(),
            Self::DefinedLate(_) => "define a name before it is used; for an equivalence, write `<->`".into(),
            Self::AfterSequent => "put the premises first, and the conclusion last".into(),
            Self::NoFamily(_) => "the family of `q[1,2]` and of `q_1` is `q`".into(),
            Self::NoGrid(_) => "in a grid, `q[r,c]` marks a cell, and `s[r,c,d]` puts `d` in it".into(),
            Self::TooLarge(_) | Self::TooSlow(_) => "make its ranges smaller, or give --force".into(),
            Self::Json(_) => {
                "give one JSON object, whose values are whole numbers, strings, booleans, lists and objects"
                    .into()
            }
        })
    }
}

pub(in crate::syntax) struct Fault(Box<(Span, Cause, String)>);

impl Fault {
    pub fn new(span: Span, cause: impl Into<Cause>) -> Self {
        Self(Box::new((span, cause.into(), String::new())))
    }

    pub(super) fn cause(&self) -> &Cause {
        &self.0.1
    }

    /// Notes what was bound, unless an inner loop has done so.
    pub(super) fn under(mut self, bindings: impl FnOnce() -> String) -> Self {
        if self.0.2.is_empty() {
            self.0.2 = bindings();
        }
        self
    }

    pub fn placed(self, cursor: &mut Cursor<'_, '_>) -> Error {
        let (span, cause, bindings) = *self.0;
        match cause {
            Cause::Empty => Error::without_place(cause),
            _ => cursor.error(span, |_| cause).under(bindings),
        }
    }
}
