//! Natural deduction, on sequents `Γ ⊢ φ`, with the rules of the French MPI course.
//!
//! The `search` finds proofs, and the small `check`er accepts each before it is given out. The same checker
//! [`review`]s a student's proof. The two share only the [`Rule`]s' names and the meaning of the connectives that
//! have no rules of their own: `A ⊕ B`, `A ↑ B` and `A ↓ B` are negations, of `A ↔ B`, `A ∧ B` and `A ∨ B`.
//!
//! Unlike the rest of this crate, the search recurses. [`SEQUENT_LIMIT`] bounds its depth.

mod check;
mod moves;
mod review;
mod search;
mod terms;

pub use check::{Flaw, premises_for};
pub use review::{Line, Mistake, review};

use crate::{Arena, Connective, Formula, Id, Names, Node, expand_counts};

/// The most symbols that a sequent may have, not counting brackets.
pub const SEQUENT_LIMIT: u64 = 400;
/// The most steps that a proof may have, as a tree.
pub const STEP_LIMIT: u32 = 500;

/// A rule of inference. `A ↔ B` is introduced from the two implications, and eliminated to either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Rule {
    Axiom,
    Weakening,
    AndIntroduction,
    AndElimination,
    OrIntroduction,
    OrElimination,
    ImpliesIntroduction,
    ImpliesElimination,
    NotIntroduction,
    NotElimination,
    IffIntroduction,
    IffElimination,
    TrueIntroduction,
    FalseElimination,
    ExcludedMiddle,
    Reductio,
}

impl Rule {
    /// Every rule, with the classical ones last.
    pub const ALL: [Self; 16] = {
        use Rule::*;
        [
            Axiom,
            Weakening,
            AndIntroduction,
            AndElimination,
            OrIntroduction,
            OrElimination,
            ImpliesIntroduction,
            ImpliesElimination,
            NotIntroduction,
            NotElimination,
            IffIntroduction,
            IffElimination,
            TrueIntroduction,
            FalseElimination,
            ExcludedMiddle,
            Reductio,
        ]
    };

    /// Whether intuitionistic logic lacks it.
    pub fn is_classical(self) -> bool {
        matches!(self, Self::ExcludedMiddle | Self::Reductio)
    }

    /// Whether its first premise is a formula that it takes apart.
    pub fn is_elimination(self) -> bool {
        use Rule::*;
        matches!(self, AndElimination | OrElimination | ImpliesElimination | NotElimination | IffElimination)
    }

    /// How many sequents it starts from.
    pub fn premise_count(self) -> usize {
        use Rule::*;
        match self {
            Axiom | TrueIntroduction | ExcludedMiddle => 0,
            AndIntroduction | IffIntroduction | ImpliesElimination | NotElimination => 2,
            OrElimination => 3,
            _ => 1,
        }
    }
}

/// A premise that a rule asks for: the hypothesis that it may add, and its conclusion.
type Need = (Option<Id>, Id);

/// Hypotheses, and what follows from them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    /// The hypotheses. Their order does not matter.
    pub context: Vec<Id>,
    /// The formula on the right.
    pub conclusion: Id,
}

impl Sequent {
    /// The formula whose models are its counter-models.
    pub fn denial(&self, arena: &mut Arena, names: &Names) -> Formula {
        let parts = [self.context.clone(), vec![arena.not(self.conclusion)]].concat();
        let root = arena.chain(Connective::And, &parts);
        Formula::over_mentioned(arena, root, names)
    }
}

/// A sequent, and why it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// What is proved.
    pub sequent: Sequent,
    /// The rule that gives it.
    pub rule: Rule,
    /// The positions of earlier steps, in the rule's order.
    pub premises: Vec<usize>,
}

/// Steps, of which the last proves the sequent. Each of the others is used.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The formulas.
    pub arena: Arena,
    /// Their variables.
    pub names: Names,
    /// A step's context is that of the step which uses it, perhaps with one more hypothesis at the end.
    pub steps: Vec<Step>,
}

impl Proof {
    /// Whether it uses a classical rule. If it was found by [`prove`], every proof of its sequent does.
    pub fn is_classical(&self) -> bool {
        self.steps.iter().any(|step| step.rule.is_classical())
    }
}

/// Why there is no proof to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// Some valuation refutes the sequent.
    #[error("the sequent is not valid")]
    Invalid,
    /// It is above [`SEQUENT_LIMIT`].
    #[error("the sequent has over {SEQUENT_LIMIT} symbols, which is the limit for natural deduction")]
    LongSequent,
    /// No proof within [`STEP_LIMIT`] was found.
    #[error("no proof was found within {STEP_LIMIT} steps, which is the limit for natural deduction")]
    LongProof,
    /// The search is at fault.
    #[error("step {0} of the proof fails its check")]
    Unchecked(usize),
}

/// A short proof with no detour, which uses a classical rule only where the sequent at hand needs one. Counts and
/// sums are first written with connectives.
pub fn prove(premises: &[Formula], conclusion: &Formula) -> Result<Proof, Refusal> {
    let (mut arena, mut names, mut size) = (Arena::default(), Names::default(), 0_u64);
    let mut context = Vec::new();
    for formula in premises.iter().chain([conclusion]) {
        let is_short = |formula: &Formula| size.saturating_add(formula.size()) <= SEQUENT_LIMIT;
        let formula = Some(formula).filter(|it| is_short(it)).map(expand_counts).filter(is_short);
        let formula = formula.ok_or(Refusal::LongSequent)?;
        size += formula.size();
        context.push(formula.copy_into(&mut arena, &mut names));
    }
    let conclusion = context.pop().expect("it was pushed last");
    let steps = search::prove(&mut arena, &Sequent { context, conclusion })?;
    for (position, step) in steps.iter().enumerate() {
        let cited: Vec<&Sequent> =
            step.premises.iter().map(|&premise| &steps[..position][premise].sequent).collect();
        premises_for(&mut arena, &step.sequent, step.rule, &cited)
            .map_err(|_| Refusal::Unchecked(position + 1))?;
    }
    Ok(Proof { arena, names, steps })
}

/// The outermost node of a formula, as the rules see it.
fn unfolded(arena: &mut Arena, id: Id) -> Node {
    use Connective::{And, Iff, Nand, Nor, Or, Xor};
    match arena.node(id) {
        Node::Binary(Xor, left, right) => Node::Not(arena.binary(Iff, left, right)),
        Node::Binary(Nand, left, right) => Node::Not(arena.binary(And, left, right)),
        Node::Binary(Nor, left, right) => Node::Not(arena.binary(Or, left, right)),
        node => node,
    }
}

/// The two implications of an equivalence.
fn directions(arena: &mut Arena, left: Id, right: Id) -> [Id; 2] {
    [(left, right), (right, left)].map(|(from, to)| arena.binary(Connective::Implies, from, to))
}
