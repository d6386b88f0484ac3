//! Reading a text with its syntax and its data.

use std::io::Read;

use verdict_logic::syntax::{self, Caret, Data, Dialect, GROUND_LIMIT, Syntax};

use crate::{Error, Rules};

/// Reads formulas and models. For the usual syntax without data, [`str::parse`] is shorter.
///
/// ```
/// use verdict_sat::{Parser, Query};
///
/// let colouring = "
///     let colours = 2
///     forall v in Nodes: exactly(1, paint[v,c] for c in 1..colours)
///     forall (u, v) in Edges, c in 1..colours: !(paint[u,c] & paint[v,c])";
/// let triangle = r#"{"Nodes": ["a", "b", "c"], "Edges": [["a", "b"], ["b", "c"], ["a", "c"]]}"#;
/// let parser = Parser::new().data(triangle.as_bytes())?;
/// assert!(Query::new(&parser.parse(colouring)?).solve()?.is_none());
/// let rules = parser.set("colours", 3)?.parse(colouring)?;
/// assert_eq!(Query::new(&rules).count()?.to_u128(), Some(6));
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Parser {
    dialect: Dialect,
    data: Data,
    is_forced: bool,
}

impl Parser {
    /// A parser for the standard syntax.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads another syntax.
    pub fn syntax(mut self, syntax: Syntax) -> Self {
        self.dialect.syntax = syntax;
        self
    }

    /// Gives `^` a meaning, or with `None` leaves that to the syntax.
    pub fn caret(mut self, caret: Option<Caret>) -> Self {
        self.dialect.caret = caret;
        self
    }

    /// Gives or overrides a `let` for each key of a JSON object.
    ///
    /// # Errors
    /// If it is no object, or holds `null` or a number that is not whole.
    pub fn data(mut self, json: impl Read) -> Result<Self, Error> {
        self.data.read_json(json).map_err(Error::syntax)?;
        Ok(self)
    }

    /// Gives or overrides one `let`. The value is written as in a model, such as `8` or `{red, green}`.
    ///
    /// # Errors
    /// If it is not a value.
    pub fn set(mut self, name: &str, value: impl std::fmt::Display) -> Result<Self, Error> {
        self.data.set(&format!("{name}={value}")).map_err(Error::syntax)?;
        Ok(self)
    }

    /// Lifts the limit of 50 million operands on what a model may write out.
    pub fn force(self) -> Self {
        Self { is_forced: true, ..self }
    }

    /// The formulas of a text. Each instance of a `forall` that opens a line is a rule.
    ///
    /// # Errors
    /// If the text is not a list of formulas, or a model that cannot be written out.
    pub fn parse(&self, text: &str) -> Result<Rules, Error> {
        let limit = if self.is_forced { u64::MAX } else { GROUND_LIMIT };
        syntax::parse_model(text, &self.dialect, &self.data, limit)
            .map(Rules::of_source)
            .map_err(Error::syntax)
    }
}
