//! The model-based tester: a solver, held against a truth table call by call.

use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::mpsc;

use verdict_cnf::{Cnf, Lit, Var};
use verdict_engine::{
    Alarm, Interruption, Limits, Listener, Options, ProofFormat, Solver, Statistics, Status, Step, Threads,
    Witness,
};
use verdict_testing::case::{CONFLICT_LIMIT, cnf, literals};
use verdict_testing::formulas::Formula;
use verdict_testing::{oracle, refutation};

use crate::theory::Theory;

pub const VARIABLES: i32 = 14;

/// What a sequence of calls has made the solver do.
#[derive(Default)]
pub struct Coverage {
    pub all: Statistics,
    /// In the calls that had assumptions, and came after an answer and further clauses.
    pub late_and_assuming: Statistics,
    /// In the calls whose refutation was checked.
    pub proved: Statistics,
    /// In the calls that had a propagator, with the reasons that it was asked for later, and its wrong answers.
    pub with_propagator: Statistics,
    pub late_reasons: u64,
    pub misbehaviours: u64,
    /// The last checked refutation, as DIMACS and DRAT.
    pub refutation: Option<(Cnf, Vec<u8>)>,
}

/// A solver beside all that there is to know about its clauses.
pub struct Tester {
    pub coverage: Coverage,
    options: Options,
    /// The clauses so far, unless some were encoded.
    clauses: Option<Formula>,
    has_answered: bool,
    is_late: bool,
    solver: Solver,
    /// A bit for each valuation, which is set for the models.
    models: Vec<u64>,
    /// The same without the clauses that only the propagator knows. A call that lacks it may answer for either.
    plain_models: Vec<u64>,
    theory: Theory,
    /// The model of the last call, if that has been the last thing to happen.
    last_row: Option<usize>,
    limits: Option<Limits>,
    learned: (mpsc::Sender<Vec<i32>>, mpsc::Receiver<Vec<i32>>),
    longest: usize,
}

/// Which of the 64 valuations in a word make the literal true.
fn column(literal: i32, word: usize) -> u64 {
    let bit = literal.unsigned_abs() - 1;
    let rows = if bit < 6 {
        (u64::MAX / ((1 << (1 << bit)) + 1)) << (1 << bit)
    } else {
        (word as u64 >> (bit - 6) & 1).wrapping_neg()
    };
    if literal > 0 { rows } else { !rows }
}

fn any_of(literals: &[i32], word: usize) -> u64 {
    literals.iter().fold(0, |rows, &literal| rows | column(literal, word))
}

fn restrict(models: &mut [u64], allowed: impl Fn(usize) -> u64) {
    models
        .iter_mut()
        .enumerate()
        .filter(|(_, rows)| **rows != 0)
        .for_each(|(word, rows)| *rows &= allowed(word));
}

fn holds_row(models: &[u64], row: usize) -> bool {
    models[row / 64] >> (row % 64) & 1 == 1
}

