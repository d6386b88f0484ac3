//! `prove`: a proof of a sequent that a teacher could write on the board, or a counter-model.
//!
//! The engine decides first, so that a sequent of any size gets its counter-model.

mod resolution;

use std::borrow::Cow;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use verdict_logic::deduction::{self, Refusal, SEQUENT_LIMIT};
use verdict_logic::syntax::Notation;
use verdict_logic::{Formula, Names};
use verdict_render::explain::deduction as explain;
use verdict_render::picture::Placard;
use verdict_render::{Block, ProofTree, Text, text};

use crate::claim::{Claim, Counterexample, Inquiry};
use crate::method::{Decision, Search};
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Problem, Reply, Undecided, valuation};

pub(crate) const EXAMPLES: &str = "\
Examples:
  verdict prove -e 'p -> q |- !q -> !p'                     Natural deduction, as numbered lines
  verdict prove --layout tree -e '((p -> q) -> p) -> p'     A formula alone has no premise
  verdict prove -e 'p & q |- q & p' --output proof.tex      A tree for bussproofs
  verdict prove --system resolution -e 'p | q, !p |- q'     A refutation by resolution

Exit codes: 0 proved, 1 not valid, 3 undecided, 2 error.";

#[derive(Args)]
pub struct Prove {
    /// The rules of the proof
    #[arg(long, default_value = "natural")]
    system: System,
    /// Its form [default: lines in text, Markdown and CSV, and otherwise tree]
    #[arg(long)]
    layout: Option<Layout>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum System {
    /// Natural deduction
    #[value(alias = "naturelle")]
    Natural,
    /// A refutation of the premises with the conclusion's negation
    #[value(alias = "résolution")]
    Resolution,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Layout {
    #[value(alias = "arbre")]
    Tree,
    #[value(alias = "lignes")]
    Lines,
}

impl Command for Prove {
    fn formats(&self, _: &Context<'_>) -> Vec<Format> {
        vec![Format::Csv, Format::Dot, Format::Svg]
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        let mut inputs = Problem::align(inputs, context)?;
        if let Some(sides) = inputs.last().and_then(Problem::sides_of_sequent) {
            inputs.splice(inputs.len() - 1.., sides);
        }
        if inputs.iter().any(Problem::has_sequent) {
            return Err(
                Diagnostic::error("prove takes one sequent, which comes last").help("prove each by itself")
            );
        }
        Inputs::apart(inputs)
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let inquiry = Inquiry { claim: Claim::Entails, search: Search::default() };
        let (decision, counterexample) = inquiry.decide(inputs, &context.unexplained())?;
        if let Some(why) = Decision::undecided(Some(&decision), context) {
            return undecided(&why, context);
        }
        if let Some(counterexample) = counterexample {
            return refuted(counterexample, context);
        }
        let (premises, conclusion) = sides(&inputs.problems, context)?;
        let has_pictures = !matches!(context.format(), Format::Text | Format::Markdown | Format::Csv);
        let is_tree = self.layout.map_or(has_pictures, |layout| layout == Layout::Tree);
        if self.system == System::Resolution {
            let blocks = resolution::refute(&premises, &conclusion, is_tree, context)?;
            return match context.format() {
                Format::Json => Ok(answer(Some(true), None, Value::Null, Some(true))),
                _ => context.document(text!("Proof by resolution", "Preuve par résolution"), blocks),
            };
        }
        let proof = deduction::prove(&premises, &conclusion).map_err(|refusal| match refusal {
            Refusal::LongSequent | Refusal::LongProof => too_large(refusal),
            _ => Diagnostic::internal(refusal),
        })?;
        if context.format() == Format::Json {
            return Ok(answer(Some(true), None, Value::Null, Some(proof.is_classical())));
        }
        if context.format() == Format::Text && !is_tree && !context.explains() {
            let mut styles = inputs.problems.iter().map(|side| context.style(side));
            let mut style =
                styles.find(|it| it.notation != Notation::Ascii).unwrap_or(context.style(inputs.joined()));
            style.notation =
                if style.notation == Notation::Latex { Notation::Unicode } else { style.notation };
            let text = explain::typed(&proof, style, context.language());
            return Ok(Reply::new(move |out| out.write_all(text.as_bytes())));
        }
        let mut blocks = if context.explains() { explain::reasoning(&proof) } else { Vec::new() };
        blocks.push(Block::Paragraph(explain::verdict(&proof)));
        blocks.extend(if is_tree { explain::tree(&proof) } else { explain::lines(&proof) });
        context.document(text!("Natural deduction", "Déduction naturelle"), blocks)
    }

    fn halted<'a>(
        &self,
        _: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        undecided(&Undecided::halted(context), context)
    }
}

/// The premises, of which a file gives one a line, and the conclusion.
fn sides(inputs: &[Problem], context: &Context<'_>) -> Result<(Vec<Formula>, Formula), Diagnostic> {
    let mut formulas = Vec::new();
    for (position, input) in inputs.iter().enumerate() {
        // Each line would cost a pass over its whole file.
        let is_short = input.formula().size() <= 10 * SEQUENT_LIMIT;
        if position + 1 < inputs.len() && is_short && !input.has_auxiliaries() {
            formulas.extend(input.lines());
        } else {
            formulas.push(
                input.hide_auxiliaries(Cow::Borrowed(input.formula()), context.is_forced())?.into_owned(),
            );
        }
    }
    let conclusion = formulas.pop().expect("a command has an input");
    Ok((formulas, conclusion))
}

fn too_large(why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::too_large(why)
        .help("the sequent is valid, and `verdict valid --verify` checks a proof of that without showing it")
}

fn answer(
    holds: Option<bool>,
    reason: Option<&str>,
    counterexample: Value,
    classical: Option<bool>,
) -> Reply<'static> {
    Reply::json(
        json!({ "holds": holds, "reason": reason, "counterexample": counterexample, "classical": classical }),
    )
}

