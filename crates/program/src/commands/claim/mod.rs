//! `verdict valid`, `equiv` and `entails`: does a claim about formulas hold under every valuation?
//!
//! Each claim is reduced to one formula whose models are its counterexamples, and any method decides that.

mod wording;

use std::borrow::Cow;

use clap::Args;
use serde_json::{Value, json};
use verdict_cnf::{Lit, Var};
use verdict_engine::{Answer, Interruption};
use verdict_logic::{Arena, Connective, Formula, Id, Names, evaluate_with};
use verdict_render::Block;

use super::method::{self, Decision, Evidence, Method, Search};
use super::valuation;
use crate::diagnostic::Diagnostic;
use crate::job::{self, Common, Format, Job, Reply, Undecided};
use crate::problem::Problem;
use crate::supervisor::Halt;

pub const VALID_EXAMPLES: &str = "\
Examples:
  verdict valid -e 'p -> (q -> p)'                        A tautology
  verdict valid -e '(p -> q) -> (q -> p)'                 Not one: prints a counterexample
  verdict valid --explain --method quine -e 'p | !p'      Show the working

Exit codes: 0 valid, 1 not valid, 3 undecided, 2 error.";

pub const EQUIV_EXAMPLES: &str = "\
Examples:
  verdict equiv -e 'p -> q' -e '!q -> !p'                 Contraposition
  verdict equiv --json old.txt new.txt                    Compare two files, for a script
  verdict encode f.txt | verdict equiv - f.txt            Helper variables are left out

Exit codes: 0 equivalent, 1 not equivalent, 3 undecided, 2 error.";

pub const ENTAILS_EXAMPLES: &str = "\
Examples:
  verdict entails -e 'p -> q' -e p -e q                   Modus ponens: the conclusion comes last
  verdict entails --explain --lang fr rules.txt -e d      Show the working, in French

Exit codes: 0 it follows, 1 it does not, 3 undecided, 2 error.";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    search: Search,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    Valid,
    Equivalent,
    Entails,
}

enum Verdict {
    Holds,
    Fails(Counterexample),
    Undecided(Interruption),
}

struct Counterexample {
    names: Names,
    literals: Vec<Lit>,
    json: Value,
    /// The value that it gives the last input.
    last: bool,
}

struct Inquiry {
    verdict: Verdict,
    /// Missing if the run was left behind.
    method: Option<Method>,
    verified: Option<Evidence>,
    working: Vec<Block>,
}

pub fn run(claim: Claim, Arguments { common, search }: Arguments) -> i32 {
    if search.asks_for_settings() {
        return job::print(method::write_settings);
    }
    let formats = method::formats(&common, &[Format::Csv]);
    let verifies = search.verify;
    let report = move |job: &Job, inquiry: Option<Inquiry>, halt| {
        let verdict = Verdict::Undecided(Interruption::Stopped);
        let inquiry =
            inquiry.unwrap_or(Inquiry { verdict, method: None, verified: None, working: Vec::new() });
        claim.reply(job, inquiry, halt, verifies)?.send(job)
    };
    job::supervise(common, &formats, move |job| claim.inquire(job, &search), report)
}

