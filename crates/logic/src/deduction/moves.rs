//! The goals of the search, and the ways to reduce each to others.
//!
//! Every proof without a detour builds its conclusion by introductions, and takes its hypotheses apart by
//! eliminations (Sieg and Byrnes, "Normal natural deduction proofs (in classical logic)", 1998). So a move is an
//! introduction, or a *route* of eliminations from a hypothesis to the conclusion or to a disjunction to argue on.
//! A move is offered only if all the goals that it leaves are classically valid, which decision diagrams tell.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::terms::{CLASSICAL_COST, TermId, Terms};
use super::{Need, Rule, directions, unfolded};
use crate::Connective::{And, Iff, Implies, Or};
use crate::minimal::budget::{Budget, Exhausted};
use crate::minimal::diagram::{Diagrams, FALSE, Root, Task};
use crate::{Arena, Id, Node};

/// The ticks of all the diagrams, which take about half a second.
const DIAGRAM_TICKS: u64 = 200_000_000;
/// Up to this many subformulas, the excluded middle is tried on each. Beyond, it is tried on the variables.
const FEW_SUBFORMULAS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    /// The number of a set of hypotheses.
    pub context: usize,
    pub conclusion: Id,
}

/// Eliminations from a hypothesis, each with its conclusion and any second premise.
#[derive(Clone)]
pub(super) struct Route {
    start: (Rule, Id),
    links: Vec<(Rule, Id, Option<Id>)>,
}

impl Route {
    fn end(&self) -> Id {
        self.links.last().map_or(self.start.1, |link| link.1)
    }
}

/// A route, a rule, or a route and then a rule.
pub(super) struct Move {
    route: Option<Rc<Route>>,
    pub rule: Option<Rule>,
    /// The second premises of the route, and then the premises of the rule, each with what it discharges.
    pub needs: Vec<(Option<Id>, Goal)>,
    /// That of its own steps.
    pub cost: u32,
}

impl Move {
    /// The proof that it makes of proofs of its needs.
    pub fn complete(&self, conclusion: Id, proofs: &[TermId], terms: &mut Terms) -> TermId {
        let mut proofs = self.needs.iter().map(|need| need.0).zip(proofs.iter().copied());
        let major = self.route.as_ref().map(|route| {
            let start = terms.step(route.start.0, route.start.1, Vec::new());
            route.links.iter().fold(start, |major, &(rule, conclusion, minor)| {
                let premises = [(None, major)].into_iter().chain(minor.and_then(|_| proofs.next()));
                terms.step(rule, conclusion, premises.collect())
            })
        });
        let premises = major.map(|major| (None, major)).into_iter().chain(proofs).collect();
        self.rule.map(|rule| terms.step(rule, conclusion, premises)).or(major).expect("a move has a step")
    }
}

pub(super) struct Space<'a> {
    pub arena: &'a mut Arena,
    /// Each is sorted.
    contexts: IndexSet<Vec<Id>, FxBuildHasher>,
    /// The function of each context.
    conjunctions: Vec<Root>,
    functions: FxHashMap<Id, Root>,
    diagrams: Diagrams,
    budget: Budget,
    routes: FxHashMap<Id, Rc<[Rc<Route>]>>,
    moves: FxHashMap<Goal, Rc<[Move]>>,
}

impl<'a> Space<'a> {
    pub fn new(arena: &'a mut Arena) -> Self {
        let (contexts, conjunctions, functions, routes, moves) = Default::default();
        let (diagrams, budget) = (Diagrams::new(), Budget(DIAGRAM_TICKS));
        Self { arena, contexts, conjunctions, functions, diagrams, budget, routes, moves }
    }

    pub fn goal(&mut self, mut hypotheses: Vec<Id>, conclusion: Id) -> Result<Goal, Exhausted> {
        hypotheses.sort_unstable();
        hypotheses.dedup();
        if let Some(context) = self.contexts.get_index_of(&hypotheses) {
            return Ok(Goal { context, conclusion });
        }
        let mut conjunction = Root::from(true);
        for &hypothesis in &hypotheses {
            let function = self.function(hypothesis)?;
            conjunction = self.diagrams.run(Task::And(conjunction, function), &mut self.budget)?;
        }
        self.conjunctions.push(conjunction);
        Ok(Goal { context: self.contexts.insert_full(hypotheses).0, conclusion })
    }