fn undecided(why: &Undecided, context: &Context<'_>) -> Result<Reply<'static>, Diagnostic> {
    let reply = match context.format() {
        Format::Json => answer(None, Some(why.key), Value::Null, None),
        _ => without_proof(why.sentence(), Vec::new(), context)?,
    };
    Ok(reply.with_exit_code(3))
}

fn refuted(found: Counterexample, context: &Context<'_>) -> Result<Reply<'static>, Diagnostic> {
    if context.format() == Format::Json {
        return Ok(answer(Some(false), None, found.json, None).with_exit_code(1));
    }
    let verdict = text!(
        "The sequent is not valid, so it has no proof.",
        "Le séquent n'est pas valide : il n'a donc pas de preuve."
    );
    let values = text!(
        "This valuation makes every premise true and the conclusion false:",
        "Cette valuation rend chaque prémisse vraie et la conclusion fausse :"
    );
    let values = if found.literals.is_empty() { Text::default() } else { values };
    let blocks = valuation::conclude(
        Vec::new(),
        verdict.clone().then(values),
        &found.literals,
        &found.names,
        context.format(),
    );
    Ok(without_proof(verdict, blocks, context)?.with_exit_code(1))
}

/// These blocks, or the verdict alone where they are missing or a picture is wanted.
fn without_proof(
    verdict: Text,
    blocks: Vec<Block>,
    context: &Context<'_>,
) -> Result<Reply<'static>, Diagnostic> {
    let blocks = match context.format() {
        Format::Svg => vec![Block::Figure(Box::new(Placard(verdict)))],
        Format::Dot => ProofTree::of_steps(Text::default(), Vec::new(), vec![(verdict, None, Vec::new())]),
        _ if blocks.is_empty() => {
            valuation::conclude(Vec::new(), verdict, &[], &Names::default(), context.format())
        }
        _ => blocks,
    };
    context.document(text!("Proof", "Preuve"), blocks)
}
