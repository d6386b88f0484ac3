//! The search for a proof: first any proof, and then the shortest.
//!
//! A depth-first search decides whether a goal has an intuitionistic proof. It ends, because contexts only grow and
//! a goal is not tried twice in one context. A valid goal without such a proof is taken apart as far as its shape
//! allows, and the rest is proved by reductio, which always works (Glivenko, 1929).
//!
//! Iterative deepening then looks for the cheapest proof, with classical moves only on goals that need one. If its
//! budget ends first, it shortens the parts of the first proof instead. Budgets count work, and never time.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::moves::{Goal, Move, Space};
use super::terms::{TermId, Terms};
use super::{Refusal, Rule, STEP_LIMIT, Sequent, Step};
use crate::minimal::budget::{Budget, Exhausted};
use crate::{Arena, Id};

/// The moves that may be tried: for the first proof, for the shortest, for that of one part, and for all parts.
const FIRST_MOVES: u64 = 2_000_000;
const SHORTEST_MOVES: u64 = 1_000_000;
const PART_MOVES: u64 = 50_000;
const ALL_PARTS_MOVES: u64 = 1_500_000;
/// No proof within the limit is deeper. This also keeps the recursion within a small stack.
const DEPTH_LIMIT: u32 = 250;

/// A goal, and whether it needs a classical rule.
type State = (Goal, bool);

pub(super) fn prove(arena: &mut Arena, sequent: &Sequent) -> Result<Vec<Step>, Refusal> {
    let (terms, proofs, bounds, classical_moves, shortened) = Default::default();
    let (space, budget) = (Space::new(arena), Budget(FIRST_MOVES));
    let mut search = Search { space, terms, budget, proofs, bounds, classical_moves, shortened };
    let term = search.run(sequent).map_err(|Exhausted| Refusal::LongProof)?.ok_or(Refusal::Invalid)?;
    if search.terms[term].size > STEP_LIMIT {
        return Err(Refusal::LongProof);
    }
    Ok(search.terms.written_out(term, &sequent.context))
}

struct Search<'a> {
    space: Space<'a>,
    terms: Terms,
    budget: Budget,
    /// The goals that are known to have an intuitionistic proof, or none.
    proofs: FxHashMap<Goal, Option<TermId>>,
    /// The least that a proof can cost, and the cheapest proof once it is known.
    bounds: FxHashMap<State, (u32, Option<TermId>)>,
    classical_moves: FxHashMap<Goal, Rc<[Move]>>,
    shortened: FxHashMap<TermId, (TermId, bool)>,
}

/// The conclusions that have been tried in one context: those still open, and those that failed for want of these.
#[derive(Default)]
struct Visit {
    open: Vec<Id>,
    failed: FxHashSet<Id>,
}

