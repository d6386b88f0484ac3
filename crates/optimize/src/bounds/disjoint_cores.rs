//! A bound from the cores that unit propagation finds below a node (Li and others, "Combining clause learning and
//! branch and bound for MaxSAT", 2021). It suits small dense problems, where cores on the root level are large.
//!
//! It tries to make each literal of the objective false, those of short soft clauses first. Each core takes its least
//! weight from its members and from the slack. A literal whose remaining weight exceeds the slack must be false.

use verdict_cnf::linear::Inequality;
use verdict_cnf::{Integer, Lit, Var};

use super::Bound;
use crate::board::Incumbent;
use crate::cutting::{Advice, Guide, Solver};
use crate::problem::Problem;
use crate::proof::{Chain, Fact, Id};

/// Bounding stops paying at a slack above the usual one at which it prunes, by so many deviations.
const DEVIATIONS: f64 = 3.0;
/// One node in so many is bounded all the same, so that the usual slack can move.
const SAMPLING: u64 = 64;
const MEMORY: f64 = 0.01;

struct Soft {
    penalty: Lit,
    weight: i64,
    /// The soft clause, or just the penalty's negation.
    clause: Box<[Lit]>,
}

pub(crate) struct DisjointCores {
    softs: Vec<Soft>,
    /// The variables to branch on, which are not relaxation variables.
    own: Vec<Var>,
    /// What the objective's literals may cost in a better model, and the constraint that says so.
    allowance: Option<(i64, Id)>,
    /// By literal, its weight that no core has taken.
    residuals: Vec<i64>,
    /// The mean and the variance of the slack at which it has pruned.
    usual: (f64, f64),
    nodes: u64,
    /// The node that was bounded last, by its decisions and conflicts.
    examined: (u64, u64),
}

impl DisjointCores {
    /// There is none if the weights do not fit a machine word.
    pub fn new(problem: &Problem, solver: &mut Solver) -> Option<Self> {
        problem.objective.range().to_i64()?;
        let mut clauses: Vec<Option<&[Lit]>> = vec![None; problem.variable_count];
        for (penalty, own) in problem.relaxed.iter().filter_map(|&it| problem.clauses.get(it).split_last()) {
            clauses[penalty.var().index()] = Some(own);
        }
        let soft = |&(ref weight, penalty): &(Integer, Lit)| {
            let clause = clauses[penalty.var().index()].map_or_else(|| [!penalty].into(), Into::into);
            Some(Soft { penalty, weight: weight.to_i64()?, clause })
        };
        let mut softs: Vec<Soft> = problem.objective.terms.iter().map(soft).collect::<Option<_>>()?;
        softs.sort_by_key(|soft| -soft.weight);
        let total: f64 = softs.iter().map(|soft| soft.weight as f64).sum();
        for soft in &softs {
            soft.clause.iter().for_each(|it| {
                solver.set_activity(it.var(), solver.activity(it.var()) + soft.weight as f64 / total)
            });
        }
        let own = (0..problem.variable_count)
            .filter(|&index| clauses[index].is_none())
            .map(Var::from_index)
            .collect();
        let residuals = vec![0; 2 * problem.variable_count];
        Some(Self {
            softs,
            own,
            allowance: None,
            residuals,
            usual: (f64::INFINITY, 0.0),
            nodes: 0,
            examined: (u64::MAX, 0),
        })
    }

    /// Finds cores until they have used up the slack. Each is a clause with its weight.
    fn find_cores(&mut self, slack: &mut i64, solver: &mut Solver) -> Vec<(i64, Vec<Lit>)> {
        let mut buckets: [Vec<Lit>; 3] = Default::default();
        for Soft { penalty, clause, .. } in
            self.softs.iter().filter(|soft| solver.trail.is_free(soft.penalty))
        {
            if !clause.iter().any(|&literal| solver.trail.is_true(literal)) {
                buckets[clause.iter().filter(|&&it| solver.trail.is_free(it)).count().clamp(1, 3) - 1]
                    .push(*penalty);
            }
        }
        let (order, floor) = (buckets.concat(), solver.trail.level());
        // For each level above the floor, the position of its literal in the order.
        let (mut cores, mut tried, mut next) = (Vec::new(), Vec::new(), 0);
        while let Some(&penalty) = order.get(next).filter(|_| *slack >= 0) {
            next += 1;
            if self.residuals[penalty.index()] == 0 || !solver.trail.is_free(penalty) {
                continue;
            }
            let start = solver.trail.literals.len();
            tried.push(next - 1);
            solver.trail.decide(!penalty);
            let conflict = solver.propagate();
            let (mut position, mut lowest, level) = (start, solver.trail.level() + 1, solver.trail.level());
            // Each literal that has become true gives a core, as long as all that were tried have weight left.
            while lowest > level && *slack >= 0 {
                let implied =
                    solver.trail.literals[position..].iter().position(|it| self.residuals[it.index()] > 0);
                let mut pending = Vec::new();
                let implied = implied
                    .map(|offset| solver.trail.literals[position + offset])
                    .inspect(|&it| pending.push(!it));
                match (implied, conflict) {
                    (Some(implied), _) => position = solver.trail.step(implied.var()).position as usize,
                    (None, Some(conflict)) => {
                        solver.explain(conflict, None, &mut pending);
                        lowest = level;
                    }
                    (None, None) => break,
                }
                let mut clause = solver.trace(pending, floor);
                clause.extend(implied);
                let level_of = |literal: &Lit| solver.trail.step(literal.var()).level;
                let members = || clause.iter().filter(|it| level_of(it) > floor);
                let weight =
                    members().map(|it| self.residuals[it.index()]).min().expect("the node has no conflict");
                for member in members() {
                    self.residuals[member.index()] -= weight;
                    if self.residuals[member.index()] == 0 && Some(*member) != implied {
                        lowest = lowest.min(level_of(member));
                    }
                }
                *slack -= weight;
                solver.store.charge(16 + 4 * clause.len());
                cores.push((weight, clause));
            }
            if lowest <= level {
                solver.retract(lowest - 1);
                next =
                    tried.drain((lowest - 1 - floor) as usize..).next().expect("each level has its literal");
            }
        }
        solver.retract(floor);
        cores
    }