fn numbers(literals: &[Lit]) -> Vec<i32> {
    literals.iter().map(|literal| literal.to_dimacs()).collect()
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

impl Tester {
    pub fn new(settings: &[(String, u64)]) -> Self {
        let mut options = Options::default();
        settings.iter().for_each(|(name, value)| options.set(name, *value).unwrap());
        Self::over(Solver::new, options)
    }

    fn over(solver: fn(Options) -> Solver, options: Options) -> Self {
        let (coverage, has_answered, is_late, limits, longest) = Default::default();
        let (solver, models) = (solver(options.clone()), vec![u64::MAX; 1 << (VARIABLES - 6)]);
        let (clauses, learned) = (Some(Vec::new()), mpsc::channel());
        let (plain_models, theory, last_row) = (models.clone(), Theory::new(), None);
        Self {
            coverage,
            options,
            clauses,
            has_answered,
            is_late,
            solver,
            models,
            plain_models,
            theory,
            last_row,
            limits,
            learned,
            longest,
        }
    }

    fn has_model(&self, units: &[i32]) -> bool {
        let narrowed =
            |(word, &rows): (usize, &u64)| units.iter().fold(rows, |rows, &unit| rows & column(unit, word));
        self.models.iter().enumerate().filter(|(_, rows)| **rows != 0).any(|word| narrowed(word) != 0)
    }

    pub fn call(&mut self, word: &str, numbers: &[i32]) -> Result<(), String> {
        let var = || Var::from_index(numbers[0].unsigned_abs() as usize - 1);
        let last_row = self.last_row.take();
        match word {
            "add" | "encode" => self.add(numbers, word == "encode"),
            "xor" => self.add_xor(numbers),
            "prove" => *self = Self::over(Solver::with_proof, self.options.clone()),
            "solve" | "consult" => return self.solve(numbers, word == "consult"),
            "hide" => {
                restrict(&mut self.models, |word| any_of(numbers, word));
                self.theory.clauses.push(numbers.to_vec());
                self.clauses = None;
            }
            "observe" => {
                self.solver.observe(var());
                self.theory.observed.insert(numbers[0].abs());
            }
            "unobserve" => {
                self.solver.unobserve(var());
                self.theory.observed.remove(&numbers[0].abs());
                self.theory.fixed.retain(|literal| literal.abs() != numbers[0].abs());
            }
            "eager" => {
                self.theory.eagerness = [numbers[0] as u8, numbers[1] as u8];
                self.theory.random.seed(numbers[2] as u64);
            }
            "misbehave" => self.theory.answers_left = Some(numbers[0] as u32),
            "flip" => return last_row.map_or(Ok(()), |row| self.flip(row, var())),
            "simplify" => return self.simplify(numbers),
            "suggest" => self.solver.suggest_phase(var().lit(numbers[0] > 0)),
            "conflicting" => {
                return require(!self.solver.has_conflict() || !self.has_model(&[]), "the conflict is none");
            }
            "first" => self.solver.set_first_phase(numbers[0] > 0),
            "activity" => self.solver.set_activities(&[(var(), 1.5)]),
            "propagations" => {
                self.limits = Some(Limits { propagations: Some(numbers[0] as u64), ..Limits::default() })
            }
            "propagate" => return self.propagate(numbers),
            "phase" => self.solver.set_phase(var(), Some(numbers[0] > 0)),
            "unphase" => self.solver.set_phase(var(), None),
            "threads" => self.solver.set_threads(Threads::new(numbers[0] as usize)),
            "clone" => self.solver = self.solver.clone(),
            "conflicts" => self.limits = Some(Limits::of_conflicts(numbers[0] as u64)),
            "decisions" => self.limits = Some(Limits::of_decisions(numbers[0] as u64)),
            "alarm" => {
                let left = AtomicI32::new(numbers[0]);
                let alarm = Alarm::new(move || left.fetch_sub(1, Ordering::Relaxed) <= 1);
                self.limits = Some(Limits { alarm: Some(alarm), ..Limits::of_conflicts(CONFLICT_LIMIT) });
            }
            "listen" => {
                let (sender, longest) = (self.learned.0.clone(), numbers[0] as usize);
                let listener =
                    Listener::new(longest, move |clause| sender.send(self::numbers(clause)).unwrap());
                self.solver.set_listener(Some(listener));
                self.longest = longest;
            }
            _ => return Err("there is no such call".into()),
        }
        Ok(())
    }

    fn add(&mut self, clause: &[i32], is_encoded: bool) {
        restrict(&mut self.models, |word| any_of(clause, word));
        restrict(&mut self.plain_models, |word| any_of(clause, word));
        self.is_late = self.has_answered;
        if !is_encoded {
            self.clauses.iter_mut().for_each(|clauses| clauses.push(clause.to_vec()));
            return self.solver.add_clause(&literals(clause)).unwrap();
        }
        self.clauses = None;
        let (halves, auxiliary) = (clause.split_at(clause.len() / 2), VARIABLES + 1);
        let encoding = cnf(&vec![[halves.0, &[auxiliary]].concat(), [halves.1, &[-auxiliary]].concat()]);
        self.solver.add_encoded(&encoding, VARIABLES as u32, |var| var).unwrap();
    }

    fn add_xor(&mut self, xor: &[i32]) {
        for models in [&mut self.models, &mut self.plain_models] {
            restrict(models, |word| xor.iter().fold(0, |rows, &literal| rows ^ column(literal, word)));
        }
        let mut formula = Cnf::over(VARIABLES as u32);
        formula.add_xor(&literals(xor)).unwrap();
        self.clauses = None;
        self.solver
            .add_encoded(&formula.with_xors_also_as_clauses().unwrap(), VARIABLES as u32, |var| var)
            .unwrap();
    }

    fn row(&self) -> usize {
        self.solver.true_variables().iter().map(|var| 1 << var.index()).sum()
    }

    fn flip(&mut self, row: usize, var: Var) -> Result<(), String> {
        let expected = row ^ usize::from(self.solver.flip(var, true)) << var.index();
        require(
            self.row() == expected && holds_row(&self.plain_models, expected),
            "the flip spoils the model",
        )
    }

    fn simplify(&mut self, kept: &[i32]) -> Result<(), String> {
        let variables: Vec<Var> = literals(kept).iter().map(|literal| literal.var()).collect();
        let Some(left) = self.solver.simplified(&variables).filter(|_| self.theory.clauses.is_empty()) else {
            return Ok(());
        };
        let units = kept.iter().map(|&literal| vec![literal]);
        let formula: Formula = left.clauses().iter().map(numbers).chain(units).collect();
        require(oracle::is_satisfiable(&formula) == self.has_model(kept), "simplifying changes the answer")
    }

    fn consult(&mut self, assumptions: &[i32]) -> Result<Status, String> {
        let outcome = self.solver.solve_with(&literals(assumptions), &mut self.theory, &mut 0);
        require(self.theory.is_at_rest(), "the propagator is left above level 0")?;
        let follows = |&literal: &i32| !self.has_model(&[-literal]);
        require(self.theory.fixed.iter().all(follows), "a fixed literal does not follow")?;
        require(
            outcome.is_err() == std::mem::take(&mut self.theory.has_misbehaved),
            "the blame is misplaced",
        )?;
        self.coverage.misbehaviours += u64::from(outcome.is_err());
        self.coverage.late_reasons = self.theory.explained;
        Ok(outcome.unwrap_or(Status::Unknown(Interruption::Stopped)))
    }

    fn solve(&mut self, assumptions: &[i32], has_propagator: bool) -> Result<(), String> {
        let is_limited = self.limits.is_some() || has_propagator && self.theory.answers_left.is_some();
        self.solver.set_limits(self.limits.take().unwrap_or(Limits::of_conflicts(CONFLICT_LIMIT)));
        let status = if has_propagator {
            self.consult(assumptions)?
        } else {
            self.solver.solve(&literals(assumptions))
        };
        let work = self.solver.statistics().since(&self.coverage.all);
        self.coverage.all += work;
        if has_propagator {
            self.coverage.with_propagator += work;
        }
        if self.is_late && !assumptions.is_empty() {
            self.coverage.late_and_assuming += work;
        }
        self.has_answered |= !matches!(status, Status::Unknown(_));
        for clause in self.learned.1.try_iter() {
            require(clause.len() <= self.longest, "a learned clause is too long")?;
            require(
                clause.iter().all(|literal| literal.abs() <= VARIABLES),
                "an auxiliary variable is shown",
            )?;
            let negations: Vec<i32> = clause.iter().map(|literal| -literal).collect();
            require(!self.has_model(&negations), "a learned clause does not follow")?;
        }
        match status {
            Status::Satisfiable => {
                let row = self.row();
                let models = if has_propagator { &self.models } else { &self.plain_models };
                require(holds_row(models, row), "the model is none")?;
                self.last_row = Some(row);
                let holds = |&literal: &i32| column(literal, row / 64) >> (row % 64) & 1 == 1;
                require(assumptions.iter().all(holds), "the model breaks an assumption")
            }
            Status::Unsatisfiable => {
                let failed = numbers(self.solver.failed_assumptions());
                require(failed.iter().all(|literal| assumptions.contains(literal)), "it was never assumed")?;
                require(!self.has_model(&failed), "the failed assumptions have a model")?;
                self.check_refutation(&failed, work)
            }
            Status::Unknown(_) => require(is_limited, "it gives up without a limit"),
        }
    }

    fn check_refutation(&mut self, failed: &[i32], work: Statistics) -> Result<(), String> {
        let Some(refutation) = self.solver.refutation(VARIABLES as u32) else { return Ok(()) };
        let (refutation, mut proof) = (refutation.unwrap(), Vec::new());
        let formula: Formula = refutation.formula.clauses().iter().map(numbers).collect();
        if let Some(clauses) = &self.clauses {
            let units = failed.iter().map(|&unit| vec![unit]);
            require(
                formula.iter().cloned().eq(clauses.iter().cloned().chain(units)),
                "another formula is refuted",
            )?;
        }
        refutation.write(&mut proof, ProofFormat::Text).unwrap();
        refutation::check(&refutation.formula, &proof)
            .map_err(|failure| format!("our checker says: {failure}"))?;
        let steps = oracle::text_steps(&proof);
        let mut literals = formula.iter().chain(steps.iter().map(|step| &step.clause)).flatten();
        if literals.all(|literal| literal.abs() <= oracle::PROOF_VARIABLE_LIMIT) {
            let kinds: Vec<Step> = refutation.steps.iter().map(|(kind, _)| kind).collect();
            let has_witness = |position: usize| {
                kinds[position] == Step::Add(Witness::FirstLiteral)
                    && steps[position].clause[0].abs() > VARIABLES
            };
            require(oracle::check_with_witnesses(&formula, &steps, has_witness)?, "the proof has no end")?;
        }
        self.coverage.proved += work;
        self.coverage.refutation = Some((refutation.formula, proof));
        Ok(())
    }

    fn propagate(&mut self, assumptions: &[i32]) -> Result<(), String> {
        let (holds, implied) = self.solver.propagate(&literals(assumptions));
        require(holds || !self.has_model(assumptions), "the conflict is none")?;
        let follows = |literal: i32| !self.has_model(&[assumptions, &[-literal]].concat());
        require(numbers(&implied).into_iter().all(follows), "a literal does not follow")
    }
}