impl Search<'_> {
    fn run(&mut self, sequent: &Sequent) -> Result<Option<TermId>, Exhausted> {
        let goal = self.space.goal(sequent.context.clone(), sequent.conclusion)?;
        if !self.space.is_valid(goal)? {
            return Ok(None);
        }
        let first = self.any_proof(goal)?;
        self.budget = Budget(SHORTEST_MOVES);
        let mut moves_left = ALL_PARTS_MOVES;
        Ok(Some(match self.cheaper(goal, first) {
            Ok(shortest) => shortest,
            Err(Exhausted) => self.shorten_parts(first, &mut moves_left).0,
        }))
    }

    /// A proof of a valid goal.
    fn any_proof(&mut self, goal: Goal) -> Result<TermId, Exhausted> {
        if let Some(proof) = self.intuitionistic(goal, 0)? {
            return Ok(proof);
        }
        use Rule::{AndIntroduction, IffIntroduction, ImpliesIntroduction};
        let (moves, classical) = (self.space.moves(goal)?, self.classical_moves(goal)?);
        let is_safe =
            |it: &&Move| matches!(it.rule, Some(AndIntroduction | IffIntroduction | ImpliesIntroduction));
        let chosen = moves.iter().find(is_safe).unwrap_or(&classical[0]);
        let proofs = chosen.needs.iter().map(|need| self.any_proof(need.1)).collect::<Result<Vec<_>, _>>()?;
        Ok(chosen.complete(goal.conclusion, &proofs, &mut self.terms))
    }

    fn intuitionistic(&mut self, goal: Goal, depth: u32) -> Result<Option<TermId>, Exhausted> {
        let proof = self.visit(goal, &mut Visit::default(), depth)?;
        Ok(*self.proofs.entry(goal).or_insert(proof))
    }

    fn visit(&mut self, goal: Goal, visit: &mut Visit, depth: u32) -> Result<Option<TermId>, Exhausted> {
        if let Some(&known) = self.proofs.get(&goal) {
            return Ok(known);
        }
        if visit.open.contains(&goal.conclusion) || visit.failed.contains(&goal.conclusion) {
            return Ok(None);
        }
        if depth > DEPTH_LIMIT {
            return Err(Exhausted);
        }
        visit.open.push(goal.conclusion);
        let proof = self.first_move(goal, visit, depth + 1)?;
        visit.open.pop();
        if proof.is_some() {
            self.proofs.insert(goal, proof);
            visit.failed.clear();
        } else {
            visit.failed.insert(goal.conclusion);
        }
        Ok(proof)
    }

    fn first_move(&mut self, goal: Goal, visit: &mut Visit, depth: u32) -> Result<Option<TermId>, Exhausted> {
        'moves: for candidate in self.space.moves(goal)?.iter() {
            self.budget.spend(1)?;
            let mut proofs = Vec::new();
            for &(assumed, need) in &candidate.needs {
                let is_here = need.context == goal.context;
                match if is_here {
                    self.visit(need, visit, depth)?
                } else {
                    self.intuitionistic(need, depth)?
                } {
                    Some(case)
                        if candidate.rule == Some(Rule::OrElimination)
                            && self.terms.ignores((assumed, case)) =>
                    {
                        return Ok(Some(case));
                    }
                    Some(proof) => proofs.push(proof),
                    None if is_here => continue 'moves,
                    // A case, or a conclusion under its assumption, is no harder than the goal itself.
                    None => return Ok(None),
                }
            }
            return Ok(Some(candidate.complete(goal.conclusion, &proofs, &mut self.terms)));
        }
        Ok(None)
    }

    fn classical_moves(&mut self, goal: Goal) -> Result<Rc<[Move]>, Exhausted> {
        if !self.classical_moves.contains_key(&goal) {
            self.classical_moves.insert(goal, self.space.classical_moves(goal)?.into());
        }
        Ok(Rc::clone(&self.classical_moves[&goal]))
    }

    fn state(&mut self, goal: Goal, may_be_classical: bool) -> Result<State, Exhausted> {
        Ok((
            goal,
            may_be_classical && !self.space.is_negative(goal) && self.intuitionistic(goal, 0)?.is_none(),
        ))
    }

    /// The cheapest proof of a goal that has this one.
    fn cheaper(&mut self, goal: Goal, known: TermId) -> Result<TermId, Exhausted> {
        let state = self.state(goal, self.terms[known].classical_steps > 0)?;
        let cost = self.terms[known].cost();
        match self.cheapest(state, cost.min(DEPTH_LIMIT))? {
            None if cost > DEPTH_LIMIT => Err(Exhausted),
            found => Ok(found.unwrap_or(known)),
        }
    }

    fn bound(&self, state: State) -> (u32, Option<TermId>) {
        self.bounds.get(&state).copied().unwrap_or((1, None))
    }

    /// The cheapest proof, if it is within the limit. A goal that comes up under itself has less than its bound to
    /// spend, and so fails at once.
    fn cheapest(&mut self, state: State, limit: u32) -> Result<Option<TermId>, Exhausted> {
        loop {
            let (bound, proof) = self.bound(state);
            if bound > limit || proof.is_some() {
                return Ok(proof.filter(|_| bound <= limit));
            }
            let classical = if state.1 { self.classical_moves(state.0)? } else { Rc::default() };
            let mut next = (u32::MAX, None);
            for candidate in self.space.moves(state.0)?.iter().chain(classical.iter()) {
                match self.attempt(state, candidate, bound)? {
                    (cost, None) => next.0 = next.0.min(cost),
                    found => {
                        next = found;
                        break;
                    }
                }
            }
            self.bounds.insert(state, next);
        }
    }

    /// A proof by this move within the limit, or else a cost above the limit that any such proof has.
    fn attempt(
        &mut self,
        state: State,
        candidate: &Move,
        limit: u32,
    ) -> Result<(u32, Option<TermId>), Exhausted> {
        self.budget.spend(1)?;
        let least = candidate.cost + candidate.needs.len() as u32;
        if least > limit {
            return Ok((least, None));
        }
        let needs = candidate.needs.iter().map(|need| self.state(need.1, state.1));
        let (needs, mut proofs) = (needs.collect::<Result<Vec<_>, _>>()?, Vec::new());
        loop {
            let cost = needs.iter().fold(candidate.cost, |sum, &need| sum.saturating_add(self.bound(need).0));
            match needs.get(proofs.len()) {
                _ if cost > limit => return Ok((cost, None)),
                Some(&need) => proofs.extend(self.cheapest(need, limit - cost + self.bound(need).0)?),
                None => {
                    return Ok((
                        cost,
                        Some(candidate.complete(state.0.conclusion, &proofs, &mut self.terms)),
                    ));
                }
            }
        }
    }

    /// Shortens a proof from its leaves, each part under the hypotheses that it uses. Also says whether the whole
    /// has had its turn. The formula that an elimination takes apart keeps its route, or a detour could come in.
    fn shorten_parts(&mut self, id: TermId, moves_left: &mut u64) -> (TermId, bool) {
        if let Some(&done) = self.shortened.get(&id) {
            return done;
        }
        let (mut shorter, mut is_finished) = self.shorten_premises(id, moves_left);
        if is_finished {
            let allowance = PART_MOVES.min(*moves_left);
            self.budget = Budget(allowance);
            let goal = self.space.goal(self.terms[shorter].hypotheses.clone(), self.terms[id].conclusion);
            let found = goal.and_then(|goal| self.cheaper(goal, shorter));
            (shorter, is_finished) = (found.unwrap_or(shorter), found.is_ok());
            *moves_left -= allowance - self.budget.0;
        }
        *self.shortened.entry(id).or_insert((shorter, is_finished))
    }

    fn shorten_premises(&mut self, id: TermId, moves_left: &mut u64) -> (TermId, bool) {
        let (mut term, mut are_finished) = (self.terms[id].clone(), true);
        for (place, (_, premise)) in term.premises.iter_mut().enumerate() {
            let (shorter, is_finished) = match place == 0 && term.rule.is_elimination() {
                true => self.shorten_premises(*premise, moves_left),
                false => self.shorten_parts(*premise, moves_left),
            };
            (*premise, are_finished) = (shorter, are_finished && is_finished);
        }
        (self.terms.step(term.rule, term.conclusion, term.premises), are_finished)
    }
}
