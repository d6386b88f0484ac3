//! `valid`, `equiv` and `entails`: does a claim about formulas hold under every valuation?
//!
//! Each claim is reduced to one formula whose models are its counterexamples, and any method decides that.

mod wording;

use std::borrow::Cow;

use serde_json::{Value, json};
use verdict_cnf::{Lit, Var};
use verdict_engine::Answer;
use verdict_logic::{Arena, Connective, Formula, Id, Names, evaluate_with, truth_table};
use verdict_render::explain::table::{self, TableView};
use verdict_render::{Block, explain};

use super::method::{self, Decision, Method, Search};
use super::valuation;
use crate::{Answered, Command, Context, Diagnostic, Format, Inputs, Problem, Reply};

pub(crate) const VALID_EXAMPLES: &str = "\
Examples:
  verdict valid -e 'p -> (q -> p)'                        A tautology
  verdict valid -e '(p -> q) -> (q -> p)'                 Not one: prints a counterexample
  verdict valid --explain --method quine -e 'p | !p'      Show the working

Exit codes: 0 valid, 1 not valid, 3 undecided, 2 error.";

pub(crate) const EQUIV_EXAMPLES: &str = "\
Examples:
  verdict equiv -e 'p -> q' -e '!q -> !p'                 Contraposition
  verdict equiv --json old.txt new.txt                    Compare two files, for a script
  verdict encode f.txt | verdict equiv - f.txt            Auxiliary variables are left out

Exit codes: 0 equivalent, 1 not equivalent, 3 undecided, 2 error.";

pub(crate) const ENTAILS_EXAMPLES: &str = "\
Examples:
  verdict entails -e 'p -> q' -e p -e q                   Modus ponens: the conclusion comes last
  verdict entails -e 'p -> q, p |- q'                     The same as a sequent
  verdict entails --explain --lang fr rules.txt -e d      Show the working, in French

Exit codes: 0 it follows, 1 it does not, 3 undecided, 2 error.";

/// What is claimed of the inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    /// Their conjunction is always true.
    Valid,
    /// The two have the same models.
    Equivalent,
    /// The last follows from the others.
    Entails,
}

/// A claim, and how to decide it.
pub struct Inquiry {
    /// What is claimed.
    pub claim: Claim,
    /// How its counterexample is sought.
    pub search: Search,
}

/// A valuation that refutes a claim.
pub struct Counterexample {
    /// The variables of all the inputs.
    pub names: Names,
    /// The true literal of each but the auxiliary variables.
    pub literals: Vec<Lit>,
    pub(crate) json: Value,
    /// The value that it gives the last input.
    last: bool,
}

impl Command for Inquiry {
    fn formats(&self, context: &Context<'_>) -> Vec<Format> {
        method::formats(&[Format::Csv], &self.search, context)
    }

    fn check(&self, input_count: usize, context: &Context<'_>) -> Result<(), Diagnostic> {
        // One input may turn out to be a sequent.
        if (self.claim, input_count) != (Claim::Entails, 1) {
            self.claim.check_input_count(input_count)?;
        }
        self.search.check(context)
    }

    fn prepare(&self, inputs: Vec<Problem>, context: &Context<'_>) -> Result<Inputs, Diagnostic> {
        let mut inputs = Problem::align(inputs, context)?;
        if let (Claim::Entails, [only]) = (self.claim, &inputs[..]) {
            inputs = only
                .sides_of_sequent()
                .map_or_else(|| self.claim.check_input_count(1).map(|()| Vec::new()), Ok)?;
        }
        Inputs::apart(inputs)
    }

    fn run<'a>(&self, inputs: &'a Inputs, context: &Context<'_>) -> Result<Reply<'a>, Diagnostic> {
        let (decision, counterexample) = self.decide(inputs, context)?;
        self.reply(Some(decision), counterexample, context)
    }

    fn halted<'a>(
        &self,
        _: Option<&'a Inputs>,
        _: &[Answered],
        context: &Context<'_>,
    ) -> Result<Reply<'a>, Diagnostic> {
        self.reply(None, None, context)
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }
}