    pub fn is_valid(&mut self, goal: Goal) -> Result<bool, Exhausted> {
        let (premises, conclusion) = (self.conjunctions[goal.context], self.function(goal.conclusion)?);
        Ok(self.diagrams.run(Task::And(premises, conclusion), &mut self.budget)? == premises)
    }

    /// Whether a valid goal is sure to have an intuitionistic proof, by Glivenko's theorem.
    pub fn is_negative(&mut self, goal: Goal) -> bool {
        self.conjunctions[goal.context] == FALSE
            || matches!(unfolded(self.arena, goal.conclusion), Node::Not(_))
    }

    /// The intuitionistic moves: the direct ones first, and the arguments by cases last.
    pub fn moves(&mut self, goal: Goal) -> Result<Rc<[Move]>, Exhausted> {
        if let Some(moves) = self.moves.get(&goal) {
            return Ok(Rc::clone(moves));
        }
        let (conclusion, falsehood, mut moves) = (goal.conclusion, self.arena.constant(false), Vec::new());
        let hypotheses = self.contexts[goal.context].clone();
        let mut routes: Vec<Rc<Route>> =
            hypotheses.iter().flat_map(|&id| self.routes_from(id).to_vec()).collect();
        routes.sort_by_key(|route| route.links.len());
        for route in routes.iter().filter(|route| route.end() == conclusion) {
            self.offer(goal, Some(route), None, &[], &mut moves)?;
        }
        let introductions = self.introductions(conclusion);
        for (rule, needs) in &introductions {
            self.offer(goal, None, Some(*rule), needs, &mut moves)?;
        }
        if conclusion != falsehood {
            self.offer(goal, None, Some(Rule::FalseElimination), &[(None, falsehood)], &mut moves)?;
        }
        // Cases can wait until a hypothesis has been assumed, and are then no longer.
        if !matches!(introductions[..], [(Rule::ImpliesIntroduction | Rule::NotIntroduction, _)]) {
            routes.iter().try_for_each(|route| self.offer_cases(goal, route, &mut moves))?;
        }
        Ok(Rc::clone(self.moves.entry(goal).or_insert(moves.into())))
    }

    /// The excluded middle as the whole proof, reductio, and the cases of an excluded middle.
    pub fn classical_moves(&mut self, goal: Goal) -> Result<Vec<Move>, Exhausted> {
        let (conclusion, mut moves) = (goal.conclusion, Vec::new());
        if let Node::Binary(Or, left, right) = self.arena.node(conclusion)
            && self.arena.node(right) == Node::Not(left)
        {
            self.offer(goal, None, Some(Rule::ExcludedMiddle), &[], &mut moves)?;
        }
        let denial = (Some(self.arena.not(conclusion)), self.arena.constant(false));
        self.offer(goal, None, Some(Rule::Reductio), &[denial], &mut moves)?;
        let whole = self.contexts[goal.context].iter().chain([&conclusion]);
        let parts: IndexSet<Id, FxBuildHasher> = whole.flat_map(|&id| self.arena.subformulas(id)).collect();
        for &part in &parts {
            match self.arena.node(part) {
                Node::Variable(_) => {}
                Node::Binary(..) if parts.len() <= FEW_SUBFORMULAS => {}
                _ => continue,
            }
            let negation = self.arena.not(part);
            let start = (Rule::ExcludedMiddle, self.arena.binary(Or, part, negation));
            self.offer_cases(goal, &Rc::new(Route { start, links: Vec::new() }), &mut moves)?;
        }
        Ok(moves)
    }

    fn introductions(&mut self, conclusion: Id) -> Vec<(Rule, Vec<Need>)> {
        let both = |parts: [Id; 2]| parts.map(|part| (None, part)).to_vec();
        match unfolded(self.arena, conclusion) {
            Node::Constant(true) => vec![(Rule::TrueIntroduction, Vec::new())],
            Node::Not(operand) => {
                vec![(Rule::NotIntroduction, vec![(Some(operand), self.arena.constant(false))])]
            }
            Node::Binary(And, left, right) => vec![(Rule::AndIntroduction, both([left, right]))],
            Node::Binary(Iff, left, right) => {
                vec![(Rule::IffIntroduction, both(directions(self.arena, left, right)))]
            }
            Node::Binary(Implies, left, right) => {
                vec![(Rule::ImpliesIntroduction, vec![(Some(left), right)])]
            }
            Node::Binary(Or, left, right) => {
                [left, right].map(|side| (Rule::OrIntroduction, vec![(None, side)])).into()
            }
            _ => Vec::new(),
        }
    }

