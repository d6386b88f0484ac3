//! `solve`: is the formula satisfiable?

mod answer;
mod calls;
mod session;
mod words;

use clap::Args;
use verdict_cnf::linear::Instance;
use verdict_cnf::{Lit, Model};
use verdict_engine::{Answer, ProofFormat};

use self::answer::Report;
pub(crate) use self::answer::{write_names, write_values};
pub(crate) use self::words::Shown;
use crate::method::{self, Decision, Method, ProofFile, ProofKind, Search};
use crate::optimize::{self, Latest, Session};
use crate::problem::Assume;
use crate::values::choice;
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Problem, Product, Reply};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict -e '(p | q) & !p'                      Decide a formula, and print a model
  verdict solve --explain --method dpll f.txt    Show the working of a textbook method
  verdict problem.cnf.xz proof.drat              Decide DIMACS, and write a DRAT proof
  verdict --proof-format dsr f.cnf f.dsr         The same with symmetry breaking, which DRAT lacks
  verdict --assume 1,-2 problem.cnf              Decide it with variable 1 true and 2 false
  verdict --threads auto problem.cnf             Search on every core
  verdict --verify problem.cnf                   Check the answer before giving it
  generate | verdict --json -t 60                Read standard input, and give up after a minute

Exit codes: 10 satisfiable, 20 unsatisfiable, 0 undecided, 2 error.";

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Solve {
    /// Do not print the model
    #[arg(short, long = "no-witness")]
    pub no_model: bool,
    /// Leave out of the model the variables whose value does not matter
    #[arg(long)]
    partial: bool,
    /// Write the proof as text
    #[arg(long)]
    no_binary: bool,
    /// The kind of proof; only dsr and veripb let symmetry be broken [default: drat]
    #[arg(long, value_name = "FORMAT", value_parser = choice(&ProofKind::NAMES[..4]))]
    proof_format: Option<ProofKind>,
    /// The same as --proof-format lrat, which is written once the checker has trimmed it
    #[arg(long, overrides_with = "proof_format")]
    lrat: bool,
    /// Take the `a` lines of `p inccnf` as cubes, and say whether any has a model
    #[arg(long, help_heading = "Input")]
    cubes: bool,
    /// Answer each `a` line, even in a file that `verdict cube` wrote
    #[arg(long, overrides_with = "cubes", help_heading = "Input")]
    no_cubes: bool,
    #[command(flatten)]
    assume: Assume,
    #[command(flatten)]
    pub search: Search,
    /// Whether the front end will ask for the inputs as one problem.
    #[arg(skip)]
    pub needs_problem: bool,
    #[arg(skip)]
    latest: Latest,
}

/// A decision, and under `--partial` the literals of its model that matter.
type Decided = (Decision, Option<Vec<Lit>>);

impl Command for Solve {
    fn formats(&self, context: &Context<'_>) -> Vec<Format> {
        let mut formats = method::formats(&[Format::Csv, Format::Dimacs], &self.search, context);
        formats.extend((!formats.contains(&Format::Svg)).then_some(Format::Svg));
        formats
    }

    fn check(&self, _: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        self.search.check(context)?;
        if context.host.wants(Product::Proof) && !self.search.method.uses_engine(context) {
            return Err(Diagnostic::error(
                "only the engine writes a proof, and not a textbook method or --explain",
            )
            .help(
                "leave out --method and --explain, or the proof, which is the second file if there is one",
            ));
        }
        Ok(())
    }

    fn takes_linear(&self, instance: &Instance, context: &Context<'_>) -> bool {
        let is_plain = self.search.method == Method::Auto
            && self.assume.is_empty()
            && !self.partial
            && !matches!(self.proof_kind(), Some(ProofKind::Clausal(_)));
        is_plain && !self.needs_problem && (instance.objective.is_some() || !context.explains())
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        let is_joined = inputs.len() > 1;
        let problem = self.assume.apply(Problem::join(inputs, context)?)?;
        if !self.search.shows_working(context) {
            context.check_grids(&problem)?;
        }
        let wants_proof = context.host.wants(Product::Proof);
        if problem.calls().is_some() && (wants_proof || context.explains()) {
            return Err(Diagnostic::error("`p inccnf` has several calls, and so no proof and no working").help(
                "--verify checks each answer; for a proof, give `p cnf` and one call's literals to --assume",
            ));
        }
        if let Some(warning) = self.what_the_proof_refers_to(&problem, is_joined).filter(|_| wants_proof) {
            context.warn(warning);
        }
        Ok(problem.into())
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        if let Some(task) = inputs.task() {
            return self.session().run(task, context);
        }
        let problem = inputs.joined();
        if self.answers_each_call(problem) {
            return session::run(self, problem, context);
        }
        let decided = match problem.calls() {
            Some(_) => calls::decide_any(self, problem, context)?,
            None => self.decide(problem, context)?,
        };
        self.reply(Some(problem), Some(decided), context)
    }