impl Inquiry {
    /// Decides the formula whose models are the counterexamples, and gives the one that it finds.
    pub fn decide(
        &self,
        Inputs { problems: inputs, .. }: &Inputs,
        context: &Context<'_>,
    ) -> Result<(Decision, Option<Counterexample>), Diagnostic> {
        // Under a negation, "some values of the auxiliary variables" would turn into "all values", so they must go
        // first. The auxiliary variables of premises can stay.
        let premise_count = if self.claim == Claim::Entails { inputs.len() - 1 } else { 0 };
        let formula_of = |(position, input): (usize, &Problem)| match position < premise_count {
            true => Ok(input.declared_formula()),
            false => input
                .hide_auxiliaries(Cow::Owned(input.declared_formula()), context.is_forced())
                .map(Cow::into_owned),
        };
        let formulas = inputs.iter().enumerate().map(formula_of).collect::<Result<Vec<_>, _>>()?;
        let refutation = Problem::derived(self.claim.refutation(&formulas), inputs);

        let mut decision = self.search.decide(&refutation, context)?;
        if self.search.shows_working(context) {
            decision.working = self.working(&formulas, &refutation, decision.working, context)?;
        }
        let Answer::Satisfiable(model) = &decision.answer else { return Ok((decision, None)) };
        let (names, last) = (refutation.formula().names().clone(), &formulas[formulas.len() - 1]);
        let value = |var: Var| model.value(var);
        let last = evaluate_with(last, |var| names.find(last.names().name(var)).is_some_and(value), |_| ());
        // Aligned DIMACS inputs all have the same names.
        let naming = if inputs[0].is_numbered() { &inputs[0] } else { &refutation }.naming(&names);
        let (literals, json) = (naming.shown(value), naming.model(value));
        Ok((decision, Some(Counterexample { names, literals, json, last })))
    }

    /// A truth table and a full tree show the claim itself. Any other method is shown on its `refutation`.
    fn working(
        &self,
        formulas: &[Formula],
        refutation: &Problem,
        search: Vec<Block>,
        context: &Context<'_>,
    ) -> Result<Vec<Block>, Diagnostic> {
        if self.search.tree.all && !refutation.has_auxiliaries() {
            let claimed = self.claim.formula(formulas);
            return Ok(explain::quine::quine(
                &claimed,
                &self.search.tree.plan(refutation)?,
                context.explains(),
            )
            .1);
        }
        if self.search.method != Method::Auto || !method::suits_a_table(refutation, context) {
            return Ok(self.claim.reduction(refutation.formula(), search));
        }
        let whole = Formula::chain(Connective::And, formulas);
        let rows = truth_table(&whole, whole.names().len()).expect("it is small");
        let view = TableView { steps: true, working: true, bare: false };
        let Some(reading) = self.claim.reading_of_table() else { return Ok(table::truth_table(rows, view)) };
        let mut blocks = table::side_by_side(rows, formulas.len(), view);
        blocks.push(Block::Paragraph(reading));
        Ok(blocks)
    }

    /// The decision is missing if the run was left behind.
    fn reply(
        &self,
        decision: Option<Decision>,
        found: Option<Counterexample>,
        context: &Context<'_>,
    ) -> Result<Reply<'static>, Diagnostic> {
        let (claim, undecided) = (self.claim, Decision::undecided(decision.as_ref(), context));
        let holds = undecided.is_none().then_some(found.is_none());
        let exit_code = holds.map_or(3, |holds| i32::from(!holds));
        let verified = decision.as_ref().and_then(|decision| decision.verified);
        if context.format() == Format::Json {
            let mut object = json!({
                "holds": holds,
                "method": decision.map(|decision| decision.method.name()),
                "reason": undecided.map(|why| why.key),
                "counterexample": found.map(|found| found.json),
            });
            if self.search.verify {
                object["verified"] = json!(verified.map(|_| true));
            }
            return Ok(Reply::json(object).with_exit_code(exit_code));
        }
        let sentence = match (&found, undecided) {
            (Some(found), _) if found.literals.is_empty() => claim.fails(),
            (Some(found), _) => claim.fails().then(claim.counterexample(found.last)),
            (None, Some(undecided)) => undecided.sentence(),
            (None, None) => claim.holds(),
        };
        let (literals, names) = found.map(|found| (found.literals, found.names)).unwrap_or_default();
        let working = decision.map(|decision| decision.working).unwrap_or_default();
        let mut blocks = valuation::conclude(working, sentence, &literals, &names, context.format());
        blocks.extend(verified.map(|checked| Block::Paragraph(checked.sentence())));
        Ok(context.document(claim.title(), blocks)?.with_exit_code(exit_code))
    }
}

impl Claim {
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

    /// The formula that is a tautology if the claim holds.
    fn formula(self, formulas: &[Formula]) -> Formula {
        match (self, formulas) {
            (Self::Entails, [premises @ .., conclusion]) if !premises.is_empty() => {
                Formula::chain(Connective::Implies, [&Formula::chain(Connective::And, premises), conclusion])
            }
            _ => Formula::chain(
                if self == Self::Equivalent { Connective::Iff } else { Connective::And },
                formulas,
            ),
        }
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
}
