//! Any command of the program, run in this process on inputs in memory.

mod memory;

use std::io::Cursor;

use verdict_commands::{Context, Evidence, Kind, Language, Request, Source, carry_out, read_data};

use self::memory::Memory;
use crate::{Error, Input, Limits};

/// A command of the `verdict` program, with the same options and the same result.
///
/// This is the way to explanations, documents and pictures, to proofs, and to `check`. For a result as a value,
/// use a [`Query`](crate::Query). The options are those of the manual, without their dashes and without the ones
/// about files, time and memory.
///
/// ```
/// use verdict_sat::{Command, Product};
///
/// let lesson = Command::new("valid").text("p | !p").option("method", "quine").flag("explain");
/// assert!(lesson.option("lang", "fr").option("format", "latex").run()?.text().contains("tautologie"));
///
/// let square = "(p | q) & (p | !q) & (!p | q) & (!p | !q)";
/// let refuted = Command::new("solve").text(square).keep(Product::Proof).run()?;
/// let proof = refuted.product(Product::Proof).expect("it was asked for");
/// assert_eq!(Command::new("check").text(square).proof(proof).run()?.exit_code(), 0);
/// # Ok::<(), verdict_sat::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Command {
    name: String,
    options: Vec<String>,
    sources: Vec<Source>,
    data: Vec<Vec<u8>>,
    limits: Limits,
    products: Vec<Product>,
    /// With whether it is a model.
    evidence: Option<(Vec<u8>, bool)>,
}

/// What a command can write beside its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Product {
    /// The proof of `solve`: binary DRAT, unless the flags `no-binary` or `lrat` say otherwise.
    Proof,
    /// The trimmed LRAT that `check` makes of a DRAT proof.
    Lrat,
    /// The clauses that `check` finds a DRAT proof to use, as DIMACS.
    Core,
}

/// What a [`Command`] has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    text: String,
    exit_code: i32,
    warnings: Vec<String>,
    products: Vec<(Product, Vec<u8>)>,
}

impl Report {
    /// What the program prints, less its closing summary. Under the flag `json` it is JSON.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the program exits with, such as 10 for satisfiable. It is never 2, since an error is an [`Error`].
    pub fn exit_code(&self) -> i32 {
        self.exit_code
    }

    /// What the program says on standard error.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A product that was [kept](Command::keep), if the command has written it.
    pub fn product(&self, product: Product) -> Option<&[u8]> {
        self.products.iter().find(|(kept, _)| *kept == product).map(|(_, bytes)| &bytes[..])
    }
}

impl Command {
    /// The command with this name, such as `solve` or `table`.
    pub fn new(name: &str) -> Self {
        let (options, sources, data, limits, products, evidence) = Default::default();
        Self { name: name.to_owned(), options, sources, data, limits, products, evidence }
    }

    /// Adds an input: a [`Formula`](crate::Formula), [`Rules`](crate::Rules) or a [`Cnf`](crate::Cnf).
    pub fn input(mut self, input: &impl Input) -> Self {
        self.sources.push(Source::Problem(input.subject().0));
        self
    }

    /// Adds an input as one types it after `-e`.
    pub fn text(mut self, text: &str) -> Self {
        let name = format!("input {}", self.sources.len() + 1);
        self.sources.push(Source::typed(name, text));
        self
    }

    /// Adds the contents of a file, in any encoding and perhaps compressed. The name is for messages.
    pub fn file(mut self, name: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.sources.push(Source::Bytes(name.to_owned(), contents.into(), None));
        self
    }

    /// Gives the models among the texts and files a JSON object of data, as `--data` does.
    pub fn data(mut self, json: impl Into<Vec<u8>>) -> Self {
        self.data.push(json.into());
        self
    }

    /// Turns on a switch, such as `explain` or `verify`.
    pub fn flag(mut self, name: &str) -> Self {
        self.options.push(format!("--{name}"));
        self
    }

    /// Sets an option, such as `method` to `dpll`.
    pub fn option(self, name: &str, value: impl std::fmt::Display) -> Self {
        self.flag(&format!("{name}={value}"))
    }

    /// Bounds the engine and the queries. The textbook methods, tables and normal forms have limits on size instead.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Asks for a product, which [`Report::product`] then gives.
    pub fn keep(mut self, product: Product) -> Self {
        self.products.push(product);
        self
    }

    /// Gives `check` a DRAT or LRAT proof.
    pub fn proof(self, proof: impl Into<Vec<u8>>) -> Self {
        Self { evidence: Some((proof.into(), false)), ..self }
    }

    /// Gives `check` a model, as `v` lines or a list of literals.
    pub fn model(self, model: impl Into<Vec<u8>>) -> Self {
        Self { evidence: Some((model.into(), true)), ..self }
    }

    /// Runs the command. At a limit, it reports "undecided" if it has a way to say that.
    ///
    /// # Errors
    /// Wherever the program exits with 2.
    pub fn run(self) -> Result<Report, Error> {
        let limits = self.limits.start();
        let evidence = self.evidence.map(|(bytes, is_model)| {
            let name = if is_model { "the model" } else { "the proof" }.to_owned();
            Evidence { is_model, name, bytes: Box::new(Cursor::new(bytes)) }
        });
        let memory = Memory::new(&limits, self.products, evidence);
        let mut language = Language::English;
        let exit_code = Request::parse(&self.name, &self.options).and_then(|(request, settings)| {
            language = settings.lang;
            let mut context = Context { settings, host: &memory, ..limits.context() };
            self.data.iter().try_for_each(|json| read_data("the data", &json[..], &mut context.data))?;
            carry_out(
                &*request.into_command(),
                self.sources,
                &context,
                || memory.answers(),
                |reply| memory.write(reply),
            )
        });
        match exit_code {
            Ok(exit_code) => Ok(memory.into_report(exit_code, language)),
            Err(error) if matches!(error.kind, Kind::Stopped(_)) => Err(limits.explain(error)),
            Err(error) => Err(Error::reported(error, language)),
        }
    }
}

impl std::fmt::Debug for Command {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Command")
            .field("name", &self.name)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
