//! `review`: the first wrong step of a student's calculation or proof, why it is wrong, and the names of the others.

use clap::Args;
use serde_json::{Value, json};
use verdict_cnf::Lit;
use verdict_engine::Answer;
use verdict_logic::deduction::{self, Line, Sequent};
use verdict_logic::laws::laws_between;
use verdict_logic::syntax::{Body, Work, parse_work};
use verdict_logic::{Arena, Connective, Formula, Id, Names, evaluate_with};
use verdict_render::{Block, Text, explain, math, text};

use crate::method::Search;
use crate::read::warn_of;
use crate::{Command, Context, Diagnostic, Format, Inputs, Problem, Reply, valuation};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict review -e '!(p -> q) ≡ !(!p | q) ≡ p & !q'      Name the law of each step
  verdict review -e '!(p & q) ≡ !p & !q'                  A wrong step gets a counterexample
  verdict review --lang fr preuve.txt                     A proof, written as `verdict prove` prints one

Exit codes: 0 right, 1 wrong, 2 error.";

/// The steps of a calculation whose laws are sought. Each search takes a fraction of a second at worst.
const NAMED_STEPS: usize = 100;

#[derive(Args)]
pub struct Review {}

struct Finding {
    blocks: Vec<Block>,
    verdict: Text,
    /// The first wrong step, from 1.
    step: Option<usize>,
    counterexample: Option<(Vec<Lit>, Problem)>,
}

impl Command for Review {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Csv]
    }

    fn reads_text(&self) -> bool {
        true
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let (name, text) = &inputs.text;
        let Work { mut arena, names, body, warnings } =
            parse_work(text, &context.dialect()).map_err(|error| Diagnostic::from(error).within(name))?;
        warn_of(warnings, name, context);
        let Finding { mut blocks, verdict, step, counterexample } = match body {
            Body::Calculation(members) => calculation(&arena, &names, &members, context)?,
            Body::Proof(goal, lines) => proof(&mut arena, &names, goal.as_ref(), &lines, context)?,
        };
        let exit_code = i32::from(step.is_some());
        if context.format() == Format::Json {
            let counterexample = counterexample.map_or(Value::Null, |(literals, problem)| {
                problem.naming(problem.formula().names()).valuation(literals.into_iter())
            });
            let object = json!({ "correct": step.is_none(), "step": step, "counterexample": counterexample });
            return Ok(Reply::json(object).with_exit_code(exit_code));
        }
        blocks.push(Block::Paragraph(verdict));
        blocks.extend(
            counterexample
                .map(|(literals, it)| valuation::values(&literals, it.formula().names(), context.format())),
        );
        Ok(context.document(text!("Review", "Correction"), blocks)?.with_exit_code(exit_code))
    }
}

/// The true literals of a model of the formula, if it has one.
fn model_of(formula: Formula, context: &Context<'_>) -> Result<Option<(Vec<Lit>, Problem)>, Diagnostic> {
    let problem = Problem::of_formula(formula.into());
    match Search::default().decide(&problem, &context.unexplained())?.answer {
        Answer::Satisfiable(model) => Ok(Some((
            problem.formula().names().variables().map(|var| var.lit(model.value(var))).collect(),
            problem,
        ))),
        Answer::Unsatisfiable => Ok(None),
        Answer::Unknown(_) => Err(Diagnostic::stop()),
    }
}

fn calculation(
    arena: &Arena,
    names: &Names,
    members: &[Id],
    context: &Context<'_>,
) -> Result<Finding, Diagnostic> {
    let members: Vec<Formula> = members.iter().map(|&id| Formula::over_mentioned(arena, id, names)).collect();
    let (mut right, mut counterexample) = (Vec::new(), None);
    for pair in members.windows(2) {
        counterexample = model_of(Formula::chain(Connective::Xor, pair), context)?;
        if counterexample.is_some() {
            break;
        }
        let is_named = context.format() != Format::Json && right.len() < NAMED_STEPS;
        right.push(is_named.then(|| laws_between(&pair[0], &pair[1])).flatten());
    }
    let (blocks, n) = (explain::laws::calculation(&members, &right, context.explains()), right.len());
    let Some((literals, problem)) = &counterexample else {
        let verdict = text!("The calculation is right.", "Le calcul est juste.");
        return Ok(Finding { blocks, verdict, step: None, counterexample });
    };
    let is_true =
        |name| problem.formula().names().find(name).is_some_and(|var| literals[var.index()].is_positive());
    let verdict = text!(
        "Step {step} is wrong: {before} is {value|true|false} and {after} is {value|false|true}{none|.| under this valuation:}",
        "L'étape {step} est fausse : {before} est {value|vraie|fausse} et {after} est {value|fausse|vraie}{none|.| pour cette valuation :}",
        step = n + 1,
        before = math::whole(&members[n]),
        after = math::whole(&members[n + 1]),
        value = evaluate_with(&members[n], |var| is_true(members[n].names().name(var)), |_| ()),
        none = literals.is_empty(),
    );
    Ok(Finding { blocks, verdict, step: Some(n + 1), counterexample })
}

fn proof(
    arena: &mut Arena,
    names: &Names,
    goal: Option<&Sequent>,
    lines: &[Line],
    context: &Context<'_>,
) -> Result<Finding, Diagnostic> {
    let (right, mistake) = deduction::review(arena, lines);
    let blocks = explain::deduction::reviewed(arena, names, lines, &right, mistake);
    if let Some(line) = lines.get(right.len()) {
        let counterexample = model_of(line.sequent.denial(arena, names), context)?;
        let verdict = match &counterexample {
            None => text!(
                "Its sequent is valid, but is not proved.",
                "Son séquent est valide, mais il n'est pas prouvé."
            ),
            Some((literals, _)) => text!(
                "No rule could give it, since its sequent is not valid{none|.|. This valuation makes its hypotheses true and its conclusion false:}",
                "Aucune règle ne pourrait la donner, car son séquent n'est pas valide{none|.|. Cette valuation rend ses hypothèses vraies et sa conclusion fausse :}",
                none = literals.is_empty()
            ),
        };
        return Ok(Finding { blocks, verdict, step: Some(right.len() + 1), counterexample });
    }
    let last = &lines[lines.len() - 1].sequent;
    let is_met = |goal: &Sequent| {
        last.conclusion == goal.conclusion && last.context.iter().all(|it| goal.context.contains(it))
    };
    if goal.is_some_and(|goal| !is_met(goal)) {
        let verdict = text!(
            "Each line is right, but the last is not the sequent to prove.",
            "Chaque ligne est juste, mais la dernière n'est pas le séquent à prouver."
        );
        return Ok(Finding { blocks, verdict, step: Some(lines.len()), counterexample: None });
    }
    let verdict = text!(
        "The proof is right, and uses {classical|a|no} classical rule.",
        "La preuve est juste, et {classical|utilise une|n'utilise aucune} règle classique.",
        classical = right.iter().any(|step| step.rule.is_classical())
    );
    Ok(Finding { blocks, verdict, step: None, counterexample: None })
}