    fn is_promising(&mut self, slack: i64) -> bool {
        self.nodes += 1;
        self.nodes.is_multiple_of(SAMPLING) || slack as f64 <= self.usual.0 + DEVIATIONS * self.usual.1.sqrt()
    }

    fn note_pruning(&mut self, slack: f64) {
        let (mean, variance) = if self.usual.0.is_finite() { self.usual } else { (slack, slack * slack) };
        self.usual =
            (mean + MEMORY * (slack - mean), variance + MEMORY * ((slack - mean).powi(2) - variance));
    }

    fn branch(&self, solver: &mut Solver) -> Advice {
        let free = self.own.iter().filter(|var| solver.trail.is_free(var.lit(true)));
        let best = free.max_by(|&&left, &&right| solver.activity(left).total_cmp(&solver.activity(right)));
        solver.store.charge(self.own.len());
        best.map_or(Advice::Proceed, |&var| Advice::Decide(var.lit(solver.phases[var.index()])))
    }
}

impl Guide for DisjointCores {
    fn advise(&mut self, solver: &mut Solver, _: u64) -> Advice {
        let Some((mut slack, demand)) = self.allowance else { return Advice::Proceed };
        let mut causes = Vec::new();
        for &Soft { penalty, weight, .. } in &self.softs {
            self.residuals[penalty.index()] = if solver.trail.is_free(penalty) { weight } else { 0 };
            if solver.trail.is_true(penalty) {
                slack -= weight;
                causes.push(!penalty);
            }
        }
        solver.store.charge(3 * self.softs.len());
        let (before, node) = (slack, (solver.decisions, solver.conflicts));
        let is_bounded =
            slack >= 0 && std::mem::replace(&mut self.examined, node) != node && self.is_promising(slack);
        let cores = if is_bounded { self.find_cores(&mut slack, solver) } else { Vec::new() };
        let penalties = self.softs.iter().map(|soft| soft.penalty).filter(|_| slack >= 0);
        let heavy: Vec<Lit> = penalties.filter(|penalty| self.residuals[penalty.index()] > slack).collect();
        if slack >= 0 && heavy.is_empty() {
            return self.branch(solver);
        }
        if is_bounded && slack < 0 {
            self.note_pruning(before as f64);
        }
        let (mut chain, mut steps) = (Chain::new(&solver.log), Vec::new());
        chain.add(demand, &Integer::ONE);
        for (weight, clause) in cores {
            steps.push(solver.log.clause(&clause));
            chain.add(steps[steps.len() - 1], &weight.into());
            causes.extend(clause.into_iter().filter(|&literal| solver.trail.is_false(literal)));
        }
        // The proof has the sum, by which unit propagation gives all that this simpler lemma does.
        let id = chain.finish();
        solver.log.delete(&steps);
        causes.sort_unstable();
        causes.dedup();
        let degree = Integer::from(heavy.len().max(1));
        let terms = causes.into_iter().map(|cause| (degree.clone(), cause));
        let terms = terms.chain(heavy.into_iter().map(|penalty| (Integer::ONE, !penalty))).collect();
        Advice::Lemma(Fact { inequality: Inequality { terms, degree }, id })
    }
}

impl Bound for DisjointCores {
    fn demand(&mut self, demand: Fact, best: &Incumbent, solver: &mut Solver) {
        self.allowance = demand.inequality.slack(|_| true).to_i64().map(|slack| (slack, demand.id));
        solver.phases.copy_from_slice(&best.values);
    }

    fn lower(&self) -> Option<&Integer> {
        None
    }
}
