//! Proofs without their contexts. A term knows the hypotheses that it uses, and holds in any context that has them.

use rustc_hash::FxHashMap;

use super::{Rule, Sequent, Step};
use crate::Id;

/// What a classical rule costs beyond its step, so that of two proofs of like size the one with fewer wins.
pub(super) const CLASSICAL_COST: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TermId(usize);

/// A proof of a premise, after the hypothesis that the rule discharges in it.
pub(super) type Premise = (Option<Id>, TermId);

#[derive(Clone)]
pub(super) struct Term {
    pub rule: Rule,
    pub conclusion: Id,
    pub premises: Vec<Premise>,
    /// Sorted.
    pub hypotheses: Vec<Id>,
    /// Its steps as a tree.
    pub size: u32,
    pub classical_steps: u32,
}

impl Term {
    pub fn cost(&self) -> u32 {
        self.size.saturating_add(self.classical_steps.saturating_mul(CLASSICAL_COST))
    }
}

#[derive(Default)]
pub(super) struct Terms(Vec<Term>);

impl std::ops::Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.0[id.0]
    }
}

impl Terms {
    pub fn ignores(&self, (assumed, term): Premise) -> bool {
        assumed.is_some_and(|assumed| !self[term].hypotheses.contains(&assumed))
    }

    /// One more step, or less where it is idle: a case that ignores its hypothesis is the whole proof.
    pub fn step(&mut self, mut rule: Rule, conclusion: Id, mut premises: Vec<Premise>) -> TermId {
        match (rule, premises.iter().find(|&&premise| self.ignores(premise))) {
            (Rule::OrElimination, Some(&(_, case))) => return case,
            (Rule::Reductio, Some(_)) => (rule, premises[0].0) = (Rule::FalseElimination, None),
            _ => {}
        }
        let mut hypotheses = Vec::from_iter((rule == Rule::Axiom).then_some(conclusion));
        let (mut size, mut classical_steps) = (1_u32, u32::from(rule.is_classical()));
        for &(assumed, premise) in &premises {
            hypotheses.extend(self[premise].hypotheses.iter().filter(|&&it| Some(it) != assumed));
            size = size.saturating_add(self[premise].size);
            classical_steps = classical_steps.saturating_add(self[premise].classical_steps);
        }
        hypotheses.sort_unstable();
        hypotheses.dedup();
        self.0.push(Term { rule, conclusion, premises, hypotheses, size, classical_steps });
        TermId(self.0.len() - 1)
    }

    /// The term as steps in this context. A sequent that is needed twice is proved once.
    pub fn written_out(&self, term: TermId, context: &[Id]) -> Vec<Step> {
        let mut steps = Vec::new();
        let distinct = context.iter().enumerate().filter(|&(place, id)| !context[..place].contains(id));
        self.write(term, distinct.map(|(_, &id)| id).collect(), &mut steps, &mut FxHashMap::default());
        steps
    }

    fn write(
        &self,
        term: TermId,
        context: Vec<Id>,
        steps: &mut Vec<Step>,
        known: &mut FxHashMap<Sequent, usize>,
    ) -> usize {
        let sequent = Sequent { context, conclusion: self[term].conclusion };
        if let Some(&position) = known.get(&sequent) {
            return position;
        }
        let premises = self[term].premises.iter().map(|&(assumed, premise)| {
            let mut context = sequent.context.clone();
            context.extend(assumed.filter(|assumed| !sequent.context.contains(assumed)));
            self.write(premise, context, steps, known)
        });
        let premises = premises.collect();
        known.entry(sequent.clone()).or_insert(steps.len());
        steps.push(Step { sequent, rule: self[term].rule, premises });
        steps.len() - 1
    }
}
