//! Any command of the program. `verdict_sat.run` has turned its arguments into plain values.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use verdict_sat::{Command, Product};

use crate::formula::Formula;
use crate::literals::clauses;
use crate::signals::ask;

const PRODUCTS: [(&str, Product); 3] =
    [("proof", Product::Proof), ("lrat", Product::Lrat), ("core", Product::Core)];

#[derive(FromPyObject)]
pub enum Input<'py> {
    Formula(Bound<'py, Formula>),
    Text(String),
    /// With its name.
    File(String, Bound<'py, PyBytes>),
    Clauses(Bound<'py, PyAny>),
}

/// The text, the exit code, the warnings, and each product with its name.
type Result<'py> = (String, i32, Vec<String>, Vec<(&'static str, Bound<'py, PyBytes>)>);

/// An option is `name` or `name=value`. The evidence comes with whether it is a model.
#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "each is a keyword of `run`")]
pub fn run_command<'py>(
    py: Python<'py>,
    name: &str,
    inputs: Vec<Input<'py>>,
    options: Vec<String>,
    data: Option<Bound<'py, PyBytes>>,
    kept: Vec<String>,
    evidence: Option<(Bound<'py, PyBytes>, bool)>,
    timeout: Option<f64>,
) -> PyResult<Result<'py>> {
    let mut command = options.iter().fold(Command::new(name), |command, option| command.flag(option));
    command = data.iter().fold(command, |command, json| command.data(json.as_bytes()));
    for input in inputs {
        command = match input {
            Input::Formula(formula) => formula.get().add_to(command),
            Input::Text(text) => command.text(&text),
            Input::File(name, contents) => command.file(&name, contents.as_bytes()),
            Input::Clauses(list) => command.input(&clauses(&list)?),
        };
    }
    for (_, product) in PRODUCTS.into_iter().filter(|(name, _)| kept.iter().any(|it| it == name)) {
        command = command.keep(product);
    }
    if let Some((bytes, is_model)) = evidence {
        command = if is_model { command.model(bytes.as_bytes()) } else { command.proof(bytes.as_bytes()) };
    }
    let report = ask(py, timeout, |limits| command.limits(limits).run())?;
    let products =
        PRODUCTS.into_iter().filter_map(|(name, it)| Some((name, PyBytes::new(py, report.product(it)?))));
    Ok((report.text().to_owned(), report.exit_code(), report.warnings().to_vec(), products.collect()))
}