    fn halted<'a>(
        &self,
        inputs: Option<&'a Inputs>,
        answered: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        if let Some(task) = inputs.and_then(Inputs::task) {
            return self.session().halted(Some(task), context);
        }
        match inputs.map(Inputs::joined) {
            Some(problem) if self.answers_each_call(problem) => {
                Ok(session::conclude(self, problem, answered, context))
            }
            problem => self.reply(problem, None, context),
        }
    }

    fn answers_in_lines(&self, inputs: Option<&Inputs>, context: &Context<'_>) -> bool {
        match inputs.and_then(Inputs::task) {
            Some(task) => optimize::has_lines(Some(task), context),
            None => has_lines(inputs.map(Inputs::joined), context),
        }
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }
}

impl Solve {
    /// The reply for what a cluster has found: a model of [`Problem::cnf`], or that there is none.
    pub fn reply_by_cubes<'a>(
        &self,
        inputs: &'a Inputs,
        model: Option<Model>,
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        let decision = Decision::by_cubes(inputs.joined(), model, self.search.verify)?;
        self.reply(Some(inputs.joined()), Some((decision, None)), context)
    }

    fn session(&self) -> Session<'_> {
        Session { search: &self.search, with_model: !self.no_model, latest: &self.latest }
    }

    fn answers_each_call(&self, problem: &Problem) -> bool {
        problem.calls().is_some() && (self.no_cubes || !self.cubes && !problem.has_cubes())
    }

    fn proof_kind(&self) -> Option<ProofKind> {
        self.proof_format.or(self.lrat.then_some(ProofKind::LRAT))
    }

    fn wants_implicant(&self) -> bool {
        self.partial && !self.no_model
    }

    fn decide(&self, problem: &Problem, context: &Context<'_>) -> Result<Decided, Diagnostic> {
        let sink =
            context.host.wants(Product::Proof).then(|| context.host.open(Product::Proof)).transpose()?;
        let proof = sink.map(|sink| ProofFile {
            format: if self.no_binary || sink.wants_text { ProofFormat::Text } else { ProofFormat::Binary },
            writer: sink.writer,
            kind: self.proof_kind().unwrap_or(ProofKind::DRAT),
        });
        let decision = self.search.decide_with_proof(problem, proof, context)?;
        let implicant = match &decision.answer {
            Answer::Satisfiable(model) if self.wants_implicant() => Some(problem.implicant(model)),
            _ => None,
        };
        Ok((decision, implicant))
    }

    fn report(&self, decided: Option<Decided>, context: &Context<'_>) -> Report {
        let (decision, implicant) = decided.unzip();
        Report {
            undecided: Decision::undecided(decision.as_ref(), context),
            decision,
            with_model: !self.no_model,
            implicant: implicant.flatten(),
            verifies: self.search.verify,
            assumes: !self.assume.is_empty(),
        }
    }

    fn reply<'a>(
        &self,
        problem: Option<&'a Problem>,
        decided: Option<Decided>,
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        let mut report = self.report(decided, context);
        let working = report.decision.as_mut().map(|it| std::mem::take(&mut it.working)).unwrap_or_default();
        let (method, statistics) = report.decision.as_ref().map(|it| (it.method, it.statistics)).unzip();
        let exit_code = report.exit_code();
        let mut reply = if has_lines(problem, context) {
            let (comments, is_quiet) = (context.comments(working), context.is_quiet());
            Reply::new(move |out| {
                out.write_all(comments.as_bytes())?;
                if let Some(problem) = problem.filter(|problem| !problem.is_numbered()) {
                    answer::write_names(out, problem)?;
                }
                report.write_lines(out)?;
                if is_quiet { Ok(()) } else { report.write_reason(out) }
            })
        } else if context.format() == Format::Json {
            Reply::new(move |out| report.write_json(out, problem))
        } else {
            words::reply(context, problem, &report, working)?
        };
        (reply.exit_code, reply.method, reply.statistics) = (exit_code, method, statistics.flatten());
        Ok(reply)
    }

    fn what_the_proof_refers_to(&self, problem: &Problem, is_joined: bool) -> Option<Diagnostic> {
        if !self.assume.is_empty() {
            let warning =
                Diagnostic::warning("the proof refers to the input with each assumption as a further clause");
            return Some(warning.help("give `verdict check` the same --assume"));
        }
        let (what, clauses) = match problem.dimacs() {
            None => (
                "the clauses that encode the formula",
                "what `verdict encode --encoding polarity` prints for the same input",
            ),
            Some(dimacs) if !dimacs.cnf.xors().is_empty() => (
                "the expansion of the `x` lines into clauses",
                "what `verdict encode` prints for the same input",
            ),
            Some(_) if is_joined => {
                ("the clauses of all the inputs", "what `verdict encode` prints for the same inputs")
            }
            Some(_) => return None,
        };
        let help = format!("`verdict check` allows for that; give any other proof checker {clauses}");
        Some(Diagnostic::warning(format!("the proof refers to {what}")).help(help))
    }
}

/// Whether the answer has the SAT Competition's form.
fn has_lines(problem: Option<&Problem>, context: &Context<'_>) -> bool {
    match context.format() {
        Format::Text => problem.map_or(context.expects_dimacs, Problem::is_numbered),
        format => format == Format::Dimacs,
    }
}