impl Claim {
    fn inquire(self, job: &Job, search: &Search) -> Result<Inquiry, Diagnostic> {
        self.check_input_count(job.sources().len())?;
        let request = search.request(job)?;
        let inputs = job.read_each()?;
        job.output.open()?;

        // Under a negation, "some values of the helpers" would turn into "all values", so they must go
        // first. The helpers of premises can stay.
        let premise_count = if self == Self::Entails { inputs.len() - 1 } else { 0 };
        let formula_of = |(position, input): (usize, &Problem)| match position < premise_count {
            true => Ok(input.declared_formula()),
            false => {
                input.hide_helpers(Cow::Owned(input.declared_formula()), job.is_forced()).map(Cow::into_owned)
            }
        };
        let formulas = inputs.iter().enumerate().map(formula_of).collect::<Result<Vec<_>, _>>()?;
        let refutation = Problem::derived(self.refutation(&formulas), &inputs);

        let Decision { answer, method, verified, working: steps, .. } =
            search.decide(&refutation, job, request, None)?;
        let working = if job.explains() { self.reduction(refutation.formula(), steps) } else { steps };
        let verdict = match answer {
            Answer::Unsatisfiable => Verdict::Holds,
            Answer::Unknown(interruption) => Verdict::Undecided(interruption),
            Answer::Satisfiable(model) => {
                let (names, last) = (refutation.formula().names().clone(), &formulas[formulas.len() - 1]);
                let value = |var: Var| model.value(var);
                let value_in_last = |var| names.find(last.names().name(var)).is_some_and(value);
                let last = evaluate_with(last, value_in_last, |_| ());
                // Aligned DIMACS inputs all have the same names.
                let naming =
                    if inputs[0].dimacs().is_some() { &inputs[0] } else { &refutation }.naming(&names);
                let (literals, json) = (naming.shown(value), naming.model(value));
                Verdict::Fails(Counterexample { names, literals, json, last })
            }
        };
        Ok(Inquiry { verdict, method: Some(method), verified, working })
    }

    fn check_input_count(self, count: usize) -> Result<(), Diagnostic> {
        let (need, example) = match self {
            Self::Equivalent if count != 2 => {
                ("equiv takes exactly two inputs", "equiv rules.txt -e 'p -> q'")
            }
            Self::Entails if count < 2 => {
                ("entails takes premises and then a conclusion", "entails rules.txt -e q")
            }
            _ => return Ok(()),
        };
        let given = if count < 2 { "fewer than two".to_owned() } else { count.to_string() };
        Err(Diagnostic::error(format!("{need}, and was given {given}"))
            .help(format!("each file, `-` or -e is one input, as in `verdict {example}`")))
    }

    /// The formula whose models are the counterexamples.
    fn refutation(self, formulas: &[Formula]) -> Formula {
        let (mut arena, mut names) = (Arena::default(), Names::default());
        let mut sides: Vec<Id> =
            formulas.iter().map(|formula| formula.copy_into(&mut arena, &mut names)).collect();
        let denied = match self {
            Self::Valid => arena.chain(Connective::And, &std::mem::take(&mut sides)),
            Self::Equivalent => arena.chain(Connective::Iff, &std::mem::take(&mut sides)),
            Self::Entails => sides.pop().expect("there is a conclusion"),
        };
        sides.push(arena.not(denied));
        let root = arena.chain(Connective::And, &sides);
        Formula::new(&arena, root, &names)
    }

    fn reply(
        self,
        job: &Job,
        inquiry: Inquiry,
        halt: Option<Halt>,
        verifies: bool,
    ) -> Result<Reply, Diagnostic> {
        let Inquiry { verdict, method, verified, working } = inquiry;
        let (exit_code, holds, found, undecided) = match verdict {
            Verdict::Holds => (0, Some(true), None, None),
            Verdict::Fails(found) => (1, Some(false), Some(found), None),
            Verdict::Undecided(interruption) => (3, None, None, Some(Undecided::new(interruption, halt))),
        };
        if job.format() == Format::Json {
            let mut object = json!({
                "holds": holds,
                "method": method.map(Method::name),
                "reason": undecided.map(|why| why.key),
                "counterexample": found.map(|found| found.json),
            });
            if verifies {
                object["verified"] = json!(verified.map(|_| true));
            }
            return Ok(Reply::json(object).with_exit_code(exit_code));
        }
        let sentence = match (&found, undecided) {
            (Some(found), _) if found.literals.is_empty() => self.fails(),
            (Some(found), _) => self.fails().then(self.counterexample(found.last)),
            (None, Some(undecided)) => undecided.sentence(),
            (None, None) => self.holds(),
        };
        let (literals, names) = found.map(|found| (found.literals, found.names)).unwrap_or_default();
        let mut blocks = valuation::conclude(working, sentence, &literals, &names, job.format());
        blocks.extend(verified.map(|evidence| Block::Paragraph(evidence.sentence())));
        Ok(job.document(self.title(), blocks)?.with_exit_code(exit_code))
    }
}
