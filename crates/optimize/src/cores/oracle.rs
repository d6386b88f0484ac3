//! The two solvers that core-guided search can ask: the engine on clauses, and the one that keeps inequalities whole.

use std::io;

use rustc_hash::FxHashMap;
use verdict_cnf::linear::Inequality;
use verdict_cnf::{Cnf, Integer, Lit, Var};
use verdict_engine::{Interruption, Limits, Options, Proof, Statistics, Status, Step, Steps, Tracer};

use super::totalizer::{Encoder, Output, Totalizer};
use crate::Error;
use crate::board::Board;
use crate::cutting::{Answer, Reason, Solver};
use crate::problem::holds;
use crate::proof::{Chain, Fact, Id, Log};

/// The most pairs of sums in the encodings of the input's rows, beside so many for each of their terms.
const ROW_BUDGET: usize = 2_000_000;
const BUDGET_PER_TERM: usize = 20;
/// The same for one bound on the objective.
const BOUND_BUDGET: usize = 300_000;
/// A set of so many literals with at most one true is encoded by its pairs.
const MOST_PAIRED: usize = 6;
/// The engine is asked for this many conflicts at a time, between which the ticks are looked at.
const CONFLICTS_PER_CALL: u64 = 100;

/// A solver whose every clause, and the negation of whose every core, the proof gets by unit propagation.
pub(crate) trait Oracle: Send {
    /// Gives up after about so many ticks.
    fn solve(&mut self, assumptions: &[Lit], ticks: u64, board: &Board) -> Answer;
    fn add_clause(&mut self, clause: &[Lit], id: Id);
    /// A new literal that is true if so many of the literals are. Calls with one key have the same literals.
    fn at_least(&mut self, key: usize, literals: &[Lit], count: usize) -> Output;
    /// Replaces the bounds on the objective. Tells whether it has taken them.
    fn bound(&mut self, original: Fact, rewritten: Fact) -> bool;
    /// Makes decisions follow these values of the first variables, or else search's own.
    fn follow(&mut self, values: Option<&[bool]>);
    fn statistics(&self) -> Statistics;
}

/// The engine, with totalizers. A row that has no small encoding is enforced by a clause whenever a model breaks it.
pub(crate) struct Clausal {
    engine: Engine,
    log: Log,
    totalizers: FxHashMap<usize, Totalizer>,
    unencoded: Vec<Inequality>,
    followed: usize,
}

struct Engine {
    solver: verdict_engine::Solver,
    variable_count: usize,
    /// The work that the solver does not count.
    ticks: u64,
    error: Option<verdict_engine::Error>,
}

impl Encoder for Engine {
    fn new_variable(&mut self) -> Var {
        self.variable_count += 1;
        Var::from_index(self.variable_count - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.ticks += 10;
        self.error = self.error.take().or(self.solver.add_clause(clause).err());
    }
}

impl Clausal {
    pub fn new(board: &Board, options: Options, log: Log) -> Self {
        let problem = &board.problem;
        let solver = match log.is_on() {
            true => verdict_engine::Solver::streaming(
                options,
                Proof::traced_by(Relay { log: log.clone(), ids: FxHashMap::default() }),
            ),
            false => verdict_engine::Solver::new(options),
        };
        let mut engine = Engine {
            solver,
            variable_count: problem.variable_count,
            ticks: problem.size() as u64,
            error: None,
        };
        let mut cnf = Cnf::over(problem.variable_count as u32);
        problem.clauses.iter().for_each(|clause| cnf.add_clause(clause).expect("they have fitted before"));
        engine.error = engine.solver.add_cnf(&cnf).err();
        let mut oracle =
            Self { engine, log, totalizers: FxHashMap::default(), unencoded: Vec::new(), followed: 0 };
        let mut budget = ROW_BUDGET;
        for row in problem.rows.iter().take_while(|_| !board.must_stop()) {
            budget += BUDGET_PER_TERM * row.inequality.terms.len();
            let mut share = budget / 2;
            budget -= share;
            if !oracle.encode(row, &mut share) {
                oracle.unencoded.push(row.inequality.clone());
            }
            budget += share;
        }
        oracle
    }

