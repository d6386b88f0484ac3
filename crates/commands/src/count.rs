//! `count`: the exact number of models, or the sum of their weights.

use clap::Args;
use serde_json::json;
use verdict_cnf::dimacs::Weight;
use verdict_cnf::{Integer, Lit};
use verdict_query::{BigUint, Real, Scope};
use verdict_render::{Block, Text, text};

use crate::problem::{Problem, Project, Weigh};
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Reply, Undecided};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict count -e 'a & b | c'                  Count the rows in which a formula is true
  verdict count --project a,b -e 'a & b | c'    Count the values of a and b that extend to a model
  verdict count --weight a=0.3,b=1/2 -e 'a | b' The probability of a formula
  verdict count --memory 500 -t 60 rules.cnf    Count within limits

Exit codes: 0 counted, 3 undecided, 2 error.";

const UNDECIDED_EXIT: i32 = 3;

#[derive(Args)]
#[allow(missing_docs, reason = "`Request` describes it")]
pub struct Count {
    #[command(flatten)]
    project: Project,
    #[command(flatten)]
    weigh: Weigh,
}

/// A result, with what the Model Counting Competition asks to know of it.
struct Counted {
    text: String,
    approximate: Real,
    has_model: bool,
    is_weighted: bool,
    is_projected: bool,
}

impl Command for Count {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Dimacs]
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        context.begin_unexplained("counting");
        let problem = inputs.joined();
        let projection = Some(self.project.scope(problem, context)?).filter(|_| self.project.is_given());
        let weights = self.weigh.weights(problem)?;
        let (is_weighted, is_projected) =
            (problem.is_weighted() || !weights.is_empty(), projection.is_some() || problem.is_projected());
        let (text, approximate, has_model) = if is_weighted {
            let sum = weighted_count(problem, projection, &weights, context)?;
            (sum.unwrap_or(Real::ZERO).to_string(), sum.unwrap_or(Real::ZERO), sum.is_some())
        } else {
            let count = count(problem, projection, context)?;
            (count.to_string(), real(&count), count != BigUint::ZERO)
        };
        reply(context, Some(Counted { text, approximate, has_model, is_weighted, is_projected }))
    }

    fn halted<'a>(
        &self,
        _: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        reply(context, None)
    }
}

/// The number of models on a projection of the user's, or else on the input's own and with its multiplier.
pub fn count(
    problem: &Problem,
    projection: Option<Scope>,
    context: &Context<'_>,
) -> Result<BigUint, Diagnostic> {
    let multiplier = multiplier(problem, projection.is_some(), context)?;
    let (cnf, scope) = problem.for_counting(projection.unwrap_or_else(|| problem.projected()))?;
    Ok(multiplier * verdict_query::count(&cnf, &scope, context.cache_bytes, &context.limits)?)
}

/// The same with the input's weights and then these, unless there is no model.
pub fn weighted_count(
    problem: &Problem,
    projection: Option<Scope>,
    weights: &[(Lit, Weight)],
    context: &Context<'_>,
) -> Result<Option<Real>, Diagnostic> {
    let multiplier = real(&multiplier(problem, projection.is_some(), context)?);
    let (cnf, scope) = problem.for_counting(projection.unwrap_or_else(|| problem.projected()))?;
    if weights.iter().any(|(literal, _)| !scope.contains(literal.var())) {
        context.warn(Diagnostic::warning("the weights of variables that are not counted are ignored"));
    }
    // A variable that is given a weight here loses both of those in the input.
    let is_kept = |own: &&(Lit, Weight)| weights.iter().all(|given| given.0.var() != own.0.var());
    let weights: Vec<_> = problem.weights().iter().filter(is_kept).chain(weights).cloned().collect();
    let sum = verdict_query::weighted_count(&cnf, &scope, &weights, context.cache_bytes, &context.limits)?;
    Ok(sum.map(|sum| sum * multiplier))
}

fn multiplier(
    problem: &Problem,
    is_projected_anew: bool,
    context: &Context<'_>,
) -> Result<BigUint, Diagnostic> {
    if is_projected_anew && !problem.multiplier().is_empty() {
        context.warn(
            Diagnostic::warning(
                "`c MUST MULTIPLY BY` belongs to the input's own projection, and so is ignored",
            )
            .help("leave out --project to have it applied"),
        );
    }
    Ok(verdict_query::multiplier(if is_projected_anew { &[] } else { problem.multiplier() })?)
}

fn real(count: &BigUint) -> Real {
    Real::from(&Integer::from(count.clone()))
}

fn reply(context: &Context<'_>, counted: Option<Counted>) -> Result<Reply<'static>, Diagnostic> {
    let (title, undecided) = (text!("Number of models", "Nombre de modèles"), Undecided::halted(context));
    let exit_code = if counted.is_some() { 0 } else { UNDECIDED_EXIT };
    let reply = match (context.format(), counted) {
        (Format::Json, counted) => {
            let reason = counted.is_none().then_some(undecided.key);
            Reply::json(json!({ "count": counted.map(|counted| counted.text), "reason": reason }))
        }
        (Format::Dimacs, Some(counted)) => Reply::new(move |out| counted.write_lines(out)),
        (Format::Dimacs, None) => Reply::new(move |out| writeln!(out, "s UNKNOWN\n{}", undecided.comment())),
        (Format::Text, Some(counted)) => Reply::new(move |out| writeln!(out, "{}", counted.text)),
        (_, Some(counted)) => {
            let n = Text::verbatim(&counted.text);
            let sentence = match counted.is_weighted {
                true => text!(
                    "The weights of the models add up to {n}.",
                    "La somme des poids des modèles est {n}.",
                    n
                ),
                false => text!("The number of models is {n}.", "Le nombre de modèles est {n}.", n),
            };
            context.document(title, vec![Block::Paragraph(sentence)])?
        }
        (_, None) => context.document(title, vec![Block::Paragraph(undecided.sentence())])?,
    };
    Ok(reply.with_exit_code(exit_code))
}

impl Counted {
    fn write_lines(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let mark = |is_so: bool, letters: &'static str| if is_so { letters } else { "" };
        writeln!(out, "s {}SATISFIABLE", mark(!self.has_model, "UN"))?;
        writeln!(out, "c s type {}{}mc", mark(self.is_projected, "p"), mark(self.is_weighted, "w"))?;
        writeln!(
            out,
            "c s {}log10-estimate {}",
            mark(self.approximate.is_negative(), "neg"),
            self.approximate.log10()
        )?;
        let notation = match self.is_weighted {
            true if self.text.contains('e') => "double prec-sci",
            true => "double float",
            false => "arb int",
        };
        writeln!(out, "c s exact {notation} {}", self.text)
    }
}