    fn offer_cases(&mut self, goal: Goal, route: &Rc<Route>, moves: &mut Vec<Move>) -> Result<(), Exhausted> {
        let Node::Binary(Or, left, right) = self.arena.node(route.end()) else { return Ok(()) };
        if [left, right].iter().any(|case| self.contexts[goal.context].contains(case)) {
            return Ok(());
        }
        let cases = [left, right].map(|case| (Some(case), goal.conclusion));
        self.offer(goal, Some(route), Some(Rule::OrElimination), &cases, moves)
    }

    fn offer(
        &mut self,
        goal: Goal,
        route: Option<&Rc<Route>>,
        rule: Option<Rule>,
        premises: &[Need],
        moves: &mut Vec<Move>,
    ) -> Result<(), Exhausted> {
        let minors = route.iter().flat_map(|route| &route.links).filter_map(|link| Some((None, link.2?)));
        let mut needs = Vec::new();
        for (assumed, conclusion) in minors.chain(premises.iter().copied()) {
            let need = match assumed {
                Some(assumed) => {
                    self.goal([&self.contexts[goal.context][..], &[assumed]].concat(), conclusion)?
                }
                None => Goal { conclusion, ..goal },
            };
            if need == goal || !self.is_valid(need)? {
                return Ok(());
            }
            needs.push((assumed, need));
        }
        let ends = route.map(|route| route.start.0).into_iter().chain(rule);
        let cost = ends.map(|rule| 1 + CLASSICAL_COST * u32::from(rule.is_classical())).sum::<u32>()
            + route.map_or(0, |route| route.links.len() as u32);
        moves.push(Move { route: route.cloned(), rule, needs, cost });
        Ok(())
    }

    fn routes_from(&mut self, hypothesis: Id) -> Rc<[Rc<Route>]> {
        if let Some(routes) = self.routes.get(&hypothesis) {
            return Rc::clone(routes);
        }
        let mut routes = vec![Rc::new(Route { start: (Rule::Axiom, hypothesis), links: Vec::new() })];
        let mut next = 0;
        while let Some(route) = routes.get(next).cloned() {
            next += 1;
            let links = match unfolded(self.arena, route.end()) {
                Node::Binary(And, left, right) => {
                    [left, right].map(|it| (Rule::AndElimination, it, None)).into()
                }
                Node::Binary(Iff, left, right) => {
                    directions(self.arena, left, right).map(|it| (Rule::IffElimination, it, None)).into()
                }
                Node::Binary(Implies, left, right) => vec![(Rule::ImpliesElimination, right, Some(left))],
                Node::Not(operand) => vec![(Rule::NotElimination, self.arena.constant(false), Some(operand))],
                _ => Vec::new(),
            };
            let longer = |link| Rc::new(Route { links: [&route.links[..], &[link]].concat(), ..*route });
            routes.extend(links.into_iter().map(longer));
        }
        Rc::clone(self.routes.entry(hypothesis).or_insert(routes.into()))
    }

    fn function(&mut self, id: Id) -> Result<Root, Exhausted> {
        if let Some(&function) = self.functions.get(&id) {
            return Ok(function);
        }
        let function = match self.arena.node(id) {
            Node::Constant(value) => Root::from(value),
            Node::Variable(var) => self.diagrams.variable(var.number()),
            Node::Not(operand) => {
                let operand = self.function(operand)?;
                self.diagrams.run(Task::not(operand), &mut self.budget)?
            }
            Node::Binary(connective, left, right) => {
                let (left, right) = (self.function(left)?, self.function(right)?);
                self.diagrams.binary(connective, left, right, &mut self.budget)?
            }
            Node::Count(..) | Node::Sum(..) => unreachable!("they have been expanded"),
        };
        Ok(*self.functions.entry(id).or_insert(function))
    }
}