    /// Whether it has every constraint as clauses.
    pub fn is_complete(&self) -> bool {
        self.unencoded.is_empty()
    }

    /// Says that the false literals of a row stay within its slack.
    fn encode(&mut self, Fact { inequality, id }: &Fact, budget: &mut usize) -> bool {
        let slack = inequality.slack(|_| true);
        let (needed, spare): (Vec<_>, Vec<_>) = inequality.terms.iter().partition(|term| term.0 > slack);
        needed.iter().for_each(|term| self.add_implied(&[term.1]));
        if slack.is_negative() {
            self.add_implied(&[]);
        }
        if spare.len() <= MOST_PAIRED && slack.is_one() {
            for (position, second) in spare.iter().enumerate() {
                spare[..position].iter().for_each(|first| self.add_implied(&[first.1, second.1]));
            }
            return true;
        }
        let Some(slack) = slack.to_i64().filter(|&slack| slack < 1 << 60).map(|slack| slack as u64) else {
            return false;
        };
        let mut terms: Vec<(u64, Lit)> =
            spare.iter().filter_map(|term| Some((term.0.to_i64()? as u64, !term.1))).collect();
        terms.sort_by_key(|term| term.0);
        if terms.is_empty() {
            return true;
        }
        let start = *budget;
        let totalizer = Totalizer::new(terms, slack + 1, budget);
        self.engine.ticks += (start - *budget) as u64;
        let Some(mut totalizer) = totalizer else { return false };
        if let Some(output) = totalizer.at_least(slack + 1, &mut self.engine, &self.log) {
            let mut chain = Chain::new(&self.log);
            chain.add(*id, &Integer::ONE).add(output.definition[0], &Integer::ONE).finish();
            self.add_implied(&[!output.literal]);
        }
        true
    }

    fn add_implied(&mut self, clause: &[Lit]) {
        self.log.clause(clause);
        self.engine.add_clause(clause);
    }

    /// The model of the last call, unless it breaks a row. Then a clause rules it out.
    fn model(&mut self) -> Option<Vec<bool>> {
        let mut values = vec![false; self.engine.variable_count];
        self.engine.solver.true_variables().into_iter().for_each(|var| values[var.index()] = true);
        self.engine.ticks +=
            (values.len() + self.unencoded.iter().map(|row| row.terms.len()).sum::<usize>()) as u64;
        let broken = |row: &Inequality| {
            let mut slack =
                Some(row.slack(|literal| holds(&values, literal))).filter(Integer::is_negative)?;
            let mut terms: Vec<_> = row.terms.iter().filter(|term| !holds(&values, term.1)).collect();
            terms.sort_by(|left, right| left.0.cmp(&right.0));
            let spared = terms.into_iter().skip_while(|term| {
                slack += &term.0;
                slack.is_negative()
            });
            Some(spared.map(|term| term.1).collect())
        };
        let clauses: Vec<Vec<Lit>> = self.unencoded.iter().filter_map(broken).collect();
        clauses.iter().for_each(|clause| self.add_implied(clause));
        clauses.is_empty().then_some(values)
    }
}

impl Oracle for Clausal {
    fn solve(&mut self, assumptions: &[Lit], ticks: u64, board: &Board) -> Answer {
        let (deadline, mut conflicts) = (self.statistics().ticks.saturating_add(ticks), CONFLICTS_PER_CALL);
        while self.statistics().ticks < deadline && !board.must_stop() {
            if let Some(error) = self.engine.error.take() {
                board.fail(error.into());
                break;
            }
            self.engine.ticks += 1 + assumptions.len() as u64;
            let start = self.statistics().ticks;
            self.engine.solver.set_limits(Limits { conflicts: Some(conflicts), ..board.limits.clone() });
            let status = self.engine.solver.solve(assumptions);
            self.engine.error = self.engine.solver.flush_proof().err();
            match status {
                Status::Satisfiable if let Some(values) = self.model() => return Answer::Model(values),
                Status::Unsatisfiable => {
                    return Answer::Core(self.engine.solver.failed_assumptions().to_vec());
                }
                Status::Unknown(Interruption::ClauseMemory) => board.fail(Error::Capacity),
                _ => {}
            }
            // Each call restarts, so the next gets what the remaining ticks are likely to buy.
            let now = self.statistics().ticks;
            let affordable = deadline.saturating_sub(now) / (1 + (now - start) / conflicts);
            conflicts = affordable.clamp(CONFLICTS_PER_CALL, 16 * conflicts);
        }
        Answer::Undecided
    }

