//! Truth tables and implication graphs, which draw themselves in a notebook and print as text.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::Value;
use verdict_sat::{Command, Error, ErrorKind};

use crate::errors::{choose, exception};

/// A longer table would hang a notebook, so it shows only its summary there.
const MOST_SHOWN_ROWS: u64 = 1 << 10;
const FORMATS: [&str; 7] = ["text", "markdown", "csv", "latex", "dot", "svg", "html"];

/// A command that can be run again in any format.
struct Drawing(Command);

impl Drawing {
    /// Also gives the command's JSON.
    fn new(command: Command, explain: bool, lang: &str) -> PyResult<(Self, Value)> {
        let command = command.option("lang", choose("lang", lang, &[("en", "en"), ("fr", "fr")])?);
        let report = command.clone().flag("json").run().map_err(refusal)?;
        let data = serde_json::from_str(report.text()).expect("the command writes JSON");
        Ok((Self(if explain { command.flag("explain") } else { command }), data))
    }

    fn write(&self, format: &str) -> PyResult<String> {
        // Its size has been accepted already.
        let report = self.0.clone().flag("force").option("format", format).run().map_err(refusal)?;
        Ok(report.text().to_owned())
    }

    fn render(&self, format: &str) -> PyResult<String> {
        self.write(choose("format", format, &FORMATS.map(|name| (name, name)))?)
    }

    fn html(&self) -> PyResult<String> {
        self.write("html-fragment").map(|fragment| embedded(&fragment))
    }
}

/// The advice that follows a command's error names flags, which these classes do not have.
fn refusal(error: Error) -> PyErr {
    let message = error.to_string();
    let cause = message.split_once("; ").map_or(&*message, |(cause, _)| cause);
    match error.kind() {
        ErrorKind::TooLarge => {
            PyValueError::new_err(format!("{cause}; count(), models() and valid() need no table"))
        }
        _ if message.contains("; give --") => PyValueError::new_err(cause.to_owned()),
        _ => exception(error),
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

/// A notebook would take what stands between two dollar signs in a name for LaTeX, but for these classes.
pub fn embedded(fragment: &str) -> String {
    format!("<div class=\"tex2jax_ignore mathjax_ignore\">\n{fragment}</div>")
}

/// A formula's truth table.
#[pyclass(frozen, module = "verdict_sat")]
pub struct Table {
    drawing: Drawing,
    /// The names of the variables, in the order of the columns.
    #[pyo3(get)]
    variables: Vec<String>,
    /// How many valuations there are.
    #[pyo3(get)]
    rows: u64,
    /// How many of them make the formula true.
    #[pyo3(get)]
    true_rows: u64,
    /// "tautology", "contradiction" or "contingent".
    #[pyo3(get)]
    kind: String,
}

impl Table {
    pub fn new(command: Command, steps: bool, is_map: bool, explain: bool, lang: &str) -> PyResult<Self> {
        let view = if is_map { Some("karnaugh") } else { steps.then_some("steps") };
        let (drawing, data) = Drawing::new(view.into_iter().fold(command, Command::flag), explain, lang)?;
        let [rows, true_rows] = ["rows", "true_rows"].map(|key| data[key].as_u64().unwrap_or_default());
        let variables = items(&data["variables"]).map(text).collect();
        Ok(Self { drawing, variables, rows, true_rows, kind: text(&data["kind"]) })
    }
}

#[pymethods]
impl Table {
    /// The table as "text", "markdown", "csv", "latex" or "html", and a Karnaugh map also as "svg".
    fn render(&self, format: &str) -> PyResult<String> {
        self.drawing.render(format)
    }

    fn __str__(&self) -> PyResult<String> {
        self.drawing.write("text")
    }

    fn __repr__(&self) -> PyResult<String> {
        let Self { rows, true_rows, kind, .. } = self;
        if *rows > MOST_SHOWN_ROWS {
            return Ok(format!(
                "<truth table of {rows} rows, {true_rows} true, {kind}; print() shows them all>"
            ));
        }
        Ok(self.drawing.write("text")?.trim_end().to_owned())
    }

    fn _repr_html_(&self) -> PyResult<Option<String>> {
        (self.rows <= MOST_SHOWN_ROWS).then(|| self.drawing.html()).transpose()
    }
}

/// The implication graph of clauses of at most two literals.
#[pyclass(frozen, module = "verdict_sat")]
pub struct Graph {
    drawing: Drawing,
    is_explained: bool,
    /// Each edge as a pair of literals, written "p" or "!p".
    #[pyo3(get)]
    edges: Vec<(String, String)>,
    /// The strongly connected components.
    #[pyo3(get)]
    components: Vec<Vec<String>>,
}

impl Graph {
    pub fn new(command: Command, is_explained: bool, lang: &str) -> PyResult<Self> {
        let (drawing, data) = Drawing::new(command, is_explained, lang)?;
        let edges = items(&data["edges"]).map(|edge| (text(&edge[0]), text(&edge[1]))).collect();
        let components =
            items(&data["components"]).map(|members| items(members).map(text).collect()).collect();
        Ok(Self { drawing, is_explained, edges, components })
    }
}

#[pymethods]
impl Graph {
    /// The graph as "text", "markdown", "csv", "latex", "dot", "svg" or "html".
    fn render(&self, format: &str) -> PyResult<String> {
        self.drawing.render(format)
    }

    fn __repr__(&self) -> PyResult<String> {
        Ok(self.drawing.write("text")?.trim_end().to_owned())
    }

    /// The working has no place in a picture, and comes as HTML.
    fn _repr_svg_(&self) -> PyResult<Option<String>> {
        (!self.is_explained).then(|| self.drawing.write("svg")).transpose()
    }

    fn _repr_html_(&self) -> PyResult<Option<String>> {
        self.is_explained.then(|| self.drawing.html()).transpose()
    }
}
