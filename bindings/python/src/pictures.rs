//! Truth tables and implication graphs, which draw themselves in a notebook and print as text.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use verdict_logic::clausal::ImplicationGraph;
use verdict_logic::convert::GROUP_LIMIT;
use verdict_logic::minimal::karnaugh_map;
use verdict_logic::{Classification, NormalForm, Shape, TABLE_LIMIT, truth_table};
use verdict_render::explain::clausal::{drawn_graph, explained_graph};
use verdict_render::explain::{self, table::TableView};
use verdict_render::{Block, Document, Format, Language, Text, math, text};
use verdict_sat::{Formula, forms, methods};

use crate::errors::{choose, exception};

/// A longer table would hang a notebook, so it shows only its summary there.
const MOST_SHOWN_ROWS: u64 = 1 << 10;
const FORMATS: [(&str, Format); 7] = [
    ("text", Format::Text),
    ("markdown", Format::Markdown),
    ("csv", Format::Csv),
    ("latex", Format::Latex),
    ("dot", Format::Dot),
    ("svg", Format::Svg),
    ("html", Format::Html),
];

pub fn language(word: &str) -> PyResult<Language> {
    choose("lang", word, &[("en", Language::English), ("fr", Language::French)])
}

fn refusal(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn written(title: Text, blocks: Vec<Block>, format: Format, language: Language) -> PyResult<String> {
    let mut bytes = Vec::new();
    verdict_render::write(&Document::new(title, blocks), format, language, &mut bytes).map_err(refusal)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A notebook would take what stands between two dollar signs in a name for LaTeX, but for these classes.
fn embedded(fragment: String) -> String {
    format!("<div class=\"tex2jax_ignore mathjax_ignore\">\n{fragment}</div>")
}

/// A formula with the usual symbols, as HTML.
pub fn formula(formula: &Formula) -> String {
    let blocks = vec![Block::Paragraph(math::whole(formula.__inner()))];
    embedded(written(Text::default(), blocks, Format::HtmlFragment, Language::English).unwrap_or_default())
}

/// A formula's truth table.
#[pyclass(frozen, module = "verdict_sat")]
pub struct Table {
    formula: Formula,
    view: TableView,
    is_map: bool,
    language: Language,
    /// How many valuations there are.
    #[pyo3(get)]
    rows: u64,
    /// How many of them make the formula true.
    #[pyo3(get)]
    true_rows: u64,
    /// "tautology", "contradiction" or "contingent".
    #[pyo3(get)]
    kind: &'static str,
}

impl Table {
    pub fn new(
        formula: &Formula,
        steps: bool,
        is_map: bool,
        working: bool,
        language: Language,
    ) -> PyResult<Self> {
        if is_map {
            karnaugh_map(formula.__inner()).map_err(refusal)?;
        }
        let table = truth_table(formula.__inner(), TABLE_LIMIT)
            .map_err(|error| refusal(format!("{error}; count(), models() and valid() need no table")))?;
        let tally = table.tally();
        let kind = match tally.classification() {
            Classification::Tautology => "tautology",
            Classification::Contradiction => "contradiction",
            Classification::Contingent => "contingent",
        };
        let (view, rows, true_rows) =
            (TableView { steps, working, bare: false }, tally.rows, tally.true_rows);
        Ok(Self { formula: formula.clone(), view, is_map, language, rows, true_rows, kind })
    }

    fn write(&self, format: Format) -> PyResult<String> {
        let formula = self.formula.__inner();
        if self.is_map {
            let blocks = explain::minimal::karnaugh(
                formula,
                karnaugh_map(formula).map_err(refusal)?,
                self.view.working,
            );
            return written(text!("Karnaugh map", "Tableau de Karnaugh"), blocks, format, self.language);
        }
        let view = TableView { bare: format == Format::Csv, ..self.view };
        let blocks = explain::table::truth_table(truth_table(formula, TABLE_LIMIT).map_err(refusal)?, view);
        written(text!("Truth table", "Table de vérité"), blocks, format, self.language)
    }
}

#[pymethods]
impl Table {
    /// The names of the variables, in the order of the columns.
    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.formula.variables().collect()
    }

    /// The table as "text", "markdown", "csv", "latex" or "html", and a Karnaugh map also as "svg".
    fn render(&self, format: &str) -> PyResult<String> {
        self.write(choose("format", format, &FORMATS)?)
    }

    fn __str__(&self) -> PyResult<String> {
        self.write(Format::Text)
    }

    fn __repr__(&self) -> PyResult<String> {
        let Self { rows, true_rows, kind, .. } = self;
        if *rows > MOST_SHOWN_ROWS {
            return Ok(format!(
                "<truth table of {rows} rows, {true_rows} true, {kind}; print() shows them all>"
            ));
        }
        Ok(self.write(Format::Text)?.trim_end().to_owned())
    }

    fn _repr_html_(&self) -> PyResult<Option<String>> {
        (self.rows <= MOST_SHOWN_ROWS).then(|| self.write(Format::HtmlFragment).map(embedded)).transpose()
    }
}

/// The implication graph of clauses of at most two literals.
#[pyclass(frozen, module = "verdict_sat")]
pub struct Graph {
    /// A conjunction of clauses.
    clauses: Formula,
    is_explained: bool,
    language: Language,
    /// Each edge as a pair of literals, written "p" or "!p".
    #[pyo3(get)]
    edges: Vec<(String, String)>,
    /// The strongly connected components.
    #[pyo3(get)]
    components: Vec<Vec<String>>,
}

impl Graph {
    pub fn new(formula: &Formula, is_explained: bool, language: Language) -> PyResult<Self> {
        let clauses = match formula.clauses() {
            Some(_) => formula.clone(),
            None => forms::to_cnf(formula, GROUP_LIMIT).map_err(exception)?,
        };
        let graph = methods::ImplicationGraph::new(&clauses).map_err(exception)?;
        let text = |literal: &verdict_sat::Literal| {
            format!("{}{}", if literal.is_positive() { "" } else { "!" }, literal.name())
        };
        let edges = graph.edges().iter().map(|(from, to)| (text(from), text(to))).collect();
        let components =
            graph.components().iter().map(|members| members.iter().map(text).collect()).collect();
        Ok(Self { clauses, is_explained, language, edges, components })
    }

    fn write(&self, format: Format) -> PyResult<String> {
        let form = NormalForm::recognize(self.clauses.__inner(), Shape::Cnf).expect("the formula is clauses");
        let graph = ImplicationGraph::new(&form).map_err(refusal)?;
        let blocks = match self.is_explained {
            true => explained_graph(&form, &graph).1,
            false => vec![drawn_graph(&graph, &graph.components(|_| ()), &form.names)],
        };
        written(text!("Implication graph", "Graphe d'implication"), blocks, format, self.language)
    }
}

#[pymethods]
impl Graph {
    /// The graph as "text", "markdown", "csv", "latex", "dot", "svg" or "html".
    fn render(&self, format: &str) -> PyResult<String> {
        self.write(choose("format", format, &FORMATS)?)
    }

    fn __repr__(&self) -> PyResult<String> {
        Ok(self.write(Format::Text)?.trim_end().to_owned())
    }

    /// The working has no place in a picture, and comes as HTML.
    fn _repr_svg_(&self) -> PyResult<Option<String>> {
        (!self.is_explained).then(|| self.write(Format::Svg)).transpose()
    }

    fn _repr_html_(&self) -> PyResult<Option<String>> {
        self.is_explained.then(|| self.write(Format::HtmlFragment).map(embedded)).transpose()
    }
}