    fn add_clause(&mut self, clause: &[Lit], _: Id) {
        self.engine.add_clause(clause);
    }

    fn at_least(&mut self, key: usize, literals: &[Lit], count: usize) -> Output {
        let totalizer = self.totalizers.entry(key).or_insert_with(|| {
            let (terms, mut budget) = (literals.iter().map(|&literal| (1, literal)).collect(), usize::MAX);
            Totalizer::new(terms, u64::MAX, &mut budget).expect("there is no limit")
        });
        totalizer
            .at_least(count as u64, &mut self.engine, &self.log)
            .expect("the literals can reach the count")
    }

    fn bound(&mut self, _: Fact, rewritten: Fact) -> bool {
        self.encode(&rewritten, &mut { BOUND_BUDGET })
    }

    fn follow(&mut self, values: Option<&[bool]>) {
        let count = values.map_or(0, <[bool]>::len);
        for index in 0..count.max(std::mem::replace(&mut self.followed, count)) {
            self.engine.solver.set_phase(Var::from_index(index), values.map(|values| values[index]));
        }
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.engine.solver.statistics();
        statistics.ticks += self.engine.ticks;
        statistics
    }
}

/// Passes the engine's steps on to the log. The input's clauses stay there, since other workers need them.
struct Relay {
    log: Log,
    ids: FxHashMap<Box<[Lit]>, Vec<Id>>,
}

impl Tracer for Relay {
    fn trace(&mut self, steps: &Steps) -> io::Result<()> {
        for (step, clause) in steps.iter() {
            let mut key: Box<[Lit]> = clause.into();
            key.sort_unstable();
            if step != Step::Delete {
                self.ids.entry(key).or_default().push(self.log.clause(clause));
            } else if let Some(mut ids) = self.ids.remove(&key) {
                self.log.delete(ids.pop().as_slice());
                self.ids.extend((!ids.is_empty()).then_some((key, ids)));
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The solver that propagates inequalities, in which a count is just its definition.
pub(crate) struct Native {
    solver: Solver,
    bounds: Vec<Reason>,
}

impl Native {
    pub fn new(solver: Solver) -> Self {
        Self { solver, bounds: Vec::new() }
    }
}

impl Oracle for Native {
    fn solve(&mut self, assumptions: &[Lit], ticks: u64, board: &Board) -> Answer {
        self.solver.search(assumptions, self.solver.store.ticks.saturating_add(ticks), &mut (), board)
    }

    fn add_clause(&mut self, clause: &[Lit], id: Id) {
        self.solver.add_clause(clause, id);
    }

    fn at_least(&mut self, _: usize, literals: &[Lit], count: usize) -> Output {
        let terms = literals.iter().map(|&literal| (Integer::ONE, literal)).collect();
        let (var, meaning) = (self.solver.new_variable(), Inequality { terms, degree: count.into() });
        let definition = self.solver.log.define(var, || meaning.clone());
        self.solver.add(Fact { inequality: meaning.negated().under(var.lit(false)), id: definition[1] });
        self.solver.add(Fact { inequality: meaning.under(var.lit(true)), id: definition[0] });
        Output { literal: var.lit(true), definition }
    }

    fn bound(&mut self, original: Fact, rewritten: Fact) -> bool {
        self.solver.settle();
        self.bounds.drain(..).for_each(|old| self.solver.remove(old));
        let is_same = original.inequality == rewritten.inequality;
        self.bounds.extend((!is_same).then(|| self.solver.add(rewritten)));
        self.bounds.push(self.solver.add(original));
        true
    }

    fn follow(&mut self, values: Option<&[bool]>) {
        self.solver.backtrack(0);
        self.solver.saves_phases = values.is_none();
        self.solver
            .phases
            .iter_mut()
            .zip(values.unwrap_or_default())
            .for_each(|(phase, &value)| *phase = value);
    }

    fn statistics(&self) -> Statistics {
        self.solver.statistics()
    }
}
