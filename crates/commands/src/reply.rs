//! A command's result, ready to be written.
//!
//! Whatever can refuse a result does so while the reply is made, so an error never follows a part of one.

use std::borrow::Cow;
use std::io::{self, Write};

use serde_json::Value;
use verdict_cnf::dimacs::{self, Dimacs};
use verdict_engine::Statistics;
use verdict_logic::syntax::{self, Notation, Style};
use verdict_logic::{Formula, NormalForm, Shape};
use verdict_render::{Block, Document, Language, Text, math};

use crate::method::Method;
use crate::{Context, Diagnostic, Format, Problem};

type Writer<'a> = dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'a;

/// What a command has found.
pub struct Reply<'a> {
    /// What the program exits with.
    pub exit_code: i32,
    /// The method that has decided, for a summary.
    pub method: Option<Method>,
    /// The engine's work, for the same.
    pub statistics: Option<Statistics>,
    write: Box<Writer<'a>>,
}

impl<'a> Reply<'a> {
    /// Writes the result. The sink should have a buffer.
    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        (self.write)(out)
    }

    /// Whatever `write` writes, with exit code 0.
    pub(crate) fn new(write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'a) -> Self {
        Self { exit_code: 0, method: None, statistics: None, write: Box::new(write) }
    }

    pub(crate) fn json(value: Value) -> Self {
        Self::new(move |out| {
            serde_json::to_writer(&mut *out, &value)?;
            writeln!(out)
        })
    }

    pub(crate) fn dimacs(file: Dimacs) -> Self {
        Self::new(move |out| dimacs::write_named(out, &file))
    }

    pub(crate) fn with_exit_code(self, exit_code: i32) -> Self {
        Self { exit_code, ..self }
    }
}

impl Context<'_> {
    /// A document in the format and the language asked for. CSV needs a table in it, and DOT and SVG a picture.
    pub(crate) fn document(&self, title: Text, blocks: Vec<Block>) -> Result<Reply<'static>, Diagnostic> {
        let (document, language) =
            (Document::new(title, blocks).with_brackets(self.brackets()), self.language());
        let refuse =
            |why: &str| self.wrong_format(why).help("give --format one of text, markdown, latex, html");
        let format =
            self.format().of_document().ok_or_else(|| refuse("this result is not a set of clauses"))?;
        format.check(&document).map_err(|error| refuse(&error.to_string()))?;
        Ok(Reply::new(move |out| {
            verdict_render::write(&document, format, language, out).map_err(|error| match error {
                verdict_render::Error::Io(error) => error,
                error => io::Error::other(error),
            })
        }))
    }

    pub(crate) fn as_text(&self, blocks: Vec<Block>) -> String {
        let document = Document::new(Text::default(), blocks).with_brackets(self.brackets());
        written(&document, verdict_render::Format::Text, self.language())
    }

    /// A formula as JSON has it: in ASCII, which any command reads.
    pub(crate) fn for_json(&self, formula: &Formula) -> Result<String, Diagnostic> {
        Ok(syntax::print(
            formula.arena(),
            formula.root(),
            formula.names(),
            Notation::Ascii.with(self.brackets()),
        )?)
    }

    /// The style of a formula that stands alone as text: the signs of the input, where any command reads those.
    pub(crate) fn style(&self, problem: &Problem) -> Style {
        let notation = Some(problem.notation()).filter(|&notation| notation != Notation::Algebra);
        notation.unwrap_or_default().with(self.brackets())
    }

    /// The formula in the notation of the input. Algebra would be misread by the next command of a pipeline, so it
    /// is for the screen, and only where its letters make no other formula.
    fn as_typed(&self, problem: &Problem, formula: &Formula) -> Result<String, Diagnostic> {
        let print = |style: Style| syntax::print(formula.arena(), formula.root(), formula.names(), style);
        if problem.notation() == Notation::Algebra && self.is_on_screen {
            let text = print(Notation::Algebra.with(self.brackets()))?;
            let mentioned = Formula::over_mentioned(formula.arena(), formula.root(), formula.names());
            if syntax::parse(&text, &self.dialect()).is_ok_and(|again| again.formula == mentioned) {
                return Ok(text);
            }
        }
        Ok(print(self.style(problem))?)
    }

    /// The blocks as comments, in front of DIMACS or of a solver's lines.
    pub(crate) fn comments(&self, blocks: Vec<Block>) -> String {
        let text = self.as_text(blocks);
        // The bar keeps a line such as `1 p` from being read back as the name of a variable.
        text.lines().map(|line| format!("c | {line}").trim_end().to_owned() + "\n").collect()
    }

    /// A formula that was made from the problem, in any format but JSON. As text without `--explain` it
    /// stands alone, and reads back. The working, if there is any, must end with the result.
    pub(crate) fn formula(
        &self,
        problem: &Problem,
        title: Text,
        result: &Formula,
        working: Vec<Block>,
    ) -> Result<Reply<'static>, Diagnostic> {
        if self.wants_dimacs(problem)
            && let Some(clauses) = NormalForm::recognize(result, Shape::Cnf)
        {
            return self.normal_form(problem, title, &clauses, working);
        }
        let result = &problem.hide_auxiliaries(Cow::Borrowed(result), self.is_forced())?;
        if self.format() == Format::Text && working.is_empty() {
            let text = self.as_typed(problem, result)?;
            return Ok(Reply::new(move |out| writeln!(out, "{text}")));
        }
        self.document(title, math::with_result(working, result))
    }

    /// The same for a normal form. Clauses are written as DIMACS if the input was.
    pub(crate) fn normal_form(
        &self,
        problem: &Problem,
        title: Text,
        result: &NormalForm,
        working: Vec<Block>,
    ) -> Result<Reply<'static>, Diagnostic> {
        if result.shape != Shape::Cnf || !self.wants_dimacs(problem) {
            return self.formula(problem, title, &result.to_formula(), working);
        }
        let (comments, file) =
            (self.comments(working), Reply::dimacs(problem.naming(&result.names).dimacs(&result.clauses)));
        Ok(Reply::new(move |out| out.write_all(comments.as_bytes()).and_then(|()| file.write(out))))
    }

    /// Whether a result that is clauses is to be written as DIMACS.
    pub(crate) fn wants_dimacs(&self, problem: &Problem) -> bool {
        match self.format() {
            Format::Text => problem.is_numbered() && !self.explains(),
            format => format == Format::Dimacs,
        }
    }
}

/// A formula with the usual symbols, to be set into a page.
pub fn formula_as_html(formula: &Formula) -> String {
    let document = Document::new(Text::default(), vec![Block::Paragraph(math::whole(formula))]);
    written(&document, verdict_render::Format::HtmlFragment, Language::English)
}

/// A document in a format that is known to hold it.
pub(crate) fn written(document: &Document, format: verdict_render::Format, language: Language) -> String {
    let mut text = Vec::new();
    verdict_render::write(document, format, language, &mut text)
        .expect("the format holds the document, and memory takes any text");
    String::from_utf8_lossy(&text).into_owned()
}
